"""The public API for devices, their limits and their runs."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wickbench.benchmarks.correlations import replication
from wickbench.benchmarks.pipes import pipe_scores
from wickbench.capacity import fluid_state, limits, steady_points
from wickbench.capacity.propagation import UncertainPipe
from wickbench.db import data, pipes
from wickbench.db.connection import transaction
from wickbench.heatpipes import reduction
from wickbench.heatpipes.device import Device
from wickbench.heatpipes.resistance import RESISTANCE_MODELS
from wickbench.ingest.devices import device_files, store_pipes
from wickbench.ingest.devices.geometry import SECTIONS
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import WickbenchError, require_choice

DRAWS = 10_000


class HeatPipes:
    """From `Database.heat_pipes()`. A device is a stored name or a TOML file, and angles are in degrees."""

    def __init__(self, predictor: Predictor) -> None:
        self._engine, self._predictor = predictor.engine, predictor
        self._source = fluid_state.PropertySource(predictor, {})

    def devices(self) -> pd.DataFrame:
        """The stored devices that are described fully enough to be modelled."""
        return pd.DataFrame(
            {"device": name, "fluid": d.fluid, "shape": d.shape, "wick": d.wick.type}
            | {"pore_radius_m": d.wick.pore_radius, "permeability_m2": d.wick.permeability}
            | {"bend_radius_m": d.bend_radius, "inferred": ", ".join(d.inferred)}
            for name, d in self._complete_devices().items()
        )

    def describe(self, device: str | Path) -> dict[str, str]:
        """Each field of the device's file, as written."""
        flat = pd.json_normalize(store_pipes.definition(self._engine, device)).iloc[0]
        return {
            name: ", ".join(map(str, value)) if isinstance(value, list) else str(value)
            for name, value in flat.items()
        }

    def catalogue(self) -> pd.DataFrame:
        """Published pipes from Odhekar 2005, Tables 2.1 and 2.2, without the geometry to be scored."""
        return pd.DataFrame(data.table("odhekar2005_tables2"))

    def limits(
        self,
        device: str | Path,
        temperature: ArrayLike,
        *,
        tilt: ArrayLike = 0.0,
        bend: ArrayLike = 0.0,
        bend_plane: str = "horizontal",
        all_models: bool = False,
        fluid: str | None = None,
        methods: Mapping[str, str] | None = None,
        intervals: bool = False,
    ) -> pd.DataFrame:
        """Each limit at each operating point, with its pressure budget. `methods` is by property.

        `intervals` fills low_W and high_W by Monte Carlo, at the cost of thousands of draws a point.
        """
        source = fluid_state.PropertySource(self._predictor, methods or {})
        definition = store_pipes.definition(self._engine, device)
        problem = UncertainPipe.at(
            definition, source, fluid, temperature, tilt, bend, bend_plane, all_models=all_models
        )
        table = limits.limit_table(problem.device, problem.fluid, problem.attitude, all_models=all_models)
        if intervals:
            low, high = np.percentile(problem.monte_carlo(DRAWS, 0), [2.5, 97.5], axis=1)
            table = table.assign(low_W=low.ravel(), high_W=high.ravel())
        return table

    def q_max(
        self,
        device: str | Path,
        temperature: ArrayLike,
        *,
        tilt: float = 0.0,
        bend: float = 0.0,
        bend_plane: str = "horizontal",
        draws: int = DRAWS,
        seed: int = 0,
    ) -> pd.DataFrame:
        """The lowest limit by Monte Carlo, beside the widths by first order and by Dhingra's method."""
        problem = self._problem(device, temperature, tilt, bend, bend_plane)
        kelvin = problem.fluid.temperature
        return problem.summary(draws, seed).assign(
            first_order_pct=problem.budget().q_width_pct.to_numpy()[: len(kelvin)],
            dhingra_pct=100 * replication.q_max_scatter(self._predictor, problem.device.fluid, kelvin),
        )

    def budget(
        self,
        device: str | Path,
        temperature: float,
        *,
        tilt: float = 0.0,
        bend: float = 0.0,
        bend_plane: str = "horizontal",
    ) -> pd.DataFrame:
        """Each input's share in the variance of Q_max, the one most worth measuring first."""
        found = self._problem(device, temperature, tilt, bend, bend_plane).budget()
        return found.sort_values("share_pct", ascending=False, ignore_index=True)

    def resistance(self, device: str | Path, temperature: float, power: float) -> pd.DataFrame:
        """Each model's resistance and wall temperatures, at this vapor temperature and power."""
        pipe = device_files.build(store_pipes.definition(self._engine, device))
        if pipe.shape != "cylindrical" or not power >= 0:
            raise WickbenchError("the resistance models need a cylindrical pipe and a power of zero or more")
        kelvin, heat = np.array([temperature], dtype=float), np.array([power], dtype=float)
        state = self._source.state(pipe.fluid, kelvin)[0]
        records = []
        for name, model in RESISTANCE_MODELS.items():
            network = model(pipe, state, heat)
            walls = zip(SECTIONS, network.wall_temperatures(kelvin, heat), strict=True)
            record = {"model": name, "resistance_K_per_W": network.total[0]}
            records.append(record | {f"{section}_K": wall[0] for section, wall in walls})
        return pd.DataFrame(records)

    def runs(self, device: str | None = None) -> pd.DataFrame:
        """The reduced points. A column that starts with u_ is a standard uncertainty."""
        with transaction(self._engine) as connection:
            require_choice("device", device, pipes.definitions(connection))
            stored = pipes.points(connection)
        points = steady_points.reduce(stored, self._complete_devices())
        return points if device is None else points[points.device == device].reset_index(drop=True)

    def tests(self) -> pd.DataFrame:
        """What each model predicts for each point that tests it, in W or K/W."""
        return pipe_scores.tests(self.runs(), self._complete_devices(), self._source)

    def scores(self, *, by: str | None = None, evidence: str = "measured") -> pd.DataFrame:
        """The scoreboard, whole or by device, wick, fluid_class, tilt or bend."""
        require_choice("breakdown", by, pipe_scores.GROUPS)
        require_choice("evidence of a run", evidence, ("measured", "calculated"))
        tests = self.tests()
        return pipe_scores.scoreboard(tests[tests.evidence == evidence], by)

    @staticmethod
    def calorimeter_power(
        temperatures: ArrayLike,
        sensor_uncertainty: float,
        *,
        spacing: tuple[float, float],
        area: tuple[float, float],
        conductivity: tuple[float, float],
    ) -> tuple[Any, Any]:
        """The heat through a block, hottest sensor first. Pairs are value and standard uncertainty."""
        pairs = (reduction.Uncertain(*pair) for pair in (spacing, area, conductivity))
        return reduction.calorimeter_power(temperatures, sensor_uncertainty, *pairs)

    def _complete_devices(self) -> dict[str, Device]:
        with transaction(self._engine) as connection:
            return device_files.complete(pipes.definitions(connection))

    def _problem(
        self, name: str | Path, temperature: ArrayLike, tilt: float, bend: float, plane: str
    ) -> UncertainPipe:
        return UncertainPipe.at(
            store_pipes.definition(self._engine, name), self._source, None, temperature, tilt, bend, plane
        )
