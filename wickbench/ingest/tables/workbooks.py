"""Reading the sheets of a workbook as grids of text."""

import warnings
import zipfile
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from wickbench.ingest.files import MAX_COLUMNS, check_shape
from wickbench.ingest.tables.grids import Grid, from_rows
from wickbench.support.errors import WickbenchError

MAX_UNPACKED_BYTES = 2**30
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def hides_percent_signs(content: bytes) -> bool:
    """The reader of .xls files gives 0.005 for a cell that shows 0.5%."""
    return content.startswith(_OLD_EXCEL)


def _text(value: Any, shown_as: str = "") -> str:
    """Write a cell as it would stand in a text file, given its number format."""
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).replace("\0", "")
    suffix = ""
    if shown_as.endswith("%"):
        value *= 100
        suffix = "%"
    text = f"{value:.15g}"
    if text[-4:-3] == "." and "e" not in text:  # a fourth decimal keeps 1.234 from looking like a thousand
        text += "0"
    return text + suffix


def _check_package(name: str, content: bytes) -> None:
    with zipfile.ZipFile(BytesIO(content)) as package:
        if sum(member.file_size for member in package.infolist()) > MAX_UNPACKED_BYTES:
            raise WickbenchError(f"{name}: unpacks to more than {MAX_UNPACKED_BYTES >> 20} MiB")
        for member in package.infolist():
            if b"<!DOCTYPE" in package.read(member).replace(b"\0", b"") and "media/" not in member.filename:
                raise WickbenchError(f"{name}: declares XML entities, which are never resolved")


def _rows(name: str, sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # some programs state them wrongly
    for line, row in enumerate(sheet.iter_rows(), 1):
        check_shape(name, line, 0)
        if any(cell.value is not None for cell in row[MAX_COLUMNS:]):
            raise WickbenchError(f"{name}: more than {MAX_COLUMNS:,} columns")
        yield line, [_text(cell.value, cell.number_format or "") for cell in row[:MAX_COLUMNS]]


def _old_sheets(name: str, content: bytes) -> dict[str, Grid]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(BytesIO(content))
    grids = {}
    for title in book.sheet_names:
        rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        texts = (list(map(_text, row)) for row in rows)
        grids[title] = from_rows(name, enumerate(texts, 1))
    return grids


def _sheets(name: str, content: bytes) -> dict[str, Grid]:
    if content.startswith(_OLD_EXCEL):
        return _old_sheets(name, content)
    from openpyxl import load_workbook  # it streams, and it knows a cell's format

    _check_package(name, content)
    book = load_workbook(BytesIO(content), read_only=True, data_only=True)
    return {sheet.title: from_rows(name, _rows(name, sheet)) for sheet in book.worksheets}


def sheets(name: str, content: bytes) -> dict[str, Grid]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return _sheets(name, content)
    except (WickbenchError, KeyboardInterrupt):
        raise
    except BaseException:  # damage raises errors of many kinds, and a panic in Rust is no Exception
        raise WickbenchError(f"{name}: damaged, locked or not Excel; save it as .xlsx or CSV") from None
