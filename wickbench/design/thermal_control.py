"""How well pipes that dry out when cold keep a heated plate in a band (Coughlin 2005, chapters IV and VI)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wickbench.capacity import first_order, limits, propagation
from wickbench.capacity.fluid_state import PropertySource
from wickbench.correlations import FloatArray, coolprop
from wickbench.design.inputs import Plate
from wickbench.heatpipes import plate as circuit
from wickbench.heatpipes import resistance
from wickbench.heatpipes.device import Device
from wickbench.heatpipes.envelope import CapillaryPipe
from wickbench.heatpipes.plate import Flows
from wickbench.ingest.devices import device_files
from wickbench.support.errors import WickbenchError

CELLS = 100  # along the load and along the ambient
PIPE_TEMPERATURES = 200
MOST_PIPES = 200
AIR_KELVIN = (100.0, 1500.0)


@dataclass(frozen=True)
class Control:
    """How well a plate stays in its band of temperature.

    Attributes
    ----------
    best : DataFrame
        A row for each fluid with its best number of `pipes`, and then for the two baselines: `design`,
        `share_pct` of the operating region with `low_pct` and `high_pct`, `improvement_pct` over the
        continuous plate, and `of_attainable_pct`.
    by_count : DataFrame
        The share for each fluid and number of pipes.
    surfaces : DataFrame
        For each row of `best`, the heated end's `temperature_K` over `load_W` and `ambient_K`.
    attainable_pct : float
        The share of the region in which any design could reach the band.
    notices : list of str
        Where a correlation was used outside its range.
    """

    best: pd.DataFrame
    by_count: pd.DataFrame
    surfaces: pd.DataFrame
    attainable_pct: float
    notices: list[str]


class _Pipe(NamedTuple):
    """One pipe's resistance and capacity at each temperature of its vapor."""

    kelvin: FloatArray
    resistance: FloatArray
    capacities: FloatArray  # the estimate, its lower and its upper bound


class _OperatingRegion:
    """A plate at every combination of load and ambient temperature."""

    def __init__(self, device: CapillaryPipe, plate: Plate) -> None:
        self.device = device
        self.plate = plate
        # The middle of each cell, so that a share of the cells is a share of the area.
        middles = (np.arange(CELLS) + 0.5) / CELLS
        loads = np.interp(middles, [0, 1], plate.load)
        ambients = np.interp(middles, [0, 1], plate.ambient)
        self.load = np.tile(loads, CELLS)
        self.ambient = np.repeat(ambients, CELLS)
        self.section = plate.width * plate.thickness
        # From the middle of the heated part to the middle of the cooled one.
        metal_length = device.effective_length - device.adiabatic_length
        self.metal_resistance = metal_length / (plate.conductivity * self.section)

    @cached_property
    def convector(self) -> circuit.Convector:
        length = self.device.adiabatic_length + self.device.condenser_length
        face = length * self.plate.width
        perimeter = 2 * (length + self.plate.width)
        kelvin = np.geomspace(*AIR_KELVIN, 100)
        air = circuit.Air(kelvin, *coolprop.air(kelvin))
        return circuit.Convector(self.plate.cooled_faces * face, face / perimeter, air)

    def flows(self, resistance: float) -> Flows:
        return circuit.solve(self.load, self.ambient, self.plate.leak, self.convector, lambda _: resistance)

    def share(self, flows: Flows) -> float:
        """Return the percentage of the region in which the heated end stays in the band."""
        low, high = self.plate.band
        return float(100 * ((flows.heated >= low) & (flows.heated <= high)).mean())

    def bypass(self, count: int) -> float:
        """Return the conductance past the fluid [W/K]: through the barrier, and along the pipes' walls."""
        barrier = self.plate.barrier_conductivity * self.section
        walls = count * self.device.wall_conductivity[1] * self.device.wall_area
        return float(1 / (self.metal_resistance + self.device.adiabatic_length / (barrier + walls)))

    def outcomes(self, pipe: _Pipe, count: int, dry: Flows) -> Iterator[tuple[Flows, np.ndarray]]:
        """Yield the flows, and where the pipes work, for each capacity. Overloaded pipes carry nothing."""
        bypass = self.bypass(count)
        depth = self.plate.thickness / (2 * self.plate.conductivity * self.plate.width)
        spreading = depth / self.device.evaporator_length + depth / self.device.condenser_length

        def at_vapor(flows: Flows, values: FloatArray) -> FloatArray:
            return np.asarray(np.interp((flows.heated + flows.cooled) / 2, pipe.kelvin, values))

        def through_pipes(flows: Flows) -> FloatArray:
            return np.asarray(spreading + at_vapor(flows, pipe.resistance) / count)

        def whole_path(flows: Flows) -> FloatArray:
            return 1 / (1 / through_pipes(flows) + bypass)

        wet = circuit.solve(self.load, self.ambient, self.plate.leak, self.convector, whole_path)
        heat_in_one_pipe = (wet.heated - wet.cooled) / through_pipes(wet) / count
        for capacity in pipe.capacities:
            works = heat_in_one_pipe < at_vapor(wet, capacity)
            yield Flows._make(np.where(works, wet, dry)), works

    def surface(self, design: str, flows: Flows, works: np.ndarray | bool = False) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "design": design,
                "load_W": self.load,
                "ambient_K": self.ambient,
                "temperature_K": flows.heated,
                "cooled_K": flows.cooled,
                "leaked_W": flows.leaked,
                "convected_W": flows.convected,
                "pipes_work": works,
            }
        )


