"""Bringing a database's schema up to date."""

import shutil
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import Connection, inspect, text

from wickbench.db.connection import sqlite_path
from wickbench.db.schema import REVISION
from wickbench.support.errors import WickbenchError
from wickbench.support.saving import replacing


def revision(connection: Connection) -> str | None:
    """None for an empty database. One that this release cannot work with is refused."""
    tables = inspect(connection).get_table_names()
    if "alembic_version" in tables and (found := connection.scalar(text("SELECT * FROM alembic_version"))):
        if not (found.isdigit() and found <= REVISION):
            raise WickbenchError("the database was written by a newer Wickbench; upgrade the package")
        return str(found)
    if tables:
        raise WickbenchError(f"{connection.engine.url.database} holds another program's tables")
    return None


def beside(path: Path, occasion: str) -> Path:
    """A name for a safety copy."""
    return path.with_name(f"{path.name}.{occasion}-{datetime.now(UTC):%Y%m%dT%H%M%S%f}.bak")


def _keep_copy(path: Path, found: str) -> None:
    import sqlite3

    # Through SQLite, since closing the file in any other way would drop this process's lock on it.
    with replacing(beside(path, f"before-{REVISION}-from-{found}")) as copy:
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
    from alembic import command, config  # slow to import and seldom needed

    found, path = revision(connection), sqlite_path(connection.engine)
    if found and found != REVISION and path:
        _keep_copy(path, found)
    settings = config.Config(attributes={"connection": connection})
    settings.set_main_option("script_location", "wickbench:migrations")
    command.upgrade(settings, "head")
