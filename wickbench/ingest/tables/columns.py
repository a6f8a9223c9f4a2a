"""Deciding what kind of table it is, and which field each column gives."""

from typing import NamedTuple

from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.tables.table import Table
from wickbench.ingest.tables.vocabulary import FIELDS, recognise, split_unit
from wickbench.support import units
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import IGNORE, PROPERTIES

# A longer table without outcomes is a time series, whose every sample would become a point.
MAX_ROWS_WITHOUT_OUTCOME = 200


class Column(NamedTuple):
    position: int
    heading: str
    unit: str


def column(table: Table, position: int, kind: str) -> Column:
    """Return the column at this position, with the unit in its heading or below it."""
    heading = table.headings[position]
    _, in_heading = recognise(heading, kind) or split_unit(heading)
    below = table.units[position]
    if below and in_heading and units.spelling(below) != units.spelling(in_heading):
        raise WickbenchError(f"{table.name}: {heading!r} has another unit below it, {below!r}")
    return Column(position, heading, in_heading or below)


def proposed(table: Table, kind: str, mapping: ColumnMap) -> dict[int, str]:
    """Return the field of each column by its position: as mapped, or else as its heading says."""
    mapped = {table.find(heading): field for heading, field in mapping.columns.items()}
    by_heading = {}
    for position, heading in enumerate(table.headings):
        recognised = recognise(heading, kind)
        if recognised and recognised.field not in mapped.values():
            by_heading[position] = recognised.field
    return {position: field for position, field in (by_heading | mapped).items() if field != IGNORE}


def kind_of(table: Table, mapping: ColumnMap) -> str:
    """Tell whether the table holds properties, steady points or a log."""
    if mapping.kind:
        return mapping.kind

    def fields(kind: str) -> set[str]:
        return {*proposed(table, kind, mapping).values(), *mapping.values}

    property_fields = fields("properties")
    if "temperature" in property_fields and property_fields & {"value", *PROPERTIES}:
        return "properties"
    steady_fields = fields("steady")
    if "outcome" in steady_fields:
        return "steady"
    if "time" in fields("log") or len(table) > MAX_ROWS_WITHOUT_OUTCOME:
        return "log"
    if steady_fields & {"power", "evaporator", "conductance"}:
        return "steady"
    return "properties" if property_fields else "log"


def check_fields(mapping: ColumnMap, kind: str) -> None:
    """Refuse a mapping that names a field which this kind of table does not have."""
    choices = dict.fromkeys((*FIELDS[kind], "temperature", IGNORE))
    for field in (*mapping.columns.values(), *mapping.values, *mapping.units):
        require_choice("field", field, choices)


def wrong_unit(unit: str, si: str) -> str:
    """Return the message for a unit that is missing or cannot be used."""
    if unit:
        return f"the unit {unit!r} is unclear, or is not one like {si}"
    return f"no unit is stated; add one like [{si}] to the heading, or give it in the mapping"
