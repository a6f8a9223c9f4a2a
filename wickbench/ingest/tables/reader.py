"""Reading a text file or a workbook into a finished `Table`, which no later step changes."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from io import StringIO
from itertools import islice

import numpy as np

from wickbench.ingest import decoding
from wickbench.ingest.files import MAX_COLUMNS, File
from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.tables import grids, headings, labelled_lines, numbers, workbooks
from wickbench.ingest.tables.grids import Grid
from wickbench.ingest.tables.header import HEAD_ROWS, Header, find_header
from wickbench.ingest.tables.table import Table
from wickbench.support.errors import WickbenchError, require_choice

_SAMPLED_CELLS = 50_000
_HEAD_CHARACTERS = 2_000_000
_NO_HEADER = (
    f"no header that names two or more columns above rows of numbers, within the first {HEAD_ROWS} rows; "
    "if it stands lower, --skip the lines above it"
)


def _is_skipped(lines: np.ndarray, mapping: ColumnMap) -> np.ndarray:
    is_skipped = np.zeros(len(lines), bool)
    for first, last in mapping.skip:
        is_skipped |= (first <= lines) & (lines <= last)
    return is_skipped


def _without_skipped(text: str, mapping: ColumnMap) -> str:
    """Empty the lines, so that the others keep their numbers."""
    if not mapping.skip:
        return text
    lines = np.array(text.split("\n"), dtype=object)
    lines[_is_skipped(np.arange(1, len(lines) + 1), mapping)] = ""
    return "\n".join(lines)


def _has_named_columns(table: Table, mapping: ColumnMap) -> bool:
    try:
        for heading in mapping.columns:
            table.find(heading)
    except WickbenchError:
        return False
    return True


def _renamed(table: Table, mapping: ColumnMap) -> Table:
    names = list(table.headings)
    units = list(table.units)
    for old, new in mapping.headings.items():
        names[table.find(old)] = new
        units[table.find(old)] = ""
    return replace(table, headings=names, units=units)


def _table_below(name: str, grid: Grid, header: int, delimiter: str, mapping: ColumnMap) -> Table:
    found = headings.around(grid, header)
    body = grid.select(slice(found.first_data, None))
    first_cell = body.starts[0] if len(body.lines) else 0
    marks = numbers.find_marks(grid.cells.slice(first_cell, _SAMPLED_CELLS), delimiter, mapping.decimal)
    notices = (f"{name}: it has no header, so its columns go by number",) if header < 0 else ()
    return Table(name, found.names, found.units, body, marks, notices)


def _from_workbook(name: str, content: bytes, mapping: ColumnMap) -> Table:
    sheets = workbooks.sheets(name, content)
    require_choice(f"sheet in {name}:", mapping.sheet, sheets)
    if mapping.sheet:
        sheets = {mapping.sheet: sheets[mapping.sheet]}
    tables = {}
    with_header = {}
    for title, sheet in sheets.items():
        grid = sheet.grid.select(~_is_skipped(sheet.grid.lines, mapping))
        if header := find_header(grid, mapping):
            table = _table_below(name, grid, header.row, "", mapping)
            tables[title] = replace(table, hides_percent_signs=sheet.hides_percent_signs)
            if header.row >= 0:
                with_header[title] = tables[title]
    tables = with_header or tables
    tables = {title: table for title, table in tables.items() if _has_named_columns(table, mapping)} or tables
    if len(tables) > 1:
        raise WickbenchError(
            f"{name}: several sheets hold tables; with --sheet, choose from {', '.join(tables)}"
        )
    if not tables:
        raise WickbenchError(f"{name}: {_NO_HEADER}")
    return tables.popitem()[1]


def _headers_by_delimiter(
    name: str, head: str, delimiters: tuple[str, ...], mapping: ColumnMap
) -> dict[str, Header]:
    headers = {}
    for delimiter in delimiters:
        with suppress(WickbenchError):  # the wrong delimiter may give too many columns
            if header := find_header(grids.split(name, head, delimiter, whole=False), mapping):
                headers[delimiter] = header
    return headers


def _refuse_other_formats(name: str, head: str) -> None:
    start = head.lstrip()
    if re.match(r'\{\s*"|\[\s*[\[{]', start):
        if re.search('"(PureOrMixtureData|nVersionMajor|sDOI)"', start):
            raise WickbenchError(f"{name}: ThermoML as JSON is not read; import the same paper's XML file")
        raise WickbenchError(f"{name}: JSON is not read; save the table as CSV")
    if re.match(r"<(\?xml|!doctype|html)", start, re.IGNORECASE):
        raise WickbenchError(f"{name}: a web page or XML is no table; save it as tab-delimited text or CSV")


def _from_text(name: str, content: bytes, mapping: ColumnMap) -> Table:
    text, notices = decoding.decode(name, content, mapping.encoding)
    text = _without_skipped(text, mapping)
    head = "".join(islice(filter(str.strip, StringIO(text[:_HEAD_CHARACTERS])), 2 * HEAD_ROWS))
    if labelled_lines.is_labelled(head):
        table = _table_below(name, labelled_lines.grid(name, text), 0, "", mapping)
        return replace(table, notices=tuple(notices))
    _refuse_other_formats(name, head)
    headers = _headers_by_delimiter(name, head, grids.DELIMITERS, mapping)
    if not any(header.numbers_below for header in headers.values()):
        headers |= _headers_by_delimiter(name, head, grids.BLANKS, mapping)
    if not headers:
        widest = max(line.count(delimiter) for line in head.split("\n") for delimiter in grids.DELIMITERS)
        cause = f"more than {MAX_COLUMNS:,} columns" if widest >= MAX_COLUMNS else _NO_HEADER
        raise WickbenchError(f"{name}: {cause}")
    delimiter = max(headers, key=lambda candidate: headers[candidate].quality)
    table = _table_below(name, grids.split(name, text, delimiter), headers[delimiter].row, delimiter, mapping)
    table = replace(table, notices=(*notices, *table.notices))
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
    read_table = _from_workbook if workbooks.is_workbook(content) else _from_text
    return _renamed(read_table(file.name, content, mapping), mapping)


@contextmanager
def with_ways_past(file: File, mapping: ColumnMap) -> Iterator[None]:
    """Add to a refusal the options that get past any row, and any misread heading."""
    try:
        yield
    except WickbenchError as error:
        message = str(error)
        line = re.match(rf"{re.escape(file.name)}, line (\d+):", message)
        if line and "--" not in message:
            message += f"; --skip {line[1]} leaves the line out"
        elif not message.isascii() and (guess := _guessed_encoding(file, mapping)):
            message += f". It was read as {guess}; if the headings look wrong, give --encoding"
        raise WickbenchError(message) from None


def _guessed_encoding(file: File, mapping: ColumnMap) -> str:
    content = file.read()
    return "" if mapping.encoding or workbooks.is_workbook(content) else decoding.guess(content)


def read(file: File, mapping: ColumnMap, *, keep_remarks: bool = False, may_be_empty: bool = False) -> Table:
    """Return the table, with every row fitting its header."""
    table = read_unchecked(file, mapping)
    if not keep_remarks:
        table = table.without_remarks()
    if not len(table) and not may_be_empty:
        raise WickbenchError(f"{table.name}: no rows below the header")
    table.refuse_wide_rows()
    return table
