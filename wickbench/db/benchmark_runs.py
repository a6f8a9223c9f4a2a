"""Stored benchmark runs."""

import hashlib
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, func, insert, select

from wickbench.db import schema
from wickbench.db.schema import IS_PUBLISHED, acts, benchmark_runs, datasets, overruled_flags, points


def stamp(time: datetime) -> str:
    """Write a time in UTC. SQLite gives UTC without its zone, and PostgreSQL the server's zone."""
    if time.tzinfo:
        time = time.astimezone(UTC)
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def data_hash(connection: Connection) -> str:
    """Changes whenever a dataset comes or goes, or a flag is overruled. A fingerprint hashes the points."""
    fingerprints = sorted(connection.scalars(select(datasets.c.fingerprint).where(IS_PUBLISHED)))
    overruled = sorted(f"{point}:{rule}" for point, rule in connection.execute(select(overruled_flags)))
    return hashlib.sha256("".join(fingerprints + overruled).encode()).hexdigest()


def store(connection: Connection, **columns: Any) -> None:
    made = {"created_at": datetime.now(UTC), "data_hash": data_hash(connection), "deviations": b""}
    connection.execute(insert(benchmark_runs), made | columns)


def training_run(run: Mapping[str, Any]) -> int:
    """Return the number of the run that trained this run's estimators, which may be its own."""
    return int((run["training"] or {}).get("run") or run["id"])


def latest(connection: Connection, *columns: str) -> dict[str, Any]:
    query = select(*(benchmark_runs.c[name] for name in columns))
    newest = query.order_by(benchmark_runs.c.id.desc()).limit(1)
    return dict(connection.execute(newest).mappings().one())


def summaries(connection: Connection) -> list[dict[str, Any]]:
    columns = benchmark_runs.c
    query = select(columns.id, columns.created_at, columns.data_hash, columns.versions, columns.training)
    records = []
    for run in connection.execute(query.order_by(columns.id)).mappings():
        records.append(
            {
                "run": run["id"],
                "created_at": stamp(run["created_at"]),
                "data_hash": run["data_hash"],
                "versions": ", ".join(f"{part} {version}" for part, version in run["versions"].items()),
                "training_run": training_run(dict(run)),
            }
        )
    return records


def numbered(connection: Connection, number: int) -> dict[str, Any]:
    columns = (benchmark_runs.c[name] for name in ("data_hash", "settings", "versions", "recommendations"))
    run = connection.execute(select(*columns).where(benchmark_runs.c.id == number)).mappings().one()
    return dict(run) | {"pipe_scores": pipe_scores(connection, number)}


def pipe_scores(connection: Connection, run: int | None = None) -> dict[str, Any]:
    """Return the heat pipe models' scores of this run, or of the latest. An early run has none."""
    table = schema.pipe_scores
    of_run = select(table.c.content).where(table.c.run_id == (run or latest(connection, "id")["id"]))
    return dict(connection.scalar(of_run.order_by(table.c.id.desc()).limit(1)) or {})


def keep_pipe_scores(connection: Connection, made_from: str) -> bool:
    """Give the latest run the last scores, if they were made from this hash. Tell whether they were."""
    table = schema.pipe_scores
    last = connection.execute(select(table).order_by(table.c.id.desc()).limit(1)).first()
    if last is None or last.data_hash != made_from:
        return False
    if last.run_id != latest(connection, "id")["id"]:
        store_pipe_scores(connection, made_from, last.content)
    return True


def store_pipe_scores(connection: Connection, runs_hash: str, content: dict[str, Any]) -> None:
    row = {"run_id": latest(connection, "id")["id"], "data_hash": runs_hash}
    connection.execute(insert(schema.pipe_scores), row | {"content": content})


def edition(connection: Connection) -> str:
    last_act = connection.scalar(select(acts.c.at).order_by(acts.c.id.desc()).limit(1))
    return f"{latest(connection, 'created_at')['created_at']} {last_act}"


def points_by_evidence(connection: Connection) -> dict[str, int]:
    published = select(points.c.evidence, func.count()).join(datasets).where(IS_PUBLISHED)
    counts = connection.execute(published.group_by(points.c.evidence))
    return {kind: count for kind, count in counts}  # noqa: C416
