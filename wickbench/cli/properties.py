"""Commands that score and apply the correlations."""

import runpy
from pathlib import Path
from typing import Annotated, Any

import typer

import wickbench
from wickbench import Database, WickbenchError
from wickbench.cli import tables
from wickbench.cli.output import (
    PRESSURES,
    TEMPERATURES,
    BandOption,
    ClassOption,
    EvidenceOption,
    Format,
    FormatOption,
    InputsOption,
    PropertyOption,
    PublishedOption,
    show,
    tell,
)
from wickbench.display.numbers import plain
from wickbench.questions import of_fluids

app = typer.Typer()


def _load(function: str) -> Any:
    path, _, name = function.rpartition(":")
    if not path:
        raise WickbenchError("--function takes FILE.py:NAME")
    try:
        found = runpy.run_path(path).get(name)
    except Exception as error:  # the user's own code
        raise WickbenchError(f"{path}: {type(error).__name__}: {error}") from None
    if not callable(found):
        raise WickbenchError(f"{path} has no function {name!r}")
    return found


@app.command()
def score(
    context: typer.Context,
    property: PropertyOption = None,
    fluid_class: ClassOption = None,
    family: str | None = None,
    band: BandOption = None,
    inputs: InputsOption = None,
    evidence: EvidenceOption = None,
    out_of_range: Annotated[
        bool, typer.Option("--out-of-range", help="Score beyond the stated ranges.")
    ] = False,
    published: PublishedOption = False,
    rescore: Annotated[bool, typer.Option("--rescore", help="Validate and score everything first.")] = False,
    function: Annotated[str | None, typer.Option(help="FILE.py:NAME, a correlation of your own.")] = None,
    limits: Annotated[bool, typer.Option("--limits", help="Score the heat pipe models instead.")] = False,
    by: Annotated[
        str | None, typer.Option(help="With --limits: device, wick, fluid_class, tilt or bend.")
    ] = None,
    format: FormatOption = Format.table,
) -> None:
    """Show every method's errors against the data."""
    database = Database(context.obj)
    if limits or by:
        if property or fluid_class or family or band or inputs or out_of_range or rescore or function:
            raise WickbenchError("--limits goes with --by and --evidence only")
        board = database.heat_pipes().scores(by=by, evidence=evidence or "measured")
        show(
            board.to_dict("records"), format, "group limit model devices held failed brackets aad_pct verdict"
        )
        return
    if rescore or database.status()["stale"]:
        database.rescore()
    if not function:
        scores = database.scores(
            property,
            fluid_class=fluid_class,
            family=family,
            band=band,
            inputs=inputs,
            evidence=evidence,
            in_range=not out_of_range,
            published=published,
        )
    elif property and not (family or band or inputs or out_of_range):
        scores = database.score_function(
            _load(function), property, fluid_class=fluid_class, evidence=evidence
        )
    else:
        raise WickbenchError("--function needs --property, and goes with --class and --evidence only")
    if format is Format.table:
        scores = scores[scores.standing != ""]  # the rest only repeat another method's values
    columns = "property fluid_class inputs method standing error_pct compared_fluids served_pct"
    show(scores.to_dict("records"), format, f"{columns} merit_error_pct q_max_error_pct")


def _explain(record: dict[str, Any]) -> None:
    """Tell what does not fit in a table's row."""
    if record["measurement_low"] > 0:
        shown = tables.in_usual_unit(record)
        span = f"{plain(shown['measurement_low'])} to {plain(shown['measurement_high'])}"
        tell([f"{span} {shown['unit']}"], "a new measurement")
    if record["sources"]:
        tell([record["sources"]], "sources")


@app.command()
def predict(
    context: typer.Context,
    fluid: Annotated[str | None, typer.Argument()] = None,
    property: Annotated[str | None, typer.Argument()] = None,
    temperature: Annotated[list[str] | None, TEMPERATURES] = None,
    pressure: Annotated[list[str] | None, PRESSURES] = None,
    batch: Annotated[Path | None, typer.Option(help="A CSV file of fluid, property, temperature_K.")] = None,
    method: Annotated[str | None, typer.Option(help="One of `wickbench methods`.")] = None,
    inputs: InputsOption = None,
    constant: Annotated[
        list[str] | None, typer.Option(help="Your own fluid's, as in critical_pressure=30bar.")
    ] = None,
    known: Annotated[str | None, typer.Option(help="One known value, as in 300K=0.5mPa*s.")] = None,
    format: FormatOption = Format.table,
) -> None:
    """Give a property's value from its evaluated curve, or by the method or tier that you name."""
    if batch and not (fluid or temperature or pressure or constant or known):
        records = Database(context.obj).predict_batch(batch, method=method, inputs=inputs).to_dict("records")
    elif fluid and property and (temperature or pressure) and not batch:
        records, notices = of_fluids.predict(
            Database(context.obj), fluid, property, temperature, pressure, method, inputs, constant, known
        )
        tell(notices)
    else:
        raise WickbenchError("give either FLUID PROPERTY -T TEMPERATURE (or -P PRESSURE), or --batch FILE")
    where = "pressure_Pa temperature_K" if pressure else "temperature_K"
    show(records, format, f"fluid property {where} value low high unit method note")
    if format is Format.table and not batch and len(records) == 1:
        _explain(records[0])


@app.command()
def methods(format: FormatOption = Format.table) -> None:
    """List the methods with their source, range and corrections."""
    show(
        wickbench.methods().to_dict("records"),
        format,
        "property method inputs reduced_low reduced_high source",
    )
