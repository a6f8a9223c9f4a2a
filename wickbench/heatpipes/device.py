"""What every kind of pipe declares, and the state of its fluid. All in SI; NaN means unknown.

In a Monte Carlo run a size is a column of draws, which broadcasts against the row of operating points.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import isnan, nan
from typing import Any, ClassVar, NamedTuple, Self

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import fields
from wickbench.heatpipes.fields import Assumption, Field, Size, Stated
from wickbench.heatpipes.route import Attitude, Bend, Route
from wickbench.heatpipes.wick import Wick
from wickbench.support.glossary import PROPERTIES

RATING_FIELDS = (
    Field("rating.power", "W", "W", title="Rated power").optional("No rating"),
    Field("rating.temperature", "K", "degC", title="At a vapor temperature of").optional("As in 60"),
    Field("rating.tilt", "deg", "deg", may_be_negative=True, title="At a tilt of").optional("As in 0"),
    Field("rating.source", is_text=True).file_only(),
)
# Any device file may have these.
SHARED_FIELDS = (
    Field("fill_ratio").file_only(),  # a thermosyphon's, as under [wick]
    Field("charge", "kg").file_only(),
    fields.length("nucleation_radius").file_only(),
    Field("based_on", is_text=True).file_only(),  # the tested pipe whose wick it has
    *RATING_FIELDS,
    Field("cooling.conductance", "W/K").file_only(),
    Field("cooling.sink_temperature", "K").file_only(),
)
LIMIT_MODEL = Assumption.either_way(
    1.3, "Kozai and Furuie (1997) met the capillary limit of screens within 30%"
)


class Saturation(NamedTuple):
    """The fluid at each operating point."""

    temperature: FloatArray
    vapor_pressure: FloatArray
    latent_heat: FloatArray
    liquid_density: FloatArray
    vapor_density: FloatArray
    surface_tension: FloatArray
    liquid_viscosity: FloatArray
    vapor_viscosity: FloatArray
    liquid_conductivity: FloatArray
    heat_capacity_ratio: FloatArray
    gas_constant: float | FloatArray
    liquid_heat_capacity: float | FloatArray = nan  # only for the devices that need it


USUAL_PROPERTIES = tuple(name for name in Saturation._fields if name in PROPERTIES)[:-1]
WITH_HEAT_CAPACITY = (*USUAL_PROPERTIES, "liquid_heat_capacity")


class Rating(NamedTuple):
    """What a vendor says that the straight pipe carries."""

    power: float
    temperature: float
    tilt: float  # degrees

    @classmethod
    def read(cls, stated: Stated) -> "Rating | None":
        lacking = [name for name in cls._fields if f"rating.{name}" not in stated.sizes]
        if len(lacking) == len(cls._fields):
            return None
        for name in lacking:
            stated.refuse(f"rating.{name} is missing: a rating needs its conditions", True)
        stated.refuse("rating.tilt must be from -90 to 90 degrees", abs(stated.size("rating.tilt")) > 90)
        return cls(*(stated.size(f"rating.{name}") for name in cls._fields))


class Marker(NamedTuple):
    """What tells a kind in a file: a table, or a field with this value."""

    field: str
    value: str = ""


@dataclass(frozen=True, kw_only=True)
class Device:
    """A subclass that names a `kind` is declared by that, in a module of its own under `kinds/`."""

    kind: ClassVar[str]
    title: ClassVar[str]  # in a sentence, as in "a loop"
    shape: ClassVar[str]  # in results
    marker: ClassVar[Marker]
    own_fields: ClassVar[tuple[Field, ...]]
    variant_of: ClassVar[str] = ""  # the kind whose form leads to this one
    in_place_of_wick: ClassVar[str] = ""  # what results call the wick of a kind that has none
    # Without its main limit, the lowest of the others must not be taken for the pipe's capacity.
    main_limit: ClassVar[str] = "capillary"
    main_limit_width: ClassVar[Assumption] = LIMIT_MODEL
    properties: ClassVar[tuple[str, ...]] = USUAL_PROPERTIES  # of the fluid, that its models take
    preferred_models: ClassVar[Mapping[str, str]] = {}  # by limit, in place of the recommended ones
    resistance_models: ClassVar[tuple[str, ...]] = ()  # the recommended one first
    can_bend: ClassVar[bool] = False
    why_not_level: ClassVar[str] = ""  # for a kind that only works with the evaporator below
    takes_condenser_temperature: ClassVar[bool] = False

    name: str
    fluid: str
    wick: Wick | None = None
    inferred: tuple[str, ...] = ()
    evaporator_length: Size = nan
    adiabatic_length: Size = nan
    condenser_length: Size = nan
    bend_radius: Size = nan
    based_on: str = ""
    rating: Rating | None = None
    route: Route = ()
    cooling_conductance: Size = nan
    sink_temperature: Size = nan
    errors: Mapping[str, Size] = field(default_factory=dict)  # the factors of a draw, by uncertain input

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            KINDS[cls.kind] = cls

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        """Return the values of the class's attributes, from what the file states."""
        return {
            "name": stated.choices["name"],
            "fluid": stated.choices["fluid"],
            "inferred": stated.choices.get("inferred", ()),
            "cooling_conductance": stated.size("cooling.conductance"),
            "sink_temperature": stated.size("cooling.sink_temperature"),
            "based_on": stated.choices.get("based_on", ""),
            "rating": Rating.read(stated),
            "errors": stated.errors,
        }

    def check(self, stated: Stated) -> None:
        """Refuse what is impossible of the whole."""

    @classmethod
    def read(cls, stated: Stated) -> Self:
        device = cls(**cls.parts(stated))
        device.check(stated)
        return device

    def error(self, name: str) -> Size:
        return self.errors.get(name, 1.0)

    def legs(self) -> Route:
        """Return its route, with a radius for every bend."""
        return tuple(
            leg._replace(radius=self.usual_bend_radius)
            if isinstance(leg, Bend) and isnan(leg.radius)
            else leg
            for leg in self.route
        )

    def saturating_charge(self, fluid: Saturation) -> Size:
        """Return the mass of fluid that just fills its wick [kg]."""
        return nan * fluid.temperature

    def assumptions(self, attitude: Attitude) -> dict[str, Assumption]:
        """Return the widths of the errors that only this kind has, by the names that `error` takes."""
        return {}

    def cautions(self, fluid: Saturation) -> Iterator[str]:
        """Say what could make it fail that no limit knows of, at one operating point."""
        yield from self.wick.cautions() if self.wick else ()

    def cross_section(self) -> list[FloatArray]:
        """Return the outlines of the wall, the wick and each vapor channel, as x + iy [m], for a drawing."""
        return []

    @property
    def wick_type(self) -> str:
        return self.wick.name if self.wick else self.in_place_of_wick

    @property
    def wall_materials(self) -> tuple[str, ...]:
        """Each is empty where its name is not known."""
        return ("",)

    @property
    def wetted(self) -> tuple[str, ...]:
        """The materials of the wall's sections, and of the wick."""
        if self.wick is None:
            return self.wall_materials
        return (*self.wall_materials, self.wick.material.name)

    @property
    def length(self) -> Size:
        return self.evaporator_length + self.adiabatic_length + self.condenser_length

    @property
    def effective_length(self) -> Size:
        return (self.length + self.adiabatic_length) / 2

    @property
    def usual_bend_radius(self) -> Size:
        return self.bend_radius

    @property
    def outer_area(self) -> Size:
        """The whole cross-section, to which an effective conductivity refers."""
        return nan


KINDS: dict[str, type[Device]] = {}


def kind_of(stated: Mapping[str, str]) -> type[Device]:
    """Return the kind that a file's tables and fields mark. A table counts first, and then the wick."""
    tables = {name.partition(".")[0] for name in stated}
    marked = [kind for kind in KINDS.values() if not kind.marker.value and kind.marker.field in tables]
    for name, usual in (("wick.type", ""), ("envelope.shape", "cylindrical")):
        given = Marker(name, stated.get(name, usual).lower())
        marked += [kind for kind in KINDS.values() if kind.marker == given]
    return marked[0]
