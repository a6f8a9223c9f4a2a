"""Reading a table of property points: a row for each value, or a column for each property."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from wickbench.db.sources import TABLE_TERMS
from wickbench.ingest.records import Compound, Dataset, Point
from wickbench.ingest.tables import phases, purity
from wickbench.ingest.tables.columns import wrong_unit
from wickbench.ingest.tables.fields import Fields, row_values
from wickbench.ingest.tables.vocabulary import OF_THE_VAPOR, recognise, states_a_liquid
from wickbench.support import units
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import EVIDENCE, PROPERTIES, UNITS

# A pressure beside these is the saturation pressure.
_OF_TWO_PHASES = ("vapor_pressure", "latent_heat", "vapor_density", "surface_tension")
_OF_PROGRAMS = re.compile(
    r"\([lv], |Therm\. Cond\.|Surf\. Tension|Heat of Vapor\.|Sound Spd\.|Joule-Thomson|Pa-s\)"
)


class _Conversions(NamedTuple):
    """What takes each row's value to SI."""

    factor: np.ndarray
    molar_mass_power: np.ndarray  # which makes a molar value one per kilogram


def _is_from_a_program(fields: Fields) -> bool:
    table = fields.table
    header = " ".join(
        f"{heading} ({unit})" for heading, unit in zip(table.headings, table.units, strict=False)
    )
    return bool(_OF_PROGRAMS.search(header))


def _is_saturation_table(fields: Fields) -> bool:
    """Tell whether each row has both phases, so that its pressure is the vapor pressure."""
    has_liquid = any(field.startswith("liquid_") for field in fields.columns)
    return "latent_heat" in fields.columns or (has_liquid and "vapor_density" in fields.columns)


def _by_phase(values: pd.DataFrame, fields: Fields) -> pd.DataFrame:
    """Apply a column of phases. `left_out` gives the reason for each value that it rules out."""
    texts = fields.text("phase")
    of_rows = pd.Series(map(phases.of_row, texts), dtype=object)
    is_unknown = (of_rows == "").to_numpy() & (texts != "")
    if is_unknown.any():
        row = int(is_unknown.argmax())
        fields.notices.append(
            f"{fields.table.place(row)}: {texts[row]!r} is no known phase, and is passed over"
        )
    phase = of_rows[values.index].to_numpy()
    is_gas = phase == phases.GAS
    # Without a pressure, a row is at saturation.
    is_vapors = (
        is_gas & values.pressure_Pa.isna() & values.property.isin(OF_THE_VAPOR) & values.is_phase_assumed
    )
    values = values.assign(property=values.property.mask(is_vapors, values.property.map(OF_THE_VAPOR)))
    is_of_gas = values.property.isin(OF_THE_VAPOR.values())
    is_superheated = (values.property == "vapor_density") & values.pressure_Pa.notna()
    is_kept = np.isin(phase, ["", phases.LIQUID]) | (is_gas & is_of_gas & ~is_superheated)
    is_kept |= (phase == "two-phase") & values.property.isin(_OF_TWO_PHASES)
    reasons = np.where(is_kept, "", phase + ", not liquid")
    return values.assign(left_out=reasons, is_phase_assumed=values.is_phase_assumed & (phase == ""))


def _properties(fields: Fields, field: str) -> np.ndarray:
    """Return the property that this column gives in each row."""
    if field == "pressure":
        return np.full(len(fields.table), "vapor_pressure", dtype=object)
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
        if found := units.per_mass(unit, UNITS[property]):
            factor[alike], molar_mass_power[alike] = found
        else:
            fields.refuse(alike, wrong_unit(unit, UNITS[property]), field)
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
    fields.refuse(is_absolute & is_mismatched, "its unit is not the value's", source)
    relative = rows.value.to_numpy() * spread / 100
    return np.asarray(np.where(is_relative, relative, spread * to_si.factor))


