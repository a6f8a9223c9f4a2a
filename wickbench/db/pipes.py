"""Storing and reading devices and their runs."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd
from sqlalchemy import Connection, Double, case, delete, insert, select, update

from wickbench.db.schema import devices, pipe_runs, pipe_tests, rigs, steady_points
from wickbench.support.errors import WickbenchError

# A point is the same whatever these are, as releases that did not keep them stored it without.
_DETAILS = ("labelled", "sensors")


class Run(NamedTuple):
    setting: dict[str, Any]  # the columns of pipe_runs, with the device and the rig by name
    points: list[dict[str, Any]]
    origin: str  # the source, unless the setting names one


def definitions(connection: Connection) -> dict[str, dict[str, Any]]:
    return {row.name: row.definition for row in connection.execute(select(devices).order_by(devices.c.id))}


def add_devices(connection: Connection, new: Iterable[dict[str, Any]]) -> int:
    """Store the devices that are new, and return their number."""
    added = 0
    for definition in new:
        name = str(definition["name"])
        stored = definitions(connection).get(name)
        if stored is None:
            connection.execute(insert(devices), {"name": name, "definition": definition})
            added += 1
        elif stored == {"name": name}:  # a lab's sheet named it, and nothing described it
            connection.execute(update(devices).where(devices.c.name == name).values(definition=definition))
            added += 1
        elif stored != definition:  # its runs were made on the stored one
            raise WickbenchError(f"another device named {name!r} is stored; give this one a name of its own")
    return added


def _points_like(connection: Connection, run: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the published points of runs with this setting, as when a table has grown since its import."""
    alike = (pipe_runs.c[name] == value for name, value in run.items() if name != "fingerprint")
    columns = (column for column in steady_points.c if not column.name.endswith(("id", *_DETAILS)))
    query = select(*columns).join(pipe_runs).where(~pipe_runs.c.retracted, *alike)
    return [dict(row) for row in connection.execute(query).mappings()]


def _readings(point: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in point.items() if name not in _DETAILS}


def _fingerprint(run: Run) -> str:
    content = json.dumps([run.setting, list(map(_readings, run.points))], sort_keys=True)
    return hashlib.sha256(content.encode()).hexdigest()


def add_runs(connection: Connection, runs: Iterable[Run], upload: int | None = None) -> int:
    """Store runs, and return the number of points added. A run or a point that is stored adds none."""
    device_ids = {row.name: row.id for row in connection.execute(select(devices))}
    rig_ids = {row.name: row.id for row in connection.execute(select(rigs))}
    fingerprints = set(connection.scalars(select(pipe_runs.c.fingerprint)))
    added = 0
    for run in runs:
        fingerprint = _fingerprint(run)
        if fingerprint in fingerprints:
            continue
        fingerprints.add(fingerprint)
        row = dict(run.setting)
        device = row.pop("device", None)
        rig = row.pop("rig", None)
        if rig and rig not in rig_ids:
            rig_ids[rig] = connection.scalar(insert(rigs).values(name=rig).returning(rigs.c.id))
        row |= {"device_id": device_ids.get(device), "rig_id": rig_ids.get(rig), "fingerprint": fingerprint}
        row["source"] = row.get("source") or run.origin
        stored_points = _points_like(connection, row)
        new_points = [point for point in run.points if _readings(point) not in stored_points]
        if run.points and not new_points:
            continue
        row["upload_id"] = upload
        run_id = connection.scalar(insert(pipe_runs).values(row).returning(pipe_runs.c.id))
        for point in new_points:
            connection.execute(insert(steady_points), point | {"run_id": run_id})
        added += len(new_points)
    return added


def points(connection: Connection) -> pd.DataFrame:
    """Return a row for each published point, and one for each run that has none."""
    columns: list[Any] = [devices.c.name.label("device"), rigs.c.name.label("rig")]
    for column in (*pipe_runs.c, *steady_points.c):
        if column is pipe_runs.c.flags:
            columns.append(case((~pipe_runs.c.overruled, column)).label("flags"))
        elif not column.name.endswith(("id", "fingerprint", "retracted", "overruled")):
            columns.append(column)
    columns += [pipe_runs.c.id.label("run_id"), pipe_runs.c.upload_id.label("upload")]
    result = connection.execute(
        select(*columns)
        .select_from(pipe_runs.outerjoin(devices).outerjoin(rigs).outerjoin(steady_points))
        .where(~pipe_runs.c.retracted)
        .order_by(pipe_runs.c.id, steady_points.c.id)
    )
    frame = pd.DataFrame(result.fetchall(), columns=list(result.keys()))
    numbers = [column.name for column in columns if isinstance(column.type, Double)]
    frame["labelled"] = frame.labelled.eq(True) | frame.upload.isna()  # the theses state their outcomes
    return frame.astype(dict.fromkeys([*numbers, "upload"], float))


def data_hash(connection: Connection) -> str:
    """Return a hash that changes whenever a device or a run comes or goes, or a flag is overruled."""
    runs = select(pipe_runs.c.fingerprint, pipe_runs.c.overruled).where(~pipe_runs.c.retracted)
    content = [definitions(connection), sorted(map(tuple, connection.execute(runs)))]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def stored_tests(connection: Connection) -> dict[str, tuple[str, bytes]]:
    """Return each device's tests of the models, with the hash of what they were made from."""
    rows = connection.execute(select(pipe_tests).order_by(pipe_tests.c.device))
    return {row.device: (row.data_hash, row.content) for row in rows}


def replace_tests(
    connection: Connection, device: str, made_from: str = "", content: bytes | None = None
) -> None:
    connection.execute(delete(pipe_tests).where(pipe_tests.c.device == device))
    if content:
        connection.execute(insert(pipe_tests).values(device=device, data_hash=made_from, content=content))
