"""The program that unpacks a workbook or a TDMS file, in a process of its own.

It takes the file on standard input, and its limits as arguments. It prints a line of JSON for each sheet,
and then for each of that sheet's rows. It imports nothing of Wickbench, so that it starts fast.
"""

import json
import re
import struct
import sys
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from itertools import zip_longest
from math import isclose
from typing import Any

STRICT_OOXML = b"purl.oclc.org/ooxml"
DIMENSIONS_RECORD = (0x200, 14)
OLD_EXCEL_ROWS = 65_536
Rows = Iterator[list[str]]
Sheets = Iterator[tuple[str, Rows]]


class RefusalError(Exception):
    """Its message is for the user."""


def _text(value: Any, shown_as: str = "") -> str:
    """Write a cell as it would stand in a text file, given its number format."""
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).replace("\0", "").encode(errors="replace").decode()
    suffix = ""
    if "%" in shown_as:
        of_positives = re.sub(r"\[.*?]|[_*].", "", shown_as).partition(";")[0]
        suffix = "%" if "%" in of_positives else ""
        if "%" in re.sub(r'".*?"|\\.', "", of_positives):  # a quoted or escaped sign is only printed
            value *= 100
    text = f"{value:.15g}"
    if text[-4:-3] == "." and "e" not in text:  # a fourth decimal keeps 1.234 from looking like a thousand
        text += "0"
    return text + suffix


def _is_usual_package(content: bytes, most_bytes: int) -> bool:
    """Check a zipped workbook, and tell whether it is in Excel's usual format."""
    with zipfile.ZipFile(BytesIO(content)) as package:
        if sum(member.file_size for member in package.infolist()) > most_bytes:
            raise RefusalError(f"unpacks to more than {most_bytes >> 20} MiB")
        for member in package.infolist():
            if b"<!DOCTYPE" in package.read(member).replace(b"\0", b"") and "media/" not in member.filename:
                raise RefusalError("declares XML entities, which are never resolved")
        books = [name for name in package.namelist() if name.lower().endswith("workbook.xml")]
        return bool(books) and b'xmlns="http://' + STRICT_OOXML not in package.read(books[0])


def _check_records(content: bytes) -> None:
    """Refuse an .xls file whose sheets claim rows that the format cannot have: it is damaged somewhere."""
    import olefile

    with olefile.OleFileIO(BytesIO(content)) as container:
        stream = container.openstream("Workbook").read() if container.exists("Workbook") else b""
    at = 0
    while at + 12 <= len(stream):
        kind, length, first_row, end_row = struct.unpack_from("<HHII", stream, at)
        if (kind, length) == DIMENSIONS_RECORD and max(first_row, end_row) > OLD_EXCEL_ROWS:
            raise RefusalError("damaged: a sheet's size is impossible; save it again as .xlsx or CSV")
        at += 4 + length


def _with_formats(content: bytes) -> Sheets:
    from openpyxl import load_workbook  # it streams, and it knows a cell's format

    for sheet in load_workbook(BytesIO(content), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # some programs state them wrongly
        rows = ([_text(cell.value, cell.number_format or "") for cell in row] for row in sheet.iter_rows())
        yield sheet.title, rows


def _without_formats(content: bytes) -> Sheets:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(BytesIO(content))
    for title in book.sheet_names:
        rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        yield title, (list(map(_text, row)) for row in rows)


def _channel_rows(channels: list[Any]) -> Rows:
    """Yield a header with each channel's unit, and the samples. A waveform brings its clock."""
    headings = []
    for channel in channels:
        unit = channel.properties.get("unit_string") or channel.properties.get("NI_UnitDescription")
        headings.append(_text(f"{channel.name} [{unit}]" if unit else channel.name))
    columns = [channel[:].tolist() for channel in channels]
    steps = [step for channel in channels if (step := channel.properties.get("wf_increment"))]
    if not all(isclose(step, steps[0], rel_tol=1e-6) for step in steps):
        raise RefusalError("its channels are sampled at different rates; export them on one clock")
    step = steps[0] if steps else None
    if step and not any("time" in heading.lower() for heading in headings):
        headings.insert(0, "Time [s]")
        columns.insert(0, [number * step for number in range(max(map(len, columns)))])
    yield headings
    for row in zip_longest(*columns):
        yield list(map(_text, row))


def _groups(content: bytes) -> Sheets:
    from nptdms import TdmsFile

    file = TdmsFile.read(BytesIO(content))
    if file.file_status.incomplete_final_segment:
        raise RefusalError("the TDMS file is cut short; close it in LabVIEW, or export it")
    for group in file.groups():
        if channels := [channel for channel in group.channels() if len(channel)]:
            yield group.name, _channel_rows(channels)


def _limit(memory_bytes: int, seconds: int) -> None:
    if sys.platform == "win32":  # there the caller's limit on time is the only one
        return
    import resource

    for kind, most in (
        (resource.RLIMIT_AS, memory_bytes),
        (resource.RLIMIT_CPU, seconds),
        (resource.RLIMIT_CORE, 0),
    ):
        with suppress(ValueError, OSError):  # a lower limit holds already, or the system has none
            resource.setrlimit(kind, (most, most))


def _print_sheets(content: bytes, most_bytes: int, most_columns: int) -> None:
    has_formats = content.startswith(b"PK") and _is_usual_package(content, most_bytes)
    read = _with_formats if has_formats else _without_formats
    is_tdms = content.startswith(b"TDSm")
    if not (is_tdms or content.startswith(b"PK")):
        _check_records(content)
    printed = 0
    for title, rows in _groups(content) if is_tdms else read(content):
        print(json.dumps({"sheet": _text(title), "hides_percent_signs": not (has_formats or is_tdms)}))
        for line, row in enumerate(rows, 1):
            if any(row[most_columns:]):
                raise RefusalError(f"more than {most_columns:,} columns")
            if any(row):
                printed += sys.stdout.write(json.dumps([line, row[:most_columns]]) + "\n")
            if printed > most_bytes:
                raise RefusalError(f"unpacks to more than {most_bytes >> 20} MiB")


def main() -> None:
    memory_bytes, seconds, most_bytes, most_columns = map(int, sys.argv[1:])
    content = sys.stdin.buffer.read()
    _limit(memory_bytes, seconds)
    warnings.simplefilter("ignore")  # about styles and extensions
    try:
        _print_sheets(content, most_bytes, most_columns)
    except RefusalError as refusal:
        print(json.dumps({"refusal": str(refusal)}))


if __name__ == "__main__":
    main()
