"""The part of `Database` that lists what is stored."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from wickbench.api.run_cache import LatestRunCache
from wickbench.db import benchmark_runs, provenance
from wickbench.db.connection import transaction
from wickbench.support.errors import require_choice
from wickbench.support.glossary import EVIDENCE, PROPERTIES

if TYPE_CHECKING:
    import pandas as pd


class Records(LatestRunCache):
    def status(self) -> dict[str, Any]:
        """Tell what the scores rest on.

        Returns
        -------
        dict
            The latest benchmark run's `id`, `created_at`, `data_hash`, `settings` and `versions`, and the
            `training_run` whose estimators it used; whether it is `stale`, because the data has changed
            since; the parts of the installation by which it is `outdated`, which only a read-only database
            can be; and the number of `points` of each kind of evidence.

        Examples
        --------
        >>> is_stale = database.status()["stale"]
        """
        with transaction(self._engine) as connection:
            run = benchmark_runs.latest(connection, "id", "created_at", "data_hash", "settings", "versions")
            return run | {
                "training_run": benchmark_runs.training_run(
                    benchmark_runs.latest(connection, "id", "training")
                ),
                "outdated": provenance.outdated(connection),
                "stale": run["data_hash"] != benchmark_runs.data_hash(connection),
                "points": benchmark_runs.points_by_evidence(connection),
            }

    def edition(self) -> str:
        """Give a cheap token that changes whenever the data or the scores do.

        Returns
        -------
        str
            A key for a cache of results.

        Examples
        --------
        >>> key = database.edition()
        """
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
        """List the stored property points.

        Parameters
        ----------
        fluid : str, optional
            Only this fluid.
        property : str, optional
            Only this property.
        source : str, optional
            Only this source, by its DOI or its name.
        evidence : {"measured", "handbook", "reference", "calculated"}, optional
            Only this kind of point.

        Returns
        -------
        DataFrame
            A row for each point: `fluid`, `inchikey`, `property`, `temperature_K`, the `value` and its 95%
            `uncertainty` in `unit`, `pressure_Pa`, `phase`, `evidence` and the measuring `method`; its
            `source`, `citation`, `terms`, `locator`, `original_value` and `original_unit`; its `flags` with
            `flag_reasons`; and the numbers `point_id` and `upload`.

        Examples
        --------
        >>> points = database.data("ammonia", "surface_tension")
        """
        from wickbench.db import points

        require_choice("property", property, PROPERTIES)
        require_choice("evidence", evidence, EVIDENCE)
        fluid_ids = None if fluid is None else [self._fluid(fluid).id]
        with transaction(self._engine) as connection:
            return points.for_display(connection, fluid_ids, property, source, evidence)

    def constants(self, fluid: str) -> pd.DataFrame:
        """List a fluid's constants.

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey, or `smiles:...` or `constants:...`.

        Returns
        -------
        DataFrame
            A row for each constant: its `name`, its `value` and `unit`, mostly SI and per mole; its
            `origin`, and whether it is `estimated`; the table that it is `confirmed_by`, and any points that
            it is `contradicted_by`, in which case it is not used; with the `fluid`, its `fluid_class` and its
            `family`. What a method needs to know of the family is a constant too, such as `is_alcohol`.

        Examples
        --------
        >>> constants = database.constants("R-134a")
        """
        import pandas as pd

        from wickbench.correlations.inputs import DERIVED, UNITS
        from wickbench.db import fluids

        found = self._fluid(fluid)
        with transaction(self._engine) as connection:
            listed = fluids.constant_rows(connection, found)
        for name, origin in DERIVED.items():
            row = {"name": name, "value": getattr(found.constants, name), "origin": origin}
            listed.append(row | {"estimated": False, "confirmed_by": None, "contradicted_by": None})
        rows = pd.DataFrame(listed)
        rows["unit"] = rows["name"].map(UNITS).fillna("")
        about = {"fluid": found.name, "fluid_class": found.fluid_class, "family": found.constants.family}
        return rows.assign(**about)[[*about, *rows]]

    def fluids(self) -> pd.DataFrame:
        """List the stored fluids.

        Returns
        -------
        DataFrame
            A row for each `fluid`: `inchikey`, `cas`, `smiles`, `fluid_class`, `family` and its number of
            `points`.

        Examples
        --------
        >>> fluids = database.fluids()
        """
        from wickbench.db import points

        with transaction(self._engine) as connection:
            return points.fluid_table(connection)

    def sources(self) -> pd.DataFrame:
        """List the sources of the published property points.

        Returns
        -------
        DataFrame
            A row for each `source`: its `citation`, its `terms` and its number of `points`.

        Examples
        --------
        >>> sources = database.sources()
        """
        from wickbench.db import points

        with transaction(self._engine) as connection:
            return points.source_table(connection).query("points > 0").reset_index(drop=True)

    def data_map(self, fluid: str | None = None) -> pd.DataFrame:
        """Show where there is usable data, and where there is none.

        Parameters
        ----------
        fluid : str, optional
            Only this fluid.

        Returns
        -------
        DataFrame
            A row for each `fluid` (with `fluid_class` and `family`), `property` and `band` of T/Tc: the best
            `evidence`, or none, and the number of `points`.

        Examples
        --------
        >>> cells = database.data_map("acetone")
        """
        from wickbench.db import fluids, points
        from wickbench.validation import data_map

        fluid_ids = None if fluid is None else [self._fluid(fluid).id]
        with transaction(self._engine) as connection:
            usable = points.for_analysis(connection, fluid_ids, usable=True)
            return data_map.table(usable, fluids.load(connection, fluid_ids))
