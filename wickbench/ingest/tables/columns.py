"""A table's columns as fields, in SI."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.tables import numbers
from wickbench.ingest.tables.reader import Table
from wickbench.ingest.tables.vocabulary import FIELDS, SECTIONS, recognise, split_unit
from wickbench.support import units
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import IGNORE, PROPERTIES

MISSING = ("", "-", "--", "\u2013", "\u2014", "n/a", "#n/a", "na", "nan", "null", "none")
# A longer table without outcomes is a time series, whose every sample would become a point.
MAX_ROWS_WITHOUT_OUTCOME = 200


class Column(NamedTuple):
    position: int
    heading: str
    unit: str


def column(table: Table, position: int, kind: str) -> Column:
    heading = table.headings[position]
    stated = (recognise(heading, kind) or split_unit(heading))[1]
    if (below := table.units[position]) and stated and units.spelling(below) != units.spelling(stated):
        raise WickbenchError(f"{table.name}: {heading!r} has another unit below it, {below!r}")
    return Column(position, heading, stated or below)


def proposed(table: Table, kind: str, mapping: ColumnMap) -> dict[int, str]:
    """The field of each column: as mapped, or else as its heading says."""
    mapped = {table.find(heading): field for heading, field in mapping.columns.items()}
    usual = {
        position: found[0]
        for position, heading in enumerate(table.headings)
        if (found := recognise(heading, kind)) and found[0] not in mapped.values()
    }
    return {position: field for position, field in (usual | mapped).items() if field != IGNORE}


def kind_of(table: Table, mapping: ColumnMap) -> str:
    if mapping.kind:
        return mapping.kind

    def fields(kind: str) -> set[str]:
        return {*proposed(table, kind, mapping).values(), *mapping.values}

    if "temperature" in fields("properties") and fields("properties") & {"value", *PROPERTIES}:
        return "properties"
    steady, is_series = fields("steady"), "time" in fields("log") or len(table) > MAX_ROWS_WITHOUT_OUTCOME
    if "outcome" in steady or (not is_series and {"power", "evaporator", "conductance"} & steady):
        return "steady"
    return "log" if is_series or not fields("properties") else "properties"


def check_fields(mapping: ColumnMap, kind: str) -> None:
    for field in (*mapping.columns.values(), *mapping.values, *mapping.units):
        require_choice("field", field, dict.fromkeys((*FIELDS[kind], "temperature", IGNORE)))


class Fields:
    """The fields of a table. Each has one column, or one value for every row; a section may have several."""

    def __init__(self, table: Table, kind: str, mapping: ColumnMap) -> None:
        check_fields(mapping, kind)
        table.check_widths()
        self.table, self.kind, self.mapping = table, kind, mapping
        self.columns: dict[str, Column] = {}
        self._sensors: dict[str, list[Column]] = {}
        fields = proposed(table, kind, mapping)
        for position, field in fields.items():
            if field in self.columns and field not in SECTIONS:
                both = f"{self.columns[field].heading!r} and {table.headings[position]!r}"
                raise WickbenchError(f"{table.name}: {both} both give {field}; map one of them to ignore")
            self.columns[field] = column(table, position, kind)
            self._sensors.setdefault(field, []).append(self.columns[field])
        used = {*fields, *map(table.find, mapping.columns)}
        remarks = {
            "columns not read": [name for at, name in enumerate(table.headings) if name and at not in used],
            "averaged": [own.heading for several in self._sensors.values() if several[1:] for own in several],
            "the file's own values go before those set": [
                name for name in mapping.values if name in self.columns
            ],
        }
        table.notices += [
            f"{table.name}: {what}: {', '.join(names)}" for what, names in remarks.items() if names
        ]

    def __contains__(self, field: str) -> bool:
        return field in self.columns or field in self.mapping.values

    def name(self, field: str) -> str:
        return self.columns[field].heading if field in self.columns else field

    def require(self, *fields: str) -> None:
        if missing := [field for field in fields if field not in self]:
            raise WickbenchError(
                f"{self.table.name}: no column gives {missing[0]}; map one, or set its value"
            )

    def refuse(self, wrong: np.ndarray, cause: str, field: str | None = None) -> None:
        """Name the first row that is wrong, with its cell of this field."""
        if wrong.any():
            row = int(wrong.argmax())
            cell = f"{self.name(field)} is {self.text(field)[row]!r}; " if field else ""
            raise WickbenchError(f"{self.table.place(row)}: {cell}{cause}")

    def text(self, field: str) -> np.ndarray:
        """An empty cell takes the mapping's value."""
        default = str(self.mapping.values.get(field, "")).strip()
        if field not in self.columns:
            return np.full(len(self.table), default, dtype=object)
        cells = self.table.body.column(self.columns[field].position).to_numpy(zero_copy_only=False)
        return np.where(cells == "", default, cells)

    def readings(self, field: str, *, lenient: bool = False) -> tuple[np.ndarray, np.ndarray]:
        """The numbers as written and the unit of each, which is empty where none is stated."""
        cells = self.text(field)
        marks = self.table.marks if field in self.columns else numbers.Marks(".", "")
        values, behind = numbers.parse(pa.array(cells, pa.large_string()), marks, self.table.place)
        if not lenient and (unread := np.isnan(values)).any():
            unread[unread] = [cell.lower() not in MISSING for cell in cells[unread]]
            self.refuse(unread, "that is no number", field)
        stated = self.columns[field].unit if field in self.columns else ""
        own: Any = (
            np.full(len(cells), "", object) if behind is None else behind.to_numpy(zero_copy_only=False)
        )
        return values, np.where(own == "", stated or self.default_unit(field), own)

    def default_unit(self, field: str) -> str:
        si = FIELDS[self.kind][field].unit
        general = self.mapping.units.get("temperature", "") if si == "K" else "deg" if si == "deg" else ""
        return self.mapping.units.get(field, general)

    def quantity(self, field: str, low: float, high: float, *, lenient: bool = False) -> np.ndarray:
        """In SI, and NaN where it is missing. Of several sensors, the mean of those that have a reading."""
        readings = []
        for sensor in self._sensors.get(field, []):
            self.columns[field] = sensor
            readings.append(self._in_si(field, low, high, lenient))
        if not readings:
            return self._in_si(field, low, high, lenient)
        return np.asarray(np.ma.masked_invalid(readings).mean(axis=0).filled(np.nan))

    def _in_si(self, field: str, low: float, high: float, lenient: bool) -> np.ndarray:
        values, stated = self.readings(field, lenient=lenient)
        si = str(FIELDS[self.kind][field].unit)
        for unit in set(stated[np.isfinite(values)]):
            rows = (stated == unit) & np.isfinite(values)
            if not (scale := units.conversion(unit, si)):
                if lenient and unit:
                    values[rows] = np.nan
                    continue
                self.refuse(rows, wrong_unit(unit, si), field)
            else:
                values[rows] = values[rows] * scale[0] + scale[1] * (not field.endswith("uncertainty"))
        self.refuse((values < low) | (values > high), f"it must be from {low:g} to {high:g} {si}", field)
        return values


def row_values(rows: pd.DataFrame) -> Iterator[dict[Any, Any]]:
    """With None for whatever is empty or missing."""
    for record in rows.to_dict("records"):
        yield {name: None if value == "" or pd.isna(value) else value for name, value in record.items()}


def wrong_unit(unit: str, si: str) -> str:
    if unit:
        return f"the unit {unit!r} is unclear, or is not one like {si}"
    return f"no unit is stated; add one like [{si}] to the heading, or give it in the mapping"
