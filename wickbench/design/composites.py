"""Mass, cost and performance of pipes whose adiabatic wall is another material (Coulson 2018, chapter 3)."""

from dataclasses import asdict, replace
from math import pi
from typing import Any

import numpy as np
import pandas as pd

from wickbench.capacity.propagation import STEP, UncertainPipe
from wickbench.correlations import FloatArray
from wickbench.design import materials
from wickbench.design.inputs import Sweep
from wickbench.heatpipes.device import Device, Saturation
from wickbench.heatpipes.resistance import coulson_network
from wickbench.support.errors import WickbenchError

SENSITIVE = (
    "q_W",
    "specific_power_W_per_kg",
    "specific_conductance_W_m_per_kg_K",
    "power_per_cost_W_per_USD",
)
MOST_DESIGNS = 200_000


def check(device: Device) -> None:
    if device.shape != "cylindrical":
        raise WickbenchError("the study of composite walls needs a cylindrical pipe")
    if not all(device.wetted):
        raise WickbenchError(
            "mass and cost need the wall's and the wick's material by name, not by conductivity"
        )


def with_wall(device: Device, material: str) -> Device:
    """The adiabatic section's wall in this material. The wick stays as it is."""
    conductivity, names = device.wall_conductivity, device.wall_materials
    own = materials.table().conductivity_W_per_m_K[material]
    return replace(
        device,
        wall_conductivity=(conductivity[0], own, conductivity[2]),
        wall_materials=(names[0], material, names[2]),
    )


def performance(device: Device, fluid: Saturation, heat: FloatArray) -> dict[str, Any]:
    """At the pipe's Q_max."""
    lengths = device.evaporator_length, device.adiabatic_length, device.condenser_length
    wick, known = device.wick_area * device.length, materials.table()
    volumes = [device.wall_area * length for length in lengths] + [wick * (1 - device.wick.porosity)]
    masses = [
        volume * known.density_kg_per_m3[name] for volume, name in zip(volumes, device.wetted, strict=True)
    ]
    cost = sum(mass * known.cost_USD_per_kg[name] for mass, name in zip(masses, device.wetted, strict=True))
    charge = (
        wick * device.wick.porosity * fluid.liquid_density
        + device.vapor_area * device.length * fluid.vapor_density
    )
    mass, resistance = sum(masses) + charge, coulson_network(device, fluid, heat).total
    return {
        "q_W": heat,
        "mass_kg": mass,
        "wall_mass_kg": sum(masses[:3]),
        "cost_USD": cost,
        "resistance_K_per_W": resistance,
        "specific_power_W_per_kg": heat / mass,
        "power_per_cost_W_per_USD": heat / cost,
        # Coulson's Eq. 3.1 has no area, so it is no conductivity. The true one follows it.
        "specific_conductance_W_m_per_kg_K": device.length / (mass * resistance),
        "conductivity_W_per_m_K": device.effective_length / (resistance * pi * device.outer_diameter**2 / 4),
    }


def by_material(problem: UncertainPipe, names: list[str]) -> pd.DataFrame:
    """No limit depends on the adiabatic wall, so one Q_max serves every material."""
    device, found = problem.device, problem.first_order()
    if np.isnan(found.heat).all():
        raise WickbenchError("the capillary limit is not known: the fluid lacks a property")
    bounds = {"low_W": found.low, "high_W": found.high, "governing": found.governing}
    sizes = {f"{name}_m": getattr(device, name) for name in asdict(Sweep())}
    tables = [
        pd.DataFrame(
            {"material": name}
            | performance(with_wall(device, name), problem.fluid, found.heat)
            | bounds
            | sizes
        )
        for name in names
    ]
    return pd.concat(tables, ignore_index=True)


def sensitivities(problem: UncertainPipe, dimensions: list[str]) -> pd.DataFrame:
    """d ln(figure) / d ln(dimension), by central differences, with every other stated dimension held."""

    def figures(dimension: str, shift: float) -> FloatArray:
        device = problem.build({dimension: float(np.exp(shift))})
        found = performance(device, problem.fluid, problem.nominal({dimension: shift}))
        return np.array([found[name][0] for name in SENSITIVE])

    with np.errstate(all="ignore"):
        rows = [np.log(figures(name, STEP) / figures(name, -STEP)) / (2 * STEP) for name in dimensions]
    names = ["q_max", "specific_power", "specific_conductance", "power_per_cost"]
    return pd.DataFrame(rows, pd.Index(dimensions, name="dimension"), names).reset_index()


def pareto_front(first: FloatArray, second: FloatArray) -> np.ndarray:
    """The designs that no other matches in one figure and beats in the other. More is better."""
    first, second = np.nan_to_num(first), np.nan_to_num(second)
    order, on_front = np.lexsort((-second, -first)), np.zeros(len(first), bool)
    best_before = np.maximum.accumulate(np.concatenate([[0], second[order][:-1]]))
    on_front[order] = (second[order] > best_before) & (first[order] > 0)
    return on_front


def sweep(problem: UncertainPipe, names: list[str], ranges: Sweep, seed: int) -> pd.DataFrame:
    """A random geometry at each of the problem's points, the same for every material."""
    random, count, base = np.random.default_rng(seed), len(problem.fluid.temperature), problem.device
    sizes: dict[str, Any] = {
        name: random.uniform(low, high, count) for name, (low, high) in asdict(ranges).items()
    }
    if ranges.outer_diameter[0] / 2 <= base.wall_thickness + base.wick.thickness:
        raise WickbenchError("at the least outer_diameter, the wall and the wick leave no room for the vapor")

    def resized(factors: dict[str, float]) -> Device:
        own = problem.build(factors)
        drawn: dict[str, Any] = {
            name: size * factors.get(f"envelope.{name}", 1) for name, size in sizes.items()
        }
        device = replace(own, **drawn)
        # Grooves keep their pitch.
        growth = (device.inner_radius + device.vapor_radius) / (own.inner_radius + own.vapor_radius)
        return replace(device, wick=replace(own.wick, grooves=own.wick.grooves * growth))

    rows = by_material(replace(problem, build=resized), names)
    for front, figure in (("conductance", SENSITIVE[2]), ("cost", SENSITIVE[3])):
        pairs = (rows[name].to_numpy().reshape(len(names), count) for name in (SENSITIVE[1], figure))
        rows[f"on_{front}_front"] = np.concatenate(list(map(pareto_front, *pairs)))
        # Coulson's ranking: by each material's best product of the two figures.
        best = (rows[SENSITIVE[1]] * rows[figure]).groupby(rows.material).max()
        rows[f"{front}_rank"] = rows.material.map(best.rank(method="min", ascending=False).astype(int))
    return rows
