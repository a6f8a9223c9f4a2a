"""What the parts of `HeatPipes` share."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from wickbench.capacity import calibration, limits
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
from wickbench.support.errors import WickbenchError

DeviceSource = str | Path | File


class PipeBase:
    def __init__(self, predictor: Predictor) -> None:
        self._engine = predictor.engine
        self._predictor = predictor
        self._calibrations: dict[tuple[str, str], Calibration] = {}  # by device and the hash of the runs

    def _source(self, methods: Mapping[str, str] | None = None, calibrated: bool = False) -> PropertySource:
        source = PropertySource(self._predictor, methods or {})
        # Other devices' errors show only the ratio of permeability to pore radius, so are no prior for each.
        return source.without_track_record() if calibrated else source

    def _own_runs(self, definition: dict[str, Any]) -> Evidence:
        """Return the runs of the stored device that this definition describes."""
        name = str(definition["name"])
        with transaction(self._engine) as connection:
            if pipes.definitions(connection).get(name) != definition:
                raise WickbenchError(
                    f"no stored device is this {name}; import its file with its runs to calibrate it"
                )
            evidence = Evidence.read(connection, name)
        if name not in evidence.devices:
            raise WickbenchError(
                f"{name} is not described fully enough to be modelled; import its device file"
            )
        return evidence

    def _calibration(self, definition: dict[str, Any]) -> Calibration:
        evidence = self._own_runs(definition)
        with transaction(self._engine) as connection:
            key = str(definition["name"]), pipes.data_hash(connection)
        if key not in self._calibrations:
            rows = calibration.bounds(evidence.points, evidence.sweeps)
            self._calibrations[key] = calibration.fit(definition, rows, self._source(calibrated=True))
        return self._calibrations[key]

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
        return self._calibration(definition).apply(pipe) if calibrated else pipe
