"""The part of `Database` that tells how accurate the methods and their intervals are."""

from __future__ import annotations

from collections.abc import Callable
from io import BytesIO
from typing import TYPE_CHECKING, Any

from wickbench.api.run_cache import LatestRunCache, check_selection
from wickbench.db import benchmark_runs
from wickbench.db.connection import transaction
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import ALL, CLASSES, SCORED_EVIDENCE, TIERS

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

    from wickbench.correlations import FloatArray


class Accuracy(LatestRunCache):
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
        fluid: str | None = None,
    ) -> pd.DataFrame:
        """Error statistics by property, class and method, inside the methods' ranges or outside them."""
        from wickbench.benchmarks.correlations import scores

        require_choice("tier of inputs", inputs, TIERS)
        rows = self._scored(evidence, property=property, fluid_class=fluid_class, family=family, band=band)
        classes = [fluid_class] if fluid_class else [*CLASSES, ALL]
        if fluid is not None:
            rows, classes = rows[rows.fluid_id == self._fluid(fluid).id], [ALL]
        table = scores.table(rows, classes, in_range=in_range, family=family or ALL, band=band or ALL)
        return table[table.inputs == inputs].reset_index(drop=True) if inputs else table

    def deviations(
        self,
        property: str,
        *,
        fluid_class: str | None = None,
        evidence: str | None = None,
        method: str | None = None,
    ) -> pd.DataFrame:
        """Each method's deviation from each scored point, with the point's source."""
        from wickbench.db import points

        rows = self._scored(evidence, property=property, fluid_class=fluid_class, method=method)
        with transaction(self._engine) as connection:
            cited = points.source_table(connection)[["source", "citation"]]
        rows = rows.dropna(subset="deviation_pct").join(cited, on="source_id")
        return rows.drop(columns=["id", "fluid_id", "source_id", "best_evidence"]).reset_index(drop=True)

    def score_function(
        self,
        function: Callable[[FloatArray, Any], ArrayLike],
        property: str,
        *,
        fluid_class: str | None = None,
        evidence: str | None = None,
        reduced_range: tuple[float, float] = (0.0, 1.0),
    ) -> pd.DataFrame:
        """Score a correlation of your own beside the methods from constants, on the points that it answers.

        It takes an array of temperatures and a fluid, whose attributes are the names that `constants`
        lists (NaN where unknown), and returns the property in SI and per kilogram. Nothing is stored.
        """
        from wickbench.benchmarks.correlations import own_method
        from wickbench.db import fluids, points

        rows = self._scored(evidence, property=property, fluid_class=fluid_class)
        with transaction(self._engine) as connection:
            values, known = points.for_analysis(connection).set_index("id").value, fluids.load(connection)
        method = own_method.declare(function, property, reduced_range)
        return own_method.score(
            method, rows, values, known, [fluid_class] if fluid_class else [*CLASSES, ALL]
        )

    def benchmark_runs(self) -> pd.DataFrame:
        """Every stored run, oldest first."""
        import pandas as pd

        with transaction(self._engine) as connection:
            return pd.DataFrame(benchmark_runs.summaries(connection))

    def compare_runs(self, before: int | None = None, after: int | None = None) -> pd.DataFrame:
        """What differs in data, settings, versions and recommendations. By default, between the last two."""
        import pandas as pd

        from wickbench.benchmarks import changes

        with transaction(self._engine) as connection:
            numbers = [run["run"] for run in benchmark_runs.summaries(connection)]
            after = numbers[-1] if after is None else after
            before = (
                max((number for number in numbers if number < after), default=None)
                if before is None
                else before
            )
            if before is None:
                raise WickbenchError("there is no earlier benchmark run to compare with")
            for number in (before, after):
                require_choice("benchmark run", str(number), list(map(str, numbers)))
            pair = [
                changes.of_run(benchmark_runs.numbered(connection, int(number))) for number in (before, after)
            ]
        return pd.DataFrame(changes.between(*pair), columns=changes.COLUMNS)

    def merit_sets(self) -> pd.DataFrame:
        """The set of `constants` methods that gives the best merit number, by class."""
        import pandas as pd

        from wickbench.benchmarks.correlations import merit_errors
        from wickbench.properties import intervals

        rows = self._scored()
        return pd.DataFrame(merit_errors.best_sets(merit_errors.cell_errors(rows, intervals.log_error(rows))))

    def coverage(self, level: float = 0.95) -> pd.DataFrame:
        """How often the intervals of the `constants` tier hold on fluids that were left out."""
        from wickbench.benchmarks.correlations import coverage

        if not 0 < level < 1:
            raise WickbenchError("the level must lie between 0 and 1")
        predictor, rows = self._predictor(), self._scored()
        correlation = predictor.calibration.correlation
        return coverage.table(rows, predictor.recommendations.constants_methods(), correlation, level)

    def replication(self, *, merit: bool = False) -> pd.DataFrame:
        """Dhingra's (2014) errors beside ours: of his methods, or of the merit numbers from their mean."""
        from wickbench.benchmarks.correlations import replication

        if merit:
            return replication.merit_errors(self._predictor())
        return replication.method_errors(self._scored(), self._predictor())

    def _scored(self, evidence: str | None = None, **selection: str | None) -> pd.DataFrame:
        import pandas as pd

        check_selection(*map(selection.get, ("property", "fluid_class", "band")))
        require_choice("evidence to score on", evidence, SCORED_EVIDENCE)
        rows = self._once_per_run("deviations", lambda: pd.read_parquet(BytesIO(self._stored("deviations"))))
        for column in ("family", "method"):
            require_choice(column, selection.get(column), (*rows[column].cat.categories, ALL))
        chosen = rows.evidence == evidence if evidence else rows.best_evidence
        for column, value in selection.items():
            if value not in (None, ALL):
                chosen = chosen & (rows[column] == value)
        return rows[chosen]
