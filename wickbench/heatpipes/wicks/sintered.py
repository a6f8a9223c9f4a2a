"""Sintered powder."""

from dataclasses import dataclass
from typing import Self

from wickbench.heatpipes import fields
from wickbench.heatpipes.fields import Size, Stated
from wickbench.heatpipes.wick import LINING, POROSITY, Wick, kozeny, rivals_for_bonded_grains


@dataclass(frozen=True, kw_only=True)
class Sintered(Wick):
    name = "sintered"
    own_fields = (LINING, fields.length("wick.particle_diameter", "100", "µm"), POROSITY)

    @classmethod
    def estimate(cls, stated: Stated, bore_radius: Size) -> Self:
        """r = 0.21 d and K = d^2 e^3 / (150 (1 - e)^2), for particles of diameter d at the porosity e."""
        diameter = stated.size("wick.particle_diameter")
        porosity = stated.size("wick.porosity")
        return cls(
            thickness=stated.size("wick.thickness"),
            porosity=porosity,
            pore_radius=0.21 * diameter,
            permeability=kozeny(diameter, porosity, 150),
            surface_pore_radius=0.205 * diameter,
            conductivity_model="alexander",
            grain=diameter,
        )

    def conductivity_rivals(self) -> tuple[str, ...]:
        return rivals_for_bonded_grains(self.porosity)
