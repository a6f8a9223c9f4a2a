"""Finding the table in a text file or a workbook: its delimiter, its header and its row of units."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from io import StringIO
from itertools import islice
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc

from wickbench.ingest.files import File, decode
from wickbench.ingest.mapping import KINDS, ColumnMap
from wickbench.ingest.tables import grids, numbers, workbooks
from wickbench.ingest.tables.grids import Grid
from wickbench.ingest.tables.vocabulary import identifier, recognise, split_unit
from wickbench.support.errors import WickbenchError, require_choice

HEAD_ROWS = 200  # the header stands within these
_DASHES = "-\u2013"
_SAMPLED_CELLS = 50_000
_IS_NUMBER = re.compile(rf"\u2212?{numbers.NUMBER}\s*%?").fullmatch
_IS_UNIT = re.compile(
    r"[\[(]?\s*((deg\w*|[°ºo])?[ _]?[CFK]|℃|celsius|kelvin|k?W|s|min)\s*[\])]?", re.I
).fullmatch


@dataclass
class Table:
    name: str
    headings: list[str]
    units: list[str]  # from the row below the header, where there is one
    body: Grid
    marks: numbers.Marks
    notices: list[str]
    hides_percent_signs: bool = False

    def __len__(self) -> int:
        return len(self.body.lines)

    def place(self, row: int) -> str:
        return f"{self.name}, line {self.body.lines[row]}" if self.headings else self.name

    def blank(self, rows: int) -> "Table":
        """No columns, for rows that a mapping's values fill."""
        return replace(self, headings=[], body=Grid(self.body.cells, *np.zeros((3, rows), int)))

    def numbers(self, column: int) -> tuple[np.ndarray, Any]:
        return numbers.parse(self.body.column(column), self.marks, self.place)

    def find(self, heading: str) -> int:
        """The column of this heading, which may be given in any case and without its unit."""
        for same in (str.strip, identifier, lambda text: identifier(split_unit(text)[0])):
            found = [index for index, own in enumerate(self.headings) if own and same(own) == same(heading)]
            if len(found) > 1:
                raise WickbenchError(f"{self.name}: the column {heading!r} stands twice")
            if found:
                return found[0]
        known = ", ".join(filter(None, self.headings))
        raise WickbenchError(f"{self.name}: no column {heading!r}; it has {known}")

    def drop_remarks(self) -> None:
        """Pass over comments, footnotes, totals and repeats of the header."""
        first = self.body.column(0)
        alone = (self.body.widths == 1) & np.asarray(pc.match_substring_regex(first, r"^[^\d+-]"))
        remark = alone | np.asarray(pc.match_substring_regex(first, "(?i)^(# |(total|sum|mean|average):?$)"))
        if (repeats := np.asarray(pc.equal(first, self.headings[0]))).any():
            remark |= repeats & np.asarray(pc.equal(self.body.column(1), self.headings[1]))
        if remark.any():
            self.notices.append(f"{self.place(int(remark.argmax()))}: passed over {remark.sum()} remark(s)")
            self.body = self.body.select(~remark)

    def require_rows(self) -> None:
        if not len(self):
            raise WickbenchError(f"{self.name}: no rows below the header")

    def check_widths(self, *, exactly: bool = False) -> None:
        width = len(self.headings)
        if (wide := self.body.widths > width).any():
            raise WickbenchError(
                f"{self.place(int(wide.argmax()))}: more cells than the header; quote a cell with a comma"
            )
        if exactly and (short := self.body.widths < width).any():
            raise WickbenchError(
                f"{self.place(int(short.argmax()))}: spaces part the cells, so it is unclear which is missing"
            )


class _Header(NamedTuple):
    """The best candidate is the largest."""

    known: int
    fits: bool
    numbers: int
    row: int


def _count_numbers(row: list[str]) -> int:
    return sum(bool(_IS_NUMBER(cell)) for cell in row)


def _is_unit_row(row: list[str]) -> bool:
    return not _count_numbers(row) and (any(map(_IS_UNIT, row)) or not "".join(row).strip(_DASHES))


