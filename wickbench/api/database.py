"""The database. Heavy modules load inside the methods that need them, so that a lookup starts fast."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from wickbench.api.accuracy import Accuracy
from wickbench.api.import_results import ImportReport
from wickbench.api.predictions import Predictions
from wickbench.api.records import Records
from wickbench.api.users import User
from wickbench.db import schema, versions
from wickbench.db.connection import open_engine, transaction
from wickbench.ingest.files import File
from wickbench.ingest.mapping import ColumnMap
from wickbench.support.workers import bulk_work

if TYPE_CHECKING:
    from wickbench.api.curation import Curation
    from wickbench.api.heat_pipes import HeatPipes
    from wickbench.api.studies import Studies


class Database(Records, Predictions, Accuracy):
    """A Wickbench database. Values are in SI and per kilogram, temperatures in kelvin.

    `location` is a path or a SQLAlchemy URL; the default is WICKBENCH_DB, or else SQLite in the user's
    data folder. First use creates, fills and scores it, in one transaction.
    """

    def __init__(self, location: str | Path | None = None) -> None:
        super().__init__(open_engine(location))
        with transaction(self._engine) as connection:
            if versions.revision(connection) == schema.REVISION:
                return
        from wickbench.api.setup import set_up

        set_up(self._engine)

    @classmethod
    def restore(
        cls, backup: str | Path, location: str | Path | None = None, *, replace: bool = False
    ) -> Path | None:
        """Fill a new database from a backup, or `replace` one. Returns where the replaced data is kept."""
        from wickbench.api.setup import restore

        return restore(open_engine(location), Path(backup), replace)

    def backup(self, path: str | Path) -> None:
        """Write everything to a new SQLite file, original uploads included."""
        from wickbench.db import backups

        backups.back_up(self._engine, Path(path))

    def import_files(
        self, *paths: str | Path | File, dry_run: bool = False, mapping: ColumnMap | None = None
    ) -> ImportReport:
        """Import tables, logs, devices and ThermoML, accept them at once and rescore: all or nothing."""
        return self.curation().import_files(*paths, mapping=mapping, dry_run=dry_run)

    def curation(self, user: User | None = None) -> Curation:
        """Uploads and their review, with this user's rights. The default is the local user, a curator."""
        from wickbench.api.curation import Curation

        return Curation(self._engine, user or User.local(), self._predictor)

    def heat_pipes(self) -> HeatPipes:
        """Devices, limits and runs. Ask again after an import: it keeps the fluid data that it has read."""
        from wickbench.api.heat_pipes import HeatPipes

        return HeatPipes(self._predictor())

    def studies(self) -> Studies:
        """Fluid screening, thermal control and composite pipes."""
        from wickbench.api.studies import Studies

        return self._once_per_run("studies", lambda: Studies(self._predictor()))

    def sync_thermoml(self, url: str | None = None, sha256: str | None = None) -> ImportReport:
        """Download NIST's ThermoML Archive, check its hash and import it."""
        return self.curation().sync_thermoml(url, sha256)

    def rescore(self) -> None:
        """Validate and score everything again, as a new benchmark run."""
        from wickbench.benchmarks.rescoring import rescore

        with bulk_work(), transaction(self._engine, write=True) as connection:
            rescore(connection)
