"""Writing a fluid's equations as a program. Names and citations may be a user's, so they stay comments."""

import re
import textwrap
from collections.abc import Callable, Iterable, Iterator
from math import expm1, isnan
from typing import NamedTuple

from wickbench.display.labels import printable
from wickbench.properties.export import notation, terms
from wickbench.properties.export.equations import Equation
from wickbench.support.glossary import EVALUATED, UNITS, ZERO_CELSIUS
from wickbench.support.saving import csv_cell

WIDTH = 96


class Listing(NamedTuple):
    fluid: str
    span: tuple[float, float]  # K
    equations: list[Equation]
    left_out: list[str]  # a reason for each property that has no equation
    data_hash: str

    def citations(self) -> list[str]:
        return list(dict.fromkeys(cited for equation in self.equations for cited in equation.citations))

    def heading(self) -> list[str]:
        low, high = self.span
        celsius = f"{low - ZERO_CELSIUS:.6g} to {high - ZERO_CELSIUS:.6g} degC"
        return [
            f"Saturated {self.fluid}, from Wickbench (data hash {self.data_hash[:12]}).",
            f"T is in kelvin, from {low:.6g} to {high:.6g} K ({celsius}). Do not go outside that range.",
            *(f"Left out: {reason}." for reason in self.left_out),
        ]

    def about(self, equation: Equation) -> str:
        curve = "the evaluated curve" if equation.method == EVALUATED else equation.method
        parts = [f"Within {100 * equation.fit_error:.2g}% of {curve}"]
        if not equation.coefficients:
            parts = [f"The method {curve}, with this fluid's constants"]
        if not isnan(equation.width):
            parts.append(f"The true value is within {100 * expm1(equation.width):.2g}% of that, at 95%")
        if equation.note:
            parts.append(f"Note: {equation.note}")
        numbers = sorted({self.citations().index(cited) + 1 for cited in equation.citations})
        return ". ".join([*parts, f"Sources: {', '.join(map(str, numbers))}."])

    def references(self) -> list[str]:
        return [f"[{place}] {cited}" for place, cited in enumerate(self.citations(), 1)]


def _title(equation: Equation) -> str:
    return f"{equation.property} [{UNITS[equation.property]}]"


def _one_line(text: str) -> str:
    """A backslash, or C's trigraph for one, would carry a comment on into the next line."""
    return printable(text).replace("\\", "/").replace("??", "?")


def _comments(mark: str, texts: Iterable[str]) -> Iterator[str]:
    for text in texts:
        for line in textwrap.wrap(_one_line(text), WIDTH - len(mark), break_on_hyphens=False):
            yield mark + line


def statements(equation: Equation, language: str) -> tuple[list[tuple[str, str]], str]:
    """Return each variable's name and expression, and the expression of the result."""
    variables, pieces = terms.with_variables(equation.pieces)
    steps = [
        (notation.written(terms.Term(name), language), notation.written(term, language))
        for name, term in variables.items()
    ]
    return steps, notation.of_pieces(pieces, language)


def _folded(statement: str, indent: int, continuation: str = "") -> str:
    """Break a long statement, before a sign wherever that leaves the lines short enough."""
    room = WIDTH - indent - 8
    lines = [""]
    for summand in re.split(r" (?=[-+] )", statement):
        for part in textwrap.wrap(summand, room, break_long_words=False, break_on_hyphens=False):
            if lines[-1] and len(lines[-1]) + len(part) >= room:
                lines.append("")
            lines[-1] = f"{lines[-1]} {part}".lstrip()
    return " " * indent + f"{continuation}\n{' ' * (indent + 4)}".join(lines)


def _text(listing: Listing) -> Iterator[str]:
    yield from _comments("", listing.heading())
    for equation in listing.equations:
        steps, result = statements(equation, "text")
        yield f"\n{_title(equation)}"
        for name, expression in [*steps, ("y", result)]:
            yield _folded(f"{name} = {expression}", 4)
        yield from _comments("    ", [listing.about(equation)])
    yield ""
    yield from _comments("", listing.references())


def _python(listing: Listing) -> Iterator[str]:
    yield '"""Functions of the temperature in kelvin, which take a number or an array, and return SI."""\n'
    yield from _comments("# ", listing.heading())
    yield "\nimport numpy as np"
    for equation in listing.equations:
        steps, result = statements(equation, "python")
        yield f'\n\ndef {equation.property}(T):\n    """In {UNITS[equation.property]}."""'
        yield from _comments("    # ", [listing.about(equation)])
        yield "    T = np.asarray(T, dtype=float)"
        yield from (f"    {name} = {expression}" for name, expression in steps)
        yield _folded(f"return {result}" if len(result) < 75 else f"return ({result})", 4)
    yield "\n"
    yield from _comments("# ", listing.references())


def _matlab(listing: Listing) -> Iterator[str]:
    yield from _comments("% ", [*listing.heading(), "Paste these at the end of a script or function file."])
    for equation in listing.equations:
        steps, result = statements(equation, "matlab")
        yield f"\nfunction y = {equation.property}(T)"
        yield from _comments("    % ", [f"{_title(equation)}. {listing.about(equation)}"])
        for name, expression in [*steps, ("y", result)]:
            yield _folded(f"{name} = {expression};", 4, " ...")
        yield "end"
    yield ""
    yield from _comments("% ", listing.references())


def _c(listing: Listing) -> Iterator[str]:
    yield from _comments("// ", listing.heading())
    yield "\n#include <math.h>"
    for equation in listing.equations:
        steps, result = statements(equation, "c")
        yield ""
        yield from _comments("// ", [f"{_title(equation)}. {listing.about(equation)}"])
        yield f"double {equation.property}(double T)\n{{"
        yield from (_folded(f"const double {name} = {expression};", 4) for name, expression in steps)
        yield _folded(f"return {result};", 4)
        yield "}"
    yield ""
    yield from _comments("// ", listing.references())


def _fortran(listing: Listing) -> Iterator[str]:
    yield from _comments("! ", listing.heading())
    yield "module fluid_properties\n  implicit none\ncontains"
    for equation in listing.equations:
        steps, result = statements(equation, "fortran")
        yield ""
        yield from _comments("  ! ", [f"{_title(equation)}. {listing.about(equation)}"])
        yield f"  elemental function {equation.property}(T) result(y)\n    double precision, intent(in) :: T"
        assignments = [*steps, ("y", result)]
        yield _folded(f"double precision :: {', '.join(name for name, _ in assignments)}", 4, " &")
        yield from (_folded(f"{name} = {expression}", 4, " &") for name, expression in assignments)
        yield "  end function"
    yield "end module\n"
    yield from _comments("! ", listing.references())


def _text_cell(text: str) -> str:
    return str(csv_cell(_one_line(text).replace('"', "'")))


def _excel(listing: Listing) -> Iterator[str]:
    """Write cells with tabs between them, to paste at A1."""
    yield f"Temperature [K]\t{sum(listing.span) / 2:.6g}\tPaste this at A1, and change B1."
    for equation in listing.equations:
        formula = notation.of_pieces(equation.pieces, "excel").replace(" ", "").upper()
        yield f"{_title(equation)}\t={formula}\t{_text_cell(listing.about(equation))}"
    yield from map(_text_cell, ["", *listing.heading(), *listing.references()])


_WRITERS: dict[str, Callable[[Listing], Iterator[str]]] = {
    "text": _text,
    "python": _python,
    "excel": _excel,
    "matlab": _matlab,
    "fortran": _fortran,
    "c": _c,
}


def program(listing: Listing, language: str) -> str:
    return "\n".join(_WRITERS[language](listing)) + "\n"
