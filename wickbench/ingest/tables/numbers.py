"""Numbers as people write them, with either decimal mark and perhaps a unit behind."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wickbench.support.errors import WickbenchError

NUMBER = r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?"
_PLAIN = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"
_OTHER = {",": ".", ".": ","}


class Marks(NamedTuple):
    decimal: str  # the marks that the file shows to be decimal
    grouping: str  # and those that it shows to part thousands


def _has(cells: Any, pattern: str) -> np.ndarray:
    return np.asarray(pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False))


def _either_way(mark: str) -> str:
    return rf"^[-+]?[1-9]\d{{0,2}}[{mark}]\d{{3}}$"


def _surely_grouped(mark: str) -> str:
    return rf"^[-+]?[1-9]\d{{0,2}}(([{mark}]\d{{3}}){{2,}}|([{mark}]\d{{3}})+[{_OTHER[mark]}]\d+)$"


def find_marks(sample: Any, delimiter: str, stated: str | None) -> Marks:
    """From the cells that can be read in one way only."""
    if stated:
        return Marks(stated, _OTHER[stated])
    decimal = grouping = ""
    for mark in _OTHER:
        has_mark = _has(sample, rf"^[-+]?\d*[{mark}]\d+([eE][-+]?\d+)?\s*%?$")
        decimal += mark * bool((has_mark & ~_has(sample, _either_way(mark))).any())
        grouping += mark * bool(_has(sample, _surely_grouped(mark)).any())
    # Semicolons come from the countries that write 1.234 for a thousand.
    return Marks(decimal or _OTHER.get(grouping) or "." * (delimiter != ";"), grouping)


def _floats(cells: Any) -> np.ndarray:
    return np.array(pc.cast(cells, pa.float64()).to_numpy(zero_copy_only=False))


def parse(cells: Any, marks: Marks, place: Callable[[int], str]) -> tuple[np.ndarray, Any]:
    """The numbers, NaN where there is none, and the text behind each, or None if all are bare."""
    if marks.decimal in _OTHER and not pc.any(pc.match_substring(cells, _OTHER[marks.decimal])).as_py():
        with suppress(pa.ArrowInvalid):
            values = _floats(pc.replace_substring(cells, ",", ".") if marks.decimal == "," else cells)
            return np.where(np.isfinite(values), values, np.nan), None
    cells = pc.replace_substring(cells, "\u2212", "-")
    cells = pc.replace_substring_regex(cells, "(\\d)[ '\u00a0\u202f\u2019](\\d{3})", r"\1\2")
    parts = pc.extract_regex(cells, rf"^(?P<number>{NUMBER})[\s\x{{a0}}]*(?P<rest>.*)$")
    digits, rest = (pc.struct_field(parts, name).fill_null("") for name in ("number", "rest"))
    for mark in _OTHER:
        grouped, unclear = _has(digits, _surely_grouped(mark)), _has(digits, _either_way(mark))
        if mark in marks.grouping and mark not in marks.decimal:
            grouped = grouped | unclear
        elif marks.decimal != mark and unclear.any():
            row = int(unclear.argmax())
            raise WickbenchError(
                f"{place(row)}: {cells[row].as_py()!r} could be decimal or thousands; state the decimal mark"
            )
        digits = pc.if_else(grouped, pc.replace_substring(digits, mark, ""), digits)
    digits = pc.replace_substring(digits, ",", ".")
    values = _floats(pc.if_else(_has(digits, _PLAIN), digits, None))
    return np.where(np.isfinite(values), values, np.nan), rest
