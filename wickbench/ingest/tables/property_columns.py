"""Reading one column of a property table into values in SI, with their uncertainties."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from wickbench.ingest.tables import derived
from wickbench.ingest.tables.columns import wrong_unit
from wickbench.ingest.tables.fields import Fields
from wickbench.ingest.tables.vocabulary import recognise, states_a_liquid
from wickbench.support import units
from wickbench.support.glossary import PROPERTIES, UNITS

_OF_PROGRAMS = re.compile(r"\([lv], |Therm\. Cond\.|Surf\. Tension|Heat of Vapor\.|Sound Spd\.|Joule-Thomson")


class _Conversions(NamedTuple):
    """What takes each row's value to SI."""

    factor: np.ndarray
    molar_mass_power: np.ndarray  # which makes a molar value one per kilogram


def is_from_a_program(fields: Fields) -> bool:
    table = fields.table
    header = " ".join(
        f"{heading} ({unit})" for heading, unit in zip(table.headings, table.units, strict=False)
    )
    # A lab may spell one unit as REFPROP does, but hardly lays out its row of units too.
    has_refprops_units = {"upas", "kg/m3"} <= set(map(units.spelling, table.units)) and "Pa-s" in header
    return has_refprops_units or bool(_OF_PROGRAMS.search(header))


def _properties(fields: Fields, field: str) -> np.ndarray:
    """Return the property that this column gives in each row."""
    if field == "pressure":
        return np.full(len(fields.table), "vapor_pressure", dtype=object)
    if field == "vapor_enthalpy":
        return np.full(len(fields.table), "latent_heat", dtype=object)
    if field != "value":
        return np.full(len(fields.table), field, dtype=object)
    fields.require("property")
    names = fields.text("property")
    properties = np.full(len(names), "", dtype=object)
    for name in set(names):
        if heading := recognise(name, "properties"):
            properties[names == name] = heading.field
    fields.refuse(~np.isin(properties, PROPERTIES), f"choose from {', '.join(PROPERTIES)}", "property")
    return properties


def _conversions(
    fields: Fields, field: str, properties: np.ndarray, stated_units: np.ndarray, rows: np.ndarray
) -> _Conversions:
    factor = np.full(len(rows), np.nan)
    molar_mass_power = np.zeros(len(rows), int)
    for property, unit in dict.fromkeys(zip(properties[rows], stated_units[rows], strict=True)):
        alike = rows & (properties == property) & (stated_units == unit)
        if found := units.per_mass(unit, derived.si_unit(property, unit)):
            factor[alike], molar_mass_power[alike] = found
        else:
            fields.refuse(alike, wrong_unit(unit, UNITS[property], field), field)
    return _Conversions(factor, molar_mass_power)


def _with_unit_column(fields: Fields, stated_units: np.ndarray, has_value: np.ndarray) -> np.ndarray:
    """Fill the units that are missing from the column of units, which must not contradict the others."""
    listed_units = fields.text("unit")
    clashes = [
        bool(listed and stated) and units.spelling(listed) != units.spelling(stated)
        for listed, stated in zip(listed_units, stated_units, strict=True)
    ]
    fields.refuse(has_value & np.array(clashes, dtype=bool), "the value has another unit already", "unit")
    return np.where(stated_units == "", listed_units, stated_units)


def _forms(properties: Iterable[str], stated_units: Iterable[str]) -> np.ndarray:
    return np.array(list(map(derived.other_form, properties, stated_units)), dtype=object)


def readings(fields: Fields, field: str) -> tuple[np.ndarray, np.ndarray]:
    """Return a column's numbers and their units. The vapor's enthalpy gives its excess over the liquid's."""
    values, stated_units = fields.readings(field)
    if field != "vapor_enthalpy":
        return values, stated_units
    fields.require("liquid_enthalpy")
    of_liquid, liquids_units = fields.readings("liquid_enthalpy")
    differ = np.array(
        [
            units.spelling(one) != units.spelling(other)
            for one, other in zip(stated_units, liquids_units, strict=True)
        ]
    )
    fields.refuse(differ & np.isfinite(values + of_liquid), "the two enthalpies must have one unit", field)
    return values - of_liquid, stated_units


