"""The geometry that the kinds of pipe with a wall round a vapor core share."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import nan, pi
from typing import Any, ClassVar

import numpy as np

from wickbench.correlations.inputs import ATMOSPHERE, FloatArray
from wickbench.heatpipes import ducts, fields
from wickbench.heatpipes.device import Device, Saturation
from wickbench.heatpipes.fields import Assumption, Field, Material, Size, Stated
from wickbench.heatpipes.route import Attitude, Bend, bends
from wickbench.heatpipes.wick import USUAL_NUCLEATION, Nucleation, Wick

SECTIONS = ("evaporator", "adiabatic", "condenser")
USUAL_BEND_DIAMETERS = 3  # a bend's radius where none is given; Odhekar's (2005) was 2.9
TIGHT_BEND_DIAMETERS = 2.5
HIGH_STRESS = 50e6  # Pa; annealed copper and aluminium yield near it
TURNS = np.linspace(0, 1, 1500, endpoint=False) + 1e-4  # the shares of the way round that a drawing takes

WALL = fields.material("envelope.material")._replace(title="Wall")
DIAMETER = fields.length("envelope.outer_diameter", "8")
ENVELOPE_FIELDS = (
    fields.length("envelope.wall_thickness", "0.5 +- 5%"),
    fields.length("envelope.evaporator_length", "50"),
    fields.length("envelope.adiabatic_length", "100")._replace(may_be_zero=True),
    fields.length("envelope.condenser_length", "50"),
    *(fields.material(f"envelope.{section}_material").file_only() for section in SECTIONS),
    fields.length("envelope.bend_radius").file_only(),
)
ROUTE = Field("envelope.route", is_route=True).optional("Straight. Or as in 80 mm, 90 deg up")
TUBE_FIELDS = (WALL, DIAMETER, *ENVELOPE_FIELDS, ROUTE)
KEPT_AT_RIGHT_ANGLE = 0.95  # of the capillary limit: Celsia's rule is 2.5% for each 45 degrees
BEND_DAMAGE = Assumption(
    1.15, 1 / KEPT_AT_RIGHT_ANGLE, "Celsia: 2.5% for each 45 degrees, and 10 to 15% for usual bends and flats"
)
LEAST_FILLED = 1e-3


@dataclass(frozen=True, kw_only=True)
class Pipe(Device):
    """Unless a kind says otherwise, its vapor core is the whole of a round bore."""

    wall_thickness: Size
    walls: tuple[Material, Material, Material]  # of the sections

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        wall = stated.material("envelope.material")
        sizes = ("wall_thickness", "bend_radius", *(f"{section}_length" for section in SECTIONS))
        walls = tuple(stated.material(f"envelope.{section}_material", wall) for section in SECTIONS)
        return (
            super().parts(stated)
            | {name: stated.size(f"envelope.{name}") for name in sizes}
            | {"walls": walls}
        )

    @property
    def wall_materials(self) -> tuple[str, ...]:
        return tuple(wall.name for wall in self.walls)

    @property
    def wall_conductivity(self) -> tuple[Size, ...]:
        return tuple(wall.conductivity for wall in self.walls)

    @property
    def inner_radius(self) -> Size:
        raise NotImplementedError

    @property
    def outer_sizes(self) -> tuple[Size, Size]:
        """Its width and its height."""
        raise NotImplementedError

    @property
    def wall_area(self) -> Size:
        return pi * self.wall_thickness * (2 * self.inner_radius + self.wall_thickness)

    @property
    def vapor_radius(self) -> Size:
        return self.inner_radius

    @property
    def vapor_gap(self) -> Size:
        """The vapor core's least width."""
        return 2 * self.vapor_radius

    @property
    def vapor_area(self) -> Size:
        return pi * self.vapor_radius**2

    @property
    def vapor_perimeter(self) -> Size:
        return 2 * pi * self.vapor_radius

    @property
    def liquid_surface(self) -> Size:
        """The part of the core's perimeter at which the liquid evaporates."""
        return self.vapor_perimeter

    @property
    def hydraulic_diameter(self) -> Size:
        return 4 * self.vapor_area / self.vapor_perimeter

    @property
    def core_friction(self) -> Size:
        """Fanning's f Re of laminar flow in the vapor core."""
        return ducts.ROUND_FRICTION


