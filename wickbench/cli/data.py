"""Commands that bring data in and list it."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from wickbench import Database, ImportReport
from wickbench.cli.output import EvidenceOption, Format, FormatOption, PropertyOption, show

app = typer.Typer()
sync = typer.Typer(help="Download a public data set and import it.")
app.add_typer(sync, name="sync")


def _report(report: ImportReport, format: Format, verb: str = "added") -> None:
    for message in report.malformed:
        print("malformed:", message, file=sys.stderr)
    counts = {
        "files read": report.files,
        "files malformed": len(report.malformed),
        f"points {verb}": report.points_added,
    }
    counts |= {f"values left out: {reason}": count for reason, count in report.left_out.items()}
    show([{"count": count, "what": what} for what, count in counts.items()], format, "count what")


@app.command("import")
def import_files(
    context: typer.Context,
    paths: list[Path],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Report, and store nothing.")] = False,
    format: FormatOption = Format.table,
) -> None:
    """Import ThermoML (files, folders, .tgz), devices (.toml) and steady points (.csv)."""
    _report(
        Database(context.obj).import_files(*paths, dry_run=dry_run), format, "to add" if dry_run else "added"
    )


@sync.command()
def thermoml(
    context: typer.Context,
    url: str | None = None,
    sha256: str | None = None,
    format: FormatOption = Format.table,
) -> None:
    """Download NIST's ThermoML Archive (189 MB), check its hash and import it."""
    _report(Database(context.obj).sync_thermoml(url, sha256), format)


@app.command()
def data(
    context: typer.Context,
    fluid: str | None = None,
    property: PropertyOption = None,
    source: Annotated[str | None, typer.Option(help="A DOI, or a source's name.")] = None,
    evidence: EvidenceOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List stored points with their source and flags."""
    points = Database(context.obj).data(fluid, property, source=source, evidence=evidence)
    show(points.to_dict("records"), format, "fluid property temperature_K value unit evidence source flags")


@app.command()
def constants(context: typer.Context, fluid: str, format: FormatOption = Format.table) -> None:
    """List a fluid's class and constants, with their origin."""
    rows = Database(context.obj).constants(fluid)
    show(rows.to_dict("records"), format, "fluid fluid_class family name value origin estimated")
