"""Reading a logger's time series: its channels, its power and its clock."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.tables import columns
from wickbench.ingest.tables.columns import Column
from wickbench.ingest.tables.reader import Table
from wickbench.ingest.tables.vocabulary import SECTIONS
from wickbench.support import units
from wickbench.support.errors import WickbenchError

HOTTEST_K = 3000.0
OPEN_SHARE = 0.05  # of impossible readings, from which a channel is dropped
ALIVE_K = 1.0
SLUGGISH_SHARE = 0.1
SPIKE_K = 50.0
DAY_S = 86_400
_CLOCK = r"(?P<h>\d{1,2}):(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))?\s*(?P<half>[aApP]?)"


class Channels(NamedTuple):
    used: dict[str, np.ndarray]
    dropped: dict[str, str]  # the cause, by heading


def _reading(table: Table, column: Column, given: str, si: str) -> np.ndarray:
    values, behind = table.numbers(column.position)
    in_cells = set() if behind is None else set(behind.filter(np.isfinite(values)).unique().to_pylist())
    stated = {column.unit, *(unit for unit in in_cells if units.conversion(unit, si))} - {""}
    if behind is not None:  # such as "12 OPEN"
        values[~np.asarray(pc.is_in(behind, pa.array(["", *stated], pa.large_string())))] = np.nan
    # Brackets may hold a sensor's place instead of a unit.
    scales = {units.conversion(unit, si) for unit in (*stated, given) if unit} - ({None} if given else set())
    if len(scales) > 1 or (given and not units.conversion(given, si)):
        named = " and ".join(map(repr, sorted({*stated, given} - {""})))
        raise WickbenchError(f"{table.name}: the unit of {column.heading!r} is unclear: {named}")
    if not (scale := next(iter(scales), None)):
        cause = (
            columns.wrong_unit(column.unit, si) if column.unit else "no temperature unit is stated; give one"
        )
        raise WickbenchError(f"{table.name}, column {column.heading!r}: {cause}")
    if si == "K" and not np.nan_to_num(values).any():  # an input without a sensor
        values[:] = np.nan
    with np.errstate(over="ignore"):
        return np.asarray(values * scale[0] + scale[1])


def _without_spikes(kelvin: np.ndarray) -> np.ndarray:
    """A logger's error codes, such as 999.9, may pass for temperatures."""
    kelvin = np.where((kelvin > 0) & (kelvin <= HOTTEST_K), kelvin, np.nan)
    if (np.abs(np.diff(kelvin)) > SPIKE_K).any():
        usual = pd.Series(kelvin).rolling(11, min_periods=1, center=True).median().to_numpy()
        kelvin[np.abs(kelvin - usual) > SPIKE_K] = np.nan
    return kelvin


def _channels(table: Table, found: list[Column], unit: str) -> Channels:
    used, dropped = {}, {}
    for column in found:
        kelvin = _without_spikes(_reading(table, column, unit, "K"))
        if (share := np.isnan(kelvin).mean()) > OPEN_SHARE:
            dropped[column.heading] = f"open: {share:.0%} of its readings are missing or impossible"
        else:
            used[column.heading] = kelvin
    spans = {name: np.nanmax(kelvin) - np.nanmin(kelvin) for name, kelvin in used.items()}
    widest = max(spans.values(), default=0)
    for name in (name for name, span in spans.items() if widest > ALIVE_K and span < SLUGGISH_SHARE * widest):
        moves = f"it moves by {spans[name]:.2g} K, and a neighbour by {widest:.2g} K"
        if spans[name] < ALIVE_K:
            dropped[name] = f"dead: {moves}"
        else:
            table.notices.append(f"{table.name}: {name!r} is kept, but may be loose: {moves}")
    return Channels({name: kelvin for name, kelvin in used.items() if name not in dropped}, dropped)


