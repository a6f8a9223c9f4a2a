"""Opening a database, and transactions on it."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from platformdirs import user_data_path
from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, event, exc, make_url

from wickbench.support.errors import WickbenchError

LOCK_WAIT_SECONDS = 900
_WRITE_LOCK = int.from_bytes(b"wick")
_NOT_FINITE = "$float"


def data_folder() -> Path:
    return user_data_path("wickbench", appauthor=False)


def _strict_json(value: Any) -> str:
    """PostgreSQL refuses the NaN that Python writes."""
    wrapped = json.loads(json.dumps(value), parse_constant=lambda word: {_NOT_FINITE: word})
    return json.dumps(wrapped)


def _from_strict_json(text: str | bytes) -> Any:
    def number(item: dict[str, Any]) -> Any:
        return float(item[_NOT_FINITE]) if item.keys() == {_NOT_FINITE} else item

    return json.loads(text, object_hook=number)


def _url(target: str) -> URL:
    if "://" not in target:
        path = Path(target).expanduser().resolve()
        path.parent.mkdir(parents=True, exist_ok=True)
        return URL.create("sqlite", database=str(path))
    url = make_url(target)
    if url.drivername in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    return url


def open_engine(location: str | Path | None) -> Engine:
    location = location or os.environ.get("WICKBENCH_DB") or data_folder() / "wickbench.sqlite"
    try:
        url = _url(str(location))
        if url.get_backend_name() != "sqlite":
            # Without a pool, no connection goes stale or is shared with a forked process.
            return create_engine(
                url, poolclass=NullPool, json_serializer=_strict_json, json_deserializer=_from_strict_json
            )
        engine = create_engine(url)
    except ImportError as error:
        raise WickbenchError(f"{error}; for PostgreSQL, install Wickbench with its postgres extra") from None
    except (exc.ArgumentError, ValueError):  # the message might quote a password
        raise WickbenchError("cannot open the database: its URL is not understood") from None
    except OSError as error:
        raise WickbenchError(f"cannot open the database: {error}") from None
    event.listen(engine, "connect", _configure_sqlite)
    return engine


def open_read_only(path: Path) -> Engine:
    engine = create_engine(URL.create("sqlite", database=path.as_uri(), query={"mode": "ro", "uri": "true"}))
    event.listen(engine, "connect", _configure_sqlite)
    return engine


def sqlite_path(engine: Engine) -> Path | None:
    name = engine.url.database or ""
    if engine.url.query.get("uri") and name.startswith("file:"):
        from urllib.request import url2pathname

        name = url2pathname(urlsplit(name).path)
    if engine.dialect.name == "sqlite" and Path(name).is_file():
        return Path(name)
    return None


def _configure_sqlite(connection: Any, _record: Any) -> None:
    connection.isolation_level = None  # the driver's own transactions leave out schema changes
    connection.execute(f"PRAGMA busy_timeout = {LOCK_WAIT_SECONDS * 1000}")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA cache_spill = OFF")  # or a long import would lock the readers out


@contextmanager
def transaction(engine: Engine | Connection, *, write: bool = False) -> Iterator[Connection]:
    """All or nothing, with the database's failures as the product's own error. Writers take turns.

    Given a connection, it joins the transaction that is open on it.
    """
    if isinstance(engine, Connection):
        yield engine
        return
    try:
        with engine.begin() as connection:
            if engine.dialect.name == "sqlite":
                connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
            elif engine.dialect.name == "postgresql" and write:
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")
            elif engine.dialect.name == "postgresql":
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield connection
    except exc.DBAPIError as error:
        cause = (str(error.orig).splitlines() or ["it failed"])[0]
        raise WickbenchError(f"database {engine.url.database}: {cause}") from None
