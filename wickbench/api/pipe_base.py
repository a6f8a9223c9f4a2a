"""What the parts of `HeatPipes` share."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from wickbench.capacity import calibration, inheritance, limits
from wickbench.capacity.calibration import Calibration
from wickbench.capacity.evidence import Evidence
from wickbench.capacity.fluid_state import PropertySource
from wickbench.capacity.propagation import UncertainPipe
from wickbench.db import pipes
from wickbench.db.connection import transaction
from wickbench.heatpipes.route import GRAVITY
from wickbench.ingest.devices import device_files, store_pipes
from wickbench.ingest.files import File
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import WickbenchError, require_choice

MOST_KEPT = 32
DeviceSource = str | Path | File


class PipeBase:
    def __init__(self, predictor: Predictor, calibrations: dict[str, Calibration] | None = None) -> None:
        self._engine = predictor.engine
        self._predictor = predictor
        self._calibrations = {} if calibrations is None else calibrations  # by all that each was made from

    def _source(self, methods: Mapping[str, str] | None = None, calibrated: bool = False) -> PropertySource:
        source = PropertySource(self._predictor, methods or {})
        # Other devices' errors show only the ratio of permeability to pore radius, so are no prior for each.
        return source.without_track_record() if calibrated else source

    def _is_stored(self, definition: dict[str, Any]) -> bool:
        with transaction(self._engine) as connection:
            return pipes.definitions(connection).get(str(definition["name"])) == definition

    def _own_runs(self, definition: dict[str, Any]) -> Evidence:
        """Return the runs of the stored device that this definition describes. A rated one needs none."""
        name = str(definition["name"])
        if not self._is_stored(definition):
            if definition.get("rating"):
                return Evidence.read(self._predictor).of("")
            raise WickbenchError(
                f"no stored device is this {name}; import its file with its runs to calibrate it"
            )
        evidence = Evidence.read(self._predictor, name)
        if name not in evidence.devices:
            raise WickbenchError(
                f"{name} is not described fully enough to be modelled; import its device file"
            )
        return evidence

    def _fitted(self, definition: dict[str, Any]) -> Calibration:
        evidence = self._own_runs(definition)
        rows = calibration.bounds(evidence.points, evidence.sweeps, device_files.build(definition).rating)
        if rows.empty and len(evidence.sweeps):  # doubtful points alone leave the pipe as it was
            return calibration.NOTHING_LEARNT
        return calibration.fit(definition, rows, self._source(calibrated=True))

    def _own_calibration(self, definition: dict[str, Any]) -> Calibration:
        with transaction(self._engine) as connection:
            key = pipes.data_hash(connection) + json.dumps(definition, sort_keys=True)
        if key not in self._calibrations:
            if len(self._calibrations) >= MOST_KEPT:
                self._calibrations.clear()
            self._calibrations[key] = self._fitted(definition)
        return self._calibrations[key]

    def _calibration(self, definition: dict[str, Any], fluid: str | None = None) -> Calibration:
        """Return what a device's own runs say of it, or else those of the pipe that it is based on."""
        device = device_files.build(definition)
        tested = definition
        has_runs = self._is_stored(definition) and len(self._own_runs(definition).sweeps)
        if device.based_on and not has_runs:
            with transaction(self._engine) as connection:
                stored = pipes.definitions(connection)
            require_choice("device in based_on", device.based_on, stored)
            tested = stored[device.based_on]
        parent = device_files.build(tested)
        resolve = self._predictor.run.fluid
        is_same_fluid = resolve(fluid or device.fluid).id == resolve(parent.fluid).id
        if tested is definition and is_same_fluid:
            return self._own_calibration(definition)
        if reason := inheritance.why_not(device, parent):
            raise WickbenchError(f"{device.name} cannot take the calibration of {parent.name}: {reason}")
        found = self._own_calibration(tested)
        if not found.deviates:
            return found
        return inheritance.inherited(found, device, parent, is_same_fluid=is_same_fluid)

    def _pipe(
        self,
        device: DeviceSource,
        temperature: ArrayLike,
        tilt: ArrayLike,
        bend: ArrayLike,
        plane: str,
        gravity: float = GRAVITY,
        calibrated: bool = False,
        *,
        fluid: str | None = None,
        methods: Mapping[str, str] | None = None,
        all_models: bool = False,
        condenser: float | None = None,
    ) -> UncertainPipe:
        definition = store_pipes.definition(self._engine, device)
        built = device_files.build(definition)
        kelvin, attitude = limits.operating_points(built, temperature, tilt, bend, plane, gravity, condenser)
        source = self._source(methods, calibrated)
        pipe = UncertainPipe.at(definition, source, kelvin, attitude, fluid=fluid, all_models=all_models)
        return self._calibration(definition, fluid).apply(pipe) if calibrated else pipe
