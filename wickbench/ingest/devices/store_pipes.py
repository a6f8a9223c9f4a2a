"""Finding and storing devices and runs, and refusing what could not be evaluated later."""

import os
from math import radians
from pathlib import Path
from typing import Any

import pandas as pd
from sqlalchemy import Connection, Engine

from wickbench.db import fluids, pipes
from wickbench.db.connection import transaction
from wickbench.fluids.identity import by_text
from wickbench.ingest.devices import device_files
from wickbench.ingest.files import File
from wickbench.support.errors import WickbenchError, require_choice

FROZEN_MARGIN_K = 10.0


def definition(engine: Engine, name: str | Path) -> dict[str, Any]:
    """Return the definition of the stored device with this name, or else the one in this file."""
    with transaction(engine) as connection:
        stored = pipes.definitions(connection)
    if name not in stored and (Path(name).suffix.lower() == ".toml" or os.path.isfile(name)):
        return device_files.read(File.of(name))
    require_choice("device", str(name), stored)
    return stored[str(name)]


def _check_bend(run: pipes.Run, definition: dict[str, object] | None) -> None:
    if not run.setting["bend_deg"] or not definition:
        return
    device = device_files.build(definition)
    radius = run.setting["bend_radius_m"] or device.bend_radius
    if not radians(run.setting["bend_deg"]) * radius <= device.length:
        place = f"{run.origin}, run {run.setting['run']}"
        raise WickbenchError(f"{place}: the bend needs a bend_radius_m that fits the pipe")


def check_calibrations(connection: Connection) -> None:
    points = pipes.points(connection)
    for rig, temperatures in points[points.outcome == "loss"].groupby("rig").evaporator_K:
        if temperatures.nunique() < 2:
            raise WickbenchError(f"rig {rig}: a loss calibration needs two different evaporator temperatures")


def _flagged_if_frozen(
    connection: Connection, run: pipes.Run, definition: dict[str, Any] | None
) -> pipes.Run:
    """No pipe holds a load with its evaporator frozen, so the temperature's unit is likely wrong."""
    held = [point["evaporator_K"] for point in run.points if point["outcome"] == "held"]
    coldest = min(filter(None, held), default=None)
    if coldest is None or not definition:
        return run
    fluid_id = fluids.find(connection, str(definition["fluid"]))
    if fluid_id is None:
        return run
    melting = fluids.load(connection, fluid_id)[fluid_id].constants.melting_temperature
    if not coldest < melting - FROZEN_MARGIN_K:
        return run
    flags = f"an evaporator at {coldest:.4g} K is below the fluid's melting point: check the unit"
    if run.setting["flags"]:
        flags = f"{run.setting['flags']}; {flags}"
    return run._replace(setting=run.setting | {"flags": flags})


def _notices(points: pd.DataFrame, upload: int) -> list[str]:
    """Name the upload's flagged runs, and the earlier uploads that it may be meant to replace."""
    own = points[points.upload == upload].drop_duplicates("run_id")
    notices = [f"run {run.run} is flagged: {run.flags}" for run in own.dropna(subset="flags").itertuples()]
    earlier = points[points.upload < upload].merge(own[["run", "device", "source"]].drop_duplicates())
    for number in earlier.upload.unique():
        notices.append(
            f"upload {number:.0f} has points of the same run and source; retract it if these replace them"
        )
    return notices


def store(
    connection: Connection, definitions: list[dict[str, Any]], runs: list[pipes.Run], upload: int
) -> tuple[int, int, list[str]]:
    """Store devices and runs. Return the numbers of devices and of points added, and notices."""
    for device in definitions:
        fluid = str(device["fluid"])
        if fluids.find(connection, fluid) is None and by_text(fluid) is None:
            raise WickbenchError(f"device {device['name']}: unknown fluid {fluid!r}")
    devices_added = pipes.add_devices(connection, definitions)
    stored = pipes.definitions(connection)
    for run in runs:
        _check_bend(run, stored.get(run.setting["device"]))
    runs = [_flagged_if_frozen(connection, run, stored.get(run.setting["device"])) for run in runs]
    points_added = pipes.add_runs(connection, runs, upload)
    check_calibrations(connection)
    return devices_added, points_added, _notices(pipes.points(connection), upload)
