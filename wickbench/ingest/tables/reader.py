"""Reading a text file or a workbook into a finished `Table`, which no later step changes."""

from contextlib import suppress
from dataclasses import replace
from io import StringIO
from itertools import islice

from wickbench.ingest.decoding import decode
from wickbench.ingest.files import File
from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.tables import grids, numbers, workbooks
from wickbench.ingest.tables.grids import Grid
from wickbench.ingest.tables.header import DASHES, HEAD_ROWS, Header, find_header, is_unit_row
from wickbench.ingest.tables.table import Table
from wickbench.ingest.tables.vocabulary import split_unit
from wickbench.support.errors import WickbenchError, require_choice

_SAMPLED_CELLS = 50_000
_HEAD_CHARACTERS = 2_000_000
_NO_HEADER = "no header that names two or more columns above rows of numbers"


def _unit_in(cell: str) -> str:
    if cell.startswith(("[", "(")):
        _, cell = split_unit(f"heading {cell}")
    return cell.strip(DASHES)


def _table_below(name: str, grid: Grid, header: Header, delimiter: str, mapping: ColumnMap) -> Table:
    headings = [" ".join(cell.split()) for cell in grid.row(header.row)]
    body = grid.select(slice(header.row + 1, None))
    units = []
    if len(body.lines) and is_unit_row(body.row(0)):
        units = [_unit_in(cell) for cell in body.row(0)]
        body = body.select(slice(1, None))
    units += [""] * (len(headings) - len(units))
    first_cell = body.starts[0] if len(body.lines) else 0
    marks = numbers.find_marks(grid.cells.slice(first_cell, _SAMPLED_CELLS), delimiter, mapping.decimal)
    return Table(name, headings, units, body, marks)


def _from_workbook(name: str, content: bytes, mapping: ColumnMap) -> Table:
    sheets = workbooks.sheets(name, content)
    require_choice(f"sheet in {name}:", mapping.sheet, sheets)
    if mapping.sheet:
        sheets = {mapping.sheet: sheets[mapping.sheet]}
    headers = {}
    for title, grid in sheets.items():
        if header := find_header(grid, mapping):
            headers[title] = header
    if len(headers) > 1:
        raise WickbenchError(f"{name}: several sheets hold tables; choose from {', '.join(headers)}")
    if not headers:
        raise WickbenchError(f"{name}: {_NO_HEADER}")
    title, header = headers.popitem()
    table = _table_below(name, sheets[title], header, "", mapping)
    return replace(table, hides_percent_signs=workbooks.hides_percent_signs(content))


def _headers_by_delimiter(
    name: str, head: str, delimiters: tuple[str, ...], mapping: ColumnMap
) -> dict[str, Header]:
    headers = {}
    for delimiter in delimiters:
        with suppress(WickbenchError):  # the wrong delimiter may give too many columns
            if header := find_header(grids.split(name, head, delimiter, whole=False), mapping):
                headers[delimiter] = header
    return headers


def _from_text(name: str, content: bytes, mapping: ColumnMap) -> Table:
    text, notices = decode(name, content, mapping.encoding)
    head = "".join(islice(StringIO(text[:_HEAD_CHARACTERS]), 2 * HEAD_ROWS))
    headers = _headers_by_delimiter(name, head, grids.DELIMITERS, mapping)
    if not any(header.numbers_below for header in headers.values()):
        headers |= _headers_by_delimiter(name, head, grids.BLANKS, mapping)
    if not headers:
        raise WickbenchError(f"{name}: {_NO_HEADER}")
    delimiter = max(headers, key=lambda candidate: headers[candidate].quality)
    table = _table_below(name, grids.split(name, text, delimiter), headers[delimiter], delimiter, mapping)
    table = replace(table, notices=tuple(notices))
    if delimiter in grids.BLANKS:
        table = table.without_remarks()
        table.refuse_wide_rows()
        table.refuse_short_rows()
    return table


def read_unchecked(file: File, mapping: ColumnMap) -> Table:
    """Return the table as it stands, for a user to look at.

    The content decides the format, since programs write text under the name of a workbook.
    """
    content = file.read()
    if workbooks.is_workbook(content):
        return _from_workbook(file.name, content, mapping)
    return _from_text(file.name, content, mapping)


def read(file: File, mapping: ColumnMap, *, keep_remarks: bool = False, may_be_empty: bool = False) -> Table:
    """Return the table, with every row fitting its header."""
    table = read_unchecked(file, mapping)
    if not keep_remarks:
        table = table.without_remarks()
    if not len(table) and not may_be_empty:
        raise WickbenchError(f"{table.name}: no rows below the header")
    table.refuse_wide_rows()
    return table
