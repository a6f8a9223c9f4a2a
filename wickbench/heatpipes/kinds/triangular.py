"""The triangular micro heat pipe, whose corners are its wick."""

from dataclasses import dataclass
from math import pi, sqrt
from typing import Any, ClassVar

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import fields
from wickbench.heatpipes.capillary import vapor_friction
from wickbench.heatpipes.device import Marker, Saturation
from wickbench.heatpipes.envelope import ENVELOPE_FIELDS, WALL, CapillaryPipe
from wickbench.heatpipes.fields import Size, Stated
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.resistance import Network, clapeyron_slope, interface_resistance, resistance_model
from wickbench.heatpipes.route import Attitude

# Fanning's f Re in a corner and in the core.
LIQUID_FRICTION = 13.3
VAPOR_FRICTION = 15.0
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


@dataclass(frozen=True, kw_only=True)
class Triangular(CapillaryPipe):
    """Its vapor core is narrowest at the flooded condenser, where it is the bore's inscribed circle."""

    kind = "triangular"
    title = "a triangular pipe"
    shape = "triangular"
    marker = Marker("envelope.shape", "triangular")
    own_fields = (WALL, fields.length("envelope.height"), *ENVELOPE_FIELDS)
    in_place_of_wick = "corners"
    network = "of_triangle"
    preferred_models: ClassVar = {"boiling": "nucleation"}

    height: Size  # outside

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        return super().parts(stated) | {"height": stated.size("envelope.height")}

    def check(self, stated: Stated) -> None:
        stated.refuse(
            "envelope.wall_thickness leaves no bore in this envelope.height", self.inner_radius <= 0
        )

    @property
    def inner_radius(self) -> Size:
        """That of the inscribed circle."""
        return self.height / 3 - self.wall_thickness

    @property
    def outer_sizes(self) -> tuple[Size, Size]:
        return 2 * self.height / sqrt(3), self.height

    @property
    def wall_area(self) -> Size:
        return 3 * sqrt(3) * self.wall_thickness * (2 * self.inner_radius + self.wall_thickness)

    @property
    def pore_radius(self) -> Size:
        return self.inner_radius

    @property
    def surface_pore_radius(self) -> Size:
        return self.inner_radius

    def boiling_resistance(self, liquid_conductivity: FloatArray) -> FloatArray:
        """The liquid is taken as a ring that has the corners' area."""
        return np.asarray(np.log(3 * sqrt(3) / pi) / (4 * pi * liquid_conductivity))

    def cross_section(self) -> list[FloatArray]:
        corners = 2 * np.exp(1j * np.radians([90, 210, 330]))
        radii = (self.height / 3, self.inner_radius, self.inner_radius)
        return [radius * corners - 1j * self.height / 6 for radius in radii]


@limit_model("capillary", "Coughlin 2005, chapter V, integrated along the pipe", Triangular, recommended=True)
def micro_triangle(device: Triangular, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = sigma h / Leff times the integral of dx / (x^2 (Gl mu_l / rho_l + Gv mu_v / rho_v)) from 0 to ri.

    x is the radius of the meniscus. Gl = 13.3 Wl^2 / (8 Al^3) and Gv = 15 Wv^2 / (8 Av^3), with the areas
    Al = (3 sqrt(3) - pi) x^2 and Av = 3 sqrt(3) ri^2 - Al, and the perimeters Wl = 6 sqrt(3) x and
    Wv = 6 sqrt(3) (ri - x) + 2 pi x. Coughlin's Eq. 5.21 averages the areas of the two ends instead, and
    then has no maximum.
    """
    largest = device.inner_radius
    radius = (_NODES + 1) / 2  # like every size below, in units of the largest
    liquid_area = (3 * sqrt(3) - pi) * radius**2
    vapor_area = 3 * sqrt(3) - liquid_area
    liquid_perimeter = 6 * sqrt(3) * radius
    vapor_perimeter = 6 * sqrt(3) - liquid_perimeter + 2 * pi * radius
    liquid_drags = LIQUID_FRICTION * (liquid_perimeter * radius) ** 2 / (8 * liquid_area**3)
    vapor_drags = VAPOR_FRICTION * (vapor_perimeter * radius) ** 2 / (8 * vapor_area**3)
    liquid_kinematic = fluid.liquid_viscosity / fluid.liquid_density
    vapor_kinematic = fluid.vapor_viscosity / fluid.vapor_density
    # Node by node, since a screening's points by all the nodes would not fit the processor's cache.
    weighted_sum = np.zeros_like(liquid_kinematic)
    for weight, liquid_drag, vapor_drag in zip(_WEIGHTS, liquid_drags, vapor_drags, strict=True):
        weighted_sum += weight / (liquid_drag * liquid_kinematic + vapor_drag * vapor_kinematic)
    integral = largest**3 / 2 * weighted_sum
    heat = fluid.surface_tension * fluid.latent_heat * integral / device.effective_length
    is_level = (attitude.tilt * attitude.gravity == 0) & (attitude.bend == 0)
    return Limit(np.where(is_level, heat, np.nan), note="for a straight, level pipe only")


@resistance_model
def of_triangle(device: Triangular, fluid: Saturation, heat: FloatArray) -> Network:
    """R = (d / (k W) + Ri) (1 / Le + 1 / Lc) + T Fv Leff / (rho_v h), beside Leff / (k Aw) along the wall.

    The wall has the thickness d, the mean perimeter W and the section Aw, and Ri is that of coulson_network
    with a = 1. These are Eq. 4.1 and 4.9 to 4.11 of Coughlin 2005, which have no liquid film. Eq. 4.10 is
    taken without its last factor, which is within a few percent of one.
    """
    evaporator_wall, adiabatic_wall, condenser_wall = device.wall_conductivity
    interface = interface_resistance(device, fluid, accommodation=1.0)
    perimeter = device.wall_area / device.wall_thickness
    inward = device.wall_thickness / (evaporator_wall * perimeter) + interface
    outward = device.wall_thickness / (condenser_wall * perimeter) + interface
    return Network(
        evaporator=inward / device.evaporator_length,
        vapor=clapeyron_slope(fluid) * vapor_friction(device, fluid) * device.effective_length,
        condenser=outward / device.condenser_length,
        axial=np.asarray(device.effective_length / (adiabatic_wall * device.wall_area)),
    )
