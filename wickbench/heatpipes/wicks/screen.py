"""Layers of woven screen."""

from dataclasses import dataclass
from math import pi
from typing import Self

from wickbench.heatpipes import fields
from wickbench.heatpipes.fields import MEASURED, Assumption, Field, Size, Stated
from wickbench.heatpipes.wick import POROSITY, THICKNESS, CriticalFlux, Wick, kozeny

USUAL_CRIMPING = 1.05


@dataclass(frozen=True, kw_only=True)
class Screen(Wick):
    name = "screen"
    own_fields = (
        THICKNESS.optional("From the layers"),
        Field("wick.layers").optional("From the thickness"),
        fields.length("wick.wire_diameter", "50", "µm"),
        fields.length("wick.opening", "100", "µm"),
        POROSITY.optional("Estimated", MEASURED),
        Field("wick.crimping").optional("As usual", MEASURED),
    )
    pore_radius_width = Assumption(
        1.15, 1.5, "single screens are within 4% (Liu et al. 2026); loose layers pump less"
    )
    permeability_width = Assumption(
        2.5, 2, "Adkins and Dykhuizen; it depends on how tightly the layers are wrapped"
    )
    critical_flux = CriticalFlux.between(
        6.4, 40, "vendors' rules: 40 W/cm2 at most; the lower end is a guess"
    )

    @classmethod
    def estimate(cls, stated: Stated, bore_radius: Size) -> Self:
        """r = (d + w) / 2 and K = d^2 e^3 / (122 (1 - e)^2), with e = 1 - S pi d / (4 (d + w)) unless given.

        d is the wire's diameter, w the opening and S the crimping. A layer is two wires thick.
        """
        wire = stated.size("wick.wire_diameter")
        opening = stated.size("wick.opening")
        pitch = wire + opening
        crimping = stated.size("wick.crimping", USUAL_CRIMPING)
        porosity = stated.size("wick.porosity", 1 - crimping * pi * wire / (4 * pitch))
        stated.refuse("wick.crimping leaves the screen no pores", porosity <= 0)
        return cls(
            thickness=stated.size("wick.thickness", 2 * wire * stated.size("wick.layers")),
            porosity=porosity,
            pore_radius=pitch / 2,
            permeability=kozeny(wire, porosity, 122),
            least_pore_radius=0.85 * pitch / 2,  # single screens are measured within 4% of half their pitch
            surface_pore_radius=opening / 2,
            conductivity_model="rayleigh",
        )

    def conductivity_rivals(self) -> tuple[str, ...]:
        return ("series", "rayleigh", "alexander")
