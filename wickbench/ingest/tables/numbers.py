"""Numbers as people write them, with either decimal mark and perhaps a unit behind."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wickbench.support.errors import WickbenchError

NUMBER = r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?"
GAP = "[ '\u00a0\u2009\u202f\u2019]"
_TIMES_TEN = "(\\d) ?[x*\u00d7\u00b7] ?10\\^?([-+]?[1-9]\\d?)"  # as in 1.002 x 10^-3
_PLAIN = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"
_OTHER = {",": ".", ".": ","}


class Marks(NamedTuple):
    decimal: str  # the marks that the file shows to be decimal
    grouping: str  # and those that it shows to part thousands


def _has(cells: Any, pattern: str) -> np.ndarray:
    return np.asarray(pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False))


def _either_way(mark: str) -> str:
    """Return the pattern of a number like 1,234, in which the mark may be decimal or part thousands."""
    return rf"^[-+]?[1-9]\d{{0,2}}[{mark}]\d{{3}}$"


def _surely_grouped(mark: str) -> str:
    """Return the pattern of a number like 1,234,567 or 1,234.5, in which the mark parts thousands."""
    return rf"^[-+]?[1-9]\d{{0,2}}(([{mark}]\d{{3}}){{2,}}|([{mark}]\d{{3}})+[{_OTHER[mark]}]\d+)$"


def find_marks(sample: Any, delimiter: str, stated: str | None) -> Marks:
    """Work out the marks from the cells that can be read in one way only."""
    if stated:
        return Marks(stated, _OTHER[stated])
    decimal = ""
    grouping = ""
    for mark in _OTHER:
        has_mark = _has(sample, rf"^([-+] *)?\d*[{mark}]\d+([eE][-+]?\d+)?\s*[%°CFKVAW]*$")
        if (has_mark & ~_has(sample, _either_way(mark))).any():
            decimal += mark
        if _has(sample, _surely_grouped(mark)).any():
            grouping += mark
    if not decimal and grouping in _OTHER:
        decimal = _OTHER[grouping]
    if not decimal and delimiter != ";":  # semicolons come from the countries that write 1.234 for a thousand
        decimal = "."
    return Marks(decimal, grouping)


def _floats(cells: Any) -> np.ndarray:
    values = pc.cast(cells, pa.float64()).to_numpy(zero_copy_only=False)
    return np.where(np.isfinite(values), values, np.nan)


def _bare_numbers(cells: Any, decimal: str) -> np.ndarray | None:
    """Read a column of nothing but numbers in one fast step; return None for any other."""
    if decimal not in _OTHER or pc.any(pc.match_substring(cells, _OTHER[decimal])).as_py():
        return None
    if decimal == ",":
        cells = pc.replace_substring(cells, ",", ".")
    try:
        return _floats(cells)
    except pa.ArrowInvalid:
        return None


def _without_gaps(cells: Any) -> Any:
    """Join digits that are printed in groups, as in 1 234 567 and 0.002 339 3."""
    for pattern in (rf"(\d){GAP}(\d{{3}})", rf"([.,](?:\d{{3}})+){GAP}(\d{{1,2}})\b"):
        while _has(cells, pattern).any():
            cells = pc.replace_substring_regex(cells, pattern, r"\1\2")
    return cells


def parse(cells: Any, marks: Marks, place: Callable[[int], str]) -> tuple[np.ndarray, Any]:
    """Return the numbers, NaN where there is none, and the text behind each, or None if all are bare."""
    values = _bare_numbers(cells, marks.decimal)
    if values is not None:
        return values, None
    cells = pc.replace_substring(cells, "\u2212", "-")
    cells = pc.replace_substring_regex(cells, "^([-+]) +", r"\1")  # as in + 27.0
    cells = _without_gaps(cells)
    cells = pc.replace_substring_regex(cells, _TIMES_TEN, r"\1e\2")
    parts = pc.extract_regex(cells, rf"^(?P<number>{NUMBER})[\s\x{{a0}}]*(?P<suffix>.*)$")
    digits = pc.struct_field(parts, "number").fill_null("")
    suffixes = pc.struct_field(parts, "suffix").fill_null("")
    for mark in _OTHER:
        is_grouped = _has(digits, _surely_grouped(mark))
        is_unclear = _has(digits, _either_way(mark))
        if mark in marks.grouping and mark not in marks.decimal:
            is_grouped = is_grouped | is_unclear
        elif marks.decimal != mark and is_unclear.any():
            row = int(is_unclear.argmax())
            raise WickbenchError(
                f"{place(row)}: {cells[row].as_py()!r} could be decimal or thousands; give --decimal"
            )
        digits = pc.if_else(is_grouped, pc.replace_substring(digits, mark, ""), digits)
    digits = pc.replace_substring(digits, ",", ".")
    return _floats(pc.if_else(_has(digits, _PLAIN), digits, None)), suffixes
