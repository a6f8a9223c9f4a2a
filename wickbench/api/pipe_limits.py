"""The public API for what the models say of a device."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wickbench.api.pipe_base import DeviceSource, PipeBase
from wickbench.benchmarks.correlations import replication
from wickbench.capacity import first_order, limits, resistances
from wickbench.design import cautions
from wickbench.heatpipes.route import GRAVITY
from wickbench.ingest.devices import store_pipes
from wickbench.support.errors import WickbenchError

DRAWS = 10_000


class PipeLimits(PipeBase):
    def limits(
        self,
        device: DeviceSource,
        temperature: ArrayLike,
        *,
        tilt: ArrayLike = 0.0,
        bend: ArrayLike = 0.0,
        bend_plane: str = "horizontal",
        all_models: bool = False,
        fluid: str | None = None,
        methods: Mapping[str, str] | None = None,
        intervals: bool = False,
        gravity: float = GRAVITY,
        calibrated: bool = False,
        condenser_temperature: float | None = None,
    ) -> pd.DataFrame:
        """Compute each heat transport limit, and say which governs.

        The temperatures, tilts and bends are broadcast against each other.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.
        temperature : array_like
            The vapor's temperatures [K].
        tilt : array_like
            The angle from horizontal, positive with the evaporator below [degrees].
        bend : array_like
            The angle of a bend at mid-length [degrees].
        bend_plane : {"horizontal", "vertical", "downward"}
            The plane of the bend. A vertical one turns the pipe upward.
        all_models : bool
            Give every model, and not only the recommended one of each limit.
        fluid : str, optional
            A fluid in place of the device's own.
        methods : dict of str to str, optional
            The method to use for a property, by the property's name.
        intervals : bool
            Fill `low_W` and `high_W` by Monte Carlo, at the cost of 10,000 draws for each point.
        gravity : float
            Its acceleration, which is zero in orbit [m/s2].
        calibrated : bool
            Use what `calibrate` infers from the device's own runs.
        condenser_temperature : float, optional
            That of an oscillating pipe's condenser, in place of its file's [K].

        Returns
        -------
        DataFrame
            A row for each `limit`, `model` and operating point (`temperature_K`, `tilt_deg`, `bend_deg`):
            `q_W` from `low_W` to `high_W`, and whether it is `governing`. A capillary limit has its pressure
            budget: `capillary_Pa` is used up by `gravity_Pa`, `liquid_Pa`, `vapor_Pa`, `shear_Pa` and
            `bend_Pa`. A wick's boiling limit has the `onset_W` of the first bubbles. `note` explains a
            missing or zero limit, and `inputs_note` names inferred inputs.

        Examples
        --------
        >>> limits = pipes.limits("HP02", [313.15, 333.15], tilt=30)
        """
        setting = (temperature, tilt, bend, bend_plane, gravity, calibrated)
        pipe = self._pipe(
            device,
            *setting,
            fluid=fluid,
            methods=methods,
            all_models=all_models,
            condenser=condenser_temperature,
        )
        table = limits.limit_table(pipe.models, pipe.device, pipe.fluid, pipe.attitude)
        if intervals:
            low, high = np.percentile(pipe.monte_carlo(DRAWS, 0), [2.5, 97.5], axis=1)
            table = table.assign(low_W=low.ravel(), high_W=high.ravel())
        return table

    def q_max(
        self,
        device: DeviceSource,
        temperature: ArrayLike,
        *,
        tilt: ArrayLike = 0.0,
        bend: ArrayLike = 0.0,
        bend_plane: str = "horizontal",
        draws: int = DRAWS,
        seed: int = 0,
        gravity: float = GRAVITY,
        calibrated: bool = False,
        condenser_temperature: float | None = None,
        fluid: str | None = None,
        load: float | None = None,
    ) -> pd.DataFrame:
        """Compute the lowest limit, with its 95% interval by Monte Carlo.

        The interval holds the errors of the properties, of the wick's estimates, of inferred inputs and of
        the models, and the stated tolerances.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.
        temperature : array_like
            The vapor's temperatures [K].
        tilt : array_like
            The angle from horizontal, positive with the evaporator below [degrees].
        bend : array_like
            The angle of a bend at mid-length [degrees].
        bend_plane : {"horizontal", "vertical", "downward"}
            The plane of the bend. A vertical one turns the pipe upward.
        draws : int
            The number of draws, 200 or more.
        seed : int
            The seed of the random draws.
        gravity : float
            Its acceleration, which is zero in orbit [m/s2].
        calibrated : bool
            Use what `calibrate` infers from the device's own runs.
        condenser_temperature : float, optional
            That of an oscillating pipe's condenser, in place of its file's [K].
        fluid : str, optional
            A fluid in place of the device's own.
        load : float, optional
            Add `chance_pct`, the chance that the pipe carries this heat [W].

        Returns
        -------
        DataFrame
            A row for each `temperature_K`, `tilt_deg` and `bend_deg`: `q_W` from `low_W` to `high_W`; the
            `governing` limit, with its `note`; `safe_W`, which 95% of the draws exceed, and the widths that
            it `rests_on`; each limit's chance to govern, as in `capillary_governs_pct`; and the upper width
            to first order (`first_order_pct`) and by the method of Dhingra (2014) (`dhingra_pct`).
            The first bubbles form at `boiling_onset_W`, and `saturating_charge_kg` just fills the wick. Where
            the wall or the wick `melts`, no load is safe.

        Examples
        --------
        >>> capacity = pipes.q_max("HP02", 333.15)
        """
        pipe = self._pipe(
            device,
            temperature,
            tilt,
            bend,
            bend_plane,
            gravity,
            calibrated,
            fluid=fluid,
            condenser=condenser_temperature,
        )
        kelvin = pipe.fluid.temperature
        summary = pipe.summary(draws, seed, load)
        melts = cautions.melts(pipe.device, kelvin)
        if load is not None:
            summary["chance_pct"] = summary.chance_pct.mask(melts, 0.0)
        return summary.assign(
            safe_W=summary.safe_W.mask(melts, 0.0),
            melts=melts,
            first_order_pct=first_order.budget(pipe).q_width_pct.to_numpy()[: len(kelvin)],
            dhingra_pct=100 * replication.q_max_scatter(self._predictor, fluid or pipe.device.fluid, kelvin),
        )

    def budget(
        self,
        device: DeviceSource,
        temperature: ArrayLike,
        *,
        tilt: float = 0.0,
        bend: float = 0.0,
        bend_plane: str = "horizontal",
        gravity: float = GRAVITY,
        calibrated: bool = False,
        condenser_temperature: float | None = None,
        fluid: str | None = None,
    ) -> pd.DataFrame:
        """Give each input's share in the variance of Q_max, the one most worth measuring first.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.
        temperature : array_like
            The vapor's temperatures [K].
        tilt : float
            The angle from horizontal, positive with the evaporator below [degrees].
        bend : float
            The angle of a bend at mid-length [degrees].
        bend_plane : {"horizontal", "vertical", "downward"}
            The plane of the bend. A vertical one turns the pipe upward.
        gravity : float
            Its acceleration, which is zero in orbit [m/s2].
        calibrated : bool
            Use what `calibrate` infers from the device's own runs.
        condenser_temperature : float, optional
            That of an oscillating pipe's condenser, in place of its file's [K].
        fluid : str, optional
            A fluid in place of the device's own.

        Returns
        -------
        DataFrame
            A row for each `temperature_K` and `input`: its `exponent` in Q_max, its own 95% `width_pct`, the
            `basis` and the `source` of that width, and its `share_pct`, which is negative where correlated
            errors cancel. `q_width_pct` is the width of Q_max. The inputs pore_radius and permeability are
            the errors of the wick's estimates; a tolerance in the device file goes by its field's full name.

        Examples
        --------
        >>> shares = pipes.budget("HP02", 333.15)
        """
        found = first_order.budget(
            self._pipe(
                device,
                temperature,
                tilt,
                bend,
                bend_plane,
                gravity,
                calibrated,
                fluid=fluid,
                condenser=condenser_temperature,
            )
        )
        return found.sort_values(["temperature_K", "share_pct"], ascending=[True, False], ignore_index=True)

    def resistance(
        self,
        device: DeviceSource,
        temperature: ArrayLike,
        power: float,
        *,
        tilt: float = 0.0,
        bend: float = 0.0,
        calibrated: bool = False,
    ) -> pd.DataFrame:
        """Compute the resistance from the evaporator's wall to the condenser's, with its interval.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.
        temperature : array_like
            The vapor's temperatures [K].
        power : float
            The heat carried [W].
        tilt : float
            The angle from horizontal, positive with the evaporator below [degrees].
        bend : float
            The angle of a bend at mid-length [degrees]. Only a calibrated resistance depends on the two
            angles.
        calibrated : bool
            Give the resistance of the device's own runs in place of the models'.

        Returns
        -------
        DataFrame
            A row for each `model` and `temperature_K`, the recommended model first: `resistance_K_per_W` from
            `low_K_per_W` to `high_K_per_W`; its parts `evaporator_K_per_W` and `condenser_K_per_W`; the
            walls' `evaporator_K`, `adiabatic_K` and `condenser_K`; the resistance by the `rivals` for the
            wick's conductivity; the widths that it `rests_on`; and whether the power is `above_q_max`, with a
            `note` if so.

        Examples
        --------
        >>> resistances = pipes.resistance("HP02", 333.15, power=20)
        """
        pipe = self._pipe(device, temperature, tilt, bend, "horizontal", calibrated=calibrated)
        if not pipe.device.resistance_models or not power >= 0:
            raise WickbenchError(
                "the resistance models need a round or flattened tube, and a power of zero or more"
            )
        heat = np.full_like(pipe.fluid.temperature, power)
        if calibrated:
            runs = self._own_runs(store_pipes.definition(self._engine, device))
            rows = resistances.calibrated(pipe, heat, runs.points)
        else:
            rows = resistances.modelled(resistances.uncertain(pipe, self._source().track_record), heat)
        is_too_much = np.resize(heat > pipe.nominal(), len(rows))
        return rows.assign(
            note=np.where(is_too_much, "the power is above Q_max, where this does not hold", ""),
            above_q_max=is_too_much,
        )
