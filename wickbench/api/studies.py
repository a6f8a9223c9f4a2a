"""The public API for the design studies."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wickbench.capacity.fluid_state import PropertySource
from wickbench.capacity.propagation import UncertainPipe
from wickbench.correlations.merit import EXPONENTS
from wickbench.design import composites, fluid_table, materials, screening, thermal_control
from wickbench.design.inputs import Filters, Plate, Sweep
from wickbench.design.screening import Screening as Screening
from wickbench.design.thermal_control import Control as Control
from wickbench.ingest.devices import device_files, store_pipes
from wickbench.ingest.devices.geometry import Blueprint
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.workers import bulk_work

MOST_TEMPERATURES = 500


class Studies:
    """From `Database.studies()`. A device is a stored name or a TOML file, and a tilt is in degrees."""

    def __init__(self, predictor: Predictor) -> None:
        self._predictor, self._source = predictor, PropertySource(predictor, {})
        self._table = lru_cache(maxsize=3)(self._tabulate)  # another device or filter needs no new properties

    def screen(
        self,
        device: str | Path | None,
        temperature: ArrayLike,
        *,
        merit: str = "liquid",
        tilt: float = 0.0,
        rank: str = "estimate",
        filters: Filters | None = None,
        fluids: Sequence[str] = (),
    ) -> Screening:
        """Rank all fluids, or these, by their least capacity over the temperatures.

        Without a device, by this merit number. `rank` is estimate, or safe for the lower bound.
        """
        require_choice("merit number", merit, EXPONENTS)
        require_choice("ranking", rank, ("estimate", "safe"))
        kelvin = np.unique(np.asarray(temperature, dtype=float))
        if not (0 < len(kelvin) <= MOST_TEMPERATURES and np.isfinite(kelvin).all() and kelvin[0] > 0):
            raise WickbenchError(f"give 1 to {MOST_TEMPERATURES} temperatures above 0 K")
        target = merit if device is None else store_pipes.definition(self._predictor.engine, device)
        table, by = self._table(tuple(kelvin), tuple(fluids)), "low" if rank == "safe" else "value"
        return screening.screen(
            table, self._predictor.calibration.correlation, target, tilt, filters or Filters(), by
        )

    def thermal_control(
        self, device: str | Path, fluids: Sequence[str] = (), plate: Plate | None = None
    ) -> Control:
        """The share of loads and ambients at which a level plate with these pipes stays in its band."""
        definition = store_pipes.definition(self._predictor.engine, device)
        return thermal_control.study(
            definition, list(fluids) or [definition["fluid"]], plate or Plate(), self._source
        )

    @staticmethod
    def materials() -> pd.DataFrame:
        """The 13 wall materials of Coulson 2018."""
        return materials.table().reset_index()

    def composites(self, device: str | Path, temperature: float, *, tilt: float = 0.0) -> pd.DataFrame:
        """The device with an adiabatic wall of each material: Q_max, mass, cost and specific performance."""
        problem = self._problem(device, [temperature], tilt)
        rows, pipe = composites.by_material(problem, list(materials.table().index)), problem.device
        cas = self._predictor.load(pipe.fluid)[0].cas
        return rows.assign(
            wall=[
                materials.compatibility(cas, composites.with_wall(pipe, name).wetted)
                for name in rows.material
            ]
        )

    def sensitivities(self, device: str | Path, temperature: float, *, tilt: float = 0.0) -> pd.DataFrame:
        """By how many percent Q_max and the performance change with one percent of each dimension."""
        dimensions = Blueprint(store_pipes.definition(self._predictor.engine, device)).dimensions()
        return composites.sensitivities(self._problem(device, [temperature], tilt), dimensions)

    def sweep(
        self,
        device: str | Path,
        temperature: float,
        *,
        tilt: float = 0.0,
        ranges: Sweep | None = None,
        designs: int = 10_000,
        seed: int = 0,
    ) -> pd.DataFrame:
        """Random sizes of the device in every material, with each material's Pareto fronts and ranks."""
        if not (0 < designs <= composites.MOST_DESIGNS and seed >= 0):
            raise WickbenchError(f"take 1 to {composites.MOST_DESIGNS:,} designs, and a seed of 0 or more")
        problem = self._problem(device, np.full(designs, temperature), tilt)
        return composites.sweep(problem, list(materials.table().index), ranges or Sweep(), seed)

    def _tabulate(self, kelvin: tuple[float, ...], fluids: tuple[str, ...]) -> fluid_table.FluidTable:
        with bulk_work():
            named = {entry[0].id: entry for entry in map(self._predictor.load, fluids)}
            entries = list(named.values()) or self._predictor.load_all()
            return fluid_table.tabulate(entries, np.array(kelvin), self._predictor)

    def _problem(self, device: str | Path, kelvin: ArrayLike, tilt: float) -> UncertainPipe:
        definition = store_pipes.definition(self._predictor.engine, device)
        composites.check(device_files.build(definition))
        return UncertainPipe.at(definition, self._source, None, kelvin, tilt)
