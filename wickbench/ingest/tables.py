"""Reading delimited text under a header that names the columns."""

import codecs
import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from wickbench.errors import WickbenchError


class Row(NamedTuple):
    place: str
    cells: dict[str, str]  # by the identifier of the column's name
    decimal_comma: bool

    def number(self, column: str) -> float | None:
        """None for an empty cell, NaN for one that holds no number."""
        if not (cell := self.cells.get(column, "")):
            return None
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
            raise WickbenchError(
                f"{self.place}: {cell!r} could be decimal or thousands; write it with a point"
            )
        try:
            return float(cell.replace(",", ".") if self.decimal_comma else cell)
        except ValueError:
            return float("nan")


def read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
        return content.decode(
            "utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
        )
    except OSError as error:
        raise WickbenchError(f"{path}: {error.strerror}") from None
    except UnicodeError:
        raise WickbenchError(f"{path}: the encoding is not marked; save the file as UTF-8") from None


def identifier(cell: str) -> str:
    return re.sub(r"\W+", "_", cell.lower()).strip("_")


def read_rows(path: Path, required: tuple[str, ...]) -> list[Row]:
    """The rows below the first line that has the required columns."""
    text, wanted = read_text(path), set(map(identifier, required))
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            header = next(
                (names for row in reader if wanted <= set(names := list(map(identifier, row)))), None
            )
            lines = [
                (reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()
            ]
        except csv.Error as error:
            raise WickbenchError(f"{path}, line {reader.line_num}: {error}") from None
        if header:
            break
    else:
        raise WickbenchError(f"{path}: no header with the columns {', '.join(required)}")
    if repeated := [name for name in header if name and header.count(name) > 1]:
        raise WickbenchError(f"{path}: the column {repeated[0]} stands twice")
    for line, cells in lines:
        if any(cells[len(header) :]):
            raise WickbenchError(
                f"{path}, line {line}: more cells than the header; quote a name with a comma"
            )
    return [
        Row(f"{path}, line {line}", dict(zip(header, cells, strict=False)), delimiter != ",")
        for line, cells in lines
    ]
