"""Pipes between their source and their sink: the vapor's temperature, and the chance that they work."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import log
from typing import Any, NamedTuple

import numpy as np

from wickbench.capacity import limits, uncertain_inputs
from wickbench.capacity.calibration import NOTHING_LEARNT, Calibration
from wickbench.capacity.fluid_state import PropertySource
from wickbench.capacity.propagation import UncertainPipe
from wickbench.capacity.uncertain_inputs import ASSUMED, CALIBRATED, UncertainInput
from wickbench.correlations import FloatArray
from wickbench.design import cautions, heat_path
from wickbench.design import duty as duties
from wickbench.design.duty import Duty
from wickbench.design.heat_path import Drops
from wickbench.heatpipes import route
from wickbench.heatpipes.device import Device, Saturation
from wickbench.heatpipes.envelope import Tube
from wickbench.heatpipes.fields import Size
from wickbench.heatpipes.route import Attitude
from wickbench.ingest.devices.geometry import Blueprint
from wickbench.support.errors import WickbenchError

GRID = 300  # temperatures, between which the properties are interpolated while the vapor's is sought
HALVINGS = 20
NEAREST_TO_CRITICAL = 0.99
CONTACT = UncertainInput("contact", log(2), log(2), ASSUMED, "a guess, about a vendor's figure for a joint")
NO_STEADY_STATE = "no steady state"
FROZEN = "frozen"
MELTS = "melts"


class Outcome(NamedTuple):
    """At one ambient. Each array has an entry for each design, and the draws a row for each draw."""

    ambient: float
    sink: float
    pipe: UncertainPipe
    drops: Drops
    limits: FloatArray  # of all the pipes together, by model
    failure: np.ndarray  # where it cannot work whatever the draw
    drawn_capacity: FloatArray
    drawn_source: FloatArray


def _with_sources(device: Device, duty: Duty) -> Tube:
    """Several sources count as one evaporator with the same mean position, which has the same friction."""
    if not (isinstance(device, Tube) and device.resistance_models):
        raise WickbenchError(f"the temperatures need a round or flattened tube, and this is {device.title}")
    if not duty.sources:
        return device
    middle = sum(power * position for power, position, _ in duty.sources) / duties.whole_load(duty)
    before_condenser = device.length - device.condenser_length
    evaporator = np.minimum(2 * middle, before_condenser)
    return replace(device, evaporator_length=evaporator, adiabatic_length=before_condenser - evaporator)


def _check_sources(device: Device, duty: Duty) -> None:
    if duty.source_size and duty.source_size > device.evaporator_length * (1 + 1e-6):
        room = f"the evaporator's length of {1e3 * device.evaporator_length:g} mm"
        raise WickbenchError(f"the source size of {1e3 * duty.source_size:g} mm is more than {room}")
    reached = -1e-9
    for number, (_, position, length) in enumerate(sorted(duty.sources, key=lambda source: source[1]), 1):
        if position - length / 2 < reached:
            raise WickbenchError(
                f"source {number} along the pipe overlaps the one before it, or the pipe's end"
            )
        reached = position + length / 2 - 1e-9
    if reached > device.length - device.condenser_length:
        raise WickbenchError("a source reaches into the condenser")


def _attitude(device: Device, duty: Duty) -> Attitude:
    """Return the stated one, or else that in which the liquid is lifted highest."""
    tilt = -90.0 if duty.any_tilt else duty.tilt
    _, attitude = limits.operating_points(device, 0, tilt, duty.bend, duty.bend_plane, duty.gravity)
    if not (duty.any_tilt and route.bends(device, attitude)):
        return attitude
    tilts, rolls = (grid.ravel() for grid in np.radians(np.meshgrid(range(-90, 91, 5), range(0, 360, 15))))
    path = route.path(device, attitude._replace(tilt=tilts, roll=rolls))
    lift = -path.stretches(path.height) * (1 + 1e-3 * path.stretches(path.friction))
    worst = lift.max(axis=1)[path.row].argmax()
    return attitude._replace(tilt=tilts[[worst]], roll=rolls[[worst]])


@dataclass
class System:
    """One device file under a duty. `count` and any `sizes`, as factors on its fields, differ by design."""

    definition: dict[str, Any]
    duty: Duty
    count: FloatArray
    source: PropertySource
    sizes: Mapping[str, FloatArray] = field(default_factory=dict)
    calibration: Calibration = NOTHING_LEARNT
    # Where the pipe's runs give its resistance: the ratio of that to the model's, and its logarithmic span.
    measured_resistance: tuple[float, float] | None = None

    @cached_property
    def _blueprint(self) -> Blueprint:
        return Blueprint(self.definition)

    def build(self, factors: Mapping[str, Size]) -> Tube:
        factors = {**factors, **{name: size * factors.get(name, 1.0) for name, size in self.sizes.items()}}
        if self.measured_resistance:
            factors["resistance_model"] = self.measured_resistance[0] * factors.get("resistance_model", 1.0)
            factors["wick_conductivity"] = 1.0
        return _with_sources(self._blueprint.draw(factors)[0], self.duty)

    @cached_property
    def _liquid(self) -> Saturation:
        """The fluid over the whole range in which it is liquid."""
        device = self.build({})
        fluid = self.source.predictor.run.fluid(device.fluid)
        critical = fluid.constants.critical_temperature
        grid = np.linspace(
            np.fmax(fluid.constants.melting_temperature, 0.2 * critical), NEAREST_TO_CRITICAL * critical, GRID
        )
        state, _ = self.source.state(device.fluid, grid, device.properties, strict=False)
        is_known = np.all([getattr(state, name) > 0 for name in device.properties], axis=0)
        if is_known.sum() < 2:
            raise WickbenchError(f"a property of {fluid.name} is not known, so the pipe cannot be worked out")
        return Saturation._make(np.broadcast_to(values, grid.shape)[is_known] for values in state)

    def fluid_at(self, kelvin: FloatArray) -> Saturation:
        grid = self._liquid.temperature
        return Saturation(
            kelvin, *(np.exp(np.interp(kelvin, grid, np.log(each))) for each in self._liquid[1:])
        )

    def _vapor(self, sink: float) -> tuple[FloatArray, np.ndarray]:
        """Return the vapor's temperature, and the reason where there is none at which the pipe could work."""
        device = self.build({})

        def surplus(kelvin: FloatArray) -> FloatArray:
            return np.asarray(
                kelvin
                - sink
                - heat_path.drops(device, self.fluid_at(kelvin), self.duty, self.count).below_vapor
            )

        coldest, hottest = self._liquid.temperature[[0, -1]]
        # Near the critical point the resistance soars, so the first crossing is bracketed on a coarse grid.
        grid = np.linspace(min(max(sink, coldest), hottest), hottest, 30)
        is_enough = surplus(grid[:, None] * np.ones_like(self.count)) >= 0
        high = grid[np.where(is_enough.any(axis=0), is_enough.argmax(axis=0), -1)]
        low = np.maximum(high - (grid[1] - grid[0]), grid[0])
        # SciPy's solvers drop the points that are done, which a device's arrays cannot follow.
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            is_above = surplus(middle) >= 0
            low = np.where(is_above, low, middle)
            high = np.where(is_above, middle, high)
        condenser_wall = (
            sink + heat_path.drops(device, self.fluid_at(high), self.duty, self.count).sink_contact
        )
        reasons = [~is_enough.any(axis=0), condenser_wall < coldest, cautions.melts(device, high)]
        return high, np.select(reasons, [NO_STEADY_STATE, FROZEN, MELTS], "")

    def _uncertain(self, kelvin: FloatArray) -> UncertainPipe:
        stated = self._blueprint.build()
        _check_sources(stated, self.duty)
        attitude = _attitude(stated, self.duty)
        pipe = self.calibration.apply(
            UncertainPipe.at(self.definition, self.source, kelvin, attitude, strict=False)
        )
        conductivity = pipe.fluid.liquid_conductivity
        of_resistance = uncertain_inputs.of_resistance(pipe.blueprint, conductivity, self.source.track_record)
        of_model = next(each for each in of_resistance if each.name == "resistance_model")
        if self.measured_resistance:
            span = self.measured_resistance[1]
            of_model = UncertainInput(of_model.name, span, span, CALIBRATED, "its own runs")
        inputs = [*pipe.inputs, of_model, *([CONTACT] if self.duty.contact is None else [])]
        return replace(pipe, inputs=inputs, adapt=lambda _, factors: self.build(factors))

    def _evaluate(
        self, pipe: UncertainPipe, factors: Mapping[str, Size], fluid: Saturation
    ) -> tuple[FloatArray, Drops]:
        """Pipes of one batch share each draw, so more of them do not average its errors away."""
        found = heat_path.drops(self.build(factors), fluid, self.duty, self.count)
        heat = self.count * pipe.heat(factors, fluid)
        heat[[model.limit == "boiling" for model in pipe.models]] /= found.crowding
        return heat, found

    def _outcome(self, ambient: float, draws: int) -> Outcome:
        sink = heat_path.sink_base(self.duty, ambient)
        kelvin, failure = self._vapor(sink)
        pipe = self._uncertain(kelvin)

        def drawn(factors: Mapping[str, Size], fluid: Saturation) -> FloatArray:
            heat, found = self._evaluate(pipe, factors, fluid)
            return np.array([pipe.capacity(heat), sink + found.below_vapor + found.above_vapor])

        heat, found = self._evaluate(pipe, pipe.factors({}), pipe.fluid)
        return Outcome(ambient, sink, pipe, found, heat, failure, *pipe.simulate(draws, 0, drawn))

    def outcomes(self, draws: int) -> list[Outcome]:
        """Return one for each end of the ambient's range. They share their draws."""
        ambients = duties.ambients(self.duty) or (np.nan,)
        with np.errstate(all="ignore"):
            return [self._outcome(ambient, draws) for ambient in ambients]


def carries(outcome: Outcome, duty: Duty) -> np.ndarray:
    return np.asarray((outcome.drawn_capacity >= duties.whole_load(duty)) & (outcome.failure == ""))


def works(outcome: Outcome, duty: Duty) -> np.ndarray:
    """Mark the draws that carry the load and stay cool enough."""
    return np.asarray(carries(outcome, duty) & (outcome.drawn_source <= (duty.max_temperature or np.inf)))


def chance(outcomes: list[Outcome], duty: Duty) -> FloatArray:
    """Return that of each design to work at every ambient [%]."""
    return np.asarray(100 * np.all([works(each, duty) for each in outcomes], axis=0).mean(axis=0))
