"""Bringing a database's schema up to date."""

import shutil
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import Connection, Engine, inspect, text

from wickbench.db.connection import sqlite_path, transaction
from wickbench.db.schema import REVISION
from wickbench.support.errors import WickbenchError
from wickbench.support.saving import replacing


def revision(connection: Connection) -> str | None:
    """Return the schema's number, or None for an empty database. One that we cannot work with is refused."""
    tables = inspect(connection).get_table_names()
    if not tables:
        return None
    found = None
    if "alembic_version" in tables:
        found = connection.scalar(text("SELECT * FROM alembic_version"))
    if not found:
        raise WickbenchError(f"{connection.engine.url.database} holds another program's tables")
    if not found.isdigit() or found > REVISION:
        raise WickbenchError("the database was written by a newer Wickbench; upgrade the package")
    return str(found)


def is_writable(engine: Engine) -> bool:
    """Try a write and take it back, since a file's mode tells nothing of its folder, its mount or a role."""
    try:
        with transaction(engine, write=True) as connection:
            connection.execute(text("DELETE FROM alembic_version"))
            connection.rollback()
    except WickbenchError:
        return False
    return True


def safety_copy_path(path: Path, occasion: str) -> Path:
    return path.with_name(f"{path.name}.{occasion}-{datetime.now(UTC):%Y%m%dT%H%M%S%f}.bak")


def _keep_copy(path: Path, found: str) -> None:
    import sqlite3

    # Through SQLite, since closing the file in any other way would drop this process's lock on it.
    with replacing(safety_copy_path(path, f"before-{REVISION}-from-{found}")) as copy:
        source = sqlite3.connect(path)
        try:
            source.execute("VACUUM INTO ?", [str(copy)])
        except sqlite3.Error as error:
            raise WickbenchError(f"cannot copy {path} before upgrading it: {error}") from None
        finally:
            source.close()
        shutil.copymode(path, copy)


def migrate(connection: Connection) -> None:
    """Call it first in a write transaction. A SQLite file is copied before it changes."""
    found = revision(connection)
    if found == REVISION:
        return
    from alembic import command, config  # slow to import and seldom needed

    path = sqlite_path(connection.engine)
    if found and path:
        _keep_copy(path, found)
    settings = config.Config(attributes={"connection": connection})
    settings.set_main_option("script_location", "wickbench:migrations")
    command.upgrade(settings, "head")
