"""A property's equation over the user's range, with its fit error, its interval and its citations."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from wickbench.correlations import METHODS, FloatArray, coolprop
from wickbench.fluids.fluid import Fluid
from wickbench.properties import answers
from wickbench.properties.export import closed_forms, terms, tracing
from wickbench.properties.export.terms import Piece, Term
from wickbench.properties.latest_run import LatestRun
from wickbench.properties.method_answers import MethodAnswerer
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import EVALUATED, STRUCTURE

SAMPLES = 401
LEAST_CITED_WEIGHT = 0.02
ROUNDING = 1e-5  # the most by which a method may differ from its written form
STEPS_PER_KELVIN = 10**6  # a change of method is placed as finely as a bound's ten digits can tell


class Equation(NamedTuple):
    property: str
    methods: list[str]  # more than one where the answer changes method within the range
    term: Term | float
    coefficients: list[float]  # of the closed forms; a published one has none of ours
    fit_error: float  # relative, at most
    width: float  # logarithmic, at 95%, at most
    middle_width: float  # in the middle of the range
    citations: list[str]
    notes: list[str]


class _Part(NamedTuple):
    """The equation for a range in which one method answers."""

    method: str
    highest: float  # K
    term: Term | float
    coefficients: list[float]
    error: float
    width: float
    citations: list[str]
    notes: list[str]


def _rounded_up(error: float) -> float:
    """Leave room for what lies between the samples, and keep two digits."""
    error = max(1.03 * error, 1e-7)
    step = 10.0 ** (floor(log10(error)) - 1)
    return terms.rounded(ceil(error / step) * step, 2)


def _as_published(predictor: Predictor, fluid: Fluid, property: str, name: str) -> Callable[..., FloatArray]:
    method = METHODS[property][name]
    if not method.uses_data:
        return lambda kelvin: method.function(kelvin, fluid.constants)
    run = predictor.run
    known = MethodAnswerer(fluid, property, run.points(fluid).get(property), run.curves(fluid), {}).known(
        method
    )
    return lambda kelvin: method.function(kelvin, fluid.constants, known)


def _traced(
    function: Callable[..., FloatArray], kelvin: FloatArray, value: FloatArray
) -> Term | float | None:
    """Return a method's own form, if it has one that gives its values."""
    try:
        term = terms.joined(tracing.trace(function, kelvin[0], kelvin[-1]))
    except tracing.Untraceable:
        return None
    if closed_forms.largest_error(partial(terms.evaluate, term), kelvin, value) > ROUNDING:
        return None
    return term


def _fitted(kelvin: FloatArray, value: FloatArray, critical: float) -> tuple[Term | float, list[float]]:
    """Return the shortest closed form, and its coefficients."""
    if kelvin[0] == kelvin[-1]:  # a method may answer at the very end of the range alone
        only_value = terms.rounded(value[0])
        return only_value, [only_value]
    fit = closed_forms.shortest(kelvin, value, critical)
    return terms.joined(tracing.trace(fit.value, kelvin[0], kelvin[-1])), fit.coefficients


def _sources(predictor: Predictor, fluid: Fluid, property: str, kelvin: FloatArray) -> list[str]:
    """Return the sources that weigh in the curve over this range, the heaviest first."""
    curve = predictor.run.curves(fluid).curves[property]
    names = predictor.run.source_names(curve)
    places = kelvin[:: SAMPLES // 8]
    weights: Counter[str] = Counter()
    estimate = answers.STRUCTURE_ESTIMATE if fluid.given_by == STRUCTURE else answers.ESTIMATE
    for place in places:
        weights.update(dict(answers.source_weights(curve, names, place, estimate)))
    heaviest = weights.most_common()
    cited = [name for name, weight in heaviest if weight >= LEAST_CITED_WEIGHT * len(places)]
    return cited or [name for name, _ in heaviest[:5]]


def _samples(low: float, high: float) -> FloatArray:
    """Return temperatures that crowd towards both ends, where a fit is worst."""
    kelvin = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, SAMPLES))) / 2
    kelvin[-1] = high  # rounding must not carry it past the end
    return np.asarray(kelvin)


def _spans_of_one_method(
    answer_at: Callable[[FloatArray], answers.Answer], low: float, high: float
) -> list[tuple[float, float]]:
    """Split a range wherever the answer changes method. Refuse one in which an answer is missing."""
    kelvin = _samples(low, high)
    answer = answer_at(kelvin)
    if np.isnan(answer.value).any():
        raise WickbenchError(answer.note[np.isnan(answer.value)][0])
    changed = np.flatnonzero(answer.method != answer.method[0])
    if not len(changed):
        return [(low, high)]

    def has_changed(step: int) -> bool:
        return bool(answer_at(np.array([step / STEPS_PER_KELVIN])).method[0] != answer.method[0])

    before, after = (ceil(STEPS_PER_KELVIN * kelvin[place]) for place in (changed[0] - 1, changed[0]))
    change = before + bisect_left(range(before, after), True, key=has_changed)
    end = max(low, (change - 1) / STEPS_PER_KELVIN)
    restart = min(high, change / STEPS_PER_KELVIN)
    return [(low, end), *_spans_of_one_method(answer_at, restart, high)]


