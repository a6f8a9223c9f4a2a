"""Writing a listing as cells with tabs between them, to paste at A1. Every number is in column B."""

from collections.abc import Iterator
from itertools import count
from math import isnan

from wickbench.correlations.inputs import MEANINGS
from wickbench.properties.export import notation, terms
from wickbench.properties.export.listings import Example, Listing, constant_title, one_line
from wickbench.properties.export.terms import TEMPERATURE, Term
from wickbench.support.saving import csv_cell

LONGEST_CELL = 8000  # characters; Excel's limit is 8,192
_TEMPERATURE_CELL = {TEMPERATURE: "$B$1"}
_GAP = 2  # a blank row and a heading stand above each block


def _text(text: str) -> str:
    return str(csv_cell(one_line(text).replace('"', "'")))


def _formula(term: Term | float, cells: dict[Term, str]) -> str:
    return "=" + notation.written(terms.renamed(term, cells), "excel").replace(" ", "").upper()


def fits_one_cell(term: Term | float) -> bool:
    return len(_formula(term, _TEMPERATURE_CELL)) <= LONGEST_CELL


def _constants(names: list[str], example: Example) -> Iterator[str]:
    yield ""
    yield _text(f"The fluid's constants. These are an example, for {example.fluid}: put in your own.")
    for name in names:
        value = getattr(example.constants, name)
        if isnan(value):  # an empty cell would count as zero
            yield f"{constant_title(name)}\t=NA()\t{MEANINGS[name]} (not known for the example)"
        else:
            yield f"{constant_title(name)}\t{value:.10g}\t{MEANINGS[name]}"


def cells(listing: Listing) -> Iterator[str]:
    """Yield the temperature, the results, the constants, the helper cells and the notes, in that order."""
    needed = {name for function in listing.functions for name in function.arguments}
    constants = [name for name in MEANINGS if name in needed]
    results = [f"Temperature [K]\t{listing.example.temperature:.6g}\tPaste this at A1, and change B1."]
    below = list(_constants(constants, listing.example)) if constants else []
    first_below = len(listing.functions) + 2
    inputs = {Term(name): f"$B${row}" for name, row in zip(constants, count(first_below + _GAP))}
    for function in listing.functions:
        *variables, (_, result) = function.steps.items()
        places = _TEMPERATURE_CELL | inputs
        if variables:
            below += ["", f"Helper cells for {function.property}"]
        for name, term in variables:
            places[Term(name)] = f"$B${first_below + len(below)}"
            below.append(f"{name}\t{_formula(term, places)}")
        results.append(
            f"{function.title()}\t{_formula(result, places)}\t{_text(' '.join(function.comments))}"
        )
    yield from results
    yield from below
    yield from map(_text, ["", *listing.heading, *listing.references])
