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
_GROUPS = rf"(?:{numbers.GAP}\d{{3}}(?:[.,]\d+)?)*(?:(?<=\d{{3}}){numbers.GAP}\d\d?)?"
_NUMBER = re.compile(rf"(?:[-+\u2212] *)?{numbers.NUMBER}{_GROUPS}\s*(?:%|[x*\u00d7] ?10\S+)?")
_UNIT = re.compile(
    r"[\[(]?\s*((deg\w*|[°ºo])?[ _]?[CFK]|℃|celsius|kelvin|k?W|s|sec|seconds|min|m?V|volts)\s*[\])]?", re.I
)


class Header(NamedTuple):
    row: int  # -1 where the columns have no names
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


def is_processing_row(row: list[str]) -> bool:
    """Tell whether a row says how each column was sampled, as in Campbell's TOA5."""
    return {cell.lower() for cell in row} <= {
        "",
        "smp",
        "avg",
        "max",
        "min",
        "tot",
        "std",
        "tmx",
        "tmn",
        "wvc",
    }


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


def _first_data_row(rows: list[list[str]], number_counts: list[int]) -> int | None:
    """Return the first row from which on the rows are as full of numbers as the later ones."""
    usual_count = max(1, 0.75 * median(number_counts[len(rows) // 2 :]))
    usual_width = median(map(len, rows[len(rows) // 2 :]))
    full = [index for index, count in enumerate(number_counts) if count >= usual_count]
    if not full:
        return None
    # A logger's settings may be full of numbers too, but then its header follows them.
    for index in range(full[-1] - 1, full[0], -1):
        is_header = not number_counts[index] and len(rows[index]) >= usual_width
        if is_header and rows[index] not in rows[: full[0]] and 2 * index < len(rows) + full[0]:
            return next(each for each in full if each > index)
    return full[0]


def _is_data_with_gaps(row: list[str], below: list[str]) -> bool:
    """Tell whether a row begins like the data below it, with a number or a time, and holds a reading."""
    starts_alike = bool(re.search(r"^[-+]?\d", row[0])) and bool(re.search(r"^[-+]?\d", below[0]))
    return starts_alike and len(row) <= len(below) and _count_numbers(row[1:]) > 0


def _row_by_shape(rows: list[list[str]], number_counts: list[int]) -> int | None:
    """Return the row that names the first one of numbers, or -1 where none does."""
    first_data = _first_data_row(rows, number_counts)
    if first_data is None:
        return None
    above = first_data - 1
    while above >= 0 and _is_data_with_gaps(rows[above], rows[first_data]):
        above -= 1
        first_data -= 1
    while above > 0 and first_data - above < 3 and is_processing_row(rows[above]):
        above -= 1
    if above > 0 and is_unit_row(rows[above]) and len(rows[above - 1]) >= len(rows[above]) - 1:
        above -= 1
    if above >= 0 and len(rows[above]) >= 2:
        return above
    return -1 if max(number_counts) >= 2 else None


def find_header(grid: Grid, mapping: ColumnMap) -> Header | None:
    """Return the row with the most known headings, or else the one that looks like a header."""
    rows = [grid.row(index) for index in range(min(HEAD_ROWS, len(grid.lines)))]
    if not rows:
        return None
    mapped_names = {bare_name(heading) for heading in mapping.columns}
    known_counts = [_count_known_headings(row, mapped_names) for row in rows]
    number_counts = [_count_numbers(row) for row in rows]
    best = known_counts.index(max(known_counts))
    by_shape = _row_by_shape(rows, number_counts)
    is_data = number_counts[best] and best > 0 and number_counts[best - 1] >= number_counts[best]
    is_unconvincing = known_counts[best] < 2 or is_data
    is_narrow = best + 1 < len(rows) and len(rows[best]) < median(map(len, rows[best:]))
    is_among_settings = (
        by_shape is not None and by_shape > best + 3 and len(rows[by_shape]) != len(rows[best])
    )
    if is_unconvincing or is_narrow or is_among_settings:
        if by_shape is not None and (by_shape >= 0 or is_unconvincing):
            best = by_shape
        elif is_unconvincing:
            return None
    if best < 0:
        return Header(-1, 0, False, sum(number_counts))
    if len(rows[best]) < 2:
        return None
    spans_every_row = all(len(row) <= len(rows[best]) for row in rows[best:])
    return Header(best, known_counts[best], spans_every_row, sum(number_counts[best + 1 :]))
