"""The public API for devices, their limits and their runs."""

from collections.abc import Mapping
from math import nan
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wickbench.api.pipe_limits import PipeLimits
from wickbench.api.pipe_runs import PipeRuns
from wickbench.api.pipe_scores import PipeScores
from wickbench.api.pipe_systems import PipeSystems
from wickbench.db import data, pipes
from wickbench.db.connection import transaction
from wickbench.design import cautions, materials
from wickbench.heatpipes.device import Device
from wickbench.ingest.devices import device_files, editing, store_pipes
from wickbench.ingest.files import File
from wickbench.runs import reduction

_SIZES = (
    "outer_diameter height wall_thickness inner_radius vapor_gap evaporator_length adiabatic_length "
    "condenser_length bend_radius"
).split()
_OF_THE_WICK = {"permeability_m2": "permeability", "porosity": "porosity", "grooves": "grooves"}


def _sizes(device: Device) -> dict[str, float]:
    """Return the same keys for every kind of device, with NaN for a size that it lacks."""
    sizes = {f"{name}_m": getattr(device, name, nan) for name in _SIZES}
    sizes["pore_volume_m3"] = getattr(device, "pore_volume", nan)
    sizes["flat_width_m"] = getattr(device, "flat_width", 0.0)
    sizes["vapor_area_m2"] = getattr(device, "vapor_area", nan)
    sizes["wick_thickness_m"] = getattr(device.wick, "thickness", 0.0 if device.can_bend else nan)
    sizes["pore_radius_m"] = getattr(device.wick or device, "pore_radius", nan)
    sizes |= {key: getattr(device.wick, name, nan) for key, name in _OF_THE_WICK.items()}
    return {name: float(size) for name, size in sizes.items()}


class HeatPipes(PipeLimits, PipeRuns, PipeScores, PipeSystems):
    """Devices, their limits and their runs, from `Database.heat_pipes`."""

    def _built(self, device: str | Path | File) -> Device:
        return device_files.build(store_pipes.definition(self._engine, device))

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
        with transaction(self._engine) as connection:
            complete = device_files.complete(pipes.definitions(connection))
        return pd.DataFrame(
            {
                "device": name,
                "fluid": device.fluid,
                "shape": device.shape,
                "wick": device.wick_type,
                "pore_radius_m": _sizes(device)["pore_radius_m"],
                "permeability_m2": _sizes(device)["permeability_m2"],
                "bend_radius_m": device.bend_radius,
                "inferred": ", ".join(device.inferred),
            }
            for name, device in complete.items()
        )

    def describe(self, device: str | Path | File) -> dict[str, str]:
        """Give each field of a device's file, as it was written.

        Parameters
        ----------
        device : str, Path or File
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

    def device_file(self, device: str | Path | File, changes: Mapping[str, str | float | None]) -> File:
        """Write the file of a device with some fields changed. Nothing is stored.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.
        changes : dict
            New values by the fields' full names, written as in a device file. None removes a field.

        Returns
        -------
        File
            It can stand wherever a device does.

        Examples
        --------
        >>> longer = pipes.device_file("HP02", {"envelope.adiabatic_length": "300 mm"})
        """
        definition = editing.changed(store_pipes.definition(self._engine, device), changes)
        file = File("my-pipe.toml", editing.as_toml(definition))
        device_files.read(file)
        return file

    def compatibility(self, device: str | Path | File) -> str:
        """Say what the cited sources report of a device's fluid with its wall and its wick.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.

        Returns
        -------
        str
            It starts with the verdict that `compatibility_verdict` gives, and names the sources.

        Examples
        --------
        >>> cited = pipes.compatibility("HP02")
        """
        built = self._built(device)
        return materials.compatibility(self._predictor.run.fluid(built.fluid).cas, built.wetted)

    def compatibility_verdict(self, device: str | Path | File) -> str:
        """Give the least favourable cited verdict on a device's fluid with its wall and its wick.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.

        Returns
        -------
        str
            One of `compatible`, `tested`, `conditional`, `incompatible` and `unknown`. Only the first means
            that they are compatible.

        Examples
        --------
        >>> verdict = pipes.compatibility_verdict("HP02")
        """
        built = self._built(device)
        return materials.verdict(self._predictor.run.fluid(built.fluid).cas, built.wetted)

    def cautions(
        self, device: str | Path | File, temperature: float, *, fluid: str | None = None
    ) -> list[str]:
        """Name what could make a device fail whatever its Q_max is. An empty list proves nothing.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.
        temperature : float
            The vapor's temperature [K].
        fluid : str, optional
            A fluid in place of the device's own.

        Returns
        -------
        list of str
            A sentence for a wick that melts, for a wall that melts, is highly stressed or is incompatible
            with the fluid, for a wick that is too thin for its grains, and for an unusual fill or an excess
            charge.

        Examples
        --------
        >>> doubts = pipes.cautions("HP02", 333.15)
        """
        built = self._built(device)
        fluid = fluid or built.fluid
        state, _ = self._source().state(fluid, np.array([temperature], float), strict=False)
        return cautions.of_device(built, self._predictor.run.fluid(fluid), state)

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

    def geometry(self, device: str | Path | File) -> dict[str, Any]:
        """Give a device's sizes and its wick's properties as the models take them, in SI.

        Parameters
        ----------
        device : str, Path or File
            A stored device's name, or a device file.

        Returns
        -------
        dict
            Its `name`, `fluid`, `shape` and `wick`, and each size by a name that ends in its unit. A size
            that the device lacks is NaN. `has_wick`, `can_bend`, `has_resistance_model` and `needs_gravity`
            describe its kind. `cross_section_m` has the outlines of its wall, its wick and each vapor
            channel.

        Examples
        --------
        >>> bore = 2 * pipes.geometry("HP02")["inner_radius_m"]
        """
        built = self._built(device)
        about = {"name": built.name, "fluid": built.fluid, "shape": built.shape, "wick": built.wick_type}
        traits = {"has_wick": built.wick is not None, "can_bend": built.can_bend and not built.route}
        traits["has_resistance_model"] = bool(built.resistance_models)
        traits["needs_gravity"] = bool(built.why_not_level)
        outlines = [np.column_stack([each.real, each.imag]).tolist() for each in built.cross_section()]
        return about | _sizes(built) | traits | {"cross_section_m": outlines}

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
