"""The capillary limits of the triangular micro heat pipe and of the loop heat pipe."""

from math import pi, sqrt

import numpy as np

from wickbench.heatpipes.device import GRAVITY, Attitude, Device, Saturation
from wickbench.heatpipes.model import Limit, limit_model

LIQUID_FRICTION, VAPOR_FRICTION = 13.3, 15.0  # Fanning's f Re in a corner and in the core
TURBULENT_FRICTION = 0.0385
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


@limit_model(
    "capillary", "Coughlin 2005, chapter V, integrated along the pipe", "triangular", recommended=True
)
def micro_triangle(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """The meniscus shrinks from the inscribed circle to nothing, with a head of sigma / r.

    Coughlin's Eq. 5.21 averages the areas of the two ends, and then has no maximum.
    """
    largest = device.inner_radius
    radius = largest * (_NODES + 1) / 2
    liquid_area, wetted = (3 * sqrt(3) - pi) * radius**2, 6 * sqrt(3) * radius
    vapor_area = 3 * sqrt(3) * largest**2 - liquid_area
    vapor_perimeter = 6 * sqrt(3) * largest - wetted + 2 * pi * radius
    liquid = LIQUID_FRICTION * (wetted * radius) ** 2 / (8 * liquid_area**3)
    vapor = VAPOR_FRICTION * (vapor_perimeter * radius) ** 2 / (8 * vapor_area**3)
    in_liquid, in_vapor = (
        fluid.liquid_viscosity / fluid.liquid_density,
        fluid.vapor_viscosity / fluid.vapor_density,
    )
    # Node by node, since a screening's points by all the nodes would not fit the processor's cache.
    terms = (w / (a * in_liquid + b * in_vapor) for w, a, b in zip(_WEIGHTS, liquid, vapor, strict=True))
    integral = largest / 2 * sum(terms)
    heat = fluid.surface_tension * fluid.latent_heat * integral / device.effective_length
    is_level = (attitude.tilt == 0) & (attitude.bend == 0)
    return Limit(np.where(is_level, heat, np.nan), note="for a straight, level pipe only")


@limit_model("capillary", "Mishkinis et al. 2003; Dhingra 2014, Eq. 11 to 14", "loop", recommended=True)
def mishkinis(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Turbulent vapor line, wick and laminar liquid line. A tilt adds a straight line's head."""
    loop, pore = device.loop, device.wick.pore_radius
    assert loop is not None
    outer, inner = loop.wick_outer_diameter, loop.wick_inner_diameter
    drag = fluid.liquid_viscosity / (pi * fluid.liquid_density * fluid.latent_heat)
    wick = drag * 8 * (outer - inner) / (pore**2 * device.wick.porosity * loop.wick_length * (outer + inner))
    line = drag * 128 * loop.line_length / loop.liquid_line_diameter**4
    vapor = 8 * TURBULENT_FRICTION * loop.line_length / (pi**2 * loop.vapor_line_diameter**5)
    quadratic = vapor / (fluid.vapor_density * fluid.latent_heat**2)
    head = 2 * fluid.surface_tension / pore
    gravity = -fluid.liquid_density * GRAVITY * loop.line_length * np.sin(attitude.tilt)
    available = np.maximum(head - gravity, 0)
    heat = 2 * available / (wick + line + np.sqrt((wick + line) ** 2 + 4 * quadratic * available))
    budget = {
        "capillary": head,
        "gravity": gravity,
        "liquid": (wick + line) * heat,
        "vapor": quadratic * heat**2,
    }
    return Limit(heat, budget)
