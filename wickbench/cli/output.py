"""The options that commands share, and printing records as a table, CSV or JSON."""

import csv
import json
import re
import sys
from collections.abc import Iterable
from enum import StrEnum
from math import isfinite
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wickbench import Database, WickbenchError
from wickbench.cli import tables
from wickbench.display.labels import printable
from wickbench.display.numbers import plain
from wickbench.support import units
from wickbench.support.glossary import ALL, BANDS, CLASSES, EVIDENCE, PROPERTIES, TIERS
from wickbench.support.saving import csv_cell

if TYPE_CHECKING:
    import pandas as pd


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="csv and json have every field.")]
PropertyOption = Annotated[str | None, typer.Option(help=", ".join(PROPERTIES))]
ClassOption = Annotated[str | None, typer.Option("--class", help=", ".join((*CLASSES, ALL)))]
BandOption = Annotated[str | None, typer.Option(help="Of reduced temperature: " + ", ".join(BANDS))]
InputsOption = Annotated[str | None, typer.Option(help=", ".join(TIERS))]
TEMPERATURES = typer.Option(
    "--temperature", "-T", help="As in 60degC or 20degC,60degC; or a range, as in 20degC:80degC:10K."
)
TemperaturesOption = Annotated[list[str], TEMPERATURES]
PRESSURES = typer.Option(
    "--pressure", "-P", help="The absolute saturation pressure in place of -T, as in 20kPa."
)
PublishedOption = Annotated[bool, typer.Option("--published", help="Leave Wickbench's own methods out.")]
ConstantsOption = Annotated[
    list[str] | None, typer.Option("--constant", help="Your own fluid's, as in critical_pressure=30bar.")
]
EvidenceOption = Annotated[str | None, typer.Option(help=", ".join(EVIDENCE))]


def _plain(value: Any) -> Any:
    """JSON has no NaN, so a number that is not finite becomes None."""
    if isinstance(value, float) and not isfinite(value):
        return None
    return value


def tell(messages: Iterable[str], prefix: str = "notice") -> None:
    """Print on standard error, which leaves standard output to the results."""
    for message in messages:
        print(f"{prefix}: {printable(message)}", file=sys.stderr)


def states(
    database: Database, fluid: str, temperatures: list[str] | None, pressures: list[str] | None
) -> list[dict[str, float]]:
    """Return a record with the `temperature_K` for each value of -T or of -P."""
    if bool(temperatures) == bool(pressures):
        raise WickbenchError("give either a temperature, as in -T 60degC, or a pressure, as in -P 20kPa")
    if temperatures:
        return [{"temperature_K": kelvin} for kelvin in units.kelvins(temperatures)]
    texts = [part for text in pressures or () for part in re.split(r"(?<!\d),", text)]
    found = database.saturation_records(fluid, [units.quantity(text, "Pa", "the pressure") for text in texts])
    doubt = max(state["temperature_high_K"] - state["temperature_low_K"] for state in found) / 2
    tell([f"the intervals leave out that the temperature itself is uncertain by {plain(doubt, 2)} K"])
    return found


def show_all(rows: "pd.DataFrame", format: Format, if_empty: str = "Nothing matches.") -> None:
    show(rows.to_dict("records"), format, " ".join(rows), if_empty)


def show(
    records: list[dict[str, Any]], format: Format, table_columns: str, if_empty: str = "Nothing matches."
) -> None:
    """Print every field as CSV or JSON, or the columns named in `table_columns` as a table."""
    records = [dict(zip(record, map(_plain, record.values()), strict=True)) for record in records]
    columns = table_columns.split()
    if format is Format.json:
        print(json.dumps(records))
    elif format is Format.csv:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(records[0] if records else columns)
        writer.writerows(map(csv_cell, record.values()) for record in records)
    elif records:
        print("\n".join(tables.lines(records, columns)))
    else:
        print(if_empty)
