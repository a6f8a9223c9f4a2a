"""The stored devices and their runs, reduced and sorted into sweeps."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from wickbench.capacity import plausibility, steady_points, sweeps
from wickbench.capacity.fluid_state import PropertySource
from wickbench.db import pipes
from wickbench.db.connection import transaction
from wickbench.heatpipes.device import Device
from wickbench.heatpipes.route import SIDE_OF_PLANE, Attitude
from wickbench.ingest.devices import device_files
from wickbench.ingest.devices.geometry import Blueprint
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import require_choice


@dataclass(frozen=True)
class Evidence:
    definitions: dict[str, dict[str, Any]]
    devices: dict[str, Device]  # those that can be modelled
    reduced: pd.DataFrame
    source: PropertySource  # for the resistance that a working pipe may have

    @classmethod
    def read(cls, predictor: Predictor, device: str | None = None) -> "Evidence":
        """Read all of it, or one device's part."""
        with transaction(predictor.engine) as connection:
            definitions = pipes.definitions(connection)
            require_choice("device", device, definitions)
            stored = pipes.points(connection)
        devices = device_files.complete(definitions)
        everything = cls(
            definitions, devices, steady_points.reduce(stored, devices), PropertySource(predictor, {})
        )
        return everything if device is None else everything.of(device)

    def of(self, device: str) -> "Evidence":
        return replace(self, reduced=self.reduced[self.reduced.device == device].reset_index(drop=True))

    @cached_property
    def _assessed(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        blueprints = {
            name: Blueprint(self.definitions[name]) for name in self.devices.keys() & set(self.reduced.device)
        }
        expect = partial(plausibility.of_sweep, blueprints=blueprints, source=self.source)
        return sweeps.assess(self.reduced, self.devices, expect)

    @property
    def points(self) -> pd.DataFrame:
        return self._assessed[0]

    @property
    def sweeps(self) -> pd.DataFrame:
        return self._assessed[1]


def attitude_of(rows: pd.DataFrame) -> Attitude:
    """Return how the pipe lay in each of these points or sweeps. A bend of unknown plane turns sideways."""
    return Attitude(
        tilt=np.radians(rows.tilt_deg.to_numpy(float)),
        bend=np.radians(rows.bend_deg.to_numpy(float)),
        bend_side=rows.bend_plane.astype(object).fillna("horizontal").map(SIDE_OF_PLANE).to_numpy(float),
        bend_radius=rows.bend_radius_m.to_numpy(float),
        condenser_temperature=rows.condenser_K.fillna(rows.sink_K).to_numpy(float),
    )
