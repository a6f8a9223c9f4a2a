"""Sintered fibers."""

from dataclasses import dataclass
from typing import Self

from wickbench.heatpipes import fields
from wickbench.heatpipes.fields import Size, Stated
from wickbench.heatpipes.wick import LINING, POROSITY, CriticalFlux, Wick, kozeny, rivals_for_bonded_grains


@dataclass(frozen=True, kw_only=True)
class Felt(Wick):
    name = "felt"
    own_fields = (LINING, fields.length("wick.fiber_diameter", "35", "µm"), POROSITY._replace(example="0.85"))
    scales_with_grain = True
    critical_flux = CriticalFlux.between(
        11, 110, "a guess, between the vendors' rules for screens and for powders"
    )

    @classmethod
    def estimate(cls, stated: Stated, bore_radius: Size) -> Self:
        """r = d / (2 (1 - e)) and K = 6e-10 m2 (x^2 - 1) / (x^2 + 1), for fibers of diameter d.

        e is the porosity, and x = 1 + 3.3e7 d^2 e^3 / (1 - e)^2 with d in metres (Odhekar 2005, Eq. 5.18).
        """
        diameter = stated.size("wick.fiber_diameter")
        porosity = stated.size("wick.porosity")
        x = 1 + 3.3e7 * kozeny(diameter, porosity, 1)
        radius = diameter / (2 * (1 - porosity))
        return cls(
            thickness=stated.size("wick.thickness"),
            porosity=porosity,
            pore_radius=radius,
            permeability=6e-10 * (x * x - 1) / (x * x + 1),
            least_pore_radius=diameter / 2,
            surface_pore_radius=radius,
            conductivity_model="alexander",
            grain=diameter,
        )

    def conductivity_rivals(self) -> tuple[str, ...]:
        return rivals_for_bonded_grains(self.porosity)
