"""Pore radius, permeability and conductivity of the usual wicks (Chi 1976; Faghri 1995)."""

from dataclasses import dataclass
from math import nan, pi

import numpy as np

from wickbench.correlations.inputs import FloatArray

CONDUCTIVITY_MODELS = ("maxwell", "rayleigh", "parallel", "series")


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
        """Of the wick when it is full of liquid [W/(m K)]. Series and parallel are the bounds."""
        solid, void = self.solid_conductivity, self.porosity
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
    wire_diameter: float, opening: float, layers: float = nan, porosity: float = nan, crimping: float = 1.05
) -> Wick:
    """A layer is two wires thick."""
    pitch = wire_diameter + opening
    if np.isnan(porosity):
        porosity = 1 - crimping * pi * wire_diameter / (4 * pitch)
    permeability = _kozeny(wire_diameter, porosity, 122)
    return Wick(
        "screen", 2 * wire_diameter * layers, porosity, pitch / 2, permeability, opening / 2, "rayleigh"
    )


def sintered(particle_diameter: float, porosity: float) -> Wick:
    permeability = _kozeny(particle_diameter, porosity, 150)
    return Wick(
        "sintered",
        nan,
        porosity,
        0.21 * particle_diameter,
        permeability,
        0.205 * particle_diameter,
        "maxwell",
    )


def felt(fiber_diameter: float, porosity: float) -> Wick:
    """The permeability is Odhekar's (2005) Eq. 5.18."""
    x = 1 + 3.3e7 * _kozeny(fiber_diameter, porosity, 1)
    radius = fiber_diameter / (2 * (1 - porosity))
    return Wick("felt", nan, porosity, radius, 6e-10 * (x * x - 1) / (x * x + 1), radius, "maxwell")


def grooves(groove_width: float, thickness: float, grooves: float, inner_radius: float) -> Wick:
    """Rectangular, and as deep as the wick is thick. Each is half a closed duct (Shah and London 1978)."""
    porosity = grooves * groove_width / (2 * pi * (inner_radius - thickness / 2))
    aspect = min(groove_width / (2 * thickness), 2 * thickness / groove_width)
    friction = 24 * float(np.polyval([-0.2537, 0.9564, -1.7012, 1.9467, -1.3553, 1], aspect))
    hydraulic_radius = 2 * groove_width * thickness / (groove_width + 2 * thickness)
    permeability = 2 * porosity * hydraulic_radius**2 / friction
    return Wick("grooves", thickness, porosity, groove_width, permeability, groove_width, grooves=grooves)
