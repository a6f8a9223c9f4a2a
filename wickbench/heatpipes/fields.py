"""How a wick or a kind of pipe declares its fields in a device file, and reads what a file states."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import nan
from typing import Any, NamedTuple

Size = Any  # in SI: a number, or a column with one for each draw

# Where the form shows a field.
MAIN = "main"
MEASURED = "measured"  # among those that replace an estimate
FILE_ONLY = "file only"


class Field(NamedTuple):
    name: str  # with its table, as in wick.thickness
    unit: str = ""  # SI; none for a plain number
    typed_in: str = ""  # the unit of a number that is typed in the form
    example: str = ""
    is_required: bool = True
    if_empty: str = ""  # what the form says of an optional field that is left empty
    may_be_zero: bool = False
    may_be_negative: bool = False
    is_text: bool = False
    choices: tuple[str, ...] = ()  # where it is a word
    is_material: bool = False  # a name, or else a conductivity
    is_route: bool = False
    place: str = MAIN
    title: str = ""  # where its name would not do
    parameter: str = ""  # likewise, in a page's address

    def optional(self, if_empty: str = "", place: str = MAIN) -> "Field":
        return self._replace(is_required=False, if_empty=if_empty, place=place)

    def file_only(self) -> "Field":
        return self.optional(place=FILE_ONLY)


def length(name: str, example: str = "", typed_in: str = "mm") -> Field:
    return Field(name, "m", typed_in, example)


def material(name: str) -> Field:
    return Field(name, "W/(m*K)", is_material=True)


class Assumption(NamedTuple):
    """The 95% span of something that was not measured, as factors."""

    down: float
    up: float
    source: str

    @classmethod
    def either_way(cls, factor: float, source: str) -> "Assumption":
        return cls(factor, factor, source)


class Material(NamedTuple):
    name: str = ""  # empty where only the conductivity is given
    conductivity: Size = nan


NO_MATERIAL = Material()


@dataclass
class Stated:
    """What a device file states, by the full names of its fields."""

    sizes: Mapping[str, Size]
    choices: Mapping[str, Any] = field(default_factory=dict)  # all that is no quantity
    errors: Mapping[str, Size] = field(default_factory=dict)  # factors on estimates and models, in a draw
    faults: dict[str, Any] = field(default_factory=dict)  # whether each holds, in each draw, by its message

    def size(self, name: str, default: Size = nan) -> Size:
        return self.sizes.get(name, default)

    def material(self, name: str, default: Material = NO_MATERIAL) -> Material:
        if name in self.sizes:
            return Material("", self.sizes[name])
        named: Material = self.choices.get(name, default)
        return named

    def refuse(self, message: str, where: Any) -> None:
        """Note an impossible geometry. It is an error in a file, and a draw that has it is dropped."""
        self.faults[message] = where
