"""An equation as a tree that keeps the order of its publication, which an algebra system would rearrange."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.display.numbers import significant

DIGITS = 10


@dataclass(frozen=True)
class Term:
    """A NumPy function's name with its operands, or the name of a variable with none."""

    name: str
    operands: tuple["Term | float", ...] = ()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A part that is used many times is hashed once."""
        return hash((self.name, self.operands))

    @cached_property
    def size(self) -> int:
        return 1 + sum(operand.size if isinstance(operand, Term) else 1 for operand in self.operands)


TEMPERATURE = Term("T")


class Piece(NamedTuple):
    highest: float  # K
    term: Term | float


def rounded(number: float, digits: int = DIGITS) -> float:
    return significant(number, digits)


def _value(term: Term | float, kelvin: FloatArray) -> FloatArray:
    if not isinstance(term, Term):
        return np.full_like(kelvin, term)
    if term == TEMPERATURE:
        return kelvin
    return np.asarray(getattr(np, term.name)(*(_value(operand, kelvin) for operand in term.operands)))


def evaluate(pieces: list[Piece], kelvin: FloatArray) -> FloatArray:
    """Return the value of the equation as it is written out, with its rounded numbers."""
    with np.errstate(all="ignore"):
        values = [_value(piece.term, kelvin) for piece in pieces]
    return np.select([kelvin <= piece.highest for piece in pieces], values, np.nan)


def _count(term: Term | float, uses: Counter[Term]) -> None:
    if isinstance(term, Term) and any(isinstance(operand, Term) for operand in term.operands):
        if term not in uses:
            for operand in term.operands:
                _count(operand, uses)
        uses[term] += 1


def with_variables(pieces: list[Piece]) -> tuple[dict[str, Term], list[Piece]]:
    """Name what is used more than once. Return those variables in order, and the pieces that use them."""
    uses: Counter[Term] = Counter()
    for piece in pieces:
        _count(piece.term, uses)
    repeated = [term for term, times in uses.items() if times > 1]
    names = {term: "x" if len(repeated) == 1 else f"x{place}" for place, term in enumerate(repeated, 1)}

    def spelled_out(term: Term) -> Term:
        return Term(term.name, tuple(map(shortened, term.operands)))

    def shortened(term: Term | float) -> Term | float:
        if not isinstance(term, Term):
            return term
        return Term(names[term]) if term in names else spelled_out(term)

    variables = {name: spelled_out(term) for term, name in names.items()}
    return variables, [Piece(piece.highest, shortened(piece.term)) for piece in pieces]
