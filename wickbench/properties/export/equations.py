"""A property's equation over the user's range, with its fit error, its interval and its citations."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from wickbench.correlations import METHODS, FloatArray
from wickbench.fluids.fluid import Fluid
from wickbench.properties import answers
from wickbench.properties.export import closed_forms, notation, terms, tracing
from wickbench.properties.export.terms import Piece
from wickbench.properties.method_answers import MethodAnswerer
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import EVALUATED

SAMPLES = 401
LEAST_CITED_WEIGHT = 0.02
ROUNDING = 1e-5  # the most by which a method may differ from its written form
LONGEST_CELL = 8000  # characters; Excel's limit is 8,192


class Equation(NamedTuple):
    property: str
    method: str
    pieces: list[Piece]
    coefficients: list[float]  # of a closed form; a published one has none of ours
    fit_error: float  # relative, at most
    width: float  # logarithmic, at 95%, at most
    citations: list[str]
    note: str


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
    function: Callable[..., FloatArray], kelvin: FloatArray, value: FloatArray, language: str
) -> list[Piece] | None:
    """Return a method's own form, if it has one that gives its values and that this language can hold."""
    try:
        pieces = tracing.trace(function, kelvin[0], kelvin[-1])
    except tracing.Untraceable:
        return None
    if closed_forms.largest_error(partial(terms.evaluate, pieces), kelvin, value) > ROUNDING:
        return None
    if language == "excel" and len(notation.of_pieces(pieces, language)) > LONGEST_CELL:
        return None
    return pieces


def _sources(predictor: Predictor, fluid: Fluid, property: str, kelvin: FloatArray) -> list[str]:
    """Return the sources that weigh in the curve over this range, the heaviest first."""
    curve = predictor.run.curves(fluid).curves[property]
    names = predictor.run.source_names(curve)
    places = kelvin[:: SAMPLES // 8]
    weights: Counter[str] = Counter()
    for place in places:
        weights.update(dict(answers.source_weights(curve, names, place)))
    heaviest = weights.most_common()
    cited = [name for name, weight in heaviest if weight >= LEAST_CITED_WEIGHT * len(places)]
    return cited or [name for name, _ in heaviest[:5]]


def of_property(
    predictor: Predictor,
    fluid: Fluid,
    property: str,
    span: tuple[float, float],
    language: str,
    citations: Mapping[str, str],
) -> Equation:
    """`citations` has each stored source's, by its name."""
    kelvin = span[0] + (span[1] - span[0]) * (1 - np.cos(np.linspace(0, np.pi, SAMPLES))) / 2
    answer = predictor.arrays(fluid, property, kelvin)
    if np.isnan(answer.value).any():
        raise WickbenchError(answer.note[np.isnan(answer.value)][0])
    method = str(answer.method[0])
    notes = list(dict.fromkeys(part for note in answer.note for part in note.split("; ") if part))
    pieces = None
    if method == EVALUATED:
        cited = [citations.get(name, name) for name in _sources(predictor, fluid, property, kelvin)]
    else:
        cited = [METHODS[property][method].source]
        pieces = _traced(_as_published(predictor, fluid, property, method), kelvin, answer.value, language)
        if pieces is None:
            notes.append("the method has no short form of its own, so this one is fitted to its values")
    coefficients = []
    if pieces is None:
        fit = closed_forms.shortest(kelvin, answer.value, fluid.constants.critical_temperature)
        pieces = tracing.trace(fit.value, *span)
        coefficients = fit.coefficients
    error = closed_forms.largest_error(partial(terms.evaluate, pieces), kelvin, answer.value)
    if error > 5 * closed_forms.TARGET:
        notes.append("a narrower range gives a closer fit")
    width = float(answer.width.max())
    return Equation(
        property, method, pieces, coefficients, _rounded_up(error), width, cited, "; ".join(notes)
    )
