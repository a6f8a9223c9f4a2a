"""Checking a device file against the fields that its kind and its wick declare. A refusal names its field."""

from typing import Any, NamedTuple

from wickbench.db import data
from wickbench.heatpipes.device import KINDS, SHARED_FIELDS, Device, kind_of
from wickbench.heatpipes.fields import Field, Material
from wickbench.heatpipes.wick import WICKS
from wickbench.ingest.devices import routes
from wickbench.support import units
from wickbench.support.errors import WickbenchError, require_choice

TOP = "the top"  # the title of the fields that stand in no table
CONDUCTIVITIES = {
    row["material"]: float(row["conductivity_W_per_m_K"])
    for row in (*data.table("coulson2018_table3_1"), *data.table("wall_materials"))
}
_TEXTS = ("name", "fluid", "inferred", "envelope.shape", "wick.type")  # which no declaration lists


class Quantity(NamedTuple):
    value: float  # SI
    tolerance: float  # relative


class DeviceFile(NamedTuple):
    kind: type[Device]
    quantities: dict[str, Quantity]  # by the full name of the field
    choices: dict[str, Any]  # likewise, all that is no quantity


def _table_of(name: str) -> str:
    return name.rpartition(".")[0]


def _by_full_name(definition: dict[str, Any]) -> dict[str, Any]:
    declared = [field for kind in KINDS.values() for field in (*kind.own_fields, *SHARED_FIELDS)]
    tables = [table for table in dict.fromkeys(_table_of(field.name) for field in declared) if table]
    at_the_top = [name for name in (*_TEXTS, *(field.name for field in declared)) if not _table_of(name)]
    given = {}
    for name, content in definition.items():
        require_choice(f"field in [{TOP}]", name, dict.fromkeys([*at_the_top, *tables]))
        if name not in tables:
            given[name] = content
        elif isinstance(content, dict):
            given |= {f"{name}.{field}": value for field, value in content.items()}
        else:
            raise WickbenchError(f"{name} must be a table")
    return given


def _marked_kind(given: dict[str, Any]) -> type[Device]:
    markers = [kind.marker for kind in KINDS.values()]
    for name, others in (("envelope.shape", ()), ("wick.type", WICKS)):
        if name in given:
            choices = [*others, *(marker.value for marker in markers if marker.field == name)]
            require_choice(name, str(given[name]).lower(), choices)
    return kind_of({name: str(value) for name, value in given.items()})


def _declared(kind: type[Device], given: dict[str, Any]) -> list[Field]:
    """Return the fields that the file may have, after checking which tables it has."""
    own_tables = {_table_of(field.name) for field in kind.own_fields}
    if not kind.in_place_of_wick:
        own_tables.add("wick")
    tables = {_table_of(name) for name in given} - {_table_of(field.name) for field in SHARED_FIELDS}
    if foreign := sorted(tables - own_tables):
        raise WickbenchError(f"{kind.title} has no [{foreign[0]}]")
    if str(given.get("envelope.shape", kind.shape)).lower() != kind.shape:
        raise WickbenchError(f"{kind.title} needs a {kind.shape} envelope")
    lacking = [field.name for field in kind.own_fields if field.is_required and field.name not in given]
    if absent := sorted(own_tables - tables):
        is_begun = lacking and _table_of(lacking[0]) in tables
        raise WickbenchError(f"{lacking[0] if is_begun else absent[0]} is missing")
    if kind.in_place_of_wick:
        return [*kind.own_fields, *SHARED_FIELDS]
    if "wick.type" not in given:
        raise WickbenchError("wick.type is missing")
    wick_type = str(given["wick.type"]).lower()
    if wick_type not in WICKS:
        raise WickbenchError(f"{kind.title} needs a wick")
    return [*kind.own_fields, *WICKS[wick_type].all_fields(), *SHARED_FIELDS]


def _require_known(given: dict[str, Any], declared: list[Field]) -> None:
    known = [*_TEXTS, *(field.name for field in declared)]
    for name in given:
        if name not in known:
            table, _, own_name = name.partition(".")
            siblings = [each.partition(".")[2] for each in known if _table_of(each) == table]
            require_choice(f"field in [{table}]", own_name, siblings)


def _quantity(given: Any, field: Field) -> Quantity:
    value = units.quantity(str(given), field.unit, field.name)
    if field.may_be_negative:
        return Quantity(value, 0.0)
    if value < 0 or (value == 0 and not field.may_be_zero):
        raise WickbenchError(f"{field.name} must be above zero, not {given}")
    return Quantity(value, units.tolerance(str(given), field.unit, field.name))


def _value(given: Any, field: Field) -> Any:
    if field.is_text:
        return str(given)
    if field.is_route:
        return routes.read(given, field.name)
    word = str(given).lower()
    if field.choices:
        require_choice(field.name, word, field.choices)
        return word
    if field.is_material and not word[:1].isdigit():
        require_choice(field.name, word, (*CONDUCTIVITIES, "aluminum"))
        name = word.replace("aluminum", "aluminium")
        return Material(name, CONDUCTIVITIES[name])
    return _quantity(given, field)


def _texts(given: dict[str, Any]) -> dict[str, Any]:
    for name in ("name", "fluid"):
        if name not in given:
            raise WickbenchError(f"{name} is missing")
    name = str(given["name"])
    if not name.strip() or min(name) < " ":
        raise WickbenchError("name is empty, or is not one line of text")
    inferred = given.get("inferred", [])
    if not isinstance(inferred, list):
        raise WickbenchError("inferred must be a list of field names")
    return {"name": name, "fluid": str(given["fluid"]), "inferred": tuple(map(str, inferred))}


def parse(definition: dict[str, Any]) -> DeviceFile:
    given = _by_full_name(definition)
    choices = _texts(given)
    kind = _marked_kind(given)
    declared = _declared(kind, given)
    _require_known(given, declared)
    choices["wick.type"] = WICKS.get(str(given.get("wick.type")).lower())
    quantities = {}
    for field in declared:
        if field.name in given:
            value = _value(given[field.name], field)
            if isinstance(value, Quantity):
                quantities[field.name] = value
            else:
                choices[field.name] = value
        elif field.is_required:
            raise WickbenchError(f"{field.name} is missing")
    return DeviceFile(kind, quantities, choices)
