"""How well pipes that dry out when cold keep a heated plate in a band (Coughlin 2005, chapters IV and VI)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wickbench.capacity import propagation
from wickbench.capacity.fluid_state import PropertySource
from wickbench.correlations import FloatArray, coolprop
from wickbench.design.inputs import Plate
from wickbench.heatpipes import plate as circuit
from wickbench.heatpipes import resistance
from wickbench.heatpipes.device import Device
from wickbench.heatpipes.plate import Flows
from wickbench.ingest.devices import device_files
from wickbench.support.errors import WickbenchError

CELLS = 100  # along the load and along the ambient
PIPE_TEMPERATURES = 200
MOST_PIPES = 200
AIR_KELVIN = (100.0, 1500.0)


@dataclass(frozen=True)
class Control:
    best: pd.DataFrame  # a row for each fluid with its best number of pipes, then the two baselines
    by_count: pd.DataFrame  # the share for each fluid and number of pipes
    surfaces: pd.DataFrame  # the temperature over load and ambient, for each row of `best`
    attainable_pct: float
    notices: list[str]


class _Pipe(NamedTuple):
    """By vapor temperature."""

    kelvin: FloatArray
    resistance: FloatArray
    capacities: FloatArray  # the estimate, its lower and its upper bound


@dataclass
class _Study:
    device: Device
    plate: Plate

    def __post_init__(self) -> None:
        # The middle of each cell, so that a share of the cells is a share of the area.
        steps = (np.arange(CELLS) + 0.5) / CELLS
        axes = (low + (high - low) * steps for low, high in (self.plate.load, self.plate.ambient))
        self.load, self.ambient = (axis.ravel() for axis in np.meshgrid(*axes))
        self.section = self.plate.width * self.plate.thickness
        # From the middle of the heated part to the middle of the cooled one.
        self.metal = (self.device.effective_length - self.device.adiabatic_length) / (
            self.plate.conductivity * self.section
        )

    @cached_property
    def convector(self) -> circuit.Convector:
        length, width = self.device.adiabatic_length + self.device.condenser_length, self.plate.width
        kelvin = np.geomspace(*AIR_KELVIN, 100)
        air = circuit.Air(kelvin, *coolprop.air(kelvin))
        return circuit.Convector(
            self.plate.cooled_faces * length * width, length * width / (2 * (length + width)), air
        )

    def flows(self, resistance: float) -> Flows:
        return circuit.solve(self.load, self.ambient, self.plate.leak, self.convector, lambda _: resistance)

    def share(self, heated: FloatArray) -> float:
        return float(100 * ((heated >= self.plate.band[0]) & (heated <= self.plate.band[1])).mean())

    def bypass(self, count: int) -> float:
        """W/K past the fluid: through the barrier, and along the pipes' walls."""
        device = self.device
        along = (
            self.plate.barrier_conductivity * self.section
            + count * device.wall_conductivity[1] * device.wall_area
        )
        return 1 / (self.metal + device.adiabatic_length / along)

    def outcomes(self, pipe: _Pipe, count: int, dry: Flows) -> Iterator[tuple[Flows, np.ndarray]]:
        """For each of the capacities: the flows, and where the pipes work. Overloaded pipes carry nothing."""
        device, bypass = self.device, self.bypass(count)
        depth = self.plate.thickness / (2 * self.plate.conductivity * self.plate.width)
        spreading = depth / device.evaporator_length + depth / device.condenser_length

        def at_vapor(flows: Flows, values: FloatArray) -> FloatArray:
            return np.asarray(np.interp((flows.heated + flows.cooled) / 2, pipe.kelvin, values))

        def through_pipes(flows: Flows) -> FloatArray:
            return spreading + at_vapor(flows, pipe.resistance) / count

        wet = circuit.solve(
            self.load,
            self.ambient,
            self.plate.leak,
            self.convector,
            lambda f: 1 / (1 / through_pipes(f) + bypass),
        )
        each = (wet.heated - wet.cooled) / through_pipes(wet) / count
        for capacity in pipe.capacities:
            works = each < at_vapor(wet, capacity)
            yield Flows._make(np.where(works, *pair) for pair in zip(wet, dry, strict=True)), works

    def surface(self, design: str, flows: Flows, works: np.ndarray | bool = False) -> pd.DataFrame:
        names = ("temperature_K", "cooled_K", "leaked_W", "convected_W")
        axes = {"design": design, "load_W": self.load, "ambient_K": self.ambient}
        return pd.DataFrame(axes | dict(zip(names, flows, strict=True)) | {"pipes_work": works})


