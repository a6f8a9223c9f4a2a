"""One property of one fluid, at each temperature by the first method that can answer, with its interval."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from wickbench.correlations import METHODS, FloatArray, Known, Method
from wickbench.correlations.corrected import BASES
from wickbench.db.fluids import Fluid
from wickbench.properties import estimator, intervals
from wickbench.support.glossary import ALL, UNSERVED
from wickbench.validation.evidence import band_of, best_evidence, known_values
from wickbench.validation.rules import MELTING_MARGIN
from wickbench.validation.series import REFERENCE, Series
from wickbench.validation.weights import weights

# A fit or a reference equation must stay this close to the fluid's own data, in the median, to be a default.
DEFAULT_AGREEMENT = 0.1
OWN_SOURCES = 5
CONTRADICTION = "the boiling point contradicts the critical point"


class Answer(NamedTuple):
    value: FloatArray
    width: FloatArray  # of the logarithm, either way
    method: np.ndarray
    inputs: np.ndarray
    note: np.ndarray


class Calibration:
    """A benchmark run's trained corrections, interval widths and correlations between errors."""

    def __init__(self, stored: dict[str, Any]) -> None:
        self.models, self._widths = stored["models"], stored["widths"]
        self.correlation = np.array(stored["correlation"])
        self._by_band: dict[tuple[Any, ...], tuple[FloatArray, FloatArray]] = {}

    def width(self, method: Method, fluid: Fluid, reduced: FloatArray, in_range: bool) -> FloatArray:
        firm = fluid.has_firm_critical_point or method.inputs != "constants"
        key = f"{method.property} {method.name}", fluid.fluid_class or ALL, firm, in_range
        if key not in self._by_band:
            by_band = partial(intervals.width, self._widths, *key[:2], firm=firm)
            self._by_band[key] = by_band(in_range=in_range), by_band(in_range=False)
        (usual, outside), band = self._by_band[key], band_of(reduced)
        return np.where(intervals.is_near_critical(reduced), outside[band], usual[band])


def _own_width(error: FloatArray, data: Series, critical: float) -> tuple[float, float, float] | None:
    """The span of the fluid's own data and the method's scatter about it, where several sources back it."""
    usable = np.isfinite(error) & (data.evidence != REFERENCE)
    data = data.take(usable)
    if len(set(data.source.tolist())) < OWN_SOURCES:
        return None
    weight = weights(np.zeros_like(data.id), data.temperature / critical, data.source)
    width = np.quantile(error[usable], intervals.LEVEL, weights=weight, method="inverted_cdf")
    return data.temperature[0], data.temperature[-1], float(width)


def _why_not(fluid: Fluid, methods: list[Method]) -> str:
    if not methods:
        return "no method of this tier"
    if fluid.has_contradiction:
        return f"in the tables for {fluid.name}, {CONTRADICTION}"
    simplest = min(
        methods, key=lambda method: (method.inputs != "constants", len(method.missing(fluid.constants)))
    )
    if missing := simplest.missing(fluid.constants):
        return f"no {' or '.join(missing).replace('_', ' ')} is known for {fluid.name}"
    if simplest.uses_data:
        return f"the database has too few points of {fluid.name} for {simplest.name}"
    return f"{simplest.name} has no answer for {fluid.name} at this temperature"


def _basis(method: Method, fluid: Fluid, known: Known | None, in_range: bool) -> str:
    notes = []
    if method.uses_data and known is not None:
        anchored = f"anchored at {known.temperature[0]:g} K"
        notes.append(anchored if method.inputs == "one-point" else f"fitted to {len(known.value)} points")
    if estimated := sorted(fluid.estimated & {"critical_temperature", *method.needs}):
        notes.append("estimated " + ", ".join(estimated).replace("_", " "))
    return "; ".join(notes + ([] if in_range else ["outside the method's range"]))


def _impossible(fluid: Fluid, property: str, temperature: FloatArray) -> np.ndarray:
    """The reason at each temperature, and nothing where there can be an answer."""
    note = np.full(len(temperature), "", dtype=object)
    critical, melting = fluid.constants.critical_temperature, fluid.constants.melting_temperature
    if fluid.fluid_class is None:
        note[:] = f"{fluid.name}: {UNSERVED}"
    elif property != "vapor_viscosity":
        note[temperature >= critical] = (
            f"at or above the critical temperature of {fluid.name}, {critical:g} K"
        )
        note[temperature < melting - MELTING_MARGIN] = (
            f"below the melting point of {fluid.name}, {melting:g} K"
        )
    note[~(np.isfinite(temperature) & (temperature > 0))] = "the temperature must be a number above 0 K"
    return note


def _disagrees(ratio: FloatArray) -> bool:
    errors = np.abs(ratio[np.isfinite(ratio)] - 1)
    return bool(len(errors) and np.median(errors) > DEFAULT_AGREEMENT)


def answer(
    fluid: Fluid,
    property: str,
    temperature: FloatArray,
    methods: list[Method],
    data: Series | None,
    calibration: Calibration,
) -> Answer:
    """At each temperature, the first method that is in range, or else the first that answers at all."""
    constants, critical, count = fluid.constants, fluid.constants.critical_temperature, len(temperature)
    numbers, names = np.full((2, count), np.nan), np.full((2, count), None, dtype=object)
    found = Answer(numbers[0], numbers[1], names[0], names[1], _impossible(fluid, property, temperature))
    pending, models = found.note == "", calibration.models.get(property)
    best = best_evidence(data, critical) if data and critical > 0 and pending.any() else None
    given = known_values(data.take(best), critical) if data and best is not None else {}
    # Out of range, a method from constants is safer than a fit.
    attempts = [(m, True) for m in methods] + [(m, False) for m in sorted(methods, key=lambda m: m.uses_data)]
    for method, in_range in attempts:
        known = given.get(method.inputs)
        is_misled = fluid.has_contradiction and {"acentric_factor", "boiling_temperature"} & {*method.needs}
        if is_misled or (method.uses_data and known is None):
            continue
        if method.trained and not (models and fluid.smiles):  # too little to train on, or no structure
            method = METHODS[property][BASES[property]]
        if not (taken := pending & (method.in_range(temperature, constants, known) == in_range)).any():
            continue
        own = None
        if (
            method.inputs == "fitted" and data and best is not None
        ):  # one fit serves the answer and its checks
            both = method(np.concatenate([temperature, data.temperature]), constants, known)
            values, ratio = both[:count], both[count:] / data.value
            if np.isnan(values[taken]).all() or (len(methods) > 1 and _disagrees(ratio[best])):
                continue
            own = _own_width(np.abs(np.log(ratio)), data, critical)
        else:
            values = method(temperature, constants, known)
        if not (taken := taken & np.isfinite(values)).any():
            continue
        reduced, note = temperature[taken] / critical, _basis(method, fluid, known, in_range)
        factor = estimator.factor(models, property, fluid, reduced) if method.trained else 1
        found.value[taken], found.width[taken] = (
            values[taken] * factor,
            calibration.width(method, fluid, reduced, in_range),
        )
        found.method[taken], found.inputs[taken], found.note[taken] = method.name, method.inputs, note
        if own:
            among = taken & (temperature >= own[0]) & (temperature <= own[1])
            found.width[among], found.note[among] = own[2], f"{note}; interval from its own data".lstrip("; ")
        if not (pending := pending & ~taken).any():
            return found
    found.note[pending] = _why_not(fluid, methods)
    return found