def _pipe(definition: dict[str, Any], fluid: str, plate: Plate, source: PropertySource) -> _Pipe:
    hottest = plate.ambient[1] + plate.load[1] * plate.leak + 1
    kelvin = np.linspace(plate.ambient[0], hottest, PIPE_TEMPERATURES)
    _, level = limits.operating_points(device_files.build(definition), kelvin)
    pipe = propagation.UncertainPipe.at(definition, source, kelvin, level, fluid=fluid, strict=False)
    capacity = first_order.interval(pipe)
    usable = np.isfinite(capacity.heat)
    if not usable.any():
        raise WickbenchError(f"{fluid} is not liquid at the plate's temperatures, or a property is not known")
    network = resistance.RESISTANCE_MODELS[_with_barrier(pipe.device).network]
    through_fluid = network(pipe.device, pipe.fluid, np.nan_to_num(capacity.heat)).through_fluid
    usable &= np.isfinite(through_fluid)
    if not usable.any():
        raise WickbenchError(f"the resistance of a pipe with {fluid} is not known")
    capacities = np.where(usable, np.nan_to_num([capacity.heat, capacity.low, capacity.high]), 0)
    return _Pipe(kelvin, np.interp(kelvin, kelvin[usable], through_fluid[usable]), capacities)


def _with_barrier(device: Device) -> CapillaryPipe:
    if not (isinstance(device, CapillaryPipe) and device.adiabatic_length):
        raise WickbenchError("the plate needs a wicked pipe with an adiabatic section, which is its barrier")
    return device


def _most_pipes(device: CapillaryPipe, plate: Plate) -> int:
    width, height = device.outer_sizes
    if height > plate.thickness or width > plate.width:
        raise WickbenchError(f"the plate's thickness and width must hold a pipe of {1e3 * height:g} mm")
    if plate.ambient[0] < AIR_KELVIN[0] or plate.band[1] > AIR_KELVIN[1]:
        raise WickbenchError(f"the ambient air must be from {AIR_KELVIN[0]:g} to {AIR_KELVIN[1]:g} K")
    return max(1, min(int(plate.max_pipes), int(plate.width / width), MOST_PIPES))


def _shares(region: _OperatingRegion, pipe: _Pipe, count: int, dry: Flows) -> dict[str, Any]:
    shares = [region.share(flows) for flows, _ in region.outcomes(pipe, count, dry)]
    # The share does not rise with the capacity throughout, so either bound may give either end.
    return {"pipes": count, "share_pct": shares[0], "low_pct": min(shares), "high_pct": max(shares)}


def _notices(region: _OperatingRegion, flows: Flows) -> list[str]:
    rayleigh = region.convector.rayleigh(flows.cooled - region.ambient, region.ambient)
    share = (rayleigh < circuit.LOWEST_RAYLEIGH).mean()
    if not share:
        return []
    return [f"The convection correlation is used below its range (Ra 10,000) in {share:.0%} of the region"]


def study(definition: dict[str, Any], fluids: list[str], plate: Plate, source: PropertySource) -> Control:
    device = _with_barrier(device_files.build(definition))
    counts = range(1, _most_pipes(device, plate) + 1)
    region = _OperatingRegion(device, plate)
    dry = {count: region.flows(1 / region.bypass(count)) for count in counts}
    by_count = []
    best = []
    surfaces = []
    for fluid in dict.fromkeys(fluids):
        pipe = _pipe(definition, fluid, plate, source)
        rows = [{"design": fluid} | _shares(region, pipe, count, dry[count]) for count in counts]
        by_count += rows
        best_row = max(rows, key=lambda row: row["share_pct"])
        best.append(best_row)
        count = int(best_row["pipes"])
        flows, works = next(region.outcomes(pipe, count, dry[count]))
        surfaces.append(region.surface(fluid, flows, works))
    continuous = region.flows(device.effective_length / (plate.conductivity * region.section))
    insulated = Flows(
        heated=region.ambient + region.load * plate.leak,
        cooled=region.ambient,
        leaked=region.load,
        convected=np.zeros_like(region.load),
    )
    for design, flows in (("continuous plate", continuous), ("perfect barrier", insulated)):
        best.append({"design": design, "pipes": 0, "share_pct": region.share(flows)})
        surfaces.append(region.surface(design, flows))
    attainable = float(100 * (insulated.heated >= plate.band[0]).mean())
    table = pd.DataFrame(best)
    table["improvement_pct"] = 100 * (table.share_pct / (region.share(continuous) or np.nan) - 1)
    table["of_attainable_pct"] = 100 * table.share_pct / (attainable or np.nan)
    table["attainable_pct"] = attainable
    all_surfaces = pd.concat(surfaces, ignore_index=True)
    return Control(table, pd.DataFrame(by_count), all_surfaces, attainable, _notices(region, continuous))