def _pipe(definition: dict[str, Any], fluid: str, study: _Study, source: PropertySource) -> _Pipe:
    plate = study.plate
    kelvin = np.linspace(
        plate.ambient[0], plate.ambient[1] + plate.load[1] * plate.leak + 1, PIPE_TEMPERATURES
    )
    problem = propagation.UncertainPipe.at(definition, source, fluid, kelvin, strict=False)
    found = problem.first_order()
    if not (usable := np.isfinite(found.heat)).any():
        raise WickbenchError(f"{fluid} is not liquid at the plate's temperatures, or a property is not known")
    network = resistance.of_triangle if study.device.shape == "triangular" else resistance.coulson_network
    total = network(study.device, problem.fluid, np.nan_to_num(found.heat)).through_fluid
    if not (usable := usable & np.isfinite(total)).any():
        raise WickbenchError(f"the resistance of a pipe with {fluid} is not known")
    capacities = np.where(usable, np.nan_to_num([found.heat, found.low, found.high]), 0)
    return _Pipe(kelvin, np.interp(kelvin, kelvin[usable], total[usable]), capacities)


def _most_pipes(device: Device, plate: Plate) -> int:
    if device.shape == "loop" or not device.adiabatic_length:
        raise WickbenchError(
            "the plate needs a straight pipe with an adiabatic section, which is its barrier"
        )
    is_triangle = device.shape == "triangular"
    height, width = (
        (device.height, 2 * device.height / sqrt(3)) if is_triangle else (device.outer_diameter,) * 2
    )
    if height > plate.thickness or width > plate.width:
        raise WickbenchError(f"the plate's thickness and width must hold a pipe of {1e3 * height:g} mm")
    if plate.ambient[0] < AIR_KELVIN[0] or plate.band[1] > AIR_KELVIN[1]:
        raise WickbenchError(f"the ambient air must be from {AIR_KELVIN[0]:g} to {AIR_KELVIN[1]:g} K")
    return max(1, min(int(plate.max_pipes), int(plate.width / width), MOST_PIPES))


def study(definition: dict[str, Any], fluids: list[str], plate: Plate, source: PropertySource) -> Control:
    device = device_files.build(definition)
    counts, case = range(1, _most_pipes(device, plate) + 1), _Study(device, plate)
    dry = {count: case.flows(1 / case.bypass(count)) for count in counts}
    best, by_count, surfaces = [], [], []
    for fluid in dict.fromkeys(fluids):
        pipe = _pipe(definition, fluid, case, source)
        shares = {
            n: [case.share(flows.heated) for flows, _ in case.outcomes(pipe, n, dry[n])] for n in counts
        }
        # The share does not rise with the capacity throughout, so either bound may give either end.
        rows = [
            {"design": fluid, "pipes": n, "share_pct": own[0], "low_pct": min(own), "high_pct": max(own)}
            for n, own in shares.items()
        ]
        by_count += rows
        count = max(counts, key=lambda n: shares[n][0])
        best.append(rows[count - 1])
        surfaces.append(case.surface(fluid, *next(case.outcomes(pipe, count, dry[count]))))
    plain = case.flows(device.effective_length / (plate.conductivity * case.section))
    insulated = Flows(case.ambient + case.load * plate.leak, case.ambient, case.load, 0 * case.load)
    for design, flows in (("continuous plate", plain), ("perfect barrier", insulated)):
        best.append({"design": design, "pipes": 0, "share_pct": case.share(flows.heated)})
        surfaces.append(case.surface(design, flows))
    attainable, table = float(100 * (insulated.heated >= plate.band[0]).mean()), pd.DataFrame(best)
    table = table.assign(
        improvement_pct=100 * (table.share_pct / (case.share(plain.heated) or np.nan) - 1),
        of_attainable_pct=100 * table.share_pct / (attainable or np.nan),
        attainable_pct=attainable,
    )
    weak = (
        case.convector.rayleigh(plain.cooled - case.ambient, case.ambient) < circuit.LOWEST_RAYLEIGH
    ).mean()
    notice = f"The convection correlation is used below its range (Ra 10,000) in {weak:.0%} of the region"
    return Control(
        table,
        pd.DataFrame(by_count),
        pd.concat(surfaces, ignore_index=True),
        attainable,
        [notice] * bool(weak),
    )
