"""Recording what a correlation does to symbols, which stand for any temperature and any fluid.

A `Traced` has values, so it can follow a function through its choices. A symbol has none: it records
both sides of an `np.where`, and a function that has an `if` on one is untraceable.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from wickbench.properties.export.terms import COMPARISONS, NO_ANSWER, Term, rounded
from wickbench.properties.export.tracing import SPELLED_OUT, Recorder, Untraceable, plain, without_idle_step

LARGEST_DENOMINATOR = 12
_ARITHMETIC = "add subtract multiply divide power negative".split()
_FUNCTIONS = "exp log log10 sqrt cbrt cos arccos absolute sign maximum minimum".split()
_RECORDED = (*_ARITHMETIC, *_FUNCTIONS, *COMPARISONS)


def term_of(operand: Any) -> Term | float:
    """Return a symbol's term, or a number. One that is exactly a fraction such as 2/7 stays a fraction."""
    operand = plain(operand)
    if isinstance(operand, Symbol):
        return operand.term
    if not isinstance(operand, int | float) or not np.isfinite(operand):
        raise Untraceable
    fraction = Fraction(operand).limit_denominator(LARGEST_DENOMINATOR)
    if float(fraction) == operand != rounded(operand):
        return Term("divide", (float(fraction.numerator), float(fraction.denominator)))
    return rounded(operand)


class Symbol(Recorder):
    """A term whose value is not known."""

    LARGEST_TERM = (
        1_000_000  # with both sides of each choice, a cubic's root is large until its parts are named
    )

    def __bool__(self) -> bool:
        raise Untraceable

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function.__name__ in SPELLED_OUT:
            return SPELLED_OUT[function.__name__](*arguments)
        if function is not np.where:
            raise Untraceable
        condition, chosen, otherwise = arguments
        if otherwise is np.nan:  # a guard, outside which the method has no answer
            return Symbol(Term("where", (term_of(condition), term_of(chosen), NO_ANSWER)))
        return Symbol(Term("where", tuple(map(term_of, arguments))))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        name = ufunc.__name__
        operands = list(map(plain, inputs))
        if name in SPELLED_OUT:
            return SPELLED_OUT[name](*operands)
        if name not in _RECORDED or method != "__call__":
            raise Untraceable
        if any(isinstance(operand, np.ndarray) for operand in operands):  # a row of coefficients
            return np.array([ufunc(*each) for each in np.broadcast(*operands)])
        if len(operands) == 2 and (shorter := without_idle_step(name, *operands)) is not None:
            return shorter
        return Symbol(Term(name, tuple(map(term_of, operands))))
