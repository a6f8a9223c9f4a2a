"""Every property of many fluids over one range of temperature."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wickbench.capacity import fluid_state
from wickbench.correlations import FloatArray, Method, coolprop
from wickbench.db.fluids import Fluid
from wickbench.heatpipes.device import Saturation
from wickbench.properties import answers
from wickbench.properties.prediction import Predictor, candidates
from wickbench.properties.recommendations import Recommendations
from wickbench.support import workers
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import BASES
from wickbench.support.progress import progress_bar
from wickbench.validation.series import REFERENCE, Series

BATCH = 100
SLOPE_STEP = 0.01  # K, for the slope at a single temperature
Entry = tuple[Fluid, dict[str, Series]]


class Columns(NamedTuple):
    """By fluid and property; the first two also by temperature."""

    values: FloatArray
    widths: FloatArray
    methods: np.ndarray
    bases: np.ndarray  # the weakest over the temperatures, as a position in BASES


@dataclass(frozen=True)
class FluidTable:
    fluids: list[Fluid]
    asked: FloatArray
    kelvin: FloatArray  # the temperatures asked for, with a second where that is only one
    columns: Columns
    left_out: Counter[str]

    def value(self, property: str) -> FloatArray:
        return self.columns.values[:, fluid_state.NEEDED.index(property)]

    def widths(self) -> dict[str, FloatArray]:
        """Fluid after fluid, like `saturation`."""
        return {name: self.columns.widths[:, at].ravel() for at, name in enumerate(fluid_state.NEEDED)}

    def saturation(self) -> Saturation:
        return Saturation(
            np.tile(self.kelvin, len(self.fluids)),
            **{name: self.value(name).ravel() for name in fluid_state.NEEDED},
            heat_capacity_ratio=np.ravel([f.constants.heat_capacity_ratio(self.kelvin) for f in self.fluids]),
            gas_constant=np.repeat([fluid.constants.gas_constant for fluid in self.fluids], len(self.kelvin)),
        )


def _unusable(fluid: Fluid, kelvin: FloatArray) -> str | None:
    constants = fluid.constants
    if fluid.fluid_class is None:
        return "metal or salt"
    if not (constants.critical_temperature > 0 and constants.critical_pressure > 0):
        return "no usable constants"
    if fluid.has_contradiction:
        return answers.CONTRADICTION
    if constants.melting_temperature > kelvin[0] or constants.critical_temperature <= kelvin[-1]:
        return "not liquid over the range"
    return None


def _has_reference(entry: Entry) -> bool:
    return any((series.evidence == REFERENCE).any() for series in entry[1].values())


def _columns(
    entries: list[Entry],
    kelvin: FloatArray,
    recommendations: Recommendations,
    calibration: answers.Calibration,
) -> Columns:
    shape = len(entries), len(fluid_state.NEEDED)
    numbers = np.full((2, *shape, len(kelvin)), np.nan)
    found = Columns(numbers[0], numbers[1], np.full(shape, "", dtype=object), np.zeros(shape, int))
    ranked: dict[tuple[object, ...], list[Method]] = {}
    for row, (fluid, data) in enumerate(entries):
        # CoolProp takes seconds to load, so only the worker with its fluids calls it.
        with_coolprop = _has_reference((fluid, data))
        for column, property in enumerate(fluid_state.NEEDED):
            key = (property, fluid.fluid_class, fluid.constants.family, with_coolprop)
            if key not in ranked:
                methods = candidates(fluid, property, None, recommendations)
                ranked[key] = [method for method in methods if with_coolprop or method.name != coolprop.NAME]
            answer = answers.answer(fluid, property, kelvin, ranked[key], data.get(property), calibration)
            found.values[row, column] = answer.value
            found.widths[row, column] = answer.width
            found.methods[row, column] = " and ".join(filter(None, dict.fromkeys(answer.method)))
            weakest = max(map(BASES.index, filter(None, set(answer.inputs))), default=0)
            found.bases[row, column] = weakest + (
                BASES[weakest] == "constants" and not fluid.has_firm_critical_point
            )
    return found


def tabulate(everything: list[Entry], asked: FloatArray, predictor: Predictor) -> FluidTable:
    """The same values as `predict` gives, on every core."""
    reasons = [_unusable(fluid, asked) for fluid, _ in everything]
    left_out = Counter(filter(None, reasons))
    entries = [entry for entry, reason in zip(everything, reasons, strict=True) if not reason]
    if not entries:
        raise WickbenchError(f"no fluid is left: {', '.join(left_out)}")
    kelvin = asked if len(asked) > 1 else asked + np.array([0, SLOPE_STEP])
    known = [entry for entry in entries if _has_reference(entry)]
    others = [entry for entry in entries if not _has_reference(entry)]
    batches = [known, *(others[start : start + BATCH] for start in range(0, len(others), BATCH))]
    shared = (kelvin, predictor.recommendations, predictor.calibration)
    parts = []
    with workers.pool() as pool, progress_bar("Working out properties", len(entries)) as advance:
        for future in [pool.submit(_columns, batch, *shared) for batch in batches]:
            parts.append(future.result())
            advance(len(parts[-1].values))
    columns = Columns._make(map(np.concatenate, zip(*parts, strict=True)))
    return FluidTable([fluid for fluid, _ in known + others], asked, kelvin, columns, left_out)
