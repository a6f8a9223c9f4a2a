"""What predictions read from the database."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from wickbench.db import benchmark_runs, results, sources
from wickbench.db.connection import transaction
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves.curve import Curve, FluidCurves
from wickbench.properties.lookup import Lookup
from wickbench.properties.recommendations import Recommendations

if TYPE_CHECKING:
    from sqlalchemy import Connection, Engine

    from wickbench.validation.series import FluidData

NO_CURVES = FluidCurves({}, {})


@dataclass
class LatestRun:
    """What predictions read from the latest benchmark run. Each part is read when it is first needed."""

    engine: Engine | Connection  # a connection shows what its transaction has written
    _fluids: dict[str, Fluid] = field(default_factory=dict)
    _curves: dict[int, FluidCurves] = field(default_factory=dict)
    _points: dict[int, FluidData] = field(default_factory=dict)
    _sources: dict[int, sources.Source] = field(default_factory=dict)
    _coolprop_spans: dict[int, dict[str, tuple[float, float]]] = field(default_factory=dict)

    def _column(self, name: str) -> Any:
        with transaction(self.engine) as connection:
            return benchmark_runs.latest(connection, name)[name]

    @cached_property
    def recommendations(self) -> Recommendations:
        with transaction(self.engine) as connection:
            by_property = results.recommendations.load(connection)
        return Recommendations([record for records in by_property.values() for record in records])

    @cached_property
    def calibration(self) -> dict[str, Any]:
        return dict(self._column("calibration"))

    def pipe_scores(self) -> dict[str, Any]:
        """Read them anew each time, since they change with the heat pipe runs alone."""
        with transaction(self.engine) as connection:
            return benchmark_runs.pipe_scores(connection)

    @cached_property
    def _lookup(self) -> Lookup:
        return Lookup(self.engine)

    def fluid(self, name: str) -> Fluid:
        if name not in self._fluids:
            self._fluids[name] = self._lookup.fluid(name)
        return self._fluids[name]

    def coolprop_spans(self, fluid: Fluid) -> dict[str, tuple[float, float]]:
        """Return the range [K] of CoolProp's samples of each property that it has for the fluid."""
        from wickbench.db.points import coolprop_spans

        if fluid.id not in self._coolprop_spans:
            with transaction(self.engine) as connection:
                self._coolprop_spans[fluid.id] = coolprop_spans(connection, fluid.id)
        return self._coolprop_spans[fluid.id]

    def source_names(self, curve: Curve) -> list[str]:
        """Return the names of a curve's sources, in the order of its weights."""
        if not curve.weights.keys() <= self._sources.keys():
            with transaction(self.engine) as connection:
                self._sources = sources.load(connection)
        return [self._sources[key].key for key in curve.weights]

    def curves(self, fluid: Fluid) -> FluidCurves:
        if not (fluid.id and fluid.is_served):
            return NO_CURVES
        if fluid.id not in self._curves:
            with transaction(self.engine) as connection:
                content = results.curves.load(connection, [fluid.id]).get(fluid.id)
                if content is None:
                    from wickbench.properties.curves.inputs import evaluate_one

                    self._curves[fluid.id] = evaluate_one(connection, fluid)
                else:
                    self._curves[fluid.id] = FluidCurves.from_bytes(content)
        return self._curves[fluid.id]

    def points(self, fluid: Fluid) -> FluidData:
        from wickbench.db.points import for_analysis
        from wickbench.validation.series import by_fluid

        if fluid.id not in self._points:
            with transaction(self.engine) as connection:
                usable = for_analysis(connection, [fluid.id], usable=True)
            self._points[fluid.id] = by_fluid(usable).get(fluid.id, {})
        return self._points[fluid.id]
