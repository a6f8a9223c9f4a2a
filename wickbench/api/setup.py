"""Making a database ready: at first use, after an upgrade, and from a backup."""

import hashlib
import logging
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from platformdirs import user_cache_path
from sqlalchemy import Engine

from wickbench.api.users import User
from wickbench.benchmarks import rescoring
from wickbench.benchmarks.pipes import stored_scores
from wickbench.db import backups, provenance, versions
from wickbench.db.connection import open_engine, open_read_only, sqlite_path, transaction
from wickbench.db.schema import REVISION
from wickbench.ingest.builtin import filling
from wickbench.support.errors import WickbenchError
from wickbench.support.progress import stage
from wickbench.support.saving import replacing
from wickbench.support.workers import bulk_work


def set_up(engine: Engine) -> None:
    """Build, upgrade or renew the database in one transaction."""
    with bulk_work(), transaction(engine, write=True) as connection:
        is_current_schema = versions.revision(connection) == REVISION
        outdated = provenance.outdated(connection) if is_current_schema else list(provenance.installed())
        if not outdated:  # another process was quicker
            return
        with stage("Preparing the database"):
            versions.migrate(connection)
        provenance.record(connection)
        if outdated == [provenance.PIPE_MODELS]:
            stored_scores.rescore(connection)
            return
        rescoring.warm_up()
        filling.fill(connection)
        rescoring.rescore(connection)


def _upgraded_copy(path: Path) -> Engine:
    """Open an upgraded copy of a file that cannot be written. It is kept for the next time."""
    about = (str(path.resolve()), path.stat().st_size, path.stat().st_mtime_ns)
    name = hashlib.sha256(repr(about).encode()).hexdigest()[:16]
    copy = user_cache_path("wickbench", appauthor=False, ensure_exists=True) / f"{name}.sqlite"
    if not copy.exists():
        with replacing(copy) as draft:
            shutil.copyfile(path, draft)
    engine = open_engine(copy)
    set_up(engine)
    engine.dispose()
    for safety_copy in copy.parent.glob(f"{copy.name}.*.bak"):  # the original is its own
        safety_copy.unlink(missing_ok=True)
    return open_read_only(copy)


def in_place_of_read_only(engine: Engine) -> Engine:
    """Return the engine from which a database of an earlier schema is read, since it cannot be upgraded."""
    path = sqlite_path(engine)
    if path is None:
        raise WickbenchError("the database must be upgraded; open it once as a user who may write to it")
    logging.getLogger("wickbench").warning(
        "notice: the database is of an earlier release and read-only, so an upgraded copy answers"
    )
    return _upgraded_copy(path)


def restore(engine: Engine, backup: Path, replace: bool) -> Path | None:
    with TemporaryDirectory() as folder:
        try:  # a copy is upgraded, and the backup stays as it is
            saved = open_engine(shutil.copyfile(backup, Path(folder) / backup.name))
        except OSError as error:
            raise WickbenchError(f"{backup}: {error.strerror}") from None
        try:
            with transaction(saved) as source:
                if versions.revision(source) is None:
                    raise WickbenchError(f"{backup} is empty")
            set_up(saved)
            with transaction(saved) as source:
                return backups.restore(source, engine, User.local().name, backup.name, replace)
        except WickbenchError as error:
            raise WickbenchError(str(error).replace(str(saved.url.database), str(backup))) from None
        finally:
            saved.dispose()
