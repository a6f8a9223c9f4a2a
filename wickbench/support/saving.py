"""Writing files whole or not at all, and tables in which text stays text."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from secrets import token_hex
from typing import TYPE_CHECKING, Any

from wickbench.support.errors import WickbenchError, require_choice

if TYPE_CHECKING:
    import pandas as pd

FORMATS = (".csv", ".xlsx", ".parquet")
_EXCEL_ROWS = 1_048_575


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a path to write to, which takes the place of `path` once all went well."""
    # On Windows, a file that is moved out of a temporary folder stays readable by its owner alone.
    draft = path.parent / f".wickbench-{token_hex(8)}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            with draft.open("r+b") as written:
                os.fsync(written.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise WickbenchError(f"cannot write {path}: {error.strerror}") from None


def save(path: Path, content: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content)


def csv_cell(value: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    is_formula = isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r"))
    return "'" + value if is_formula else value


def _workbook(sheets: dict[str, "pd.DataFrame"]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def cell(sheet: Any, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", " ", value))
        text.data_type = "s"
        return text

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        with_blanks = rows.astype(object).where(rows.notna(), None)
        for row in (rows.columns, *with_blanks.itertuples(index=False)):
            sheet.append([cell(sheet, value) for value in row])
    content = BytesIO()
    book.save(content)
    return content.getvalue()


def table_bytes(rows: "pd.DataFrame", suffix: str) -> bytes:
    """A workbook lists the citations on a sheet of their own as well."""
    require_choice("format", suffix, FORMATS)
    if suffix == ".parquet":
        return bytes(rows.to_parquet(index=False))
    if suffix == ".csv":
        # The mark tells Excel that it is UTF-8.
        return str(rows.map(csv_cell).to_csv(index=False, lineterminator="\r\n")).encode("utf-8-sig")
    if len(rows) > _EXCEL_ROWS:
        raise WickbenchError("too many rows for Excel; choose CSV or Parquet")
    sheets = {"Data": rows}
    if "citation" in rows:
        sheets["Citations"] = rows.filter(["source", "citation", "terms"]).drop_duplicates()
    return _workbook(sheets)
