"""Finding and storing devices and runs, and refusing what could not be evaluated later."""

import os
from math import radians
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Engine

from wickbench.db import fluids, pipes
from wickbench.db.connection import transaction
from wickbench.fluids.identity import by_text
from wickbench.ingest.devices import device_files
from wickbench.ingest.files import File
from wickbench.support.errors import WickbenchError, require_choice

FROZEN_MARGIN_K = 10.0


def definition(engine: Engine, name: str | Path) -> dict[str, Any]:
    """Of the stored device with this name, or else in this file."""
    with transaction(engine) as connection:
        stored = pipes.definitions(connection)
    if name not in stored and (Path(name).suffix.lower() == ".toml" or os.path.isfile(name)):
        return device_files.read(File.of(name))
    require_choice("device", str(name), stored)
    return stored[str(name)]


def _check_bend(run: pipes.Run, definition: dict[str, object] | None) -> None:
    if run.setting["bend_deg"] and definition:
        device = device_files.build(definition)
        radius = run.setting["bend_radius_m"] or device.bend_radius
        if not radians(run.setting["bend_deg"]) * radius <= device.length:
            raise WickbenchError(
                f"{run.origin}, run {run.setting['run']}: the bend needs a bend_radius_m that fits the pipe"
            )


def check_calibrations(connection: Connection) -> None:
    points = pipes.points(connection)
    for rig, temperatures in points[points.outcome == "loss"].groupby("rig").evaporator_K:
        if temperatures.nunique() < 2:
            raise WickbenchError(f"rig {rig}: a loss calibration needs two different evaporator temperatures")


def _flagged_if_frozen(
    connection: Connection, run: pipes.Run, definition: dict[str, Any] | None
) -> pipes.Run:
    """No pipe holds a load with its evaporator frozen, so the temperature's unit is likely wrong."""
    held = [
        point["evaporator_K"] for point in run.points if point["outcome"] == "held" and point["evaporator_K"]
    ]
    if not (held and definition) or (key := fluids.find(connection, str(definition["fluid"]))) is None:
        return run
    if not min(held) < fluids.load(connection, key)[key].constants.melting_temperature - FROZEN_MARGIN_K:
        return run
    flag = f"an evaporator at {min(held):.4g} K is below the fluid's melting point: check the unit"
    return run._replace(
        setting=run.setting | {"flags": "; ".join(filter(None, (run.setting["flags"], flag)))}
    )


def store(
    connection: Connection, definitions: list[dict[str, Any]], runs: list[pipes.Run], upload: int
) -> tuple[int, int, list[str]]:
    """Returns the numbers of devices and of points added, and notices."""
    for device in definitions:
        if fluids.find(connection, name := str(device["fluid"])) is None and by_text(name) is None:
            raise WickbenchError(f"device {device['name']}: unknown fluid {name!r}")
    new_devices, stored = pipes.add_devices(connection, definitions), pipes.definitions(connection)
    for run in runs:
        _check_bend(run, stored.get(run.setting["device"]))
    runs = [_flagged_if_frozen(connection, run, stored.get(run.setting["device"])) for run in runs]
    added = pipes.add_runs(connection, runs, upload)
    check_calibrations(connection)
    points = pipes.points(connection)
    own = points[points.upload == upload].drop_duplicates("run_id")
    notices = [f"run {run.run} is flagged: {run.flags}" for run in own.dropna(subset="flags").itertuples()]
    earlier = points[points.upload < upload].merge(own[["run", "device", "source"]].drop_duplicates())
    notices += [
        f"upload {number:.0f} has points of the same run and source; retract it if these replace them"
        for number in earlier.upload.unique()
    ]
    return new_devices, added, notices
