"""Reading a CSV file of fluid, property and temperature_K to predict."""

import codecs
import csv
import io
import re
from math import nan
from pathlib import Path

import pandas as pd

from wickbench.errors import WickbenchError

COLUMNS = ("fluid", "property", "temperature_k")


def _decode(path: Path) -> str:
    try:
        content = path.read_bytes()
        return content.decode(
            "utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
        )
    except OSError as error:
        raise WickbenchError(f"{path}: {error.strerror}") from None
    except UnicodeError:
        raise WickbenchError(f"{path}: the encoding is not marked; save the file as CSV UTF-8") from None


def _identifier(cell: str) -> str:
    return re.sub(r"\W+", "_", cell.lower()).strip("_")


def _kelvin(cell: str, delimiter: str, place: str) -> float:
    if re.fullmatch(r"\d,\d{3}", cell):
        raise WickbenchError(f"{place}: {cell!r} could be decimal or thousands; write it without the comma")
    try:
        return float(cell.replace(",", ".") if delimiter != "," else cell)
    except ValueError:
        return nan  # answered with a note, so that the other rows still get their values


def read(path: Path) -> pd.DataFrame:
    text = _decode(path)
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            header = next((row for row in reader if set(COLUMNS) <= set(map(_identifier, row))), None)
            rows = [
                (reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()
            ]
        except csv.Error as error:
            raise WickbenchError(f"{path}, line {reader.line_num}: {error}") from None
        if header:
            break
    else:
        raise WickbenchError(f"{path}: no header with the columns fluid, property and temperature_K")
    positions, records = [list(map(_identifier, header)).index(name) for name in COLUMNS], []
    for line, row in rows:
        if any(row[len(header) :]):
            raise WickbenchError(
                f"{path}, line {line}: more cells than the header; quote a name with a comma"
            )
        fluid, property, kelvin = (row[position] if position < len(row) else "" for position in positions)
        records.append((fluid, _identifier(property), _kelvin(kelvin, delimiter, f"{path}, line {line}")))
    return pd.DataFrame(records, columns=["fluid", "property", "temperature_K"])
