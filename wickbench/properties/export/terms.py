"""An equation as a tree that keeps the order of its publication, which an algebra system would rearrange."""

from collections import Counter
from collections.abc import Mapping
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
NO_ANSWER = Term("nan")
COMPARISONS = ("less", "less_equal", "greater", "greater_equal")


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


def evaluate(term: Term | float, kelvin: FloatArray) -> FloatArray:
    """Return the value of the equation as it is written out, with its rounded numbers."""
    with np.errstate(all="ignore"):
        return _value(term, kelvin)


def joined(pieces: list[Piece]) -> Term | float:
    """Return the term that chooses among the pieces by the temperature. The last has no upper bound."""
    first, *others = pieces
    if not others:
        return first.term
    return Term("where", (Term("less_equal", (TEMPERATURE, first.highest)), first.term, joined(others)))


def parts(term: Term | float) -> Counter[Term]:
    """Count the uses of a term's parts, each after those that it is made of."""
    uses: Counter[Term] = Counter()

    def count(part: Term | float) -> None:
        if not isinstance(part, Term):
            return
        if part not in uses:
            for operand in part.operands:
                count(operand)
        uses[part] += 1

    count(term)
    return uses


def renamed(term: Term | float, names: Mapping[Term, str]) -> Term | float:
    """Put a variable in the place of each part that has a name."""
    if not isinstance(term, Term):
        return term
    return Term(names[term]) if term in names else _with_renamed_operands(term, names)


def _with_renamed_operands(term: Term, names: Mapping[Term, str]) -> Term:
    return Term(term.name, tuple(renamed(operand, names) for operand in term.operands))


def can_be_variable(term: Term) -> bool:
    """Tell whether it is a number that is worked out from a variable."""
    return term.name not in COMPARISONS and any(isinstance(operand, Term) for operand in term.operands)


def steps(term: Term | float, names: Mapping[Term, str]) -> dict[str, Term | float]:
    """Return what to assign to each variable, and last to the result y. `names` are in working order."""
    variables = {name: _with_renamed_operands(part, names) for part, name in names.items()}
    return {**variables, "y": renamed(term, names)}


def shortest_steps(term: Term | float) -> dict[str, Term | float]:
    """Return the steps in which whatever is used more than once is a variable."""
    repeated = [part for part, uses in parts(term).items() if uses > 1 and can_be_variable(part)]
    if len(repeated) == 1:
        return steps(term, {repeated[0]: "x"})
    return steps(term, {part: f"x{place}" for place, part in enumerate(repeated, 1)})
