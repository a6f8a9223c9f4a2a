"""Pore radius, permeability and conductivity of the usual wicks (Chi 1976; Faghri 1995)."""

from dataclasses import dataclass
from math import nan, pi

import numpy as np

from wickbench.correlations.inputs import FloatArray

CONDUCTIVITY_MODELS = ("maxwell", "rayleigh", "parallel", "series")
USUAL_CRIMPING = 1.05


@dataclass(frozen=True)
class Wick:
    type: str
    thickness: float = nan
    porosity: float = nan
    pore_radius: float = nan
    permeability: float = nan
    surface_pore_radius: float = nan  # hydraulic radius of the pores that face the vapor
    conductivity_model: str = "parallel"
    solid_conductivity: float = nan
    grooves: float = nan
    material: str = ""

    def conductivity(self, liquid: FloatArray) -> FloatArray:
        """Return the conductivity of the wick full of liquid [W/(m K)]. Series and parallel bound it."""
        solid = self.solid_conductivity
        void = self.porosity
        if self.conductivity_model == "parallel":
            return void * liquid + (1 - void) * solid
        if self.conductivity_model == "series":
            return 1 / (void / liquid + (1 - void) / solid)
        if self.conductivity_model == "rayleigh":  # wires in a continuous liquid
            contrast = (1 - void) * (liquid - solid)
            return liquid * (liquid + solid - contrast) / (liquid + solid + contrast)
        ratio = liquid / solid  # Maxwell: pores in a continuous solid
        return np.asarray(solid * (2 + ratio - 2 * void * (1 - ratio)) / (2 + ratio + void * (1 - ratio)))


def _kozeny(diameter: float, porosity: float, constant: float) -> float:
    return diameter**2 * porosity**3 / (constant * (1 - porosity) ** 2)


def screen(
    wire_diameter: float,
    opening: float,
    layers: float = nan,
    porosity: float = nan,
    crimping: float = USUAL_CRIMPING,
) -> Wick:
    """r = (d + w) / 2 and K = d^2 e^3 / (122 (1 - e)^2), with e = 1 - S pi d / (4 (d + w)) unless given.

    d is the wire's diameter, w the opening and S the crimping. A layer is two wires thick.
    """
    pitch = wire_diameter + opening
    if np.isnan(porosity):
        porosity = 1 - crimping * pi * wire_diameter / (4 * pitch)
    return Wick(
        "screen",
        thickness=2 * wire_diameter * layers,
        porosity=porosity,
        pore_radius=pitch / 2,
        permeability=_kozeny(wire_diameter, porosity, 122),
        surface_pore_radius=opening / 2,
        conductivity_model="rayleigh",
    )


def sintered(particle_diameter: float, porosity: float) -> Wick:
    """r = 0.21 d and K = d^2 e^3 / (150 (1 - e)^2), for particles of diameter d at the porosity e."""
    return Wick(
        "sintered",
        porosity=porosity,
        pore_radius=0.21 * particle_diameter,
        permeability=_kozeny(particle_diameter, porosity, 150),
        surface_pore_radius=0.205 * particle_diameter,
        conductivity_model="maxwell",
    )


def felt(fiber_diameter: float, porosity: float) -> Wick:
    """r = d / (2 (1 - e)) and K = 6e-10 m2 (x^2 - 1) / (x^2 + 1), for fibers of diameter d at the porosity e.

    x = 1 + 3.3e7 d^2 e^3 / (1 - e)^2, with d in metres (Odhekar 2005, Eq. 5.18).
    """
    x = 1 + 3.3e7 * _kozeny(fiber_diameter, porosity, 1)
    radius = fiber_diameter / (2 * (1 - porosity))
    return Wick(
        "felt",
        porosity=porosity,
        pore_radius=radius,
        permeability=6e-10 * (x * x - 1) / (x * x + 1),
        surface_pore_radius=radius,
        conductivity_model="maxwell",
    )


def grooves(groove_width: float, thickness: float, grooves: float, inner_radius: float) -> Wick:
    """r = w and K = 2 e rh^2 / fRe, for rectangular grooves of width w and of the wick's thickness d.

    rh = 2 w d / (w + 2 d). Each groove is half a closed duct, so with a the lesser of w / 2d and 2d / w,
    fRe = 24 (1 - 1.3553 a + 1.9467 a^2 - 1.7012 a^3 + 0.9564 a^4 - 0.2537 a^5) (Shah and London 1978).
    """
    porosity = grooves * groove_width / (2 * pi * (inner_radius - thickness / 2))
    aspect = min(groove_width / (2 * thickness), 2 * thickness / groove_width)
    friction = 24 * float(np.polyval([-0.2537, 0.9564, -1.7012, 1.9467, -1.3553, 1], aspect))
    hydraulic_radius = 2 * groove_width * thickness / (groove_width + 2 * thickness)
    return Wick(
        "grooves",
        thickness=thickness,
        porosity=porosity,
        pore_radius=groove_width,
        permeability=2 * porosity * hydraulic_radius**2 / friction,
        surface_pore_radius=groove_width,
        grooves=grooves,
    )