def _as_properties(rows: pd.DataFrame, fields: Fields, field: str) -> pd.DataFrame:
    """Turn volumes into densities, and kinematic viscosities into dynamic ones by the row's own density."""
    forms = _forms(rows.property, rows.original_unit)
    factor = np.ones(len(rows))
    is_volume = forms == derived.VOLUME
    factor[is_volume] = rows.value[is_volume] ** -2.0
    rows.loc[is_volume, ["molar_mass_power", "scale"]] *= -1
    is_kinematic = (forms == derived.KINEMATIC) & rows.value.notna().to_numpy()
    if is_kinematic.any():
        partner = derived.density_beside(field)
        if partner == field or partner not in fields.columns:
            cause = f'a kinematic viscosity needs a column with the density; give --map "HEADING={partner}"'
            fields.refuse(is_kinematic, cause, field)
        density = read(fields, partner, False, rows.value.notna().to_numpy()).reindex(rows.index)
        fields.refuse(is_kinematic & density.value.isna().to_numpy(), "its row has no density", field)
        factor[is_kinematic] = density.value[is_kinematic]
        rows.loc[is_kinematic, "molar_mass_power"] = density.molar_mass_power[is_kinematic].astype(int)
        rows.loc[is_kinematic, "scale"] += density.scale[is_kinematic].astype(int)
    return rows.assign(value=rows.value * factor, uncertainty=rows.uncertainty * factor)


def _uncertainties(fields: Fields, field: str, rows: pd.DataFrame, is_only_column: bool) -> np.ndarray:
    """Return the uncertainty of each of the column's values, in SI."""
    own_field = f"{field}_uncertainty"
    source = own_field if own_field in fields else "uncertainty"
    spread, spread_units = fields.readings(source)
    is_given = rows.original_value.notna().to_numpy() & np.isfinite(spread)
    fields.refuse(spread < 0, "it must not be negative", source)
    serves_several = source == "uncertainty" and not is_only_column
    if fields.table.hides_percent_signs or serves_several:
        fields.refuse(is_given & (spread_units == ""), "state its unit, or %, in the heading", source)
    is_relative = spread_units == "%"
    is_absolute = is_given & ~is_relative
    spread_units = np.where(spread_units == "", rows.original_unit, spread_units)
    to_si = _conversions(fields, source, rows.property.to_numpy(), spread_units, is_absolute)
    is_mismatched = to_si.molar_mass_power != rows.molar_mass_power.to_numpy()
    is_mismatched |= _forms(rows.property, spread_units) != _forms(rows.property, rows.original_unit)
    fields.refuse(is_absolute & is_mismatched, "its unit is not the value's", source)
    relative = rows.value.to_numpy() * spread / 100
    return np.asarray(np.where(is_relative, relative, spread * to_si.factor))


def read(fields: Fields, field: str, is_only_column: bool, is_wanted: np.ndarray) -> pd.DataFrame:
    """Return the values in one column, in SI, indexed by their row."""
    properties = _properties(fields, field)
    values, stated_units = readings(fields, field)
    has_value = np.isfinite(values) & is_wanted
    if is_only_column:
        stated_units = _with_unit_column(fields, stated_units, has_value)
    if is_from_a_program(fields):
        has_value &= values != 0  # as at the critical point
    fields.refuse(has_value & (values <= 0), "it must be above zero", field)
    to_si = _conversions(fields, field, properties, stated_units, has_value)
    rows = pd.DataFrame({"property": properties, "original_value": values, "original_unit": stated_units})
    rows["molar_mass_power"] = to_si.molar_mass_power
    rows["scale"] = fields.scale(field)
    with np.errstate(over="ignore", invalid="ignore"):
        rows["value"] = values * to_si.factor
        rows["uncertainty"] = (
            np.nan if field == "pressure" else _uncertainties(fields, field, rows, is_only_column)
        )
        rows = _as_properties(rows, fields, field)
    is_absurd = (rows.value > 1e12) | (rows.value < 1e-30) | np.isinf(rows.uncertainty)
    fields.refuse(has_value & is_absurd.to_numpy(), "no fluid has such a value", field)
    names = fields.text("property") if field == "value" else [fields.columns[field][0].heading] * len(rows)
    is_named_liquid = {name: states_a_liquid(name) for name in set(names)}
    rows["is_phase_assumed"] = [not is_named_liquid[name] for name in names]
    rows["is_phase_assumed"] &= rows.property.str.startswith("liquid_")
    if scale := fields.scale(field):
        rows["original_value"] /= 10.0**scale
        rows["original_unit"] += f", with the heading's 10^{abs(scale)}"
    return rows[has_value]
