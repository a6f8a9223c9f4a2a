"""Open axial grooves, and Coulson's model of a grooved pipe."""

from dataclasses import dataclass, replace
from math import pi
from typing import Self

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import ducts, fields
from wickbench.heatpipes.capillary import (
    Loss,
    balance,
    vapor_friction,
    vapor_inertia,
    wick_friction,
)
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.envelope import WickedTube
from wickbench.heatpipes.fields import Assumption, Field, Size, Stated
from wickbench.heatpipes.gravity import capillary_head
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.route import Attitude
from wickbench.heatpipes.wick import (
    NUCLEATION_RADII,
    OPEN_CHANNELS,
    THICKNESS,
    CriticalFlux,
    Nucleation,
    Wick,
)


@dataclass(frozen=True, kw_only=True)
class Grooves(Wick):
    name = "grooves"
    own_fields = (THICKNESS, fields.length("wick.groove_width", "0.4"), Field("wick.grooves", example="30"))
    pore_radius_width = OPEN_CHANNELS
    permeability_width = OPEN_CHANNELS
    nucleation = Nucleation(
        NUCLEATION_RADII[0],
        Assumption.either_way(
            3, "the least radius of Dunn and Reay, in Coughlin (2005); the width is a guess"
        ),
        "nucleation radius assumed to be 0.25 um, its usual least, as open grooves let bubbles out",
    )
    critical_flux = CriticalFlux.between(
        5, 15, "recalled for aluminum grooves with ammonia, and not confirmed"
    )
    is_one_medium = False
    lifts_across_core = False  # each is a channel of its own, and lifts no liquid to the others

    grooves: Size  # their number

    @classmethod
    def estimate(cls, stated: Stated, bore_radius: Size) -> Self:
        """r = w and K = 2 e rh^2 / fRe, for rectangular grooves of width w and of the wick's thickness d.

        rh = 2 w d / (w + 2 d). Each groove is half a closed duct, so with a the lesser of w / 2d and 2d / w,
        fRe = 24 (1 - 1.3553 a + 1.9467 a^2 - 1.7012 a^3 + 0.9564 a^4 - 0.2537 a^5) (Shah and London 1978).
        """
        width = stated.size("wick.groove_width")
        depth = stated.size("wick.thickness")
        count = stated.size("wick.grooves")
        are_too_many = count * width >= 2 * pi * (bore_radius - depth)
        stated.refuse(
            "wick.grooves of this wick.groove_width and wick.thickness do not fit the bore", are_too_many
        )
        porosity = count * width / (2 * pi * (bore_radius - depth / 2))
        hydraulic_radius = 2 * width * depth / (width + 2 * depth)
        return cls(
            thickness=depth,
            porosity=porosity,
            pore_radius=width,
            permeability=2 * porosity * hydraulic_radius**2 / ducts.rectangle_friction(width, 2 * depth),
            least_pore_radius=0.7 * width,
            surface_pore_radius=width,
            shear_gradient=ducts.groove_shear(depth / width) / width,
            grooves=count,
        )

    def film_resistance(self, liquid_conductivity: FloatArray) -> FloatArray:
        """The heat runs up the fins and crosses the thin liquid at their tips (Coulson 2018, Eq. 2.9)."""
        return np.asarray((1 - pi / 4) / (2 * liquid_conductivity * self.grooves))

    def in_a_wider_bore(self, growth: Size) -> Self:
        """Grooves keep their pitch."""
        return replace(self, grooves=self.grooves * growth)

    def solid_depth(self, turns: FloatArray) -> FloatArray:
        is_fin = (turns * self.grooves) % 1 > self.porosity
        return np.where(is_fin, self.thickness, 0.0)


@limit_model(
    "capillary", "Coulson 2018, Eq. 2.14 and 2.15, with the groove's own hydraulic radius", wick=Grooves
)
def coulson(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
    """4 sigma / r = Fl L Q + Fv La Q + (1 - 4 / pi^2) Q^2 / (8 rho_v rv^4 h^2).

    r is the groove's width. There is no gravity.
    """

    def law(heat: FloatArray, friction: FloatArray, inertia: FloatArray) -> FloatArray:
        return (friction + inertia * heat) * heat

    liquid_friction = wick_friction(device, fluid) * device.length / device.effective_length
    laminar_friction = vapor_friction(device, fluid) * device.adiabatic_length
    losses = {"vapor": Loss(law, (laminar_friction, vapor_inertia(device, fluid)))}
    head = 2 * capillary_head(device, fluid)
    return balance(head, np.zeros_like(head), liquid_friction, losses)
