"""A method's steps for any fluid, under the names that its own code gives them."""

import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields
from functools import cache
from types import FrameType
from typing import Any, NamedTuple

from wickbench import correlations
from wickbench.correlations import Constants, Method
from wickbench.correlations.inputs import DERIVED, MEANINGS
from wickbench.properties.export import terms
from wickbench.properties.export.symbols import Symbol, term_of
from wickbench.properties.export.terms import TEMPERATURE, Term
from wickbench.properties.export.tracing import Untraceable, plain, recording

_REDUCED = Term("divide", (TEMPERATURE, Term("critical_temperature")))
_USUAL_NAMES = {_REDUCED: "Tr", Term("subtract", (1.0, _REDUCED)): "tau"}


class MethodSteps(NamedTuple):
    arguments: list[str]  # the constants, after the temperature
    steps: dict[str, Term | float]


def _any_fluid() -> Constants:
    """Return a fluid with a symbol for each constant, even for those that follow from its family."""
    derived = {name: Symbol(Term(name)) for name in DERIVED}
    stored = {field.name: Symbol(Term(field.name)) for field in fields(Constants)}
    fluid: Constants = type("AnyFluid", (Constants,), derived)(**stored)
    return fluid


def _traced(method: Method) -> tuple[Term | float, dict[Term, list[str]]]:
    """Return a method's term, and what each function had called its parts at the moment that it returned."""
    names: dict[Term, list[str]] = defaultdict(list)

    def note(frame: FrameType, event: str, result: Any) -> None:
        if event != "return" or not frame.f_globals.get("__name__", "").startswith(correlations.__name__):
            return
        for name, value in [*frame.f_locals.items(), (frame.f_code.co_name.lstrip("_"), result)]:
            symbol = plain(value)
            if isinstance(symbol, Symbol) and name.isidentifier():
                names[symbol.term].append(name)

    fluid = _any_fluid()
    sys.setprofile(note)
    with recording():
        return term_of(method.function(Symbol(TEMPERATURE), fluid)), names


def _variables(result: Term, names: dict[Term, list[str]], property: str) -> dict[Term, str]:
    """Give each part the most telling of its names. No two differ by case alone, which Fortran ignores."""
    taken = {"t", "y", property, *MEANINGS}
    variables = {}
    constants_first = sorted(terms.parts(result), key=lambda part: TEMPERATURE in terms.parts(part))
    for part in constants_first:
        candidates = [_USUAL_NAMES[part]] if part in _USUAL_NAMES else names.get(part)
        if not candidates or part == result or not terms.can_be_variable(part):
            continue
        stem = max(candidates, key=len)
        name = stem
        number = 1
        while name.lower() in taken:
            number += 1
            name = f"{stem}_{number}"
        taken.add(name.lower())
        variables[part] = name
    return variables


@cache
def of_method(method: Method) -> MethodSteps:
    """Run a published method on symbols. One that needs more than constants is `Untraceable`."""
    if method.inputs != "constants" or method.trained or method.metal_ranges:
        raise Untraceable
    with ThreadPoolExecutor(1) as thread:  # the profile hook ends with it, and the caller's own is untouched
        result, names = thread.submit(_traced, method).result()
    if not isinstance(result, Term):
        return MethodSteps([], {"y": result})
    used = terms.parts(result)
    arguments = [name for name in MEANINGS if Term(name) in used]
    return MethodSteps(arguments, terms.steps(result, _variables(result, names, method.property)))