def _header(grid: Grid, mapping: ColumnMap) -> _Header | None:
    rows = [grid.row(index) for index in range(min(HEAD_ROWS, len(grid.lines)))]
    counts, named = (
        list(map(_count_numbers, rows)),
        {identifier(split_unit(name)[0]) for name in mapping.columns},
    )

    def known(index: int) -> int:
        cells = list(filter(None, rows[index]))
        mapped = sum(identifier(split_unit(cell)[0]) in named for cell in cells)
        if counts[index]:  # a logger may number its channels
            return mapped * (mapped >= len(named))
        fields = ({found[0] for cell in cells if (found := recognise(cell, kind))} for kind in KINDS)
        return mapped + max(map(len, fields))

    best = max(range(len(rows)), key=known, default=None)
    if best is None:
        return None
    if known(best) < 2 or (len(rows[best]) < median(map(len, rows[best:])) and best + 1 < len(rows)):
        # By shape: the row above the first that is as full of numbers as the later ones.
        usual = max(1, 0.75 * median(counts[len(rows) // 2 :]))
        above = next((index for index, count in enumerate(counts) if count >= usual), 0) - 1
        above -= above > 0 and _is_unit_row(rows[above]) and len(rows[above - 1]) >= len(rows[above]) - 1
        if above >= 0 and len(rows[above]) > 1:
            best = above
        elif known(best) < 2:
            return None
    fits = all(len(row) <= len(rows[best]) for row in rows[best:])
    return _Header(known(best), fits, sum(counts[best + 1 :]), best) if len(rows[best]) > 1 else None


def _table(name: str, grid: Grid, row: int, delimiter: str, mapping: ColumnMap) -> Table:
    headings, body = [" ".join(cell.split()) for cell in grid.row(row)], grid.select(slice(row + 1, None))
    units = []
    if len(body.lines) and _is_unit_row(body.row(0)):
        units = [split_unit("x" + cell)[1] if cell[:1] in "[(" else cell for cell in body.row(0)]
        body = body.select(slice(1, None))
    units = [unit.strip(_DASHES) for unit in units] + [""] * len(headings)
    sample = grid.cells.slice(body.starts[0] if len(body.lines) else 0, _SAMPLED_CELLS)
    return Table(name, headings, units, body, numbers.find_marks(sample, delimiter, mapping.decimal), [])


def _no_header(name: str) -> WickbenchError:
    return WickbenchError(f"{name}: no header that names two or more columns above rows of numbers")


def _from_workbook(name: str, content: bytes, mapping: ColumnMap) -> Table:
    sheets = workbooks.sheets(name, content)
    require_choice(f"sheet in {name}:", mapping.sheet, sheets)
    wanted = [mapping.sheet] if mapping.sheet else sheets
    found = {title: header for title in wanted if (header := _header(sheets[title], mapping))}
    if len(found) > 1:
        raise WickbenchError(f"{name}: several sheets hold tables; choose from {', '.join(found)}")
    if not found:
        raise _no_header(name)
    ((title, header),) = found.items()
    table = _table(name, sheets[title], header.row, "", mapping)
    table.hides_percent_signs = workbooks.hides_percent_signs(content)
    return table


def _from_text(name: str, content: bytes, mapping: ColumnMap) -> Table:
    text, notices = decode(name, content, mapping.encoding)
    head = "".join(islice(StringIO(text[:2_000_000]), 2 * HEAD_ROWS))
    found: dict[str, _Header] = {}
    for delimiter in (*grids.DELIMITERS, *grids.BLANKS):
        if delimiter in grids.BLANKS and any(found[d].numbers for d in found if d in grids.DELIMITERS):
            break
        with suppress(WickbenchError):  # the wrong delimiter may give too many columns
            if header := _header(grids.split(name, head, delimiter, whole=False), mapping):
                found[delimiter] = header
    if not found:
        raise _no_header(name)
    delimiter = max(found, key=lambda each: found[each][:3])
    table = _table(name, grids.split(name, text, delimiter), found[delimiter].row, delimiter, mapping)
    table.notices += notices
    if delimiter in grids.BLANKS:
        table.drop_remarks()
        table.check_widths(exactly=True)
    return table


def read(file: File, mapping: ColumnMap) -> Table:
    """The content decides the format, since programs write text under the name of a workbook."""
    content = file.read()
    return (_from_workbook if workbooks.is_workbook(content) else _from_text)(file.name, content, mapping)
