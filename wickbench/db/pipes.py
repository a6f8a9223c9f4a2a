"""Storing and reading devices and their runs."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd
from sqlalchemy import Connection, Double, case, insert, select

from wickbench.db.schema import devices, pipe_runs, rigs, steady_points
from wickbench.support.errors import WickbenchError, require_choice


class Run(NamedTuple):
    setting: dict[str, Any]  # the columns of pipe_runs, with the device and the rig by name
    points: list[dict[str, Any]]
    origin: str  # the source, unless the setting names one


def definitions(connection: Connection) -> dict[str, dict[str, Any]]:
    return {row.name: row.definition for row in connection.execute(select(devices).order_by(devices.c.id))}


def add_devices(connection: Connection, new: Iterable[dict[str, Any]]) -> int:
    added = 0
    for definition in new:
        name = str(definition["name"])
        if (stored := definitions(connection).get(name)) is None:
            connection.execute(insert(devices), {"name": name, "definition": definition})
            added += 1
        elif stored != definition:  # its runs were made on the stored one
            raise WickbenchError(f"another device named {name!r} is stored; give this one a name of its own")
    return added


def _points_like(connection: Connection, run: dict[str, Any]) -> list[dict[str, Any]]:
    """The published points of runs with this setting, as when a table has grown since it was imported."""
    alike = (pipe_runs.c[name] == value for name, value in run.items() if name != "fingerprint")
    columns = (column for column in steady_points.c if not column.name.endswith("id"))
    query = select(*columns).join(pipe_runs).where(~pipe_runs.c.retracted, *alike)
    return [dict(row) for row in connection.execute(query).mappings()]


def add_runs(connection: Connection, runs: Iterable[Run], upload: int | None = None) -> int:
    """Returns the number of points added. A run or a point that is already stored adds none."""
    device_ids = {row.name: row.id for row in connection.execute(select(devices))}
    rig_ids = {row.name: row.id for row in connection.execute(select(rigs))}
    stored, added = set(connection.scalars(select(pipe_runs.c.fingerprint))), 0
    for run in runs:
        fingerprint = hashlib.sha256(
            json.dumps([run.setting, run.points], sort_keys=True).encode()
        ).hexdigest()
        if fingerprint in stored:
            continue
        stored.add(fingerprint)
        row = dict(run.setting)
        device, rig = row.pop("device", None), row.pop("rig", None)
        require_choice(f"device in {run.origin} (import its TOML file):", device, device_ids)
        if rig and rig not in rig_ids:
            rig_ids[rig] = connection.scalar(insert(rigs).values(name=rig).returning(rigs.c.id))
        row |= {"device_id": device_ids.get(device), "rig_id": rig_ids.get(rig), "fingerprint": fingerprint}
        row["source"] = row.get("source") or run.origin
        known = _points_like(connection, row)
        if not (new := [point for point in run.points if point not in known]) and run.points:
            continue
        row["upload_id"] = upload
        run_id = connection.scalar(insert(pipe_runs).values(row).returning(pipe_runs.c.id))
        for point in new:
            connection.execute(insert(steady_points), point | {"run_id": run_id})
        added += len(new)
    return added


def points(connection: Connection) -> pd.DataFrame:
    """A row for each published point, and one for each run that has none."""
    hidden = ("id", "fingerprint", "retracted", "overruled")
    columns: list[Any] = [c for c in (*pipe_runs.c, *steady_points.c) if not c.name.endswith(hidden)]
    standing_flags = case((~pipe_runs.c.overruled, pipe_runs.c.flags)).label("flags")
    columns = [standing_flags if column is pipe_runs.c.flags else column for column in columns]
    columns += [pipe_runs.c.id.label("run_id"), pipe_runs.c.upload_id.label("upload")]
    result = connection.execute(
        select(devices.c.name.label("device"), rigs.c.name.label("rig"), *columns)
        .select_from(pipe_runs.outerjoin(devices).outerjoin(rigs).outerjoin(steady_points))
        .where(~pipe_runs.c.retracted)
        .order_by(pipe_runs.c.id, steady_points.c.id)
    )
    frame = pd.DataFrame(result.fetchall(), columns=list(result.keys()))
    return frame.astype({c.name: float for c in columns if isinstance(c.type, Double) or c.name == "upload"})
