"""A made-up wick, with made-up relations. It shows all that a new one needs."""

from dataclasses import dataclass

from wickbench.heatpipes import fields
from wickbench.heatpipes.wick import POROSITY, THICKNESS, CriticalFlux, Wick


@dataclass(frozen=True, kw_only=True)
class Foam(Wick):
    name = "foam"
    own_fields = (THICKNESS, fields.length("wick.cell_diameter", "400", "µm"), POROSITY)
    scales_with_grain = True
    critical_flux = CriticalFlux.between(10, 90, "made up")

    @classmethod
    def estimate(cls, stated, bore_radius):
        """r = d / 4 and K = e d^2 / 400, for cells of diameter d."""
        cell = stated.size("wick.cell_diameter")
        porosity = stated.size("wick.porosity")
        return cls(
            thickness=stated.size("wick.thickness"),
            porosity=porosity,
            pore_radius=cell / 4,
            permeability=porosity * cell**2 / 400,
            surface_pore_radius=cell / 4,
        )
