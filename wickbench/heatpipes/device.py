"""A heat pipe, how it lies, and the state of its fluid. All in SI; NaN means unknown.

In a Monte Carlo run a size is a column of draws, which broadcasts against the row of operating points.
"""

from dataclasses import dataclass
from math import nan, pi, sqrt
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import ducts
from wickbench.heatpipes.ducts import Size
from wickbench.heatpipes.wicks import Wick
from wickbench.support.glossary import STANDARD_GRAVITY

GRAVITY = STANDARD_GRAVITY
# The usual span, after Dunn and Reay in Coughlin 2005.
NUCLEATION_RADII = (2.5e-7, 2.5e-5)
USUAL_NUCLEATION_RADIUS = sqrt(NUCLEATION_RADII[0] * NUCLEATION_RADII[1])
USUAL_BEND_DIAMETERS = 3  # a bend's radius where none is given; Odhekar's (2005) was 2.9
TUBE_SHAPES = ("cylindrical", "flattened")


@dataclass(frozen=True)
class Loop:
    line_length: float
    vapor_line_diameter: float
    liquid_line_diameter: float
    wick_outer_diameter: float
    wick_inner_diameter: float
    wick_length: float


@dataclass(frozen=True)
class Channels:
    """The meandering channel of an oscillating pipe."""

    count: float  # of the passes through the evaporator
    diameter: float
    condensers: float
    contact_angle: float  # static, in radians
    fill_ratio: float  # the liquid's share of the volume, where the charge's density is not given
    charge_density: float
    condenser_temperature: float


@dataclass(frozen=True)
class Device:
    name: str
    fluid: str
    shape: str  # cylindrical, flattened, triangular, loop or oscillating
    wick: Wick
    loop: Loop | None = None
    outer_diameter: float = nan  # of a flattened pipe, before it was flattened
    height: float = nan  # of a triangular or a flattened pipe, outside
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
    channels: Channels | None = None
    fill_ratio: float = nan  # of a thermosyphon: the liquid's share of the evaporator
    # The errors of the models, in a draw.
    nucleation_factor: float = 1.0  # on a radius that is assumed
    kept_at_right_angle: float = 1.0  # the share of the capillary limit that a bend's damage leaves
    main_limit_factor: float = 1.0
    other_limits_factor: float = 1.0
    resistance_factor: float = 1.0

    @property
    def main_limit(self) -> str:
        """The limit without which the lowest of the others must not be taken for the pipe's capacity."""
        return {"thermosyphon": "flooding", "oscillating": "vapor-inertia"}.get(self.kind, "capillary")

    @property
    def kind(self) -> str:
        """The shape, except that a tube without a wick is a thermosyphon."""
        return "thermosyphon" if self.shape in TUBE_SHAPES and self.wick.type == "none" else self.shape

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
    def flat_width(self) -> float:
        """The width of each flat face. Flattening keeps every perimeter, and so each layer's area."""
        if self.shape != "flattened":
            return 0.0
        return pi * (self.outer_diameter - self.height) / 2

    @property
    def vapor_gap(self) -> float:
        """The vapor core's least width."""
        return 2 * self.vapor_radius - 2 * self.flat_width / pi

    @property
    def vapor_area(self) -> float:
        gap = self.vapor_gap
        return (pi * gap / 4 + self.flat_width) * gap

    @property
    def hydraulic_diameter(self) -> float:
        return 2 * self.vapor_area / (pi * self.vapor_radius)

    @property
    def core_friction(self) -> Size:
        """Fanning's f Re of laminar flow in the vapor core."""
        if self.shape != "flattened":
            return ducts.ROUND_FRICTION
        return ducts.stadium_friction(self.vapor_gap / (self.vapor_gap + self.flat_width))

    @property
    def outer_area(self) -> float:
        """The whole cross-section of a tube."""
        return (pi**2 * self.outer_diameter**2 / 4 - self.flat_width**2) / pi

    @property
    def area_factor(self) -> float:
        """The cross-section over the square of its inscribed circle's radius."""
        return 3 * sqrt(3) if self.shape == "triangular" else pi

    @property
    def wick_area(self) -> float:
        return self.area_factor * self.inner_radius**2 - pi * self.vapor_radius**2

    @property
    def liquid_area(self) -> float:
        """The section to which the wick's permeability refers."""
        if self.wick.type == "annular":
            return 2 * pi * self.vapor_radius * self.wick.gap
        return self.wick_area

    @property
    def wall_area(self) -> float:
        return self.area_factor * self.wall_thickness * (2 * self.inner_radius + self.wall_thickness)

    @property
    def wetted(self) -> tuple[str, ...]:
        """The materials of the wall's sections, and of the wick."""
        if not self.wick.has_pores:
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
    liquid_heat_capacity: float | FloatArray = nan  # only for the devices that need it


class Attitude(NamedTuple):
    """Angles in radians. The tilt is the evaporator half's, positive with the evaporator below.

    The bend is at mid-length. In the vertical plane it turns the condenser half toward the horizontal, or
    upward from a level pipe; in the horizontal plane it turns it sideways.
    """

    tilt: FloatArray
    bend: FloatArray
    bend_is_vertical: bool | np.ndarray = False
    gravity: float = GRAVITY
    bend_radius: float | FloatArray = nan  # a run's own, which goes before the device's
    condenser_temperature: float | FloatArray = nan  # likewise, for an oscillating pipe

    def radius_of_bend(self, device: Device) -> FloatArray:
        stated = np.where(np.isnan(self.bend_radius), device.bend_radius, self.bend_radius)
        return np.where(np.isnan(stated), USUAL_BEND_DIAMETERS * device.outer_diameter, stated)

    def sines(self) -> tuple[FloatArray, FloatArray]:
        """Return those of the slopes of the evaporator's half and of the condenser's."""
        evaporator_sine = np.sin(self.tilt)
        turned_upright = np.sin(self.tilt - np.where(self.tilt > 0, self.bend, -self.bend))
        condenser_sine = np.where(self.bend_is_vertical, turned_upright, evaporator_sine * np.cos(self.bend))
        return evaporator_sine, condenser_sine

    def heights(self, device: Device) -> tuple[FloatArray, FloatArray]:
        """Return the rise from the evaporator's end to the condenser's, and the climb round the core [m]."""
        evaporator_sine, condenser_sine = self.sines()
        rise = device.length / 2 * (evaporator_sine + condenser_sine)
        if device.wick.type == "grooves":  # each is a channel of its own, and lifts no liquid to the others
            return rise, np.zeros_like(rise)
        flatter_cosine = np.sqrt(1 - np.minimum(evaporator_sine**2, condenser_sine**2))
        return rise, device.vapor_gap * flatter_cosine
