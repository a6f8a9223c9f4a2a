"""Reading a logger's channels in SI, and dropping those that are open or dead."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wickbench.ingest import electrical
from wickbench.ingest.tables import numbers
from wickbench.ingest.tables.columns import Column, contrary_unit, wrong_unit
from wickbench.ingest.tables.table import Table
from wickbench.support import units
from wickbench.support.errors import WickbenchError

HOTTEST_K = 3000.0
OPEN_SHARE = 0.05  # of impossible readings, from which a channel is dropped
ALIVE_K = 1.0
SLUGGISH_SHARE = 0.1
SPIKE_K = 50.0
FIRST_CELLS = 20
SI_UNITS = {"temperature": "K", "power": "W", **electrical.UNITS}


class Section(NamedTuple):
    """The temperature channels of one section of a pipe, by heading."""

    used: dict[str, np.ndarray]
    dropped: dict[str, str]  # the cause
    notices: list[str]


def _conversion(table: Table, column: Column, stated: set[str], given: str, field: str) -> units.Conversion:
    """Return the one conversion on which the file's units and the user's agree."""
    place = f"{table.name}, column {column.heading!r}"
    si = SI_UNITS[field]
    if given and not units.conversion(given, si):
        raise WickbenchError(f"{place}: {wrong_unit(given, si, field)}")
    if given:  # it goes before what we cannot read, which may be a sensor's place
        stated = {unit for unit in stated if units.conversion(unit, si) or _is_other_unit(unit)}
    named = sorted({*stated, given} - {""})
    conversions = {units.conversion(unit, si) for unit in named}
    if len(conversions) > 1 and given:
        raise WickbenchError(f"{table.name}: {contrary_unit(column, sorted(stated), given)}")
    if len(conversions) > 1:
        raise WickbenchError(f"{place}: its unit is unclear: {' and '.join(map(repr, named))}")
    conversion = next(iter(conversions), None)
    if conversion is None and named:
        raise WickbenchError(f"{place}: {wrong_unit(named[0], si, field)}")
    if conversion is None:
        raise WickbenchError(f'{place}: no temperature unit is stated; give --unit "temperature=UNIT"')
    return conversion


def _is_other_unit(unit: str) -> bool:
    return units.is_electrical(unit) or unit in ("A", "W", "kW", "mW", "Pa", "kPa", "bar", "s")


def unit_behind_numbers(table: Table, column: Column) -> str:
    """Return the unit that the column's first reading carries, as in "21.3 C", or nothing."""
    first_cells = table.body.select(slice(FIRST_CELLS)).column(column.position)
    values, suffixes = numbers.parse(first_cells, table.marks, table.place)
    found = [] if suffixes is None else suffixes.filter(np.isfinite(values)).to_pylist()
    return next((unit for unit in found if units.conversion(unit, "K") or _is_other_unit(unit)), "")


def read_channel(table: Table, column: Column, given_unit: str, field: str) -> np.ndarray:
    """Return a channel's readings in SI, NaN where there is none."""
    si = SI_UNITS[field]
    values, suffixes = table.numbers(column.position)
    stated = {column.unit} - {""}
    if suffixes is not None:
        distinct = suffixes.filter(np.isfinite(values)).unique().to_pylist()
        stated |= {suffix for suffix in distinct if units.conversion(suffix, si) or _is_other_unit(suffix)}
        is_reading = np.asarray(pc.is_in(suffixes, pa.array(["", *stated], pa.large_string())))
        values[~is_reading] = np.nan  # such as "12 OPEN"
    conversion = _conversion(table, column, stated, given_unit, field)
    if si == "K" and not np.nan_to_num(values).any():  # an input without a sensor
        values[:] = np.nan
    with np.errstate(over="ignore"):
        return np.asarray(values * conversion.factor + conversion.offset)


def _without_spikes(kelvin: np.ndarray) -> np.ndarray:
    """A logger's error codes, such as 999.9, may pass for temperatures."""
    kelvin = np.where((kelvin > 0) & (kelvin <= HOTTEST_K), kelvin, np.nan)
    if (np.abs(np.diff(kelvin)) > SPIKE_K).any():
        usual = pd.Series(kelvin).rolling(11, min_periods=1, center=True).median().to_numpy()
        kelvin[np.abs(kelvin - usual) > SPIKE_K] = np.nan
    return kelvin


def read_section(table: Table, columns: list[Column], given_unit: str) -> Section:
    section = Section({}, {}, [])
    for column in columns:
        kelvin = _without_spikes(read_channel(table, column, given_unit, "temperature"))
        missing_share = np.isnan(kelvin).mean()
        if missing_share > OPEN_SHARE:
            cause = f"open: {missing_share:.0%} of its readings are missing or impossible"
            section.dropped[column.heading] = cause
        else:
            section.used[column.heading] = kelvin
    spans = {heading: np.nanmax(kelvin) - np.nanmin(kelvin) for heading, kelvin in section.used.items()}
    widest = max(spans.values(), default=0)
    for heading, span in spans.items():
        if widest <= ALIVE_K or span >= SLUGGISH_SHARE * widest:
            continue
        moves = f"it moves by {span:.2g} K, and a neighbour by {widest:.2g} K"
        if span < ALIVE_K:
            section.dropped[heading] = f"dead: {moves}"
            del section.used[heading]
        else:
            section.notices.append(f"{table.name}: {heading!r} is kept, but may be loose: {moves}")
    return section
