"""Opening a database and bringing its schema up to date."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from platformdirs import user_data_path
from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, inspect, text

from wickbench.db.schema import REVISION
from wickbench.errors import WickbenchError

LOCK_WAIT_SECONDS = 300


def data_folder() -> Path:
    return user_data_path("wickbench", appauthor=False)


def open_engine(location: str | Path | None) -> Engine:
    target = str(location or os.environ.get("WICKBENCH_DB") or data_folder() / "wickbench.sqlite")
    try:
        if "://" in target:
            engine = create_engine(target)
        else:
            path = Path(target).expanduser().resolve()
            path.parent.mkdir(parents=True, exist_ok=True)
            engine = create_engine(URL.create("sqlite", database=str(path)))
    except (exc.ArgumentError, ImportError, OSError) as error:
        raise WickbenchError(f"cannot open the database: {error}") from error
    if engine.dialect.name == "sqlite":
        event.listen(engine, "connect", _configure_sqlite)
    return engine


def _configure_sqlite(connection: Any, _record: Any) -> None:
    connection.isolation_level = None  # the driver's own transactions leave out schema changes
    connection.execute(f"PRAGMA busy_timeout = {LOCK_WAIT_SECONDS * 1000}")
    connection.execute("PRAGMA foreign_keys = ON")


@contextmanager
def transaction(engine: Engine, *, write: bool = False) -> Iterator[Connection]:
    """All or nothing, with the database's failures as the product's own error."""
    try:
        with engine.begin() as connection:
            if engine.dialect.name == "sqlite":
                connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
            yield connection
    except exc.DBAPIError as error:
        raise WickbenchError(f"database {engine.url.database}: {str(error.orig).splitlines()[0]}") from error


def is_current(connection: Connection) -> bool:
    tables = inspect(connection).get_table_names()
    if "alembic_version" in tables:
        return bool(connection.scalar(text("SELECT version_num FROM alembic_version")) == REVISION)
    if tables:
        raise WickbenchError(f"{connection.engine.url.database} holds another program's tables")
    return False


def migrate(connection: Connection) -> None:
    from alembic import command, config, util  # slow to import and seldom needed

    settings = config.Config(attributes={"connection": connection})
    settings.set_main_option("script_location", "wickbench:migrations")
    try:
        command.upgrade(settings, "head")
    except util.CommandError as error:
        raise WickbenchError("the database was written by a newer Wickbench; upgrade the package") from error
