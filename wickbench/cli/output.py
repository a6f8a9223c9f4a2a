"""The options that commands share, and printing records as a table, CSV or JSON."""

import sys
from collections.abc import Iterable
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wickbench.cli import tables
from wickbench.display.labels import printable
from wickbench.questions.records import as_csv, as_json, plain
from wickbench.support.glossary import ALL, BANDS, CLASSES, EVIDENCE, PROPERTIES, TIERS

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


def tell(messages: Iterable[str], prefix: str = "notice") -> None:
    """Print on standard error, which leaves standard output to the results."""
    for message in messages:
        print(f"{prefix}: {printable(message)}", file=sys.stderr)


def show_all(rows: "pd.DataFrame", format: Format, if_empty: str = "Nothing matches.") -> None:
    show(rows.to_dict("records"), format, " ".join(rows), if_empty)


def show(
    records: list[dict[str, Any]], format: Format, table_columns: str, if_empty: str = "Nothing matches."
) -> None:
    """Print every field as CSV or JSON, or the columns named in `table_columns` as a table."""
    columns = table_columns.split()
    if format is Format.json:
        print(as_json(records))
    elif format is Format.csv:
        print(as_csv(records, columns), end="")
    elif records:
        print("\n".join(tables.lines(plain(records), columns)))
    else:
        print(if_empty)