def _seconds(table: Table, column: Column) -> tuple[np.ndarray, bool]:
    """The time of each sample, and whether it is known to be in seconds.

    Only the time of day is read from a stamp, so the order of day and month cannot be mistaken.
    """
    cells = table.body.column(column.position)
    if not pc.any(pc.match_substring(cells, ":")).as_py():
        scale = units.conversion(column.unit, "s")
        return np.clip(table.numbers(column.position)[0], -1e15, 1e15) * (scale[0] if scale else 1), bool(
            scale
        )
    clock = pc.extract_regex(cells, _CLOCK)
    hour, minute, second, half = (pc.struct_field(clock, name) for name in ("h", "m", "s", "half"))
    second = pc.if_else(pc.equal(second, ""), "0", pc.replace_substring(second, ",", "."))
    hours, minutes, seconds = (np.asarray(pc.cast(part, pa.float64())) for part in (hour, minute, second))
    for letter, added in (("a", 0), ("p", 12)):
        hours = np.where(pc.equal(pc.utf8_lower(half), letter).fill_null(False), hours % 12 + added, hours)
    time = 3600 * hours + 60 * minutes + seconds
    time[np.isfinite(time)] = np.unwrap(time[np.isfinite(time)], period=DAY_S)
    return time, True


def _power(table: Table, found: list[Column], mapping: ColumnMap) -> np.ndarray:
    if len(found) + ("power" in mapping.values) != 1:
        raise WickbenchError(f"{table.name}: give the power once, as a column or as a value such as 9W")
    if not found:
        return np.full(len(table), units.quantity(mapping.values["power"], "W", "the power"))
    if not (unit := mapping.units.get("power", "")) and not found[0].unit:
        table.notices.append(f"{table.name}: {found[0].heading!r} states no unit, and is read in W")
        unit = "W"
    watts = _reading(table, found[0], unit, "W")
    return np.where(np.abs(watts) < 1e9, watts, np.nan)


def proposed(table: Table, mapping: ColumnMap) -> dict[int, str]:
    """Only the clock is taken by its name: the names of channels mislead too often."""
    clocks = [at for at, field in columns.proposed(table, "log", mapping).items() if field == "time"]
    if not clocks and len(table) and re.search(_CLOCK, table.body.row(0)[0]):  # stamps under any heading
        clocks = [0]
    return dict.fromkeys(clocks[:1], "time") | {
        table.find(name): field for name, field in mapping.columns.items()
    }


def read(table: Table, mapping: ColumnMap) -> pd.DataFrame:
    """The mean of each section's channels and the power, in the order of time, by sample from 1."""
    columns.check_fields(mapping, "log")
    table.check_widths()
    table.require_rows()
    fields = proposed(table, mapping)

    def mapped(field: str) -> list[Column]:
        return [columns.column(table, position, "log") for position in fields if fields[position] == field]

    if not (mapped("evaporator") and mapped("condenser")):
        raise WickbenchError(f"{table.name}: to read it as a log, name its evaporator and condenser columns")
    trace = pd.DataFrame({"power_W": _power(table, mapped("power"), mapping)})
    for section in filter(mapped, SECTIONS):
        used, dropped = _channels(table, mapped(section), mapping.units.get("temperature", ""))
        causes = [f"{name!r} is {cause}" for name, cause in dropped.items()]
        if not used and section != "vapor":
            raise WickbenchError(f"{table.name}: no {section} channel is left; {'; '.join(causes)}")
        table.notices += [f"{table.name}: dropped a channel; {cause}" for cause in causes]
        if used:
            trace[f"{section}_K"] = sum(used.values()) / len(used)
    is_whole = trace.notna().all(axis=1).to_numpy()
    if not is_whole.any():
        raise WickbenchError(f"{table.name}: no row has a power and every temperature")
    if not is_whole.all():
        first = table.place(int(is_whole.argmin()))
        table.notices.append(f"{first}: passed over {(~is_whole).sum()} row(s) with a missing reading")
    trace = trace[is_whole]
    for clock in mapped("time")[:1]:
        time, in_seconds = _seconds(table, clock)
        if in_seconds:
            trace = trace.assign(time_s=time[is_whole])
        if ((ticks := np.diff(time[is_whole])) < 0).sum() > (ticks > 0).sum():
            table.notices.append(f"{table.name}: the newest row stands first, so the order is reversed")
            trace = trace[::-1]
    return trace.set_axis(pd.RangeIndex(1, len(trace) + 1, name="sample"))