@dataclass(frozen=True, kw_only=True)
class Tube(Pipe):
    """A pipe that is round, or was before it was flattened."""

    can_bend = True

    outer_diameter: Size

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        diameter = stated.size("envelope.outer_diameter")
        has_no_bore = diameter / 2 <= stated.size("envelope.wall_thickness")
        stated.refuse("envelope.wall_thickness leaves no bore in this envelope.outer_diameter", has_no_bore)
        is_too_tight = stated.size("envelope.bend_radius") < diameter / 2
        stated.refuse("envelope.bend_radius is less than the pipe's own radius", is_too_tight)
        return super().parts(stated) | {
            "outer_diameter": diameter,
            "route": stated.choices.get(ROUTE.name, ()),
        }

    def check(self, stated: Stated) -> None:
        is_drawn = any(np.ndim(size) for size in stated.sizes.values())
        if is_drawn or not self.route:  # in a draw, the route is scaled with the pipe
            return
        laid_out = sum(leg.length for leg in self.legs())
        lengths = f"{1e3 * laid_out:.4g} mm long with its bends, and the pipe {1e3 * self.length:.4g} mm"
        stated.refuse(f"envelope.route is {lengths}", laid_out > 1.001 * self.length)
        least_radius = min(
            (leg.radius for leg in self.route if isinstance(leg, Bend) and leg.radius > 0), default=nan
        )
        stated.refuse(
            "envelope.route has a radius below the pipe's own", least_radius < self.outer_diameter / 2
        )

    @property
    def inner_radius(self) -> Size:
        return self.outer_diameter / 2 - self.wall_thickness

    @property
    def outer_sizes(self) -> tuple[Size, Size]:
        return self.outer_diameter, self.outer_diameter

    @property
    def outer_area(self) -> Size:
        return pi * self.outer_diameter**2 / 4

    @property
    def usual_bend_radius(self) -> Size:
        return np.where(
            np.isnan(self.bend_radius), USUAL_BEND_DIAMETERS * self.outer_diameter, self.bend_radius
        )

    def outline(self, inset: Size) -> FloatArray:
        """Return the cross-section's outline this far inside its surface."""
        return np.asarray((self.outer_diameter / 2 - inset) * np.exp(2j * pi * TURNS))

    def cross_section(self) -> list[FloatArray]:
        floor = self.wall_thickness + (self.wick.solid_depth(TURNS) if self.wick else 0)
        core = self.outer_diameter / 2 - self.vapor_radius
        return [self.outline(0), self.outline(floor), self.outline(core)]

    def pressure_cautions(self, pressure: float) -> Iterator[str]:
        stress = (pressure - ATMOSPHERE) * self.inner_radius / self.wall_thickness
        if stress > HIGH_STRESS:
            yield f"The wall's hoop stress is {stress / 1e6:.0f} MPa: check it against the wall's strength."

    def cautions(self, fluid: Saturation) -> Iterator[str]:
        yield from self.pressure_cautions(fluid.vapor_pressure.item())
        radii = [self.bend_radius, *(leg.radius for leg in self.route if isinstance(leg, Bend))]
        if self.wick and any(radius < TIGHT_BEND_DIAMETERS * self.outer_diameter for radius in radii):
            yield "A bend is tighter than the three diameters that vendors advise, and may cost more."
        yield from super().cautions(fluid)


@dataclass(frozen=True, kw_only=True)
class CapillaryPipe(Pipe):
    """A pipe whose liquid is drawn back along the wall, by a wick or by its corners."""

    network: ClassVar[str]  # the model of its resistance within a plate

    nucleation_radius: Size = nan

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        return super().parts(stated) | {"nucleation_radius": stated.size("nucleation_radius")}

    @property
    def pore_radius(self) -> Size:
        raise NotImplementedError

    @property
    def surface_pore_radius(self) -> Size:
        raise NotImplementedError

    @property
    def nucleation(self) -> Nucleation:
        return self.wick.nucleation if self.wick else USUAL_NUCLEATION

    def boiling_resistance(self, liquid_conductivity: FloatArray) -> FloatArray:
        """Return the resistance from the wall to the vapor, times the evaporator's length [K m/W]."""
        raise NotImplementedError

    def assumptions(self, attitude: Attitude) -> dict[str, Assumption]:
        return {"nucleation_radius": self.nucleation.width} if np.isnan(self.nucleation_radius) else {}


