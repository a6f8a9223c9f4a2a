"""Uploads with their original files, what curators decide, and the log of it."""

import zlib
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, delete, exists, false, func, insert, select, update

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
    """PostgreSQL refuses to compare with a number beyond the column's range."""
    if not 0 < number <= LARGEST_ID:
        return false()
    return column == int(number)


def add(connection: Connection, who: str, name: str, mapping: dict[str, Any]) -> int:
    row = {"name": name, "state": "pending", "submitted_by": who, "points": 0, "mapping": mapping}
    added = insert(uploads).values(submitted_at=datetime.now(UTC), **row).returning(uploads.c.id)
    return int(connection.execute(added).scalar_one())


def change(connection: Connection, upload: int, **columns: Any) -> None:
    connection.execute(update(uploads).where(uploads.c.id == upload).values(**columns))


def get(connection: Connection, upload: int, state: str | None = None) -> Any:
    """Return the upload, which must be in this state."""
    row = connection.execute(select(uploads).where(_has_id(uploads.c.id, upload))).first()
    if row is None:
        raise WickbenchError(f"there is no upload {upload}")
    if state is not None and row.state != state:
        raise WickbenchError(f"upload {upload} is {row.state}, not {state}")
    return row


def keep_files(connection: Connection, upload: int, files: Iterable[tuple[str, bytes]]) -> None:
    for name, content in files:
        is_gzip = content.startswith(b"\x1f\x8b")
        packed = zlib.compress(content, level=0 if is_gzip else 1)
        connection.execute(insert(originals), {"upload_id": upload, "name": name, "content": packed})


def files(connection: Connection, upload: int) -> list[tuple[str, bytes]]:
    upload_id = get(connection, upload).id
    query = select(originals).where(originals.c.upload_id == upload_id).order_by(originals.c.id)
    return [(row.name, zlib.decompress(row.content)) for row in connection.execute(query)]


def _mark(connection: Connection, table: Table, rows: ColumnElement[bool], retracted: bool) -> int:
    """Set whether these rows are retracted, and return the number that changed."""
    statement = update(table).where(rows, table.c.retracted != retracted).values(retracted=retracted)
    return connection.execute(statement).rowcount


def set_upload_retracted(connection: Connection, upload: int, retracted: bool) -> None:
    get(connection, upload, "accepted" if retracted else "retracted")
    change(connection, upload, state="retracted" if retracted else "accepted")
    _mark(connection, datasets, datasets.c.upload_id == upload, retracted)
    _mark(connection, pipe_runs, pipe_runs.c.upload_id == upload, retracted)


def set_source_retracted(connection: Connection, source: str, retracted: bool) -> None:
    cited = select(sources.c.id).where(func.lower(sources.c.key) == func.lower(source))
    changed = _mark(connection, datasets, datasets.c.source_id.in_(cited), retracted)
    changed += _mark(connection, pipe_runs, func.lower(pipe_runs.c.source) == func.lower(source), retracted)
    if not changed:
        state = "published" if retracted else "retracted"
        raise WickbenchError(f"no {state} data has the source {source!r}")


def has_retractions(connection: Connection) -> bool:
    return any(
        connection.scalar(select(exists().where(table.c.retracted))) for table in (datasets, pipe_runs)
    )


def overrule_point(connection: Connection, point: int, undo: bool) -> None:
    """Overrule the flags that the point has now. One that another rule raises later still counts."""
    if undo:
        statement = delete(overruled_flags).where(_has_id(overruled_flags.c.point_id, point))
        if not connection.execute(statement).rowcount:
            raise WickbenchError(f"point {point} has no overruled flag")
        return
    query = select(flags.c.point_id, flags.c.rule).where(_has_id(flags.c.point_id, point))
    raised = [dict(row) for row in connection.execute(query).mappings()]
    if not raised:
        raise WickbenchError(f"point {point} has no flag")
    connection.execute(insert(overruled_flags), raised)


def overrule_run(connection: Connection, run: int, undo: bool) -> None:
    statement = update(pipe_runs).where(
        _has_id(pipe_runs.c.id, run), pipe_runs.c.flags.is_not(None), pipe_runs.c.overruled == undo
    )
    if not connection.execute(statement.values(overruled=not undo)).rowcount:
        missing = "overruled flag" if undo else "flag"
        raise WickbenchError(f"run {run} has no {missing}")


def save_mapping(connection: Connection, name: str, definition: dict[str, Any]) -> None:
    connection.execute(delete(mappings).where(mappings.c.name == name))
    connection.execute(insert(mappings).values(name=name, definition=definition))
