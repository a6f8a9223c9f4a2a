"""Putting each column's heading and unit together from the rows around the header."""

import re
from itertools import zip_longest
from typing import NamedTuple

from wickbench.ingest.tables import phases, scales
from wickbench.ingest.tables.grids import Grid
from wickbench.ingest.tables.header import DASHES, HEAD_ROWS, is_processing_row, is_unit_row
from wickbench.ingest.tables.vocabulary import FIELDS, is_unit_of, recognise, split_unit

LABVIEW_UNITS = "Y_Unit_Label"
MOST_STACKED = 2  # rows above the header that may belong to it


class Headings(NamedTuple):
    names: list[str]
    units: list[str]
    first_data: int  # the row of the grid


def _unit_in(cell: str) -> str:
    if cell.startswith(("[", "(")):
        _, cell = split_unit(f"heading {cell}")
    return cell.strip(DASHES).strip()


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    return [" ".join(f"{top} {bottom}".split()) for top, bottom in zip_longest(upper, lower, fillvalue="")]


def _phases_in(row: list[str], width: int) -> list[str] | None:
    """Return the phase over each column, if the row names nothing else. A merged cell reaches to the next."""
    named = [phases.of_cell(cell) for cell in row if cell]
    if not named or not all(named):
        return None
    over = [*row, *[""] * (width - len(row))]
    if len(set(named)) == len(named):
        for column in range(1, len(over)):
            over[column] = over[column] or over[column - 1]
    return [cell if phases.of_cell(cell) else "" for cell in over]


def _with_phases(names: list[str], over: list[str]) -> list[str]:
    """Put the phase before the properties that have one."""
    stated = []
    for name, phase in zip(names, over, strict=False):
        found = recognise(name, "properties")
        stated.append(
            f"{phase} {name}".strip() if found is None or found.field.startswith("liquid_") else name
        )
    return stated


def _count_fields(names: list[str]) -> int:
    return len({found.field for name in names if (found := recognise(name, "properties"))})


def _with_rows_above(grid: Grid, header: int) -> list[str]:
    """Join the rows of a stacked header, which give phases or the first words of the names."""
    names = _joined([], grid.row(header))
    for row in range(header - 1, max(header - MOST_STACKED, 0) - 1, -1):
        above = grid.row(row)
        if len(above) > len(names):
            break
        if over := _phases_in(above, len(names)):
            return _with_phases(names, over)
        joined = _joined(above, names)
        if _count_fields(joined) <= _count_fields(names):
            break
        names = joined
    return names


def _units_above(grid: Grid, header: int, names: list[str]) -> list[str]:
    """Return the units that stand above bare symbols. A merged cell reaches to the next."""
    above = grid.row(header - 1) if header else []
    found = []
    cell = ""
    for name, over in zip_longest(names, above[: len(names)], fillvalue=""):
        cell = over or cell
        unit = split_unit(f"heading {cell}")[1] or cell
        bare, _ = scales.of_unit(unit)
        fits = False
        for kind in ("properties", "steady"):
            heading = recognise(name, kind)
            if heading and not heading.unit and FIELDS[kind][heading.field].unit:
                fits |= bare != "%" and is_unit_of(bare, heading.field, kind)
        found.append(unit if fits else "")
    return found if sum(map(bool, found)) > 1 else []


def _is_above_symbols(grid: Grid, header: int) -> bool:
    below = grid.row(header + 1) if header + 1 < len(grid.lines) else []
    is_data = any(cell[:1].isdigit() for cell in below)
    if is_data or not below or is_unit_row(below) or _count_fields(below) < 2:
        return False
    return bool(_units_above(grid, header + 1, below))


def _under(top: str, bottom: str) -> str:
    """Return the heading of a column that has a property above, and its phase or its symbol below."""
    above = recognise(top, "properties")
    below = recognise(bottom, "properties")
    if phases.of_cell(bottom):
        return f"{bottom} {top}".strip()
    if below and not below.unit and above and above.unit:
        return f"{bottom} [{above.unit}]"
    return bottom if below else f"{top} {bottom}".strip()


def _of_two_rows(grid: Grid, first: int) -> list[str]:
    """Return the headings of a book's two-row header, in which a merged cell reaches over those after it."""
    if not 0 <= first < len(grid.lines) - 2:
        return []
    upper, lower = grid.row(first), grid.row(first + 1)
    if any(re.match(r"[-+]?[\d.]", cell) for cell in lower):
        return []
    names = []
    spanning = ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        spanning = top or (spanning if bottom else "")
        names.append(_under(spanning, bottom))
    return names


def _labview_units(grid: Grid, header: int) -> list[str]:
    for row in range(header - 1, -1, -1):
        cells = grid.row(row)
        if cells[0] == LABVIEW_UNITS:
            return ["", *cells[1:]]
    return []


def _numbered(grid: Grid) -> Headings:
    """Name the columns of a table without a header by their numbers."""
    width = int(grid.widths[:HEAD_ROWS].max())
    return Headings([f"column {number}" for number in range(1, width + 1)], [""] * width, 0)


def around(grid: Grid, header: int) -> Headings:
    """Return the headings of the table whose header is this row, or -1 for none."""
    if header < 0:
        return _numbered(grid)
    if _is_above_symbols(grid, header):
        header += 1
    names = _with_rows_above(grid, header)
    units = _labview_units(grid, header) or _units_above(grid, header, names)
    row = header + 1
    if row < len(grid.lines) and (over := _phases_in(grid.row(row), len(names))):
        names = _with_phases(names, over)
        row += 1
    for first in (header - 1, header):
        merged = _of_two_rows(grid, first)
        if _count_fields(merged) > max(_count_fields(names), 1) and not is_unit_row(grid.row(first + 1)):
            names, units, row = merged, [], first + 2
    if row < len(grid.lines) and is_unit_row(grid.row(row)):
        units = [_unit_in(cell) for cell in grid.row(row)]
        row += 1
    if row < len(grid.lines) and is_processing_row(grid.row(row)):
        row += 1
    return Headings(names, units + [""] * (len(names) - len(units)), row)
