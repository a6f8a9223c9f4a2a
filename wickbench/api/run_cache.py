"""What the parts of `Database` share: the engine, and what follows from the latest benchmark run."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar, cast

from wickbench.db import benchmark_runs
from wickbench.db.connection import transaction
from wickbench.properties.recommendations import Recommendations
from wickbench.support.errors import require_choice
from wickbench.support.glossary import ALL, BANDS, CLASSES, PROPERTIES

if TYPE_CHECKING:
    from sqlalchemy import Engine

    from wickbench.db.fluids import Fluid
    from wickbench.properties.prediction import Predictor

Kept = TypeVar("Kept")


def check_selection(property: str | None, fluid_class: str | None, band: str | None) -> None:
    require_choice("property", property, PROPERTIES)
    require_choice("class", fluid_class, (*CLASSES, ALL))
    require_choice("band", band, (*BANDS, ALL))


class LatestRunCache:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._of_run: tuple[Any, dict[str, Any]] = None, {}

    def _once_per_run(self, name: str, make: Callable[[], Kept]) -> Kept:
        """What follows from the latest benchmark run is made once."""
        with transaction(self._engine) as connection:
            run = benchmark_runs.latest(connection, "id", "created_at")
        if self._of_run[0] != run:
            self._of_run = run, {}
        if name not in (kept := self._of_run[1]):
            kept[name] = make()
        return cast(Kept, kept[name])

    def _stored(self, column: str) -> Any:
        with transaction(self._engine) as connection:
            return benchmark_runs.latest(connection, column)[column]

    def _fluid(self, name: str) -> Fluid:
        from wickbench.db.fluids import resolve

        return resolve(self._engine, name)

    def _recommendations(self) -> Recommendations:
        return self._once_per_run("recommendations", lambda: Recommendations(self._stored("recommendations")))

    def _predictor(self, method: str | None = None, inputs: str | None = None) -> Predictor:
        from wickbench.properties.answers import Calibration
        from wickbench.properties.prediction import Predictor

        def make() -> Predictor:
            return Predictor(self._engine, self._recommendations(), Calibration(self._stored("calibration")))

        return replace(self._once_per_run("predictor", make), method=method, inputs=inputs)
