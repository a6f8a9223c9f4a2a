"""Recording what a correlation does to its temperature, so that the export cannot differ from the code.

The function is called with a `Traced` in place of an array. Where it chooses between two forms, the range is
split into pieces in each of which the choice is the same.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from wickbench.correlations import FloatArray
from wickbench.properties.export.terms import TEMPERATURE, Piece, Term, rounded

SAMPLES = 101
MOST_SPLITS = 10
_WRITTEN = "add subtract multiply divide power negative exp log log10 sqrt cos arccos".split()


class Untraceable(Exception):
    """The function is no closed form: it iterates, looks values up, or calls a library."""


class _Switch(Exception):
    """The function takes another form between these two samples."""

    def __init__(self, after: int) -> None:
        self.after = after


class Recorder(NDArrayOperatorsMixin):
    """What a function is given in place of an array, with the term that it has become."""

    LARGEST_TERM = 30_000

    def __init__(self, term: Term) -> None:
        if term.size > self.LARGEST_TERM:
            raise Untraceable
        self.term = term

    def exp(self: Any) -> Any:
        """NumPy calls this where `np.asarray` has wrapped a recorder."""
        return np.exp(self)


@contextmanager
def recording() -> Iterator[None]:
    """Call a function that needs a real array untraceable."""
    try:
        with np.errstate(all="ignore"):
            yield
    except (TypeError, ValueError, AttributeError, IndexError):
        raise Untraceable from None


def _decided(choices: np.ndarray) -> Any:
    changes = np.flatnonzero(choices[1:] != choices[:-1])
    if len(changes):
        raise _Switch(int(changes[0]))
    return choices[0]


def plain(operand: Any) -> Any:
    return operand.item() if isinstance(operand, np.ndarray | np.generic) and operand.size == 1 else operand


def _is(operand: Any, number: float) -> bool:
    return not isinstance(operand, Recorder) and bool(operand == number)


def without_idle_step(name: str, first: Any, second: Any) -> Any:
    """Return the result of a step that a zero or a one makes needless, or else None."""
    if name in ("add", "subtract") and _is(second, 0):
        return first
    if name in ("multiply", "divide", "power") and _is(second, 1):
        return first
    if (name == "add" and _is(first, 0)) or (name == "multiply" and _is(first, 1)):
        return second
    if name == "multiply" and (_is(first, 0) or _is(second, 0)):
        return 0.0
    return 1.0 if name == "power" and _is(second, 0) else None


def polynomial(coefficients: Any, x: Recorder) -> Any:
    value: Any = 0.0
    for coefficient in coefficients:
        value = plain(coefficient) + x * value
    return value


# What some language lacks, in terms of what all of them have.
SPELLED_OUT: dict[str, Callable[..., Any]] = {
    "expm1": lambda x: np.exp(x) - 1,
    "log1p": lambda x: np.log(1 + x),
    "clip": lambda x, low, high: np.minimum(np.maximum(x, low), high),
    "polyval": polynomial,
}
_REWRITTEN: dict[str, Callable[..., Any]] = {
    **SPELLED_OUT,
    "absolute": lambda x: -x if x < 0 else x,
    "sign": lambda x: -1.0 if x < 0 else 1.0,
    "cbrt": lambda x: -((-x) ** (1 / 3)) if x < 0 else x ** (1 / 3),
    "maximum": lambda a, b: a if a >= b else b,
    "minimum": lambda a, b: a if a <= b else b,
    "where": lambda condition, a, b: a if condition else b,
    "ones_like": lambda x: 1.0,
    "searchsorted": lambda edges, x, side="left": _decided(np.searchsorted(edges, x.values, side)),
}


class Traced(Recorder):
    """Values over the range, with the term that gives them."""

    def __init__(self, term: Term, values: FloatArray) -> None:
        super().__init__(term)
        self.values = values

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function.__name__ not in _REWRITTEN:
            raise Untraceable
        return _REWRITTEN[function.__name__](*map(plain, arguments), **options)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        name = ufunc.__name__
        operands = list(map(plain, inputs))
        if name in _REWRITTEN:
            return _REWRITTEN[name](*operands)
        values = ufunc(*(each.values if isinstance(each, Traced) else each for each in operands))
        if values.dtype == bool:
            return _decided(values)
        if name not in _WRITTEN:
            raise Untraceable
        if len(operands) == 2 and (shorter := without_idle_step(name, *operands)) is not None:
            return shorter
        terms = (each.term if isinstance(each, Traced) else rounded(each) for each in operands)
        return Traced(Term(name, tuple(terms)), values)


def _term(function: Callable[[Any], Any], kelvin: FloatArray) -> Term | float:
    with recording():
        result = plain(function(Traced(TEMPERATURE, kelvin)))
        return result.term if isinstance(result, Traced) else rounded(result)


def _around_switch(function: Callable[[Any], Any], low: float, high: float) -> tuple[float, float]:
    """Narrow a range that holds a switch a millionfold."""
    for _ in range(3):
        kelvin = np.linspace(low, high, SAMPLES)
        try:
            _term(function, kelvin)
        except _Switch as switch:
            low, high = kelvin[switch.after : switch.after + 2]
    return low, high


def trace(function: Callable[[Any], Any], low: float, high: float) -> list[Piece]:
    """Return a function's pieces over a range of temperature, the coldest first."""
    pieces: list[Piece] = []
    open_ranges = [(low, high)]
    splits = 0
    while open_ranges:
        start, end = open_ranges.pop()
        try:
            term = _term(function, np.linspace(start, end, SAMPLES))
        except _Switch:
            splits += 1
            if splits > MOST_SPLITS:
                raise Untraceable from None
            below, above = _around_switch(function, start, end)
            open_ranges += [(above, end), (start, below)]
            continue
        if pieces and pieces[-1].term == term:
            pieces.pop()
        pieces.append(Piece(rounded(end) if open_ranges else np.inf, term))
    return pieces
