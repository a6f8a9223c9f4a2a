"""Reading a logger's time series: the mean of each section, the power and the clock."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wickbench.ingest import electrical
from wickbench.ingest.logs import channels
from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.tables import columns
from wickbench.ingest.tables.columns import Column
from wickbench.ingest.tables.table import Table
from wickbench.ingest.tables.vocabulary import SECTIONS
from wickbench.support import units
from wickbench.support.errors import WickbenchError

DAY_S = 86_400
HOUR_S = 3600
LABVIEW_CLOCK = "X_Value"
DRAWN_SAMPLES = 600
_CLOCK = r"(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?\s*(?P<half>[aApP]?)"
_MINUTES = r"^(?P<minute>\d{1,4}):(?P<second>\d\d(?:[.,]\d+)?)$"


class Sensor(NamedTuple):
    name: str
    section: str
    position_m: float | None
    kelvin: np.ndarray  # by row of the file


class Trace(NamedTuple):
    means: pd.DataFrame  # by sample, from 1
    sensors: list[Sensor]
    rows: np.ndarray  # of the file, by sample
    logs_the_power: bool
    notices: list[str]


def _part(clock: Any, name: str) -> np.ndarray:
    digits = pc.replace_substring(pc.struct_field(clock, name), ",", ".")
    return np.asarray(pc.cast(pc.if_else(pc.equal(digits, ""), "0", digits), pa.float64()))


def _unwrapped(seconds: np.ndarray, period: float) -> np.ndarray:
    is_known = np.isfinite(seconds)
    seconds[is_known] = np.unwrap(seconds[is_known], period=period)
    return seconds


def _stamp_seconds(cells: Any, unit: str) -> np.ndarray:
    """Only the time of day is read from a stamp, so the order of day and month cannot be mistaken."""
    # No clock gives minutes with a fraction, so 00:59.0 has no hours.
    has_tenths = pc.any(pc.match_substring_regex(cells.slice(0, channels.FIRST_CELLS), r"^\d+:\d\d[.,]\d+$"))
    if has_tenths.as_py() or re.match("(mm?|min):s", unit.lower()):
        clock = pc.extract_regex(cells, _MINUTES)
        return _unwrapped(60 * _part(clock, "minute") + _part(clock, "second"), HOUR_S)
    clock = pc.extract_regex(cells, _CLOCK)
    hours = _part(clock, "hour")
    half = pc.utf8_lower(pc.struct_field(clock, "half"))
    for letter, added in (("a", 0), ("p", 12)):
        hours = np.where(pc.equal(half, letter).fill_null(False), hours % 12 + added, hours)
    return _unwrapped(HOUR_S * hours + 60 * _part(clock, "minute") + _part(clock, "second"), DAY_S)


def _time(table: Table, column: Column, given_unit: str) -> tuple[np.ndarray, bool]:
    """Return the time of each sample, and whether it is known to be in seconds."""
    cells = table.body.column(column.position)
    unit = given_unit or column.unit
    if pc.any(pc.match_substring(cells, ":")).as_py():
        return _stamp_seconds(cells, unit), True
    values, _ = table.numbers(column.position)
    values = np.clip(values, -1e15, 1e15)
    conversion = units.conversion(unit, "s")
    if conversion is None:
        return values, False
    return values * conversion.factor, True


def _reading(
    table: Table, field: str, found: list[Column], mapping: ColumnMap, notices: list[str]
) -> np.ndarray:
    """Return the power, or a quantity that gives it, from its one column or its one value."""
    si = channels.SI_UNITS[field]
    fixed = mapping.values.get(field)
    if fixed is not None and not found:
        return np.full(len(table), units.quantity(fixed, si, f"the {field}"))
    if fixed is not None or len(found) != 1:
        raise WickbenchError(f"{table.name}: give the {field} once, as a column or as a value such as 9{si}")
    (column,) = found
    unit = mapping.units.get(field, "")
    if not unit and not column.unit:
        unit = channels.unit_behind_numbers(table, column)
    if not unit and not column.unit:
        notices.append(
            f"{table.name}: {column.heading!r} states no unit, and is read in {si}; else give --unit"
        )
        unit = si
    values = channels.read_channel(table, column, unit, field)
    return np.where(np.abs(values) < 1e9, values, np.nan)


def _power(
    table: Table, mapped: Callable[[str], list[Column]], mapping: ColumnMap, notices: list[str]
) -> tuple[np.ndarray, bool]:
    """Return the power, and whether the file logs it. One that is given for each step is filled in later."""
    given = [field for field in ("power", *electrical.UNITS) if mapped(field) or field in mapping.values]
    if sum(["power" in given, bool(set(given) - {"power"}), bool(mapping.powers)]) > 1:
        raise WickbenchError(
            f"{table.name}: give the power in one way: as a column, as values or by the voltage"
        )
    is_logged = any(map(mapped, given))
    if mapping.powers:
        return np.zeros(len(table)), False
    if not given or given == ["power"]:
        return _reading(table, "power", mapped("power"), mapping, notices), is_logged
    known = {field: _reading(table, field, mapped(field), mapping, notices) for field in given}
    return electrical.power(table.name, known), is_logged


def proposed(table: Table, mapping: ColumnMap) -> dict[int, str]:
    """Return each column's field. Only the clock is taken by its name: channels' names mislead too often."""
    by_heading = columns.proposed(table, "log", mapping)
    clocks = [position for position, field in by_heading.items() if field == "time"]
    fields = {}
    if clocks:
        fields[clocks[0]] = "time"
    elif table.headings[0] == LABVIEW_CLOCK or (len(table) and re.search(_CLOCK, table.body.row(0)[0])):
        fields[0] = "time"
    return fields | {table.find(heading): field for heading, field in mapping.columns.items()}


def read(table: Table, mapping: ColumnMap) -> Trace:
    """Return the trace in the order of time."""
    columns.check_fields(mapping, "log")
    fields = proposed(table, mapping)
    notices: list[str] = []

    def mapped(field: str) -> list[Column]:
        return [columns.column(table, position, "log") for position in fields if fields[position] == field]

    if not (mapped("evaporator") and mapped("condenser")):
        raise WickbenchError(
            f"{table.name}: to read it as a log, name its --evaporator and --condenser columns"
        )
    power, is_logged = _power(table, mapped, mapping, notices)
    trace = pd.DataFrame({"power_W": power})
    sensors = []
    for name in SECTIONS:
        section = channels.read_section(table, mapped(name), mapping.units.get("temperature", ""))
        causes = [f"{heading!r} is {cause}" for heading, cause in section.dropped.items()]
        if section.used:
            trace[f"{name}_K"] = sum(section.used.values()) / len(section.used)
        elif name != "vapor":
            raise WickbenchError(f"{table.name}: no {name} channel is left; {'; '.join(causes)}")
        for column in mapped(name):
            if column.heading in section.used:
                position = columns.sensor_position(table, column, mapping)
                sensors.append(Sensor(column.heading, name, position, section.used[column.heading]))
        notices += section.notices
        notices += [f"{table.name}: dropped a channel; {cause}" for cause in causes]
    is_whole = trace.notna().all(axis=1).to_numpy()
    if not is_whole.any():
        raise WickbenchError(f"{table.name}: no row has a power and every temperature")
    if not is_whole.all():
        place = table.place(int(is_whole.argmin()))
        notices.append(f"{place}: passed over {(~is_whole).sum()} row(s) with a missing reading")
    trace = trace[is_whole]
    if clocks := mapped("time"):
        time, in_seconds = _time(table, clocks[0], mapping.units.get("time", ""))
        if in_seconds:
            trace = trace.assign(time_s=time[is_whole])
        ticks = np.diff(time[is_whole])
        if (ticks < 0).sum() > (ticks > 0).sum():
            notices.append(f"{table.name}: the newest row stands first, so the order is reversed")
            trace = trace[::-1]
    by_sample = trace.set_axis(pd.RangeIndex(1, len(trace) + 1, name="sample"))
    return Trace(by_sample, sensors, trace.index.to_numpy(), is_logged, notices)


def thinned(table: Table, mapping: ColumnMap) -> pd.DataFrame:
    """Return every column of numbers but the clock, as it is written, with few enough samples to draw."""
    stride = 1 + len(table) // DRAWN_SAMPLES
    few = replace(table, body=table.body.select(slice(None, None, stride)))
    clocks = [position for position, field in proposed(table, mapping).items() if field == "time"]
    found = {}
    for position, heading in enumerate(table.headings):
        if heading and position not in clocks:
            with suppress(WickbenchError):  # an unclear number is refused once its column is chosen
                found[heading] = few.numbers(position)[0]
    samples = pd.RangeIndex(1, len(table) + 1, stride, name="sample")
    return pd.DataFrame(found, samples).dropna(axis=1, how="all")
