"""Writing a listing as a program. Names and citations may be a user's, so they stay comments."""

import re
import textwrap
from collections.abc import Callable, Iterable, Iterator

from wickbench.properties.export import notation, spreadsheets
from wickbench.properties.export.listings import Function, Listing, one_line
from wickbench.properties.export.terms import NO_ANSWER
from wickbench.support.glossary import UNITS

WIDTH = 96
_MATLAB_CHOICE = """
function y = choose(condition, a, b)
    % Takes a where the condition holds and b elsewhere, even where the other one is NaN.
    blank = zeros(size(condition + a + b));
    taken = (condition + blank) > 0;
    a = a + blank;
    y = b + blank;
    y(taken) = a(taken);
end"""


def _comments(mark: str, texts: Iterable[str]) -> Iterator[str]:
    for text in texts:
        for line in textwrap.wrap(one_line(text), WIDTH - len(mark), break_on_hyphens=False):
            yield mark + line


def _statements(function: Function, language: str) -> list[tuple[str, str]]:
    """Return each variable's name and expression, and last those of the result."""
    return [(name, notation.written(term, language)) for name, term in function.steps.items()]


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


def _references(mark: str, listing: Listing) -> Iterator[str]:
    if listing.references:
        yield ""
        yield from _comments(mark, listing.references)


def _text(listing: Listing) -> Iterator[str]:
    yield from _comments("", listing.heading)
    for function in listing.functions:
        title, *comments = function.about()
        yield f"\n{title}"
        for name, expression in _statements(function, "text"):
            yield _folded(f"{name} = {expression}", 4)
        yield from _comments("    ", comments)
    yield from _references("", listing)


def _python_statement(start: str, expression: str) -> str:
    """Only brackets carry a statement on into the next line."""
    line = f"    {start} {expression}"
    return line if len(line) <= WIDTH else _folded(f"{start} ({expression})", 4)


def _python(listing: Listing) -> Iterator[str]:
    yield '"""Functions of the temperature in kelvin, which take a number or an array, and return SI."""\n'
    yield from _comments("# ", listing.heading)
    yield "\nimport numpy as np"
    for function in listing.functions:
        _, *comments = function.about()
        *variables, (_, result) = _statements(function, "python")
        yield "\n"
        yield _folded(f"def {function.signature()}:", 0)
        yield f'    """In {UNITS[function.property]}."""'
        yield from _comments("    # ", comments)
        yield "    T = np.asarray(T, dtype=float)"
        yield from (_python_statement(f"{name} =", expression) for name, expression in variables)
        yield _python_statement("return", result)
    yield from _references("# ", listing)


def _matlab(listing: Listing) -> Iterator[str]:
    yield from _comments("% ", [*listing.heading, "Paste these at the end of a script or function file."])
    for function in listing.functions:
        yield ""
        yield _folded(f"function y = {function.signature()}", 0, " ...")
        yield from _comments("    % ", function.about())
        for name, expression in _statements(function, "matlab"):
            yield _folded(f"{name} = {expression};", 4, " ...")
        yield "end"
    if listing.uses("where"):
        yield _MATLAB_CHOICE
    yield from _references("% ", listing)


def _c(listing: Listing) -> Iterator[str]:
    yield from _comments("// ", listing.heading)
    yield "\n#include <math.h>"
    for function in listing.functions:
        *variables, (_, result) = _statements(function, "c")
        yield ""
        yield from _comments("// ", function.about())
        yield _folded(f"double {function.signature('double ')}", 0)
        yield "{"
        yield from (_folded(f"const double {name} = {expression};", 4) for name, expression in variables)
        yield _folded(f"return {result};", 4)
        yield "}"
    yield from _references("// ", listing)


def _fortran(listing: Listing) -> Iterator[str]:
    yield from _comments("! ", listing.heading)
    yield "module fluid_properties"
    if listing.uses(NO_ANSWER.name):
        yield "  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan"
    yield "  implicit none\ncontains"
    for function in listing.functions:
        yield ""
        yield from _comments("  ! ", function.about())
        yield _folded(f"elemental function {function.signature()} result(y)", 2, " &")
        yield _folded(f"double precision, intent(in) :: {', '.join(['T', *function.arguments])}", 4, " &")
        yield _folded(f"double precision :: {', '.join(function.steps)}", 4, " &")
        for name, expression in _statements(function, "fortran"):
            yield _folded(f"{name} = {expression}", 4, " &")
        yield "  end function"
    yield "end module"
    yield from _references("! ", listing)


_WRITERS: dict[str, Callable[[Listing], Iterator[str]]] = {
    "text": _text,
    "python": _python,
    "excel": spreadsheets.cells,
    "matlab": _matlab,
    "fortran": _fortran,
    "c": _c,
}


def program(listing: Listing, language: str) -> str:
    return "\n".join(_WRITERS[language](listing)) + "\n"
