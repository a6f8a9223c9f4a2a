"""The database. Heavy modules load inside the methods that need them, so that a lookup starts fast."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Self

from wickbench.api.accuracy import Accuracy
from wickbench.api.equations import Equations
from wickbench.api.import_results import ImportReport
from wickbench.api.recommending import Recommending
from wickbench.api.records import Records
from wickbench.api.structures import Structures
from wickbench.api.users import User
from wickbench.db import provenance, schema, versions
from wickbench.db.connection import open_engine, transaction
from wickbench.ingest.files import File
from wickbench.ingest.mapping import ColumnMap
from wickbench.support.workers import bulk_work

if TYPE_CHECKING:
    from sqlalchemy import Engine

    from wickbench.api.curation import Curation
    from wickbench.api.heat_pipes import HeatPipes
    from wickbench.api.studies import Studies


def _made_current(engine: Engine) -> Engine:
    """Build, upgrade or renew the database where that is needed and possible. Return the engine to read."""
    with transaction(engine) as connection:
        revision = versions.revision(connection)
        outdated = provenance.outdated(connection) if revision == schema.REVISION else None
    if outdated == []:
        return engine
    is_read_only = revision is not None and not versions.is_writable(engine)
    if is_read_only and outdated:
        logging.getLogger("wickbench").warning(
            "notice: the database is read-only, so its results are still those of another version of: %s",
            ", ".join(outdated),
        )
        return engine
    from wickbench.api import setup

    if is_read_only:
        return setup.in_place_of_read_only(engine)
    setup.set_up(engine)
    return engine


class Database(Records, Recommending, Equations, Accuracy, Structures):
    """A Wickbench database. Values are in SI and per kilogram, and temperatures in kelvin.

    First use creates, fills and scores it, in one transaction. Its results are renewed likewise when the
    methods, the built-in data or a library that supplies data have changed. A read-only database answers all
    the same, with a notice in the log `wickbench`.

    Parameters
    ----------
    location : str or Path, optional
        A SQLite file or a SQLAlchemy URL. The default is the variable WICKBENCH_DB, or else a file in the
        user's data folder.

    Examples
    --------
    >>> database = wickbench.Database()
    """

    def __init__(self, location: str | Path | None = None) -> None:
        super().__init__(_made_current(open_engine(location)))

    def close(self) -> None:
        """Let go of the database's file, so that it can be moved. A `with` block does so at its end.

        A later question opens the file again.

        Examples
        --------
        >>> database.close()
        """
        self._engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def backup(self, path: str | Path) -> None:
        """Write everything to a new SQLite file, original uploads included.

        Parameters
        ----------
        path : str or Path
            The file to create. It must not exist.

        Examples
        --------
        >>> database.backup("backup.sqlite")
        """
        from wickbench.db import backups

        backups.back_up(self._engine, Path(path))

    @classmethod
    def restore(
        cls, backup: str | Path, location: str | Path | None = None, *, replace: bool = False
    ) -> Path | None:
        """Fill a database from a backup.

        Parameters
        ----------
        backup : str or Path
            A file that `backup` wrote, in this release or an earlier one.
        location : str or Path, optional
            A SQLite file or a SQLAlchemy URL. The default is the variable WICKBENCH_DB, or else a file in the
            user's data folder.
        replace : bool
            Go ahead even if the database holds data.

        Returns
        -------
        Path or None
            Where the data that was replaced is kept, if there was any.

        Examples
        --------
        >>> kept = wickbench.Database.restore("backup.sqlite", "restored.sqlite")
        """
        from wickbench.api.setup import restore

        return restore(open_engine(location), Path(backup), replace)

    def import_files(
        self, *paths: str | Path | File, dry_run: bool = False, mapping: ColumnMap | None = None
    ) -> ImportReport:
        """Import files, accept them at once and rescore: all or nothing.

        Parameters
        ----------
        *paths : str, Path or File
            Tables, logs, device files, and ThermoML files, folders or archives.
        dry_run : bool
            Report what would be added, and store nothing.
        mapping : ColumnMap, optional
            How to read the tables, where they do not say it themselves.

        Returns
        -------
        ImportReport
            What was added, left out and flagged, and which scores changed.

        Examples
        --------
        >>> report = database.import_files("examples/electronics.toml")
        """
        return self.curation().import_files(*paths, mapping=mapping, dry_run=dry_run)

    def curation(self, user: User | None = None) -> Curation:
        """Work with uploads and their review.

        Parameters
        ----------
        user : User, optional
            Who acts. The default is the local user, who is a curator.

        Returns
        -------
        Curation
            The uploads, with this user's rights.

        Examples
        --------
        >>> curation = database.curation()
        """
        from wickbench.api.curation import Curation

        return Curation(self._engine, user or User.local(), self._predictor)

    def heat_pipes(self) -> HeatPipes:
        """Work with devices, their limits and their runs.

        Returns
        -------
        HeatPipes
            It keeps the fluid data that it has read, so ask again after an import.

        Examples
        --------
        >>> pipes = database.heat_pipes()
        """
        from wickbench.api.heat_pipes import HeatPipes

        return HeatPipes(self._predictor(), self._once_per_run("calibrations", dict))

    def studies(self) -> Studies:
        """Work with fluid screening, thermal control and composite pipes.

        Returns
        -------
        Studies
            The design studies.

        Examples
        --------
        >>> studies = database.studies()
        """
        from wickbench.api.studies import Studies

        return self._once_per_run("studies", lambda: Studies(self._predictor()))

    def sync_thermoml(self, url: str | None = None, sha256: str | None = None) -> ImportReport:
        """Download NIST's ThermoML Archive (189 MB), check its hash and import it.

        Parameters
        ----------
        url : str, optional
            The archive's address. By default, NIST's.
        sha256 : str, optional
            The hash that the download must have. By default, that of release 2020-09-30.

        Returns
        -------
        ImportReport
            What was added, left out and flagged, and which scores changed.

        Examples
        --------
        >>> report = database.sync_thermoml()  # doctest: +SKIP
        """
        return self.curation().sync_thermoml(url, sha256)

    def rescore(self, *, train: bool = True) -> None:
        """Validate and score everything again, as a new benchmark run.

        Parameters
        ----------
        train : bool
            Train the estimators anew. If False, the latest run's training is kept, which repeats that run.

        Examples
        --------
        >>> database.rescore()
        """
        from wickbench.benchmarks.rescoring import rescore

        with bulk_work(), transaction(self._engine, write=True) as connection:
            rescore(connection, train=train)
