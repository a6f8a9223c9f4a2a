"""Finding the header, and the row of units, in a grid of cells."""

import re
from statistics import median
from typing import NamedTuple

from wickbench.ingest.mapping import KINDS, ColumnMap
from wickbench.ingest.tables import numbers
from wickbench.ingest.tables.grids import Grid
from wickbench.ingest.tables.table import bare_name
from wickbench.ingest.tables.vocabulary import recognise

HEAD_ROWS = 200  # the header stands within these
DASHES = "-\u2013"
_NUMBER = re.compile(rf"\u2212?{numbers.NUMBER}\s*%?")
_UNIT = re.compile(r"[\[(]?\s*((deg\w*|[°ºo])?[ _]?[CFK]|℃|celsius|kelvin|k?W|s|min)\s*[\])]?", re.I)


class Header(NamedTuple):
    row: int
    known_headings: int
    spans_every_row: bool
    numbers_below: int

    @property
    def quality(self) -> tuple[int, bool, int]:
        """Of two ways to split a file into cells, the one with the larger quality is taken."""
        return self.known_headings, self.spans_every_row, self.numbers_below


def _count_numbers(row: list[str]) -> int:
    return sum(1 for cell in row if _NUMBER.fullmatch(cell))


def is_unit_row(row: list[str]) -> bool:
    if _count_numbers(row):
        return False
    is_rule = not "".join(row).strip(DASHES)
    return is_rule or any(_UNIT.fullmatch(cell) for cell in row)


def _count_known_headings(row: list[str], mapped_names: set[str]) -> int:
    cells = [cell for cell in row if cell]
    mapped = sum(1 for cell in cells if bare_name(cell) in mapped_names)
    if _count_numbers(row):  # a logger may number its channels
        return mapped if mapped >= len(mapped_names) else 0
    recognised = 0
    for kind in KINDS:
        headings = (recognise(cell, kind) for cell in cells)
        recognised = max(recognised, len({heading.field for heading in headings if heading}))
    return mapped + recognised


def _row_by_shape(rows: list[list[str]], number_counts: list[int]) -> int | None:
    """Return the row above the first that is as full of numbers as the later ones."""
    usual_count = max(1, 0.75 * median(number_counts[len(rows) // 2 :]))
    first_data = next((index for index, count in enumerate(number_counts) if count >= usual_count), 0)
    above = first_data - 1
    if above > 0 and is_unit_row(rows[above]) and len(rows[above - 1]) >= len(rows[above]) - 1:
        above -= 1
    if above < 0 or len(rows[above]) < 2:
        return None
    return above


def find_header(grid: Grid, mapping: ColumnMap) -> Header | None:
    """Return the row with the most known headings, or else the one that looks like a header."""
    rows = [grid.row(index) for index in range(min(HEAD_ROWS, len(grid.lines)))]
    if not rows:
        return None
    mapped_names = {bare_name(heading) for heading in mapping.columns}
    known_counts = [_count_known_headings(row, mapped_names) for row in rows]
    number_counts = [_count_numbers(row) for row in rows]
    best = known_counts.index(max(known_counts))
    is_unconvincing = known_counts[best] < 2
    is_narrow = best + 1 < len(rows) and len(rows[best]) < median(map(len, rows[best:]))
    if is_unconvincing or is_narrow:
        by_shape = _row_by_shape(rows, number_counts)
        if by_shape is not None:
            best = by_shape
        elif is_unconvincing:
            return None
    if len(rows[best]) < 2:
        return None
    spans_every_row = all(len(row) <= len(rows[best]) for row in rows[best:])
    return Header(best, known_counts[best], spans_every_row, sum(number_counts[best + 1 :]))