def _part(
    predictor: Predictor, fluid: Fluid, property: str, span: tuple[float, float], citations: Mapping[str, str]
) -> _Part:
    kelvin = _samples(*span)
    answer = predictor.arrays(fluid, property, kelvin)
    name = str(answer.method[0])
    notes = [part for note in dict.fromkeys(answer.note) for part in note.split("; ") if part]
    term = None
    if name == EVALUATED:
        cited = [citations.get(source, source) for source in _sources(predictor, fluid, property, kelvin)]
    else:
        method = METHODS[property][name]
        cited = [method.source]
        if not method.trained and method.inputs != STRUCTURE:  # whose function alone is not the method
            term = _traced(_as_published(predictor, fluid, property, name), kelvin, answer.value)
        if term is None:
            notes.append(f"{name} has no short form of its own, so this one is fitted to its values")
    coefficients: list[float] = []
    if term is None:
        term, coefficients = _fitted(kelvin, answer.value, fluid.constants.critical_temperature)
    error = closed_forms.largest_error(partial(terms.evaluate, term), kelvin, answer.value)
    if error > 5 * closed_forms.TARGET:
        notes.append("a narrower range gives a closer fit")
    return _Part(name, span[1], term, coefficients, error, float(answer.width.max()), cited, notes)


def of_property(
    predictor: Predictor, fluid: Fluid, property: str, span: tuple[float, float], citations: Mapping[str, str]
) -> Equation:
    """Return what the predictor answers. `citations` has each stored source's, by its name."""
    spans = _spans_of_one_method(partial(predictor.arrays, fluid, property), *span)
    parts = [_part(predictor, fluid, property, each, citations) for each in spans]
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    if len(parts) > 1:
        earlier = [f"{part.method} up to {part.highest:.6g} K" for part in parts[:-1]]
        order = ", then ".join([*earlier, parts[-1].method])
        notes.insert(0, f"the method changes within the range, where a stated range ends: {order}")
    return Equation(
        property,
        methods=list(dict.fromkeys(part.method for part in parts)),
        term=terms.joined([Piece(part.highest, part.term) for part in parts]),
        coefficients=[coefficient for part in parts for coefficient in part.coefficients],
        fit_error=_rounded_up(max(part.error for part in parts)),
        width=float(np.max([part.width for part in parts])),
        middle_width=float(predictor.arrays(fluid, property, np.array([sum(span) / 2])).width[0]),
        citations=list(dict.fromkeys(cited for part in parts for cited in part.citations)),
        notes=notes,
    )


def _with_stand_ins(
    run: LatestRun, fluid: Fluid, property: str, span: tuple[float, float], preferred: list[str]
) -> Predictor:
    """Return the first method. Where a correlation's range ends, the next one that holds takes over."""
    methods = [METHODS[property][name] for name in preferred]
    kelvin = _samples(*span)
    if methods[0].inputs != "constants" or methods[0].in_range(kelvin, fluid.constants, None).all():
        return Predictor(run, preferred[0])
    return Predictor(run, inputs="constants", order=tuple(preferred))


def best_published(
    run: LatestRun, fluid: Fluid, property: str, span: tuple[float, float], preferred: list[str]
) -> Equation:
    """Return the first of these methods that can be written as published, or else a fit to the first."""
    passed_over = []
    fits = []
    for place, name in enumerate(preferred):
        if name == coolprop.NAME:
            passed_over.append(f"{name} ranks higher, but is a library and no equation")
            continue
        try:
            equation = of_property(
                _with_stand_ins(run, fluid, property, span, preferred[place:]), fluid, property, span, {}
            )
        except WickbenchError as error:
            passed_over.append(f"{name} does not cover the range: {error}")
            continue
        equation = equation._replace(notes=[*equation.notes, *passed_over])
        if not equation.coefficients:
            return equation
        fits.append(equation)
        passed_over.append(f"{name} ranks higher, but cannot be written as a formula")
    if fits:
        return fits[0]
    refusals = filter(None, answers.refusal_reasons(fluid, property, np.array(span)))
    unserved = f"no published method serves {fluid.name} in this range"
    raise WickbenchError(next(refusals, "; ".join([unserved, *passed_over])))