@dataclass(frozen=True, kw_only=True)
class WickedTube(Tube, CapillaryPipe):
    resistance_models = ("coulson_network", "radial_conduction")
    network = "coulson_network"

    wick: Wick
    charge: Size = nan

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        parts = super().parts(stated)
        bore_radius = parts["outer_diameter"] / 2 - parts["wall_thickness"]
        wick = stated.choices["wick.type"].read(stated, bore_radius, parts["walls"][0])
        return parts | {"wick": wick, "charge": stated.size("charge")}

    def check(self, stated: Stated) -> None:
        super().check(stated)
        self.check_wick(stated)

    def check_wick(self, stated: Stated) -> None:
        stated.refuse("wick.thickness is missing", np.isnan(self.wick.thickness))
        stated.refuse("wick.thickness leaves no room for the vapor", self.vapor_radius <= 0)

    @property
    def pore_radius(self) -> Size:
        return self.wick.pore_radius

    @property
    def surface_pore_radius(self) -> Size:
        return self.wick.surface_pore_radius

    @property
    def vapor_radius(self) -> Size:
        return self.inner_radius - self.wick.thickness

    @property
    def wick_area(self) -> Size:
        return pi * (self.inner_radius**2 - self.vapor_radius**2)

    @property
    def liquid_area(self) -> Size:
        """The section to which the wick's permeability refers."""
        return self.wick.flow_area(self.wick_area, self.vapor_radius)

    @property
    def wicked_perimeter(self) -> Size:
        """The part of the bore's perimeter that the wick covers."""
        return 2 * pi * self.inner_radius

    @property
    def wick_shape_factor(self) -> Size:
        """The wick's resistance to heat from the wall, times its length and its conductivity."""
        return np.log(self.inner_radius / self.vapor_radius) / (2 * pi)

    @property
    def pore_volume(self) -> Size:
        return self.wick.porosity * self.wick_area * self.length

    def saturating_charge(self, fluid: Saturation) -> Size:
        return self.pore_volume * fluid.liquid_density + self.vapor_area * self.length * fluid.vapor_density

    def filled_share(self, fluid: Saturation) -> Size:
        """Return the share of the pores that the charge fills. Without a stated charge, they are full."""
        if np.isnan(self.charge).all():
            return 1.0
        lacking = (self.saturating_charge(fluid) - self.charge) / (fluid.liquid_density - fluid.vapor_density)
        return np.clip(1 - lacking / self.pore_volume, LEAST_FILLED, 1)

    def cautions(self, fluid: Saturation) -> Iterator[str]:
        yield from super().cautions(fluid)
        excess = (self.charge - self.saturating_charge(fluid)) / (fluid.liquid_density - fluid.vapor_density)
        flooded = (excess / self.vapor_area).item()  # the length of core that it would fill
        if flooded >= self.length:
            yield "The charge is more liquid than the pipe holds at this temperature, and would burst it."
        elif flooded > self.condenser_length / 2:
            yield f"The excess charge can block {1e3 * flooded:.0f} mm of the pipe. No figure counts that."

    def wick_conductivity(self, liquid: FloatArray) -> FloatArray:
        return np.asarray(self.wick.conductivity(liquid) * self.error("wick_conductivity"))

    def wick_resistance(self, liquid_conductivity: FloatArray) -> FloatArray:
        """Return the wet wick's radial resistance times its length [K m/W]."""
        return np.asarray(self.wick_shape_factor / self.wick_conductivity(liquid_conductivity))

    def evaporator_resistance(self, liquid_conductivity: FloatArray) -> FloatArray:
        """Return the same in the evaporator, where the heat may cross a thin film instead."""
        film = self.wick.film_resistance(liquid_conductivity)
        if film is None:
            return self.wick_resistance(liquid_conductivity)
        return np.asarray(film / self.error("wick_conductivity"))

    def boiling_resistance(self, liquid_conductivity: FloatArray) -> FloatArray:
        return self.evaporator_resistance(liquid_conductivity)

    def assumptions(self, attitude: Attitude) -> dict[str, Assumption]:
        assumed = super().assumptions(attitude)
        if self.wick.critical_flux and self.wick.measured_critical_flux is None:
            assumed["critical_flux"] = self.wick.critical_flux.width
        if bends(self, attitude):
            assumed["bend_loss"] = BEND_DAMAGE
        return assumed
