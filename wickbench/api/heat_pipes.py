"""The public API for devices, their limits and their runs."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sqlalchemy import Engine

from wickbench.benchmarks import operating, pipe_runs, pipe_scores
from wickbench.benchmarks.prediction import Predictor
from wickbench.benchmarks.recommendations import Recommendations
from wickbench.db import data, pipes
from wickbench.db.connection import transaction
from wickbench.errors import WickbenchError, require_choice
from wickbench.heatpipes import reduction
from wickbench.heatpipes.device import Device
from wickbench.heatpipes.resistance import RESISTANCE_MODELS
from wickbench.ingest import devices


class HeatPipes:
    """From `Database.heat_pipes()`. A device is a stored name or a TOML file, and angles are in degrees."""

    def __init__(self, engine: Engine, recommendations: Recommendations) -> None:
        self._engine = engine
        self._predictor = Predictor(engine, recommendations, None, None)

    def devices(self) -> pd.DataFrame:
        """The stored devices that are described fully enough to be modelled."""
        return pd.DataFrame(
            {"device": name, "fluid": d.fluid, "shape": d.shape, "wick": d.wick.type}
            | {"pore_radius_m": d.wick.pore_radius, "permeability_m2": d.wick.permeability}
            | {"bend_radius_m": d.bend_radius, "inferred": ", ".join(d.inferred)}
            for name, d in self._complete_devices().items()
        )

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
    ) -> pd.DataFrame:
        """Each limit at each operating point, with its pressure budget. `methods` is by property."""
        pipe = self._device(device, fluid)
        kelvin, attitude = operating.operating_points(pipe, temperature, tilt, bend, bend_plane)
        state = operating.PropertySource(self._predictor, methods or {}).saturation(pipe.fluid, kelvin)
        return operating.limit_table(pipe, state, attitude, all_models=all_models)

    def resistance(self, device: str | Path, temperature: float, power: float) -> pd.DataFrame:
        """Each model's resistance and wall temperatures, at this vapor temperature and power."""
        pipe = self._device(device, None)
        if pipe.shape != "cylindrical" or not power >= 0:
            raise WickbenchError("the resistance models need a cylindrical pipe and a power of zero or more")
        kelvin, heat = np.array([temperature], dtype=float), np.array([power], dtype=float)
        state = operating.PropertySource(self._predictor, {}).saturation(pipe.fluid, kelvin)
        records = []
        for name, model in RESISTANCE_MODELS.items():
            network = model(pipe, state, heat)
            walls = zip(devices.SECTIONS, network.wall_temperatures(kelvin, heat), strict=True)
            record = {"model": name, "resistance_K_per_W": network.total[0]}
            records.append(record | {f"{section}_K": wall[0] for section, wall in walls})
        return pd.DataFrame(records)

    def runs(self, device: str | None = None) -> pd.DataFrame:
        """The reduced points. A column that starts with u_ is a standard uncertainty."""
        with transaction(self._engine) as connection:
            require_choice("device", device, pipes.definitions(connection))
            points = pipe_runs.reduce(pipes.points(connection), self._complete_devices())
        return points if device is None else points[points.device == device].reset_index(drop=True)

    def tests(self) -> pd.DataFrame:
        """What each model predicts for each point that tests it, in W or K/W."""
        return pipe_scores.tests(
            self.runs(), self._complete_devices(), operating.PropertySource(self._predictor, {})
        )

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

    def _definitions(self) -> dict[str, dict[str, Any]]:
        with transaction(self._engine) as connection:
            return pipes.definitions(connection)

    def _complete_devices(self) -> dict[str, Device]:
        complete = {}
        for name, definition in self._definitions().items():
            with suppress(WickbenchError):  # a thesis may describe a pipe only in part
                complete[name] = devices.build(definition)
        return complete

    def _device(self, name: str | Path, fluid: str | None) -> Device:
        stored = self._definitions()
        if name not in stored and (Path(name).suffix.lower() == ".toml" or Path(name).is_file()):
            device = devices.build(devices.read(Path(name)))
        else:
            require_choice("device", str(name), stored)
            device = devices.build(stored[str(name)])
        return replace(device, fluid=fluid or device.fluid)
