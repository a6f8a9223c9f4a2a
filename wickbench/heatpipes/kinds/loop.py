"""The loop heat pipe, and its capillary limit."""

from dataclasses import dataclass
from math import nan, pi
from typing import Any

import numpy as np

from wickbench.heatpipes import fields
from wickbench.heatpipes.device import Device, Marker, Saturation
from wickbench.heatpipes.fields import Size, Stated
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.route import Attitude
from wickbench.heatpipes.wick import Wick

TURBULENT_FRICTION = 0.0385
_SIZES = (
    "line_length vapor_line_diameter liquid_line_diameter wick_outer_diameter wick_inner_diameter wick_length"
).split()


@dataclass(frozen=True, kw_only=True)
class Loop(Device):
    kind = "loop"
    title = "a loop"
    shape = "loop"
    marker = Marker("loop")
    own_fields = tuple(fields.length(f"loop.{name}") for name in _SIZES)

    wick: Wick
    line_length: Size
    vapor_line_diameter: Size
    liquid_line_diameter: Size
    wick_outer_diameter: Size
    wick_inner_diameter: Size
    wick_length: Size

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        sizes = {name: stated.size(f"loop.{name}") for name in _SIZES}
        wick = stated.choices["wick.type"].read(stated, nan, fields.NO_MATERIAL)
        return super().parts(stated) | sizes | {"wick": wick}

    def check(self, stated: Stated) -> None:
        stated.refuse(f"a loop's wick cannot be {self.wick.name}", self.wick.suits_round_tubes_only)
        is_inside_out = self.wick_inner_diameter >= self.wick_outer_diameter
        stated.refuse("loop.wick_inner_diameter must be below loop.wick_outer_diameter", is_inside_out)


@limit_model("capillary", "Mishkinis et al. 2003; Dhingra 2014, Eq. 11 to 14", Loop, recommended=True)
def mishkinis(device: Loop, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = (W + 128 L / dl^4) mu_l m / (pi rho_l) + 0.308 L m^2 / (pi^2 dv^5 rho_v) - rho_l g z.

    m = Q / h is the mass flow, L the length of a line, z = L sin(tilt), and dl and dv are the bores of the
    liquid and the vapor line. W = 8 (do - di) / (r^2 e Lw (do + di)) for a wick of porosity e, length Lw and
    diameters do and di.
    """
    pore_radius = device.wick.pore_radius
    outer = device.wick_outer_diameter
    inner = device.wick_inner_diameter
    of_wick = (
        8 * (outer - inner) / (pore_radius**2 * device.wick.porosity * device.wick_length * (outer + inner))
    )
    of_liquid_line = 128 * device.line_length / device.liquid_line_diameter**4
    of_vapor_line = 8 * TURBULENT_FRICTION * device.line_length / (pi**2 * device.vapor_line_diameter**5)
    drag = fluid.liquid_viscosity / (pi * fluid.liquid_density * fluid.latent_heat)
    linear = drag * (of_wick + of_liquid_line)  # Pa/W
    quadratic = of_vapor_line / (fluid.vapor_density * fluid.latent_heat**2)  # Pa/W^2
    head = 2 * fluid.surface_tension / pore_radius
    gravity = -fluid.liquid_density * attitude.gravity * device.line_length * np.sin(attitude.tilt)
    available = np.maximum(head - gravity, 0)
    heat = 2 * available / (linear + np.sqrt(linear**2 + 4 * quadratic * available))
    budget = {"capillary": head, "gravity": gravity, "liquid": linear * heat, "vapor": quadratic * heat**2}
    return Limit(heat, budget)
