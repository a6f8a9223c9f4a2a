"""An open gap behind a fine screen, as in liquid-metal pipes."""

from dataclasses import dataclass
from math import pi
from typing import ClassVar, Self

from wickbench.heatpipes import fields
from wickbench.heatpipes.fields import Size, Stated
from wickbench.heatpipes.wick import OPEN_CHANNELS, THICKNESS, Wick


@dataclass(frozen=True, kw_only=True)
class Annular(Wick):
    name = "annular"
    own_fields = (
        fields.length("wick.gap", "0.7"),
        THICKNESS,  # of the screen alone
        fields.length("wick.pore_radius", "40", "µm"),
    )
    pore_radius_width = OPEN_CHANNELS
    permeability_width = OPEN_CHANNELS
    # The vapor's inertia governs such pipes, and the first bubble is trapped behind the screen.
    preferred_models: ClassVar = {"capillary": "wet_point", "boiling": "nucleation"}
    is_one_medium = False
    suits_round_tubes_only = True

    gap: Size

    @classmethod
    def estimate(cls, stated: Stated, bore_radius: Size) -> Self:
        """K = a^2 / 12 on the section 2 pi rv a, for a gap a. The wick conducts as its liquid does."""
        gap = stated.size("wick.gap")
        pore_radius = stated.size("wick.pore_radius")
        return cls(
            thickness=gap + stated.size("wick.thickness"),
            porosity=1.0,
            pore_radius=pore_radius,
            permeability=gap**2 / 12,
            surface_pore_radius=pore_radius,
            gap=gap,
        )

    def flow_area(self, section: Size, vapor_radius: Size) -> Size:
        return 2 * pi * vapor_radius * self.gap
