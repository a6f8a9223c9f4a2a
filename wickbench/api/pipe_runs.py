"""The public API for a device's runs, and what follows from them."""

from contextlib import suppress
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from wickbench.api.pipe_base import DeviceSource, PipeBase
from wickbench.capacity import calibration, calibration_report, resistance_fit, series
from wickbench.capacity.evidence import Evidence
from wickbench.capacity.uncertain_inputs import INHERITED
from wickbench.ingest.devices import store_pipes
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import MADE_UP

_SENSOR_COLUMNS = (
    "device run_id sweep tilt_deg bend_deg power_W state sensor section position_m temperature_K".split()
)


class PipeRuns(PipeBase):
    def runs(self, device: str | None = None) -> pd.DataFrame:
        """List the stored heat pipe points, reduced with their own rig's calibrations.

        Parameters
        ----------
        device : str, optional
            Only this stored device.

        Returns
        -------
        DataFrame
            A row for each point. Its setting: `run`, `run_id`, `upload`, `device`, `rig`, `tilt_deg`,
            `bend_deg`, `bend_radius_m`, `bend_plane`, `cooling`, `sink_K`, `source` and `flags`. Its
            readings: `outcome`, whether the user `labelled` it so, `evidence`, `power_W`, `evaporator_K`,
            `vapor_K`, `condenser_K`, `power_uncertainty_W` and `temperature_uncertainty_K`. Its results:
            `net_power_W`, `conductance_W_per_K`, `resistance_K_per_W`, `conductivity_W_per_m_K`,
            `rod_conductance_W_per_K`, `copper_equivalence` and a `note`. A column that starts with u_ is a
            result's standard uncertainty. `state` is sound, dry or unclear, as its `sweep` and the `signs`
            along its wall show. `operating_K` is the vapor's temperature, inferred from the walls' where it
            was not measured. An unclear point is a doubtful one, and `doubt` says why. `offset_K` is what its
            sweep's sensors read at no power, where that is below zero. `dry_end`, `hot_patch` and `cold_end`
            are the signs as booleans: a hot far end of the evaporator, a hot patch elsewhere in it, and a
            cold far end of the condenser. `beyond_rod` is true where the power lies outside those of the
            rig's copper rod, whose nearest conductance is then held.

        Examples
        --------
        >>> points = pipes.runs("HP02")
        """
        return Evidence.read(self._predictor, device).points.drop(columns="sensors")

    def sensors(self, device: str | None = None) -> pd.DataFrame:
        """List every sensor's reading at each stored point.

        Parameters
        ----------
        device : str, optional
            Only this stored device.

        Returns
        -------
        DataFrame
            A row for each `sensor` and point: its `section`, its `position_m` from the evaporator's closed
            end and its `temperature_K`. The point has its `device`, `run_id`, `sweep`, `tilt_deg`,
            `bend_deg`, `power_W` and `state`.

        Examples
        --------
        >>> readings = pipes.sensors()
        """
        records = []
        for point in Evidence.read(self._predictor, device).points.to_dict("records"):
            records += [point | sensor | {"sensor": sensor["name"]} for sensor in point["sensors"] or ()]
        return pd.DataFrame(records, columns=_SENSOR_COLUMNS)

    def dryouts(self, device: str | None = None) -> pd.DataFrame:
        """Bracket the power at which each sweep dried out.

        Parameters
        ----------
        device : str, optional
            Only this stored device.

        Returns
        -------
        DataFrame
            A row for each `sweep` that dried out: it held `low_W` and was dry at `high_W`, with the `reason`
            for saying so. `low_W` is zero where no power was held. The vapor was at `low_temperature_K` and
            `high_temperature_K`, the condenser at `condenser_K` and the sink at `sink_K`. The sweep has its
            `device`, `rig`, `tilt_deg`, `bend_deg`, `bend_radius_m`, `bend_plane`, `cooling`, `run`, `source`
            `evidence` and number of `points`. `low_doubt` is the chance that `low_W` was not held after all,
            and `caution` says why if that is much. A sweep that is taken for dry by its resistance alone has
            `dry_by_W`, the most that its line allows the limit to be.

        Examples
        --------
        >>> brackets = pipes.dryouts("HP02")
        """
        return Evidence.read(self._predictor, device).sweeps.dropna(subset="high_W").reset_index(drop=True)

    def calibrate(self, device: DeviceSource) -> pd.DataFrame:
        """Infer a device's wick, its resistances and what a bend costs it, from its own runs.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or its file.

        Returns
        -------
        DataFrame
            A row for each `input`: its `value` and 95% interval from `low` to `high`, in its SI `unit`, with
            a `note` on what the runs cannot tell. `next_test` is the sweep that would teach the most.
            `warning` says where the wick that explains the runs is impossible, or a sweep or a rating is in
            doubt.

        Examples
        --------
        >>> wick = pipes.calibrate("HP02")
        """
        definition = store_pipes.definition(self._engine, device)
        found = self._own_calibration(definition)
        return calibration_report.findings(
            found, self._own_runs(definition), definition, self._source(calibrated=True)
        )

    def has_evidence(self, device: DeviceSource) -> bool:
        """Tell, without calibrating, whether a device has runs, a rating or a pipe that it is based on.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.

        Returns
        -------
        bool
            True where `calibrated=True` may give another answer.

        Examples
        --------
        >>> is_tested = pipes.has_evidence("HP02")
        """
        definition = store_pipes.definition(self._engine, device)
        if definition.get("rating") or definition.get("based_on"):
            return True
        if not self._is_stored(definition):
            return False
        evidence = self._own_runs(definition)
        return not calibration.bounds(evidence.points, evidence.sweeps).empty

    def basis(self, device: DeviceSource) -> dict[str, Any]:
        """Say what evidence there is on a device, and so what `calibrated=True` would rest on.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.

        Returns
        -------
        dict
            `basis` is `calibrated` on its own runs, `inherited` from the pipe that it is `based_on`, `rated`
            by a vendor, or `untested`. `ground` names the evidence, and `no_longer_holds` what differs from
            the tested pipe. `warning` tells of a calibrated wick that is impossible, or of a doubtful sweep
            or rating. `lowest_tilt_deg` is the most adverse tilt that the evidence has. `has_resistance` is
            true where its own runs give one, and `made_up` where the runs are an example's.

        Examples
        --------
        >>> evidence = pipes.basis("HP02")["basis"]
        """
        definition = store_pipes.definition(self._engine, device)
        found = calibration.NOTHING_LEARNT
        with suppress(WickbenchError):  # it has nothing to calibrate on
            found = self._calibration(definition)
        is_own = self._is_stored(definition) and found.basis != INHERITED
        tested = definition["name"] if is_own else definition.get("based_on", "")
        points = Evidence.read(self._predictor).of(tested if found.deviates else "").points
        return {
            "basis": found.basis,
            "ground": found.ground if found.deviates else "",
            "no_longer_holds": found.change.source if found.change else "",
            "warning": found.warning,
            "lowest_tilt_deg": found.lowest_tilt,
            "has_resistance": is_own and resistance_fit.fit(points) is not None,
            "made_up": bool((points.evidence == MADE_UP).any()),
        }

    def check_calibration(self, device: DeviceSource) -> pd.DataFrame:
        """Leave out one tilt or bend at a time, and predict its sweeps from a calibration on the others.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or its file.

        Returns
        -------
        DataFrame
            A row for each angle that is `left_out`, sweep (`tilt_deg`, `bend_deg`) and `quantity`, in its
            `unit`: what was seen, from `observed_low` to `observed_high`; what is `predicted`, from `low` to
            `high`; and whether the prediction `agrees`.

        Examples
        --------
        >>> checks = pipes.check_calibration("HP02")
        """
        definition = store_pipes.definition(self._engine, device)
        return calibration_report.checks(
            self._own_runs(definition), definition, self._source(calibrated=True)
        )

    def measured_series(self, device: str) -> pd.DataFrame:
        """Give a device's measured copper equivalence, resistance and Q_max at each tilt and bend.

        Parameters
        ----------
        device : str
            A stored device's name.

        Returns
        -------
        DataFrame
            A row for each `quantity`, `tilt_deg` and `bend_deg`: its `value` in SI over so many `points`, and
            a bar from `low` to `high` with its `basis`. A sweep that never dried out gives only Q_max's
            `low`.

        Examples
        --------
        >>> measured = pipes.measured_series("HP02")
        """
        return series.measured(Evidence.read(self._predictor, device))

    def modelled_series(
        self,
        device: str,
        temperature: float,
        *,
        tilt: ArrayLike = 0.0,
        bend: ArrayLike = 0.0,
        bend_plane: str = "horizontal",
        calibrated: bool = False,
    ) -> pd.DataFrame:
        """Give the models' band for the quantities of `measured_series`, with the device's own rod.

        Parameters
        ----------
        device : str
            A stored device's name.
        temperature : float
            The vapor's temperature [K].
        tilt : array_like
            The angle from horizontal, positive with the evaporator below [degrees].
        bend : array_like
            The angle of a bend at mid-length [degrees].
        bend_plane : {"horizontal", "vertical", "downward"}
            The plane of the bend.
        calibrated : bool
            Use what `calibrate` infers from the device's own runs.

        Returns
        -------
        DataFrame
            A row for each `quantity`, `tilt_deg` and `bend_deg`: its `value` in SI at `temperature_K`, with
            the 95% interval from `low` to `high`.

        Examples
        --------
        >>> band = pipes.modelled_series("HP02", 333.15, bend=[0, 45, 90])
        """
        pipe = self._pipe(device, temperature, tilt, bend, bend_plane, calibrated=calibrated)
        return series.modelled(pipe, Evidence.read(self._predictor, device), self._source().track_record)