def _values(fields: Fields, field: str, is_only_column: bool) -> pd.DataFrame:
    """Return the values in one column, in SI, indexed by their row."""
    properties = _properties(fields, field)
    values, stated_units = fields.readings(field)
    has_value = np.isfinite(values)
    if is_only_column:
        stated_units = _with_unit_column(fields, stated_units, has_value)
    if _is_from_a_program(fields):
        has_value &= values != 0  # as at the critical point
    fields.refuse(has_value & (values <= 0), "it must be above zero", field)
    to_si = _conversions(fields, field, properties, stated_units, has_value)
    rows = pd.DataFrame({"property": properties, "original_value": values, "original_unit": stated_units})
    rows["molar_mass_power"] = to_si.molar_mass_power
    with np.errstate(over="ignore"):
        rows["value"] = values * to_si.factor
        rows["uncertainty"] = (
            np.nan if field == "pressure" else _uncertainties(fields, field, rows, is_only_column)
        )
    is_absurd = (rows.value > 1e12) | (rows.value < 1e-30) | np.isinf(rows.uncertainty)
    fields.refuse(has_value & is_absurd.to_numpy(), "no fluid has such a value", field)
    names = fields.text("property") if field == "value" else [fields.columns[field][0].heading] * len(rows)
    is_named_liquid = {name: states_a_liquid(name) for name in set(names)}
    rows["is_phase_assumed"] = [not is_named_liquid[name] for name in names]
    rows["is_phase_assumed"] &= rows.property.str.startswith("liquid_")
    return rows[has_value]


def _points(rows: pd.DataFrame, is_saturated: bool) -> Iterator[Point]:
    for values in row_values(rows.drop(columns=["source", "citation"])):
        yield Point(
            Compound(str(values.pop("fluid"))),
            phase="gas" if values["property"] in ("vapor_density", "vapor_viscosity") else "liquid",
            saturated=is_saturated or values["pressure_Pa"] is None or values["property"] in _OF_TWO_PHASES,
            **values,
        )


def _conditions(fields: Fields, file_name: str) -> pd.DataFrame:
    """Return what all the values in a row share."""
    names = ("fluid", "evidence", "method", "source", "citation")
    rows = pd.DataFrame({name: fields.text(name) for name in names})
    rows["temperature_K"] = fields.quantity("temperature", 1e-3, 1e4)
    rows["pressure_Pa"] = fields.quantity("pressure", 0, 1e11)
    rows["locator"] = [f"line {line}" for line in fields.table.body.lines]
    rows["evidence"] = rows.evidence.str.lower()
    rows["source"] = rows.source.replace("", file_name)
    if "evidence" not in fields and _is_from_a_program(fields):
        rows["evidence"] = "reference"
        program = "its headings are the NIST WebBook's or REFPROP's, so its evidence is reference"
        fields.notices.append(f"{fields.table.name}: {program}")
    elif "evidence" not in fields:
        rows["evidence"] = "measured"
        fields.notices.append(f"{fields.table.name}: no evidence is given, so the values count as measured")
    return rows


def read(fields: Fields, file_name: str) -> list[Dataset]:
    """Return a dataset for each source that the table names."""
    value_fields = [field for field in ("value", *PROPERTIES) if field in fields.columns]
    if not value_fields:
        unread = [
            heading for heading in fields.table.headings if heading and not recognise(heading, "properties")
        ]
        advice = f'map one, as in --map "{unread[-1]}=liquid_density"' if unread else "map one"
        raise WickbenchError(f"{fields.table.name}: no column gives a value or a property; {advice}")
    fields.require("fluid", "temperature")
    conditions = _conditions(fields, file_name)
    is_only_column = len(value_fields) == 1
    is_saturated = _is_saturation_table(fields)
    follows_temperature = conditions.pressure_Pa.nunique() == conditions.temperature_K.nunique() > 1
    if is_saturated and follows_temperature and "vapor_pressure" not in fields.columns:
        value_fields.append("pressure")
    values = pd.concat(_values(fields, field, is_only_column) for field in value_fields)
    has_value = conditions.index.isin(values.index)
    fields.refuse(has_value & (conditions.fluid == "").to_numpy(), "the fluid is missing")
    fields.refuse(has_value & conditions.temperature_K.isna().to_numpy(), "the temperature is missing")
    is_unknown_kind = ~conditions.evidence.isin(EVIDENCE).to_numpy()
    fields.refuse(has_value & is_unknown_kind, f"choose from {', '.join(EVIDENCE)}", "evidence")
    if not has_value.all():
        place = fields.table.place(int(has_value.argmin()))
        fields.notices.append(f"{place}: {sum(~has_value)} row(s) have no value")
    values = _by_phase(values.join(conditions), fields)
    values.loc[purity.is_mixture(fields)[values.index], "left_out"] = "a mixture"
    datasets = []
    for source, rows in values.groupby("source", sort=False):
        citation = rows.citation.iloc[0] or source
        reasons = rows.pop("left_out")
        points = list(_points(rows[reasons == ""], is_saturated))
        left_out = Counter(reasons[reasons != ""])
        datasets.append(Dataset(file_name, source, citation, TABLE_TERMS, points, left_out, is_typed=True))
    return datasets
