"""What every type of wick declares. Each is a subclass, in a module of its own under `wicks/`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import nan, sqrt
from typing import ClassVar, Self

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import fields
from wickbench.heatpipes.fields import MEASURED, Assumption, Field, Material, Size, Stated
from wickbench.heatpipes.wick_conductivity import CONDUCTIVITY_MODELS, HADLEY_HIGHEST_POROSITY

# The usual span, after Dunn and Reay in Coughlin 2005.
NUCLEATION_RADII = (2.5e-7, 2.5e-5)
LEAST_LAYERS = 2
STRAIGHT_TUBES = 8  # a bundle of them has K = e r^2 / 8, which no wick of one medium exceeds

THICKNESS = fields.length("wick.thickness", "0.7")._replace(title="Wick thickness")
# A loop gives its wick's size under [loop], so a file may lack this one.
LINING = THICKNESS._replace(is_required=False)
POROSITY = Field("wick.porosity", example="0.5")
# Those of every wick, unless it declares one of the same name.
SHARED_FIELDS = (
    fields.material("wick.material").file_only(),
    fields.length("wick.pore_radius", typed_in="µm").optional("Estimated", MEASURED),
    Field("wick.permeability", "m**2", "µm²").optional("Estimated", MEASURED),
    Field("wick.conductivity", "W/(m*K)", "W/(m K)").optional("Estimated", MEASURED),
    Field("wick.critical_flux", "W/m**2", "W/cm²").optional("Assumed", MEASURED),
    Field("wick.conductivity_model", choices=tuple(CONDUCTIVITY_MODELS)).file_only(),
)
# Unless a wick declares its own. The first is its grain's size; the second is at a given pore radius.
USUAL_PORE_RADIUS = Assumption.either_way(
    1.6, "Adkins and Dykhuizen's factor of three, mostly the permeability's"
)
USUAL_PERMEABILITY = Assumption(
    3, 2, "Adkins and Dykhuizen: a wick's estimate can be out by a factor of three"
)
OPEN_CHANNELS = Assumption.either_way(
    1.3, "the 30% that Kozai and Furuie (1997) found for screens, taken for open channels"
)


@dataclass(frozen=True)
class Nucleation:
    """The radius of the sites at which the liquid first boils, where the file gives none."""

    radius: float
    width: Assumption
    note: str


@dataclass(frozen=True)
class CriticalFlux:
    """The heat flux at which boiling dries a wick out, with water at 60 degC."""

    flux: float  # W/m2
    width: Assumption

    @classmethod
    def between(cls, low: float, high: float, source: str) -> Self:
        """Take the ends of its 95% span, in W/cm2."""
        return cls(1e4 * sqrt(low * high), Assumption.either_way(sqrt(high / low), source))


USUAL_NUCLEATION = Nucleation(
    sqrt(NUCLEATION_RADII[0] * NUCLEATION_RADII[1]),
    Assumption.either_way(
        sqrt(NUCLEATION_RADII[1] / NUCLEATION_RADII[0]), "Dunn and Reay, in Coughlin (2005)"
    ),
    "nucleation radius assumed to be 2.5 um; over its usual span the onset moves tenfold either way",
)


@dataclass(frozen=True, kw_only=True)
class Wick:
    name: ClassVar[str]  # its `wick.type` in a file
    own_fields: ClassVar[tuple[Field, ...]]
    pore_radius_width: ClassVar[Assumption] = USUAL_PORE_RADIUS
    permeability_width: ClassVar[Assumption] = USUAL_PERMEABILITY
    # Where one grain sets both, the permeability's error follows the square of the pore radius's.
    scales_with_grain: ClassVar[bool] = False
    is_one_medium: ClassVar[bool] = True  # the pores that pump also carry the flow
    critical_flux: ClassVar[CriticalFlux | None] = None  # without one, the first bubble is its limit
    nucleation: ClassVar[Nucleation] = USUAL_NUCLEATION
    preferred_models: ClassVar[Mapping[str, str]] = {}  # by limit, in place of the recommended ones
    lifts_across_core: ClassVar[bool] = True
    suits_round_tubes_only: ClassVar[bool] = False

    thickness: Size
    porosity: Size
    pore_radius: Size
    permeability: Size
    surface_pore_radius: Size  # hydraulic radius of the pores that face the vapor
    conductivity_model: str = "parallel"
    least_pore_radius: Size = 0.0  # that its make-up allows
    grain: Size = nan  # the diameter of its particles or fibers
    shear_gradient: Size = 0.0  # the liquid's pressure gradient for each pascal of the vapor's shear [1/m]
    material: Material = fields.NO_MATERIAL
    measured_conductivity: Size | None = None
    measured_critical_flux: Size | None = None

    def __init_subclass__(cls) -> None:
        WICKS[cls.name] = cls

    @classmethod
    def estimate(cls, stated: Stated, bore_radius: Size) -> Self:
        """Return the wick that the relations of its type give. Its docstring states them."""
        raise NotImplementedError

    @classmethod
    def all_fields(cls) -> list[Field]:
        own_names = {field.name for field in cls.own_fields}
        return [*cls.own_fields, *(field for field in SHARED_FIELDS if field.name not in own_names)]

    @classmethod
    def read(cls, stated: Stated, bore_radius: Size, wall: Material) -> Self:
        """Return the wick of a file. What the file states of it goes before what its relations give."""
        stated.refuse("wick.porosity must be below 1", stated.size("wick.porosity") >= 1)
        estimated = cls.estimate(stated, bore_radius)
        pore_radius = stated.size("wick.pore_radius", estimated.pore_radius)
        permeability = stated.size("wick.permeability", estimated.permeability)
        has_estimated_permeability = "wick.permeability" not in stated.sizes
        has_estimated_radius = "wick.pore_radius" not in stated.sizes
        # Beside a stated value, an estimate must not make a better wick than a bundle of straight tubes.
        if cls.is_one_medium and has_estimated_permeability and not has_estimated_radius:
            permeability = np.minimum(permeability, estimated.porosity * pore_radius**2 / STRAIGHT_TUBES)
        if cls.is_one_medium and has_estimated_radius and not has_estimated_permeability:
            pore_radius = np.fmax(pore_radius, np.sqrt(STRAIGHT_TUBES * permeability / estimated.porosity))
        of_pore_radius = stated.errors.get("pore_radius", 1.0)
        if cls.scales_with_grain and has_estimated_permeability:
            permeability = permeability * of_pore_radius**2
        return replace(
            estimated,
            pore_radius=pore_radius * of_pore_radius,
            permeability=permeability * stated.errors.get("permeability", 1.0),
            conductivity_model=stated.choices.get("wick.conductivity_model", estimated.conductivity_model),
            material=stated.material("wick.material", wall),
            measured_conductivity=stated.size("wick.conductivity", None),
            measured_critical_flux=stated.size("wick.critical_flux", None),
        )

    def conductivity(self, liquid: FloatArray) -> FloatArray:
        """Return the conductivity of the wick full of liquid [W/(m K)]."""
        if self.measured_conductivity is not None:
            return np.asarray(self.measured_conductivity * np.ones_like(liquid))
        relation = CONDUCTIVITY_MODELS[self.conductivity_model]
        return relation(liquid, self.material.conductivity, self.porosity)

    def conductivity_rivals(self) -> tuple[str, ...]:
        """Name the relations that may hold for such a wick, from loose contacts to a fused solid."""
        return ()

    def film_resistance(self, liquid_conductivity: FloatArray) -> FloatArray | None:
        """Return the evaporator's resistance times its length [K m/W], where heat bypasses the layer."""
        return None

    def flow_area(self, section: Size, vapor_radius: Size) -> Size:
        """Return the area to which the permeability refers, given the layer's whole section."""
        return section

    def in_a_wider_bore(self, growth: Size) -> Self:
        return self

    def solid_depth(self, turns: FloatArray) -> FloatArray:
        """Return how far the wall reaches into the layer, at these shares of the way round, for a drawing."""
        return np.zeros_like(turns)

    def cautions(self) -> Iterator[str]:
        if self.thickness < LEAST_LAYERS * self.grain:
            yield "The wick is thinner than two of its grains, so its estimates do not hold."


WICKS: dict[str, type[Wick]] = {}


def kozeny(diameter: Size, porosity: Size, constant: float) -> Size:
    return diameter**2 * porosity**3 / (constant * (1 - porosity) ** 2)


def rivals_for_bonded_grains(porosity: float) -> tuple[str, ...]:
    loosest = "hadley" if porosity < HADLEY_HIGHEST_POROSITY else "rayleigh"
    return (loosest, "alexander", "maxwell")
