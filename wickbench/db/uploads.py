"""Uploads with their original files, what curators decide, and the log of it."""

import zlib
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, delete, exists, func, insert, select, update

from wickbench.db.schema import (
    acts,
    datasets,
    flags,
    mappings,
    originals,
    overruled_flags,
    pipe_runs,
    sources,
    uploads,
)
from wickbench.support.errors import WickbenchError

LARGEST_ID = 2**31 - 1


def log(connection: Connection, who: str, act: str, subject: str, reason: str) -> None:
    row = {"who": who, "act": act, "subject": subject, "reason": reason}
    connection.execute(insert(acts).values(at=datetime.now(UTC), **row))


def records(connection: Connection, table: Table) -> list[dict[str, Any]]:
    return [dict(row) for row in connection.execute(select(table).order_by(*table.primary_key)).mappings()]


def _has_id(column: ColumnElement[int], number: int) -> ColumnElement[bool]:
    return column == (int(number) if 0 < number <= LARGEST_ID else 0)


def add(connection: Connection, who: str, name: str, mapping: dict[str, Any]) -> int:
    row = {"name": name, "state": "pending", "submitted_by": who, "points": 0, "mapping": mapping}
    added = insert(uploads).values(submitted_at=datetime.now(UTC), **row).returning(uploads.c.id)
    return int(connection.execute(added).scalar_one())


def change(connection: Connection, upload: int, **columns: Any) -> None:
    connection.execute(update(uploads).where(uploads.c.id == upload).values(**columns))


def get(connection: Connection, upload: int, state: str | None = None) -> Any:
    """The upload, which must be in this state."""
    if (row := connection.execute(select(uploads).where(_has_id(uploads.c.id, upload))).first()) is None:
        raise WickbenchError(f"there is no upload {upload}")
    if state not in (None, row.state):
        raise WickbenchError(f"upload {upload} is {row.state}, not {state}")
    return row


def keep_files(connection: Connection, upload: int, files: Iterable[tuple[str, bytes]]) -> None:
    for name, content in files:
        packed = zlib.compress(content, 0 if content.startswith(b"\x1f\x8b") else 1)
        connection.execute(insert(originals), {"upload_id": upload, "name": name, "content": packed})


def files(connection: Connection, upload: int) -> list[tuple[str, bytes]]:
    rows = (
        select(originals).where(originals.c.upload_id == get(connection, upload).id).order_by(originals.c.id)
    )
    return [(row.name, zlib.decompress(row.content)) for row in connection.execute(rows)]


def set_retracted(connection: Connection, subject: int | str, retracted: bool) -> None:
    """Of an upload, by its number, or of everything from one source."""
    chosen: tuple[ColumnElement[bool], ...]
    if isinstance(subject, str):
        cited = select(sources.c.id).where(func.lower(sources.c.key) == func.lower(subject))
        chosen = datasets.c.source_id.in_(cited), func.lower(pipe_runs.c.source) == func.lower(subject)
    else:
        get(connection, subject, "accepted" if retracted else "retracted")
        change(connection, subject, state="retracted" if retracted else "accepted")
        chosen = datasets.c.upload_id == subject, pipe_runs.c.upload_id == subject
    changed = sum(
        connection.execute(
            update(table).where(rows, table.c.retracted != retracted).values(retracted=retracted)
        ).rowcount
        for table, rows in zip((datasets, pipe_runs), chosen, strict=True)
    )
    if isinstance(subject, str) and not changed:
        raise WickbenchError(
            f"no {'published' if retracted else 'retracted'} data has the source {subject!r}"
        )


def has_retractions(connection: Connection) -> bool:
    return any(
        connection.scalar(select(exists().where(table.c.retracted))) for table in (datasets, pipe_runs)
    )


def overrule_point(connection: Connection, point: int, undo: bool) -> None:
    """The flags that the point has now. One that another rule raises later still counts."""
    if undo:
        changed = connection.execute(
            delete(overruled_flags).where(_has_id(overruled_flags.c.point_id, point))
        ).rowcount
    else:
        raised = connection.execute(
            select(flags.c.point_id, flags.c.rule).where(_has_id(flags.c.point_id, point))
        )
        if changed := len(rows := [dict(row) for row in raised.mappings()]):
            connection.execute(insert(overruled_flags), rows)
    if not changed:
        raise WickbenchError(f"point {point} has no {'overruled ' * undo}flag")


def overrule_run(connection: Connection, run: int, undo: bool) -> None:
    chosen = _has_id(pipe_runs.c.id, run), pipe_runs.c.flags.is_not(None), pipe_runs.c.overruled == undo
    if not connection.execute(update(pipe_runs).where(*chosen).values(overruled=not undo)).rowcount:
        raise WickbenchError(f"run {run} has no {'overruled ' * undo}flag")


def save_mapping(connection: Connection, name: str, definition: dict[str, Any]) -> None:
    connection.execute(delete(mappings).where(mappings.c.name == name))
    connection.execute(insert(mappings).values(name=name, definition=definition))
