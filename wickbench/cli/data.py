"""Commands that list the data, export it and back it up."""

from pathlib import Path
from typing import Annotated

import typer

from wickbench import Database, WickbenchError
from wickbench.cli.output import EvidenceOption, Format, FormatOption, PropertyOption, show, tell
from wickbench.support import saving

app = typer.Typer()

SourceOption = Annotated[str | None, typer.Option(help="A DOI, or a source's name.")]


@app.command()
def data(
    context: typer.Context,
    fluid: str | None = None,
    property: PropertyOption = None,
    source: SourceOption = None,
    evidence: EvidenceOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List stored points with their source and flags."""
    points = Database(context.obj).data(fluid, property, source=source, evidence=evidence)
    show(
        points.to_dict("records"),
        format,
        "point_id fluid property temperature_K value unit evidence source flags",
    )


@app.command()
def constants(context: typer.Context, fluid: str, format: FormatOption = Format.table) -> None:
    """List a fluid's class and constants, with their origin."""
    rows = Database(context.obj).constants(fluid)
    show(rows.to_dict("records"), format, "fluid fluid_class family name value unit origin estimated")


@app.command()
def export(
    context: typer.Context,
    path: Annotated[Path, typer.Argument(help="Ends in .csv, .xlsx or .parquet.")],
    fluid: str | None = None,
    property: PropertyOption = None,
    source: SourceOption = None,
    evidence: EvidenceOption = None,
    runs: Annotated[bool, typer.Option("--runs", help="Heat pipe runs instead.")] = False,
    device: str | None = None,
    replace: Annotated[bool, typer.Option("--replace", help="Even if the file exists.")] = False,
) -> None:
    """Write a selection of points or runs to a file, with their citations."""
    if path.exists() and not replace:
        raise WickbenchError(f"{path} exists; choose another name, or pass --replace")
    if not (runs or device):
        rows = Database(context.obj).data(fluid, property, source=source, evidence=evidence)
    elif fluid or property or source or evidence:
        raise WickbenchError("--runs goes with --device only")
    else:
        rows = Database(context.obj).heat_pipes().runs(device)
    saving.save(path, saving.table_bytes(rows, path.suffix.lower()))
    tell([f"{len(rows)} rows to {path}"], "wrote")


@app.command()
def backup(context: typer.Context, path: Path) -> None:
    """Copy the whole database to a new SQLite file."""
    Database(context.obj).backup(path)


@app.command()
def restore(
    context: typer.Context,
    path: Path,
    replace: Annotated[bool, typer.Option("--replace", help="Even if the database holds data.")] = False,
) -> None:
    """Fill the database from a backup."""
    if kept := Database.restore(path, context.obj, replace=replace):
        tell([f"the data that was replaced is in {kept}"])
