"""Finding and storing devices and runs, and refusing what could not be evaluated later."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import Connection, Engine

from wickbench.db import fluids, pipes
from wickbench.db.connection import transaction
from wickbench.fluids import given_constants, names, smiles
from wickbench.fluids.identity import by_text
from wickbench.heatpipes.device import Device
from wickbench.heatpipes.route import Attitude
from wickbench.ingest.contents import Contents
from wickbench.ingest.devices import device_files, wall_sensors
from wickbench.ingest.files import File
from wickbench.support.errors import WickbenchError, require_choice

FROZEN_MARGIN_K = 10.0


def definition(engine: Engine | Connection, name: str | Path | File) -> dict[str, Any]:
    """Return the definition of the stored device with this name, or else the one in this file."""
    if isinstance(name, File):
        return device_files.read(name)
    with transaction(engine) as connection:
        stored = pipes.definitions(connection)
    if name not in stored and (Path(name).suffix.lower() == ".toml" or os.path.isfile(name)):
        return device_files.read(File.of(name))
    require_choice("device", str(name), stored)
    return stored[str(name)]


def _check_fluid(connection: Connection, name: str) -> None:
    if names.is_constants(name):
        given_constants.read(name)
    elif names.is_smiles(name):
        smiles.read(name)
    elif fluids.find(connection, name) is None and by_text(name) is None:
        raise fluids.unknown_fluid_error(connection, name)


def _check_bend(run: pipes.Run, device: Device | None) -> None:
    if not run.setting["bend_deg"] or not device:
        return
    bend = np.radians(run.setting["bend_deg"])
    attitude = Attitude(np.zeros(1), bend, bend_radius=run.setting["bend_radius_m"] or np.nan)
    place = f"{run.origin}, run {run.setting['run']}"
    if device.route:
        raise WickbenchError(f"{place}: {device.name} has its bends in its route, so leave bend_deg empty")
    if not bend * attitude.radius_of_bend(device) <= device.length:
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
    if coldest is None or not definition or "fluid" not in definition:
        return run
    fluid_id = fluids.find(connection, str(definition["fluid"]))
    if fluid_id is None:
        return run
    melting = fluids.load(connection, [fluid_id])[fluid_id].constants.melting_temperature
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


def store(connection: Connection, contents: Contents, upload: int) -> tuple[int, int, list[str]]:
    """Store devices and runs. Return the numbers of devices and of points added, and notices."""
    if not (contents.devices or contents.runs):
        return 0, 0, []
    for device in contents.devices:
        try:
            _check_fluid(connection, str(device["fluid"]))
        except WickbenchError as error:
            raise WickbenchError(f"device {device['name']}: {error}") from None
    devices_added = pipes.add_devices(connection, contents.devices)
    undescribed = sorted(contents.samples - set(pipes.definitions(connection)))
    devices_added += pipes.add_devices(connection, [{"name": name} for name in undescribed])
    notices = [
        f"{name} is a new device; import its device file to set the models beside it" for name in undescribed
    ]
    stored = pipes.definitions(connection)
    complete = device_files.complete(stored)
    runs = []
    for run in contents.runs:
        name = run.setting["device"]
        require_choice(f"device in {run.origin} (import its TOML file):", name, stored)
        _check_bend(run, complete.get(name))
        runs.append(
            _flagged_if_frozen(connection, wall_sensors.placed(run, complete.get(name)), stored.get(name))
        )
    points_added = pipes.add_runs(connection, runs, upload)
    check_calibrations(connection)
    return devices_added, points_added, notices + _notices(pipes.points(connection), upload)
