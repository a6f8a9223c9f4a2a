"""A method's equation for any fluid, in LaTeX, as traced from its code."""

import inspect
from collections.abc import Iterator
from dataclasses import fields
from functools import cache
from typing import Any

import numpy as np

from wickbench.correlations import Constants, Known, Method
from wickbench.correlations.inputs import GAS_CONSTANT, CoefficientSet
from wickbench.correlations.metals.catalogue import METALS
from wickbench.correlations.published_sets import COMPILATIONS
from wickbench.properties.export import notation, terms
from wickbench.properties.export.symbols import Symbol, term_of
from wickbench.properties.export.terms import NO_ANSWER, TEMPERATURE, Term
from wickbench.properties.export.tracing import Untraceable, recording

MOST_VARIABLES = 4  # with more, the docstring is easier to read
LARGEST_TERM = 3000
# For a fluid's constants and a set's coefficients. Any other is written by its name.
_SYMBOLS = {
    "molar_mass": "M",
    "critical_temperature": "T_c",
    "critical_pressure": "P_c",
    "critical_volume": "V_c",
    "acentric_factor": r"\omega",
    "boiling_temperature": "T_b",
    "melting_temperature": "T_m",
    "joback_viscosity_a": "a",
    "joback_viscosity_b": "b",
    **{f"gas_heat_capacity_{power}": f"c{power}" for power in range(5)},
    "Tc": "T_c",
    "Pc": "P_c",
    "rhoc": r"\rho_c",
    "to": "t_o",
    "Tr": "T_r",
    "tau": r"\tau",
}
# In this order, as a later one may be made of an earlier one.
_ABBREVIATIONS: dict[Term | float, Term] = {
    Term("divide", (TEMPERATURE, Term("T_c"))): Term("T_r"),
    Term("subtract", (1.0, Term("T_r"))): Term("t"),
    Term("divide", (Term("T_b"), Term("T_c"))): Term("T_{br}"),
    terms.rounded(GAS_CONSTANT): Term("R"),
}


def in_latex(name: str) -> str:
    """Return the symbol for a constant, a coefficient or a variable."""
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if len(name) <= 2:  # a coefficient, such as A or C1
        return name
    return rf"\text{{{name.replace('_', ' ')}}}"


def _symbol(name: str) -> Symbol:
    return Symbol(Term(in_latex(name)))


def _any_fluid(method: Method) -> Constants:
    constants: dict[str, Any] = {field.name: _symbol(field.name) for field in fields(Constants)}
    if method.is_published_set and (form := COMPILATIONS[method.name].forms.get(method.property)):
        _, *names = inspect.signature(form.function).parameters
        published = CoefficientSet(0, np.inf, {name: _symbol(name) for name in names})
        constants["coefficient_sets"] = {(method.property, method.name): published}
    return Constants(**constants)


def _traced(method: Method, fluid: Constants | None = None) -> Term | float:
    """Return the method's term for this metal, or else for any fluid."""
    is_fitted_elsewhere = method.inputs == "fitted" and not (method.is_published_set or method.metal_ranges)
    if method.trained or is_fitted_elsewhere:  # the function alone is not the method
        raise Untraceable
    arguments: list[Any] = [Symbol(TEMPERATURE), fluid or _any_fluid(method)]
    if method.uses_data:
        temperature, value = (np.array([Symbol(Term(name))]) for name in ("T_k", "y_k"))
        arguments.append(Known(temperature, value, np.ones(1)))
    with recording():
        return term_of(method.function(*arguments))


def _in_usual_order(name: str, operands: tuple[Term | float, ...]) -> Term:
    """Put a number before what it multiplies, and write a / b / c as one fraction."""
    if name == "multiply" and not isinstance(operands[1], Term):
        return Term(name, operands[::-1])
    if name == "divide" and isinstance(operands[0], Term) and operands[0].name == "divide":
        numerator, first_divisor = operands[0].operands
        return Term(name, (numerator, Term("multiply", (first_divisor, operands[1]))))
    return Term(name, operands)


def _readable(term: Term | float, used: set[Term]) -> Term | float:
    """Write T / Tc as Tr, and so on. Note in `used` which abbreviations that takes."""
    if isinstance(term, Term) and NO_ANSWER in term.operands:  # a guard is no part of the printed form
        return _readable(term.operands[1], used)
    if isinstance(term, Term):
        term = _in_usual_order(term.name, tuple(_readable(operand, used) for operand in term.operands))
    if term not in _ABBREVIATIONS:
        return term
    used.add(_ABBREVIATIONS[term])
    return _ABBREVIATIONS[term]


def _depends_on_fluid_for_its_form(term: Term) -> bool:
    conditions = [part.operands[0] for part in terms.parts(term) if part.name == "where"]
    temperatures = {TEMPERATURE, Term("T_k")}
    return any(temperatures.isdisjoint(terms.parts(condition)) for condition in conditions)


def _statements(term: Term | float) -> Iterator[str]:
    """Yield the result y, and then what each of its variables stands for."""
    if isinstance(term, Term) and (term.size > LARGEST_TERM or _depends_on_fluid_for_its_form(term)):
        raise Untraceable
    used: set[Term] = set()
    *variables, result = terms.shortest_steps(_readable(term, used)).items()
    if len(variables) > MOST_VARIABLES:
        raise Untraceable
    for name, meaning in [result, *variables]:
        yield notation.statement(name, meaning, "latex")
    for full, short in _ABBREVIATIONS.items():
        if short in used:
            yield notation.statement(short.name, full, "latex")


@cache
def latex(method: Method) -> str:
    """Return a line for each statement of the method's equation, or nothing where it cannot be traced."""
    lines: list[str] = []
    try:
        if not method.metal_ranges:
            lines += _statements(_traced(method))
        for inchikey in method.metal_ranges:
            result, *variables = _statements(_traced(method, Constants(inchikey=inchikey)))
            lines += [rf"\text{{{METALS[inchikey].symbol}:}} \quad {result}", *variables]
    except Untraceable:
        return ""
    return "\n".join(lines)
