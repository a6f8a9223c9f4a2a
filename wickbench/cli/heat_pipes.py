"""Commands for devices, their limits and their runs."""

from typing import Annotated

import typer

from wickbench import Database, WickbenchError
from wickbench.cli.output import Format, FormatOption, show, show_all
from wickbench.support import units

app = typer.Typer()

DeviceArgument = Annotated[str, typer.Argument(help="A stored name or a TOML file.")]
TemperatureOption = Annotated[str, typer.Option("--temperature", "-T", help="Of the vapor, as in 60degC.")]
TiltOption = Annotated[float, typer.Option(help="Degrees, positive with the evaporator below.")]
BendOption = Annotated[float, typer.Option(help="Degrees, at mid-length.")]
PlaneOption = Annotated[str, typer.Option(help="horizontal or vertical")]


@app.command()
def limits(
    context: typer.Context,
    device: DeviceArgument,
    temperature: TemperatureOption,
    tilt: TiltOption = 0,
    bend: BendOption = 0,
    bend_plane: PlaneOption = "horizontal",
    all_models: Annotated[bool, typer.Option("--all-models", help="Not only the recommended ones.")] = False,
    fluid: Annotated[str | None, typer.Option(help="In place of the device's own.")] = None,
    method: Annotated[list[str] | None, typer.Option(help="PROPERTY=METHOD; may be repeated.")] = None,
    format: FormatOption = Format.table,
) -> None:
    """Give a device's heat transport limits, and say which governs."""
    if any("=" not in pair for pair in method or ()):
        raise WickbenchError("--method takes PROPERTY=METHOD, as in surface_tension=brock_bird")
    pipes = Database(context.obj).heat_pipes()
    found = pipes.limits(
        device,
        units.kelvin(temperature),
        tilt=tilt,
        bend=bend,
        bend_plane=bend_plane,
        all_models=all_models,
        intervals=True,
        fluid=fluid,
        methods=dict(pair.split("=", 1) for pair in method or ()),
    )
    show(found.to_dict("records"), format, "limit model q_W low_W high_W governing note")
    if format is Format.table and found.inputs_note[0]:
        print(found.inputs_note[0])


@app.command()
def qmax(
    context: typer.Context,
    device: DeviceArgument,
    temperature: TemperatureOption,
    tilt: TiltOption = 0,
    bend: BendOption = 0,
    bend_plane: PlaneOption = "horizontal",
    budget: Annotated[bool, typer.Option("--budget", help="Each input's share instead.")] = False,
    format: FormatOption = Format.table,
) -> None:
    """Give Q_max with its interval, the safe load, and each limit's chance to govern."""
    pipes = Database(context.obj).heat_pipes()
    kelvin = units.kelvin(temperature)
    limits = pipes.limits(device, kelvin, tilt=tilt, bend=bend, bend_plane=bend_plane)
    if not limits.governing.any():
        raise WickbenchError(f"no capillary limit: {limits.note[limits.limit == 'capillary'].item()}")
    if budget:
        found = pipes.budget(device, kelvin, tilt=tilt, bend=bend, bend_plane=bend_plane)
    else:
        found = pipes.q_max(device, kelvin, tilt=tilt, bend=bend, bend_plane=bend_plane)
    show_all(found, format)


@app.command()
def resistance(
    context: typer.Context,
    device: DeviceArgument,
    temperature: TemperatureOption,
    power: Annotated[str, typer.Option(help="As in 20W.")],
    format: FormatOption = Format.table,
) -> None:
    """Give a device's thermal resistance and its wall temperatures."""
    pipes = Database(context.obj).heat_pipes()
    found = pipes.resistance(device, units.kelvin(temperature), units.quantity(power, "W", "the power"))
    show_all(found, format)


@app.command()
def runs(context: typer.Context, device: str | None = None, format: FormatOption = Format.table) -> None:
    """List the heat pipe runs, reduced."""
    columns = (
        "run_id device rig bend_deg tilt_deg power_W evaporator_K conductance_W_per_K copper_equivalence"
    )
    show(
        Database(context.obj).heat_pipes().runs(device).to_dict("records"),
        format,
        f"{columns} outcome evidence note flags",
    )


@app.command()
def devices(
    context: typer.Context,
    catalogue: Annotated[bool, typer.Option("--catalogue", help="Published flexible pipes instead.")] = False,
    format: FormatOption = Format.table,
) -> None:
    """List the stored devices."""
    pipes = Database(context.obj).heat_pipes()
    found = pipes.catalogue() if catalogue else pipes.devices()
    show_all(found, format)
