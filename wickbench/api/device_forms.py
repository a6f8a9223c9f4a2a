"""What a form asks of a device, from the declarations of the kinds of pipe and of the wicks."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wickbench.heatpipes.device import KINDS, RATING_FIELDS, Device, kind_of
from wickbench.heatpipes.fields import MAIN, MEASURED
from wickbench.heatpipes.fields import Field as Field
from wickbench.heatpipes.wick import WICKS

WICK_TYPE = "wick.type"


class WickChoice(NamedTuple):
    title: str
    fields: list[Field]
    measured: list[Field]  # these replace the estimates
    has_variants: bool  # whether the pipe may then take another shape


class Variant(NamedTuple):
    """A shape that the pipe takes once its first field is filled in."""

    marker: tuple[str, str]
    fields: list[Field]


class Form(NamedTuple):
    fields: list[Field]
    wicks: dict[str, WickChoice]  # by `wick.type`
    variants: list[Variant]
    rating: list[Field]


def _at(place: str, fields: Iterable[Field]) -> list[Field]:
    return [field for field in fields if field.place == place]


def _further_fields(variant: type[Device]) -> list[Field]:
    usual = KINDS[variant.variant_of].own_fields
    return _at(MAIN, (field for field in variant.own_fields if field not in usual))


def form_for(stated: Mapping[str, str]) -> Form:
    """Return the form of a device that states these fields. Without any, it is that of a round pipe."""
    kind = kind_of(stated)
    kind = KINDS[kind.variant_of or kind.kind]
    wicks = {}
    variants = []
    if not kind.in_place_of_wick:
        for name, wick in WICKS.items():
            main = _at(MAIN, wick.all_fields())
            measured = _at(MEASURED, wick.all_fields())
            wicks[name] = WickChoice(name.capitalize(), main, measured, not wick.suits_round_tubes_only)
    for other in (each for each in KINDS.values() if each.variant_of == kind.kind):
        if other.marker.field == WICK_TYPE:
            title = f"{other.marker.value.capitalize()}: {other.title}"
            wicks[other.marker.value] = WickChoice(title, _further_fields(other), [], has_variants=False)
        else:
            variants.append(Variant(other.marker, _further_fields(other)))
    return Form(_at(MAIN, kind.own_fields), wicks, variants, _at(MAIN, RATING_FIELDS))
