"""The database. Heavy modules load inside the methods that need them, so that a lookup starts fast."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

from wickbench.api.reports import ImportReport
from wickbench.api.users import User
from wickbench.benchmarks.recommendations import COLUMNS, Recommendations
from wickbench.db import runs, schema, versions
from wickbench.db.connection import open_engine, transaction
from wickbench.errors import WickbenchError, require_choice
from wickbench.glossary import ALL, BANDS, CLASSES, EVIDENCE, PROPERTIES, SCORED_EVIDENCE, TIERS, UNSERVED
from wickbench.ingest.files import File
from wickbench.ingest.mapping import ColumnMap
from wickbench.parallel import bulk_work

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

    from wickbench.api.curation import Curation
    from wickbench.api.heat_pipes import HeatPipes
    from wickbench.api.studies import Studies
    from wickbench.benchmarks.prediction import Predictor
    from wickbench.db.fluids import Fluid

Kept = TypeVar("Kept")


def methods() -> pd.DataFrame:
    """The declaration of every method."""
    import pandas as pd

    from wickbench.correlations import METHODS

    return pd.DataFrame(
        {
            "property": method.property,
            "method": method.name,
            "inputs": method.inputs,
            "reduced_low": method.reduced_range[0],
            "reduced_high": method.reduced_range[1],
            "equation": " ".join((method.function.__doc__ or "").partition("\n\n")[0].split()),
            "source": method.source,
            "corrections": method.corrections,
        }
        for property in PROPERTIES
        for method in METHODS[property].values()
    )


class Database:
    """A Wickbench database. Values are in SI and per kilogram, temperatures in kelvin.

    `location` is a path or a SQLAlchemy URL; the default is WICKBENCH_DB, or else SQLite in the user's
    data folder. First use creates, fills and scores it, in one transaction.
    """

    def __init__(self, location: str | Path | None = None) -> None:
        self._engine = open_engine(location)
        self._of_run: tuple[Any, dict[str, Any]] = None, {}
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

        return self._kept("studies", lambda: Studies(self._predictor()))

    def sync_thermoml(self, url: str | None = None, sha256: str | None = None) -> ImportReport:
        """Download NIST's ThermoML Archive, check its hash and import it."""
        return self.curation().sync_thermoml(url, sha256)

    def rescore(self) -> None:
        """Validate and score everything again, as a new benchmark run."""
        from wickbench.benchmarks.run import rescore

        with bulk_work(), transaction(self._engine, write=True) as connection:
            rescore(connection)

    def status(self) -> dict[str, Any]:
        """The latest benchmark run, whether the data has changed since, and the points of each kind."""
        with transaction(self._engine) as connection:
            run = runs.latest(connection, "id", "created_at", "data_hash", "settings", "versions")
            return run | {
                "stale": run["data_hash"] != runs.data_hash(connection),
                "points": runs.points_by_evidence(connection),
            }

    def edition(self) -> str:
        """A cheap token that changes whenever the data or the scores do, to key a cache with."""
        with transaction(self._engine) as connection:
            return runs.edition(connection)

    def data(
        self,
        fluid: str | None = None,
        property: str | None = None,
        *,
        source: str | None = None,
        evidence: str | None = None,
    ) -> pd.DataFrame:
        """Stored points with their source and flags. `source` is a DOI or a source's name."""
        from wickbench.db import points

        require_choice("property", property, PROPERTIES)
        require_choice("evidence", evidence, EVIDENCE)
        fluid_id = None if fluid is None else self._fluid(fluid).id
        with transaction(self._engine) as connection:
            return points.for_display(connection, fluid_id, property, source, evidence)

    def constants(self, fluid: str) -> pd.DataFrame:
        """A fluid's constants, each with its origin and whether it is an estimate."""
        import pandas as pd

        from wickbench.db import fluids

        found = self._fluid(fluid)
        with transaction(self._engine) as connection:
            rows = pd.DataFrame(fluids.constant_rows(connection, found.id))
        about = {"fluid": found.name, "fluid_class": found.fluid_class, "family": found.constants.family}
        return rows.assign(**about)[[*about, *rows]]

    def deviations(
        self, property: str, *, fluid_class: str | None = None, evidence: str | None = None
    ) -> pd.DataFrame:
        """Each method's deviation from each scored point, with the point's source."""
        from wickbench.db import points

        rows = self._scored(property, fluid_class, None, None, evidence).dropna(subset="deviation_pct")
        with transaction(self._engine) as connection:
            rows = rows.join(points.source_table(connection)[["source", "citation"]], on="source_id")
        return rows.drop(columns=["id", "fluid_id", "source_id", "best_evidence"]).reset_index(drop=True)

    def scores(
        self,
        property: str | None = None,
        *,
        fluid_class: str | None = None,
        family: str | None = None,
        band: str | None = None,
        inputs: str | None = None,
        evidence: str | None = None,
        in_range: bool = True,
    ) -> pd.DataFrame:
        """Error statistics by property, class and method, inside the methods' ranges or outside them."""
        from wickbench.benchmarks import scores

        require_choice("tier of inputs", inputs, TIERS)
        rows = self._scored(property, fluid_class, family, band, evidence)
        classes = [fluid_class] if fluid_class else [*CLASSES, ALL]
        table = scores.table(rows, classes, in_range=in_range, family=family or ALL, band=band or ALL)
        return table[table.inputs == inputs].reset_index(drop=True) if inputs else table

    def recommend(
        self,
        fluid: str | None = None,
        *,
        property: str | None = None,
        fluid_class: str | None = None,
        band: str | None = None,
        inputs: str | None = None,
    ) -> pd.DataFrame:
        """The method to use for each property and tier: by class, or for one fluid's family."""
        import pandas as pd

        records = self._recommendation_records(fluid, property, fluid_class, band, inputs)
        return pd.DataFrame(records, columns=COLUMNS)

    def predict(
        self,
        fluid: str,
        property: str,
        temperature: ArrayLike,
        *,
        method: str | None = None,
        inputs: str | None = None,
        constants: Mapping[str, float] | None = None,
        known: tuple[float, float] | None = None,
    ) -> pd.DataFrame:
        """A row for each temperature. Where there is no answer, `value` is NaN and `note` says why.

        `constants` describe a fluid of your own, and `known` is one temperature and value of the property.
        """

        return self._predictor(method, inputs).one(fluid, property, temperature, constants, known)

    def predict_batch(
        self, queries: pd.DataFrame | str | Path, *, method: str | None = None, inputs: str | None = None
    ) -> pd.DataFrame:
        """`predict` for each row of a table or CSV file of fluid, property and temperature_K, in order."""
        from wickbench.ingest.queries import read

        table = read(Path(queries)) if isinstance(queries, str | Path) else queries
        return self._predictor(method, inputs).batch(table)

    def merit(self, fluid: str, temperature: ArrayLike, *, inputs: str | None = None) -> pd.DataFrame:
        """Liquid and vapor merit numbers, the loop's vapor figure and sigma over rho, with intervals."""

        from wickbench.benchmarks import merit
        from wickbench.correlations.merit import EXPONENTS

        predictor = self._predictor(None, inputs)
        needed = {name for exponents in EXPONENTS.values() for name in exponents}
        answers = {name: predictor.one(fluid, name, temperature) for name in needed}
        return merit.figures(answers, predictor.calibration.correlation)

    def merit_sets(self) -> pd.DataFrame:
        """The set of `constants` methods that gives the best merit number, by class."""
        import pandas as pd

        from wickbench.benchmarks import intervals, merit

        rows = self._scored(None, None, None, None, None)
        return pd.DataFrame(merit.best_sets(merit.cell_errors(rows, intervals.log_error(rows))))

    def coverage(self, level: float = 0.95) -> pd.DataFrame:
        """How often the intervals of the `constants` tier hold on fluids that were left out."""

        from wickbench.benchmarks import coverage

        if not 0 < level < 1:
            raise WickbenchError("the level must lie between 0 and 1")
        predictor, rows = self._predictor(), self._scored(None, None, None, None, None)
        correlation = predictor.calibration.correlation
        return coverage.table(rows, predictor.recommendations.constants_methods(), correlation, level)

    def replication(self, *, merit: bool = False) -> pd.DataFrame:
        """Dhingra's (2014) errors beside ours: of his methods, or of the merit numbers from their mean."""
        from wickbench.benchmarks import replication

        if merit:
            return replication.merit_errors(self._predictor())
        return replication.method_errors(self._scored(None, None, None, None, None), self._predictor())

    def _predictor(self, method: str | None = None, inputs: str | None = None) -> Predictor:
        from wickbench.benchmarks.answers import Calibration
        from wickbench.benchmarks.prediction import Predictor

        def make() -> Predictor:
            return Predictor(self._engine, self._recommendations(), Calibration(self._stored("calibration")))

        return replace(self._kept("predictor", make), method=method, inputs=inputs)

    def _kept(self, name: str, make: Callable[[], Kept]) -> Kept:
        """What follows from the latest benchmark run is made once."""
        with transaction(self._engine) as connection:
            run = runs.latest(connection, "id", "created_at")
        if self._of_run[0] != run:
            self._of_run = run, {}
        if name not in (kept := self._of_run[1]):
            kept[name] = make()
        return cast(Kept, kept[name])

    def _stored(self, column: str) -> Any:
        with transaction(self._engine) as connection:
            return runs.latest(connection, column)[column]

    def _fluid(self, name: str) -> Fluid:
        from wickbench.db.fluids import resolve

        return resolve(self._engine, name)

    def _recommendations(self) -> Recommendations:
        return self._kept("recommendations", lambda: Recommendations(self._stored("recommendations")))

    def _recommendation_records(
        self,
        fluid: str | None,
        property: str | None,
        fluid_class: str | None,
        band: str | None,
        inputs: str | None,
    ) -> list[dict[str, Any]]:
        """Plain records, so that the command line can answer without loading pandas."""
        _check_selection(property, fluid_class, band)
        require_choice("tier of inputs", inputs, TIERS)
        classes, family = (fluid_class,) if fluid_class else CLASSES, ALL
        if fluid is not None:
            found = self._fluid(fluid)
            if found.fluid_class is None:
                raise WickbenchError(f"{found.name}: {UNSERVED}")
            if fluid_class not in (None, found.fluid_class):
                raise WickbenchError(f"{found.name} is {found.fluid_class}, not {fluid_class}")
            # Families have too few fluids to be split by band as well.
            classes, family = (found.fluid_class,), found.constants.family if band in (None, ALL) else ALL
        stored = self._recommendations()
        return [
            {column: record[column] for column in COLUMNS}
            for name in ([property] if property else PROPERTIES)
            for group in classes
            for tier in ([inputs] if inputs else TIERS)
            if (record := stored.find(name, tier, group, family, band or ALL))
        ]

    def _scored(
        self,
        property: str | None,
        fluid_class: str | None,
        family: str | None,
        band: str | None,
        evidence: str | None,
    ) -> pd.DataFrame:
        import pandas as pd

        _check_selection(property, fluid_class, band)
        require_choice("evidence to score on", evidence, SCORED_EVIDENCE)
        rows = self._kept("deviations", lambda: pd.read_parquet(BytesIO(self._stored("deviations"))))
        require_choice("family", family, (*rows.family.cat.categories, ALL))
        chosen = rows.evidence == evidence if evidence else rows.best_evidence
        for column, value in {
            "property": property,
            "fluid_class": fluid_class,
            "family": family,
            "band": band,
        }.items():
            if value not in (None, ALL):
                chosen = chosen & (rows[column] == value)
        return rows[chosen]


def _check_selection(property: str | None, fluid_class: str | None, band: str | None) -> None:
    require_choice("property", property, PROPERTIES)
    require_choice("class", fluid_class, (*CLASSES, ALL))
    require_choice("band", band, (*BANDS, ALL))
