"""Every property of many fluids over one range of temperature."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wickbench.capacity import fluid_state
from wickbench.correlations import FloatArray
from wickbench.db import fluids, results
from wickbench.db.connection import transaction
from wickbench.fluids.fluid import Fluid
from wickbench.heatpipes.device import Saturation
from wickbench.properties import answers
from wickbench.properties.curves.curve import FluidCurves
from wickbench.properties.latest_run import LatestRun
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import EVIDENCE_LEVELS
from wickbench.support.progress import track

SLOPE_STEP = 0.01  # K, for the slope at a single temperature


class Columns(NamedTuple):
    """By fluid and property; the first two also by temperature."""

    values: FloatArray
    widths: FloatArray
    bases: np.ndarray  # the weakest over the temperatures, as a position in EVIDENCE_LEVELS


@dataclass(frozen=True)
class FluidTable:
    fluids: list[Fluid]
    asked: FloatArray
    kelvin: FloatArray  # the temperatures asked for, with a second where that is only one
    columns: Columns
    left_out: Counter[str]
    properties: tuple[str, ...]

    def of(self, which: np.ndarray) -> "FluidTable":
        """Return the part for the fluids at these positions."""
        columns = Columns._make(part[which] for part in self.columns)
        return replace(self, fluids=[self.fluids[at] for at in which], columns=columns)

    def value(self, property: str) -> FloatArray:
        return self.columns.values[:, self.properties.index(property)]

    def widths(self) -> dict[str, FloatArray]:
        """Fluid after fluid, like `saturation`."""
        return {name: self.columns.widths[:, at].ravel() for at, name in enumerate(self.properties)}

    def saturation(self) -> Saturation:
        gases = np.array([fluid_state.vapor_gas(fluid, self.kelvin) for fluid in self.fluids])
        return Saturation(
            np.tile(self.kelvin, len(self.fluids)),
            **{name: self.value(name).ravel() for name in self.properties},
            heat_capacity_ratio=gases[:, 0].ravel(),
            gas_constant=gases[:, 1].ravel(),
        )


def _unusable(fluid: Fluid, kelvin: FloatArray) -> str | None:
    constants = fluid.constants
    if fluid.fluid_class is None:
        return "metal or salt"
    if not (constants.critical_temperature > 0 and constants.critical_pressure > 0):
        return "no usable constants"
    if fluid.has_contradiction:
        return answers.CONTRADICTION
    if constants.melting_temperature > kelvin[0] or fluid.hottest_liquid <= kelvin[-1]:
        return "not liquid over the range"
    return None


def _basis(fluid: Fluid, answer: answers.Answer) -> str:
    """Return an answer's weakest level of evidence over its temperatures."""
    if ((answer.inputs == "constants") | (answer.inputs == "structure")).any():
        return "constants" if fluid.has_firm_critical_point else "estimated"
    return "extrapolated" if answer.extrapolated.any() else "fitted"


def _columns(
    fluid: Fluid, evaluated: FluidCurves, kelvin: FloatArray, properties: tuple[str, ...]
) -> Columns:
    """Return one fluid's part of the table."""
    found = [answers.by_curve(fluid, name, kelvin, evaluated.curves.get(name)) for name in properties]
    bases = [EVIDENCE_LEVELS.index(_basis(fluid, answer)) for answer in found]
    return Columns(
        values=np.array([answer.value for answer in found]),
        widths=np.array([answer.width for answer in found]),
        bases=np.array(bases),
    )


def tabulate(
    run: LatestRun, names: Sequence[str], asked: FloatArray, properties: tuple[str, ...]
) -> FluidTable:
    """Tabulate the named fluids, or else all that are stored, with the values that `predict` gives."""
    candidates = {fluid.id: fluid for fluid in map(run.fluid, names)}
    contents: dict[int, bytes] = {}
    if not candidates:
        with transaction(run.engine) as connection:
            candidates = fluids.load(connection)
            contents = results.curves.load(connection)
    reasons = {key: _unusable(fluid, asked) for key, fluid in candidates.items()}
    left_out = Counter(filter(None, reasons.values()))
    usable = [fluid for key, fluid in candidates.items() if not reasons[key]]
    if not usable:
        raise WickbenchError(f"no fluid is left: {', '.join(left_out)}")
    kelvin = asked if len(asked) > 1 else asked + np.array([0, SLOPE_STEP])
    parts = []
    for fluid in track(usable, "Working out properties"):
        evaluated = FluidCurves.from_bytes(contents[fluid.id]) if fluid.id in contents else run.curves(fluid)
        parts.append(_columns(fluid, evaluated, kelvin, properties))
    columns = Columns._make(map(np.array, zip(*parts, strict=True)))
    return FluidTable(usable, asked, kelvin, columns, left_out, properties)
