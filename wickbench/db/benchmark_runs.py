"""Stored benchmark runs."""

import hashlib
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, func, insert, select

from wickbench.db.schema import acts, benchmark_runs, datasets, overruled_flags, points


def stamp(time: datetime) -> str:
    """Write a time in UTC. SQLite gives UTC without its zone, and PostgreSQL the server's zone."""
    if time.tzinfo:
        time = time.astimezone(UTC)
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def data_hash(connection: Connection) -> str:
    """Changes whenever a dataset comes or goes, or a flag is overruled. A fingerprint hashes the points."""
    fingerprints = sorted(connection.scalars(select(datasets.c.fingerprint).where(~datasets.c.retracted)))
    overruled = sorted(f"{point}:{rule}" for point, rule in connection.execute(select(overruled_flags)))
    return hashlib.sha256("".join(fingerprints + overruled).encode()).hexdigest()


def store(connection: Connection, **columns: Any) -> None:
    made = {"created_at": datetime.now(UTC), "data_hash": data_hash(connection)}
    connection.execute(insert(benchmark_runs), made | columns)


def latest(connection: Connection, *columns: str) -> dict[str, Any]:
    query = select(*(benchmark_runs.c[name] for name in columns))
    newest = query.order_by(benchmark_runs.c.id.desc()).limit(1)
    return dict(connection.execute(newest).mappings().one())


def summaries(connection: Connection) -> list[dict[str, Any]]:
    columns = benchmark_runs.c
    query = select(columns.id, columns.created_at, columns.data_hash, columns.versions).order_by(columns.id)
    records = []
    for number, created_at, own_hash, versions in connection.execute(query):
        listed = ", ".join(f"{package} {version}" for package, version in versions.items())
        records.append(
            {"run": number, "created_at": stamp(created_at), "data_hash": own_hash, "versions": listed}
        )
    return records


def numbered(connection: Connection, number: int) -> dict[str, Any]:
    columns = (benchmark_runs.c[name] for name in ("data_hash", "settings", "versions", "recommendations"))
    return dict(connection.execute(select(*columns).where(benchmark_runs.c.id == number)).mappings().one())


def edition(connection: Connection) -> str:
    last_act = connection.scalar(select(acts.c.at).order_by(acts.c.id.desc()).limit(1))
    return f"{latest(connection, 'created_at')['created_at']} {last_act}"


def points_by_evidence(connection: Connection) -> dict[str, int]:
    published = select(points.c.evidence, func.count()).join(datasets).where(~datasets.c.retracted)
    counts = connection.execute(published.group_by(points.c.evidence))
    return {kind: count for kind, count in counts}  # noqa: C416
