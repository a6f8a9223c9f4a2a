"""Splitting text into a grid of cells, without a Python object for each cell of a long file."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wickbench.ingest.files import MAX_COLUMNS, check_shape
from wickbench.support.errors import WickbenchError

DELIMITERS = ("\t", ";", "|", ",")
# For columns that are lined up with spaces. A unit in brackets stays with its name.
BLANKS = (r"\s{2,}", r"\s+(?![\[(])")
_END = "\0"
_CHUNK = 50_000


class Grid(NamedTuple):
    cells: Any  # an Arrow array of every cell, trimmed, row after row
    starts: np.ndarray  # of each row in `cells`
    widths: np.ndarray  # up to the last cell that is not empty
    lines: np.ndarray

    def row(self, index: int) -> list[str]:
        return list(self.cells.slice(self.starts[index], self.widths[index]).to_pylist())

    def column(self, index: int) -> Any:
        return self.cells.take(pa.array(self.starts + index, mask=self.widths <= index)).fill_null("")

    def select(self, rows: slice | np.ndarray) -> "Grid":
        return Grid(self.cells, self.starts[rows], self.widths[rows], self.lines[rows])


def _filled_rows(name: str, rows: Any, lines: np.ndarray) -> Grid:
    """Return a grid of the rows that are not empty, from an Arrow list of lists of cells."""
    cells = pc.utf8_trim_whitespace(rows.flatten())
    offsets = rows.offsets.to_numpy()
    starts = offsets[:-1]
    filled_cells = np.flatnonzero(pc.not_equal(cells, "").to_numpy(zero_copy_only=False))
    filled_by_row_end = np.searchsorted(filled_cells, offsets[1:])
    last_filled = np.concatenate([[-1], filled_cells])[filled_by_row_end]
    grid = Grid(cells, starts, last_filled + 1 - starts, lines)
    if grid.widths.max(initial=0) > MAX_COLUMNS:
        raise WickbenchError(f"{name}: more than {MAX_COLUMNS:,} columns")
    return grid.select(grid.widths > 0)


def from_rows(name: str, numbered: Iterable[tuple[int, list[str]]]) -> Grid:
    """Return a grid of these rows, each of which comes with its line number."""
    row_type = pa.large_list(pa.large_string())
    remaining = iter(numbered)
    chunks = [pa.array([], row_type)]
    lines: list[int] = []
    cell_count = 0
    while chunk := list(islice(remaining, _CHUNK)):
        lines += [line for line, _ in chunk]
        chunks.append(pa.array([row for _, row in chunk], row_type))
        cell_count += len(chunks[-1].values)
        check_shape(name, len(lines), cell_count)
    return _filled_rows(name, pa.concat_arrays(chunks), np.array(lines, dtype=int))


def _quoted_rows(name: str, text: str, delimiter: str, whole: bool) -> Iterator[tuple[int, list[str]]]:
    # An open quotation mark swallows the end marker, which gives it away.
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if row == [_END]:
                return
            if row and row[-1].endswith(_END):
                raise csv.Error
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        if whole:
            raise WickbenchError(f"{name}, line {line}: a quotation mark is never closed") from None


def split(name: str, text: str, delimiter: str, *, whole: bool = True) -> Grid:
    """Return the rows that are not empty. Text that is not `whole` may end inside quotation marks."""
    check_shape(name, text.count("\n"), text.count(delimiter))
    if delimiter in BLANKS:
        pattern = re.compile(delimiter)
        rows = (pattern.split(line.strip()) for line in io.StringIO(text))
        return from_rows(name, enumerate(rows, 1))
    if '"' in text:
        return from_rows(name, _quoted_rows(name, text, delimiter, whole))
    lines = pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    return _filled_rows(name, pc.split_pattern(lines, delimiter), np.arange(1, len(lines) + 1))
