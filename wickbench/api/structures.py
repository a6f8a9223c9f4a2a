"""The part of `Database` that tells how good the estimates from structure are."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wickbench.api.run_cache import LatestRunCache
from wickbench.db.connection import transaction
from wickbench.support.glossary import STRUCTURE

if TYPE_CHECKING:
    import pandas as pd


class Structures(LatestRunCache):
    def structure_scores(self) -> pd.DataFrame:
        """Score the estimates from structure alone, out of fold, beside Joback's and Wilson and Jasperson's.

        Returns
        -------
        DataFrame
            A row for each `method` and `quantity`: three constants, then the properties and the liquid merit
            number from 288 to 308 K. `median_pct` and `p90_pct` are of the absolute errors of the `fluids`
            that the method serves, and `shared_median_pct` of the `shared_fluids` that all the methods
            serve. The trained method's 95% interval holds `coverage_pct` of the data, and its upper side is
            `median_width_pct` wide.

        Examples
        --------
        >>> scores = database.structure_scores()
        """
        from wickbench.benchmarks.correlations import storage, structure_scores
        from wickbench.db import fluids, results
        from wickbench.properties.curves.curve import FluidCurves

        with transaction(self._engine) as connection:
            known = fluids.load(connection)
            curves = {
                key: FluidCurves.from_bytes(own) for key, own in results.curves.load(connection).items()
            }
            deviations = storage.load_deviations(connection)
        return structure_scores.table(
            known, curves, deviations, self._predictor(inputs=STRUCTURE).correlation
        )
