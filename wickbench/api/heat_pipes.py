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
    """Devices, their limits and their runs, from `Database.heat_pipes`."""

    def __init__(self, predictor: Predictor) -> None:
        self._engine = predictor.engine
        self._predictor = predictor
        self._source = fluid_state.PropertySource(predictor, {})

    def devices(self) -> pd.DataFrame:
        """List the stored devices that are described fully enough to be modelled.

        Returns
        -------
        DataFrame
            A row for each `device`: its `fluid`, `shape`, type of `wick`, `pore_radius_m`, `permeability_m2`,
            `bend_radius_m`, and which of its inputs are `inferred`.

        Examples
        --------
        >>> devices = pipes.devices()
        """
        return pd.DataFrame(
            {
                "device": name,
                "fluid": device.fluid,
                "shape": device.shape,
                "wick": device.wick.type,
                "pore_radius_m": device.wick.pore_radius,
                "permeability_m2": device.wick.permeability,
                "bend_radius_m": device.bend_radius,
                "inferred": ", ".join(device.inferred),
            }
            for name, device in self._complete_devices().items()
        )

    def describe(self, device: str | Path) -> dict[str, str]:
        """Give each field of a device's file, as it was written.

        Parameters
        ----------
        device : str or Path
            A stored device's name, or a device file.

        Returns
        -------
        dict of str to str
            The fields by their full names, such as `wick.porosity`.

        Examples
        --------
        >>> fields = pipes.describe("HP02")
        """
        flat = pd.json_normalize(store_pipes.definition(self._engine, device)).iloc[0]
        return {
            name: ", ".join(map(str, value)) if isinstance(value, list) else str(value)
            for name, value in flat.items()
        }

    def catalogue(self) -> pd.DataFrame:
        """List the published pipes in Tables 2.1 and 2.2 of Odhekar (2005).

        Returns
        -------
        DataFrame
            The tables' own columns. They give too little geometry to model a pipe.

        Examples
        --------
        >>> published = pipes.catalogue()
        """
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
        """Compute each heat transport limit, and say which governs.

        The temperatures, tilts and bends are broadcast against each other.

        Parameters
        ----------
        device : str or Path
            A stored device's name, or a device file.
        temperature : array_like
            The vapor's temperatures [K].
        tilt : array_like
            The angle from horizontal, positive with the evaporator below [degrees].
        bend : array_like
            The angle of a bend at mid-length [degrees]. It needs the device's `bend_radius`.
        bend_plane : {"horizontal", "vertical"}
            The plane of the bend.
        all_models : bool
            Give every model, and not only the recommended one of each limit.
        fluid : str, optional
            A fluid in place of the device's own.
        methods : dict of str to str, optional
            The method to use for a property, by the property's name.
        intervals : bool
            Fill `low_W` and `high_W` by Monte Carlo, at the cost of 10,000 draws for each point.

        Returns
        -------
        DataFrame
            A row for each `limit`, `model` and operating point (`temperature_K`, `tilt_deg`, `bend_deg`):
            `q_W` from `low_W` to `high_W`, and whether it is `governing`. A capillary limit has its pressure
            budget: `capillary_Pa` is used up by `gravity_Pa`, `liquid_Pa`, `vapor_Pa` and `bend_Pa`. `note`
            explains a missing or zero limit, and `inputs_note` names inferred inputs.

        Examples
        --------
        >>> limits = pipes.limits("HP02", [313.15, 333.15], tilt=30)
        """
        source = fluid_state.PropertySource(self._predictor, methods or {})
        definition = store_pipes.definition(self._engine, device)
        pipe = UncertainPipe.at(
            definition, source, fluid, temperature, tilt, bend, bend_plane, all_models=all_models
        )
        table = limits.limit_table(pipe.device, pipe.fluid, pipe.attitude, all_models=all_models)
        if intervals:
            low, high = np.percentile(pipe.monte_carlo(DRAWS, 0), [2.5, 97.5], axis=1)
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
        """Compute the lowest limit, with its 95% interval by Monte Carlo.

        Parameters
        ----------
        device : str or Path
            A stored device's name, or a device file.
        temperature : array_like
            The vapor's temperatures [K].
        tilt : float
            The angle from horizontal, positive with the evaporator below [degrees].
        bend : float
            The angle of a bend at mid-length [degrees]. It needs the device's `bend_radius`.
        bend_plane : {"horizontal", "vertical"}
            The plane of the bend.
        draws : int
            The number of draws, 200 or more.
        seed : int
            The seed of the random draws.

        Returns
        -------
        DataFrame
            A row for each `temperature_K`: `q_W` from `low_W` to `high_W`; `safe_W`, which 95% of the draws
            exceed; each limit's chance to govern, as in `capillary_governs_pct`; and the upper width to first
            order (`first_order_pct`) and by the method of Dhingra (2014) (`dhingra_pct`).

        Examples
        --------
        >>> capacity = pipes.q_max("HP02", 333.15)
        """
        pipe = self._uncertain_pipe(device, temperature, tilt, bend, bend_plane)
        kelvin = pipe.fluid.temperature
        return pipe.summary(draws, seed).assign(
            first_order_pct=pipe.budget().q_width_pct.to_numpy()[: len(kelvin)],
            dhingra_pct=100 * replication.q_max_scatter(self._predictor, pipe.device.fluid, kelvin),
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
        """Give each input's share in the variance of Q_max, the one most worth measuring first.

        Parameters
        ----------
        device : str or Path
            A stored device's name, or a device file.
        temperature : float
            The vapor's temperature [K].
        tilt : float
            The angle from horizontal, positive with the evaporator below [degrees].
        bend : float
            The angle of a bend at mid-length [degrees]. It needs the device's `bend_radius`.
        bend_plane : {"horizontal", "vertical"}
            The plane of the bend.

        Returns
        -------
        DataFrame
            A row for each `input`: its `exponent` in Q_max, its own 95% `width_pct`, and its `share_pct`,
            which is negative where correlated errors cancel. `q_width_pct` is the width of Q_max at
            `temperature_K`.

        Examples
        --------
        >>> shares = pipes.budget("HP02", 333.15)
        """
        found = self._uncertain_pipe(device, temperature, tilt, bend, bend_plane).budget()
        return found.sort_values("share_pct", ascending=False, ignore_index=True)

    def resistance(self, device: str | Path, temperature: float, power: float) -> pd.DataFrame:
        """Compute a cylindrical pipe's thermal resistance, from the evaporator's wall to the condenser's.

        Parameters
        ----------
        device : str or Path
            A stored device's name, or a device file.
        temperature : float
            The vapor's temperature [K].
        power : float
            The heat carried [W].

        Returns
        -------
        DataFrame
            A row for each `model`: `resistance_K_per_W`, and the walls' `evaporator_K`, `adiabatic_K` and
            `condenser_K`.

        Examples
        --------
        >>> resistances = pipes.resistance("HP02", 333.15, power=20)
        """
        pipe = device_files.build(store_pipes.definition(self._engine, device))
        if pipe.shape != "cylindrical" or not power >= 0:
            raise WickbenchError("the resistance models need a cylindrical pipe and a power of zero or more")
        kelvin = np.array([temperature], dtype=float)
        heat = np.array([power], dtype=float)
        state, _ = self._source.state(pipe.fluid, kelvin)
        records = []
        for name, model in RESISTANCE_MODELS.items():
            network = model(pipe, state, heat)
            walls = zip(SECTIONS, network.wall_temperatures(kelvin, heat), strict=True)
            record = {"model": name, "resistance_K_per_W": network.total[0]}
            records.append(record | {f"{section}_K": wall[0] for section, wall in walls})
        return pd.DataFrame(records)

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
            readings: `outcome`, `evidence`, `power_W`, `evaporator_K`, `vapor_K`, `condenser_K`,
            `power_uncertainty_W` and `temperature_uncertainty_K`. Its results: `net_power_W`,
            `conductance_W_per_K`, `resistance_K_per_W`, `conductivity_W_per_m_K`, `copper_equivalence` and a
            `note`. A column that starts with u_ is a result's standard uncertainty.

        Examples
        --------
        >>> points = pipes.runs("HP02")
        """
        with transaction(self._engine) as connection:
            require_choice("device", device, pipes.definitions(connection))
            stored = pipes.points(connection)
        points = steady_points.reduce(stored, self._complete_devices())
        if device is None:
            return points
        return points[points.device == device].reset_index(drop=True)

    def tests(self) -> pd.DataFrame:
        """Set each model's prediction beside each point that tests it.

        Returns
        -------
        DataFrame
            A row for each point and `model` of a `limit`: `observed` and `predicted`, in W or K/W;
            `error_pct` for a measured value, or `miss_pct` for a broken bound; and the `needed_pore_radius_m`
            with which a capillary model would have held. The point has its `run`, `device`, `wick`,
            `fluid_class`, `tilt`, `bend`, `outcome`, `evidence`, `temperature_K` and `power_W`.

        Examples
        --------
        >>> tests = pipes.tests()
        """
        return pipe_scores.tests(self.runs(), self._complete_devices(), self._source)

    def scores(self, *, by: str | None = None, evidence: str = "measured") -> pd.DataFrame:
        """Score the limit and resistance models on the runs. Each device weighs the same.

        Parameters
        ----------
        by : {"device", "wick", "fluid_class", "tilt", "bend"}, optional
            Score each such group apart.
        evidence : {"measured", "calculated"}
            Calculated points check an implementation, and say nothing of a model.

        Returns
        -------
        DataFrame
            A row for each `group`, `limit` and `model`, with its `devices`, `points` and `verdict`. For its
            `errors` against measured values: `aad_pct`, `bias_pct` and `max_pct`. For the powers that a pipe
            `held` or `failed` at: the share that the model contradicts (`held_broken_pct`,
            `failed_broken_pct`), by how much (`held_miss_pct`, `failed_miss_pct`, and their mean
            `bound_score_pct`), and the `needed_pore_radius_m`.

        Examples
        --------
        >>> board = pipes.scores(by="device")
        """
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
        """Compute the heat through a block from evenly spaced sensors.

        Parameters
        ----------
        temperatures : array_like
            The readings along the last axis, hottest first [K].
        sensor_uncertainty : float
            One sensor's standard uncertainty [K].
        spacing : tuple of float
            The distance between two sensors, and its standard uncertainty [m].
        area : tuple of float
            The block's section, likewise [m2].
        conductivity : tuple of float
            The block's conductivity, likewise [W/(m K)].

        Returns
        -------
        tuple
            The heat and its standard uncertainty [W].

        Examples
        --------
        >>> watts, doubt = pipes.calorimeter_power(
        ...     [330, 325, 320], 0.1, spacing=(0.01, 1e-4), area=(1e-4, 1e-6), conductivity=(390, 8)
        ... )
        """
        pairs = (reduction.Uncertain(*pair) for pair in (spacing, area, conductivity))
        return reduction.calorimeter_power(temperatures, sensor_uncertainty, *pairs)

    def _complete_devices(self) -> dict[str, Device]:
        with transaction(self._engine) as connection:
            return device_files.complete(pipes.definitions(connection))

    def _uncertain_pipe(
        self, name: str | Path, temperature: ArrayLike, tilt: float, bend: float, plane: str
    ) -> UncertainPipe:
        return UncertainPipe.at(
            store_pipes.definition(self._engine, name), self._source, None, temperature, tilt, bend, plane
        )
