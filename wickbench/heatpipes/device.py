"""A heat pipe, how it lies, and the state of its fluid. All in SI; NaN means unknown."""

from dataclasses import dataclass
from math import nan, pi, sqrt
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.wicks import Wick

GRAVITY = 9.80665
# The usual span, after Dunn and Reay in Coughlin 2005.
NUCLEATION_RADII = (2.5e-7, 2.5e-5)
USUAL_NUCLEATION_RADIUS = sqrt(NUCLEATION_RADII[0] * NUCLEATION_RADII[1])


@dataclass(frozen=True)
class Loop:
    line_length: float
    vapor_line_diameter: float
    liquid_line_diameter: float
    wick_outer_diameter: float
    wick_inner_diameter: float
    wick_length: float


@dataclass(frozen=True)
class Device:
    name: str
    fluid: str
    shape: str  # cylindrical, triangular or loop
    wick: Wick
    loop: Loop | None = None
    outer_diameter: float = nan
    height: float = nan  # of a triangular pipe, outside
    wall_thickness: float = nan
    evaporator_length: float = nan
    adiabatic_length: float = nan
    condenser_length: float = nan
    bend_radius: float = nan
    wall_conductivity: tuple[float, float, float] = (nan, nan, nan)  # evaporator, adiabatic, condenser
    nucleation_radius: float = nan
    cooling_conductance: float = nan
    sink_temperature: float = nan
    inferred: tuple[str, ...] = ()
    wall_materials: tuple[str, str, str] = ("", "", "")  # empty where only the conductivity is given

    @property
    def length(self) -> float:
        return self.evaporator_length + self.adiabatic_length + self.condenser_length

    @property
    def effective_length(self) -> float:
        return (self.length + self.adiabatic_length) / 2

    @property
    def inner_radius(self) -> float:
        if self.shape == "triangular":  # that of its inscribed circle
            return self.height / 3 - self.wall_thickness
        return self.outer_diameter / 2 - self.wall_thickness

    @property
    def vapor_radius(self) -> float:
        if self.shape == "triangular":  # narrowest at the flooded condenser: the inscribed circle
            return self.inner_radius
        return self.inner_radius - self.wick.thickness

    @property
    def vapor_area(self) -> float:
        return pi * self.vapor_radius**2

    @property
    def area_factor(self) -> float:
        """The cross-section over the square of its inscribed circle's radius."""
        return 3 * sqrt(3) if self.shape == "triangular" else pi

    @property
    def wick_area(self) -> float:
        return self.area_factor * self.inner_radius**2 - self.vapor_area

    @property
    def wall_area(self) -> float:
        return self.area_factor * self.wall_thickness * (2 * self.inner_radius + self.wall_thickness)

    @property
    def wetted(self) -> tuple[str, ...]:
        """The materials of the wall's sections, and of the wick."""
        if self.shape == "triangular":  # its corners are its wick
            return self.wall_materials
        return (*self.wall_materials, self.wick.material)


class Saturation(NamedTuple):
    """The fluid at each operating point."""

    temperature: FloatArray
    vapor_pressure: FloatArray
    latent_heat: FloatArray
    liquid_density: FloatArray
    vapor_density: FloatArray
    surface_tension: FloatArray
    liquid_viscosity: FloatArray
    vapor_viscosity: FloatArray
    liquid_conductivity: FloatArray
    heat_capacity_ratio: FloatArray
    gas_constant: float | FloatArray


class Attitude(NamedTuple):
    """Angles in radians. The tilt is the evaporator half's, positive with the evaporator below.

    The bend is at mid-length. In the vertical plane it turns the condenser half toward the horizontal, or
    upward from a level pipe; in the horizontal plane it turns it sideways.
    """

    tilt: FloatArray
    bend: FloatArray
    bend_is_vertical: bool = False

    def heights(self, device: Device) -> tuple[FloatArray, FloatArray]:
        """Return the rise from the evaporator's end to the condenser's, and the climb round the core [m]."""
        evaporator_sine = np.sin(self.tilt)
        if self.bend_is_vertical:
            condenser_sine = np.sin(self.tilt - np.where(self.tilt > 0, self.bend, -self.bend))
        else:
            condenser_sine = evaporator_sine * np.cos(self.bend)
        rise = device.length / 2 * (evaporator_sine + condenser_sine)
        flatter_cosine = np.sqrt(1 - np.minimum(evaporator_sine**2, condenser_sine**2))
        return rise, 2 * device.vapor_radius * flatter_cosine
