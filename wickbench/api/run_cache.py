"""What the parts of `Database` share: the engine, and what follows from the latest benchmark run."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

from wickbench.db import benchmark_runs
from wickbench.db.connection import transaction
from wickbench.support.errors import require_choice
from wickbench.support.glossary import ALL, BANDS, CLASSES, PROPERTIES

if TYPE_CHECKING:
    from sqlalchemy import Engine

    from wickbench.benchmarks.ranking.classes import Standings
    from wickbench.fluids.fluid import Fluid
    from wickbench.properties.latest_run import LatestRun
    from wickbench.properties.prediction import Predictor

Result = TypeVar("Result")


def check_selection(property: str | None, fluid_class: str | None, band: str | None) -> None:
    require_choice("property", property, PROPERTIES)
    require_choice("class", fluid_class, (*CLASSES, ALL))
    require_choice("band", band, (*BANDS, ALL))


class LatestRunCache:
    """Holds the engine, and keeps what follows from the latest benchmark run until there is a newer one."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._results_by_run: dict[tuple[Any, ...], dict[str, Any]] = {}

    def _once_per_run(self, name: str, make: Callable[[], Result]) -> Result:
        with transaction(self._engine) as connection:
            run = tuple(benchmark_runs.latest(connection, "id", "created_at").values())
        results = self._results_by_run.get(run)
        if results is None:
            results = {}
            self._results_by_run = {run: results}  # in one step, as the dashboard's threads share it
        if name not in results:
            results[name] = make()
        return cast(Result, results[name])

    def _fluid(self, name: str) -> Fluid:
        return self._latest_run().fluid(name)

    def _latest_run(self) -> LatestRun:
        from wickbench.properties.latest_run import LatestRun

        return self._once_per_run("run", lambda: LatestRun(self._engine))

    def _standings(self) -> Standings:
        from wickbench.benchmarks.ranking.classes import Standings

        def read() -> Standings:
            with transaction(self._engine) as connection:
                return Standings.load(connection)

        return self._once_per_run("standings", read)

    def _predictor(self, method: str | None = None, inputs: str | None = None) -> Predictor:
        from wickbench.properties.prediction import Predictor

        return Predictor(self._latest_run(), method, inputs)
