"""The part of `Database` that lists what is stored."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from wickbench.api.run_cache import LatestRunCache
from wickbench.db import benchmark_runs
from wickbench.db.connection import transaction
from wickbench.support.errors import require_choice
from wickbench.support.glossary import EVIDENCE, PROPERTIES

if TYPE_CHECKING:
    import pandas as pd


class Records(LatestRunCache):
    def status(self) -> dict[str, Any]:
        """The latest benchmark run, whether the data has changed since, and the points of each kind."""
        with transaction(self._engine) as connection:
            run = benchmark_runs.latest(connection, "id", "created_at", "data_hash", "settings", "versions")
            return run | {
                "stale": run["data_hash"] != benchmark_runs.data_hash(connection),
                "points": benchmark_runs.points_by_evidence(connection),
            }

    def edition(self) -> str:
        """A cheap token that changes whenever the data or the scores do, to key a cache with."""
        with transaction(self._engine) as connection:
            return benchmark_runs.edition(connection)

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

    def fluids(self) -> pd.DataFrame:
        """Every stored fluid with its identifiers, its class and its number of points."""
        from wickbench.db import points

        with transaction(self._engine) as connection:
            return points.fluid_table(connection)

    def sources(self) -> pd.DataFrame:
        """Every source of published property points, with its citation and terms."""
        from wickbench.db import points

        with transaction(self._engine) as connection:
            return points.source_table(connection).query("points > 0").reset_index(drop=True)

    def data_map(self, fluid: str | None = None) -> pd.DataFrame:
        """The best evidence, or none, for each fluid, property and band of reduced temperature."""
        from wickbench.db import fluids, points
        from wickbench.validation import data_map

        fluid_id = None if fluid is None else self._fluid(fluid).id
        with transaction(self._engine) as connection:
            return data_map.table(
                points.for_analysis(connection, fluid_id, usable=True), fluids.load(connection, fluid_id)
            )
