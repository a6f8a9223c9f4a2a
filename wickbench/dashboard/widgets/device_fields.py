"""What the device form asks of each kind of pipe and each type of wick."""

from typing import NamedTuple

from wickbench.display.labels import label


class Field(NamedTuple):
    name: str  # as in a device file, with its table
    unit: str = ""  # of a number that is typed without one
    example: str = ""
    if_empty: str = ""  # what stands for an optional field that is left empty
    options: tuple[str, ...] = ()  # offered where the field is a name; any other may be typed
    own_title: str = ""
    own_parameter: str = ""

    @property
    def title(self) -> str:
        return self.own_title or label(self.name.rpartition(".")[2])

    @property
    def parameter(self) -> str:
        """Its name in the page's address."""
        return self.own_parameter or self.name.removeprefix("envelope.").replace(".", "_")


class Kind(NamedTuple):
    fields: tuple[Field, ...]
    has_wick: bool


class Wick(NamedTuple):
    title: str
    fields: tuple[Field, ...]
    measured: tuple[Field, ...] = ()  # these replace the estimates
    may_be_flattened: bool = True


_FLUIDS = "water ammonia acetone methanol ethanol R134a HFE-7100 sodium potassium lithium".split()
_MATERIALS = ("copper", "aluminum", "stainless steel", "nickel", "titanium", "inconel 600", "molybdenum")

FLUID = Field("fluid", options=tuple(_FLUIDS))
FLATTENED = Field(
    "envelope.thickness", "mm", if_empty="Round", own_title="Flattened to", own_parameter="flattened_to"
)
_WALL = Field("envelope.material", options=_MATERIALS, own_title="Wall")
_ENVELOPE = (
    Field("envelope.wall_thickness", "mm", "0.5 +- 5%"),
    Field("envelope.evaporator_length", "mm", "50"),
    Field("envelope.adiabatic_length", "mm", "100"),
    Field("envelope.condenser_length", "mm", "50"),
)
_ROUND = Kind((_WALL, Field("envelope.outer_diameter", "mm", "8"), FLATTENED, *_ENVELOPE), has_wick=True)
_LOOP = (
    Field("loop.line_length", "mm"),
    Field("loop.vapor_line_diameter", "mm"),
    Field("loop.liquid_line_diameter", "mm"),
    Field("loop.wick_outer_diameter", "mm"),
    Field("loop.wick_inner_diameter", "mm"),
    Field("loop.wick_length", "mm"),
)
_OSCILLATING = (
    Field("oscillating.channels"),
    Field("oscillating.channel_diameter", "mm"),
    Field("oscillating.channel_length", "mm"),
    Field("oscillating.evaporator_length", "mm"),
    Field("oscillating.condenser_length", "mm"),
    Field("oscillating.condensers", if_empty="One"),
    Field("oscillating.fill_ratio", if_empty="From the charge"),
    Field("oscillating.charge_density", "kg/m3", if_empty="From the fill"),
    Field("oscillating.condenser_temperature", "K", if_empty="The sink's"),
)
# By the envelope's shape, or by the table that stands in its place.
KINDS = {
    "cylindrical": _ROUND,
    "flattened": _ROUND,
    "triangular": Kind((_WALL, Field("envelope.height", "mm"), *_ENVELOPE), has_wick=False),
    "loop": Kind(_LOOP, has_wick=True),
    "oscillating": Kind(_OSCILLATING, has_wick=False),
}

_THICKNESS = Field("wick.thickness", "mm", "0.7", own_title="Wick thickness")
_MEASURED = (
    Field("wick.pore_radius", "µm", if_empty="Estimated"),
    Field("wick.permeability", "µm²", if_empty="Estimated"),
    Field("wick.conductivity", "W/(m K)", if_empty="Estimated"),
)
_SINTERED = (_THICKNESS, Field("wick.particle_diameter", "µm", "100"), Field("wick.porosity", "", "0.5"))
_SCREEN = (
    _THICKNESS._replace(if_empty="From the layers"),
    Field("wick.layers", if_empty="From the thickness"),
    Field("wick.wire_diameter", "µm", "50"),
    Field("wick.opening", "µm", "100"),
)
_MEASURED_OF_A_SCREEN = (
    *_MEASURED,
    Field("wick.porosity", if_empty="Estimated"),
    Field("wick.crimping", if_empty="As usual"),
)
_FELT = (_THICKNESS, Field("wick.fiber_diameter", "µm", "35"), Field("wick.porosity", "", "0.85"))
_GROOVES = (_THICKNESS, Field("wick.groove_width", "mm", "0.4"), Field("wick.grooves", "", "30"))
_ANNULAR = (Field("wick.gap", "mm", "0.7"), _THICKNESS, Field("wick.pore_radius", "µm", "40"))
# By `wick.type`.
WICKS = {
    "screen": Wick("Screen", _SCREEN, _MEASURED_OF_A_SCREEN),
    "sintered": Wick("Sintered", _SINTERED, _MEASURED),
    "felt": Wick("Felt", _FELT, _MEASURED),
    "grooves": Wick("Grooves", _GROOVES, _MEASURED),
    "annular": Wick("Annular", _ANNULAR, may_be_flattened=False),
    "none": Wick("None: a thermosyphon", (Field("wick.fill_ratio", "", "0.5"),), may_be_flattened=False),
}
