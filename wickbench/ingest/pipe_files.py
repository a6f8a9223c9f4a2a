"""Storing device files and tables of steady points, and refusing what could not be evaluated later."""

from math import radians
from pathlib import Path

from sqlalchemy import Connection

from wickbench.db import fluids, pipes
from wickbench.errors import WickbenchError
from wickbench.fluids.identity import by_text
from wickbench.ingest import devices, steady


def is_pipe_file(path: Path) -> bool:
    return path.suffix.lower() in (".toml", ".csv", ".tsv")


def _check_bend(run: pipes.Run, definition: dict[str, object] | None) -> None:
    if run.setting["bend_deg"] and definition:
        device = devices.build(definition)
        if (
            not radians(run.setting["bend_deg"]) * (run.setting["bend_radius_m"] or device.bend_radius)
            <= device.length
        ):
            raise WickbenchError(
                f"{run.origin}, run {run.setting['run']}: the bend needs a bend_radius_m that fits the pipe"
            )


def store(connection: Connection, paths: list[Path]) -> int:
    """Devices go first, whatever the order of the paths. Returns the number of points added."""
    added = 0
    for path in sorted(paths, key=lambda path: path.suffix.lower() != ".toml"):
        if path.suffix.lower() == ".toml":
            definition = devices.read(path)
            if fluids.find(connection, name := str(definition["fluid"])) is None and by_text(name) is None:
                raise WickbenchError(f"{path}: unknown fluid {name!r}")
            pipes.add_devices(connection, [definition])
            continue
        runs, stored = steady.read(path), pipes.definitions(connection)
        for run in runs:
            _check_bend(run, stored.get(run.setting["device"]))
        added += pipes.add_runs(connection, runs)
    points = pipes.points(connection)
    for rig, temperatures in points[points.outcome == "loss"].groupby("rig").evaporator_K:
        if temperatures.nunique() < 2:
            raise WickbenchError(f"rig {rig}: a loss calibration needs two different evaporator temperatures")
    return added
