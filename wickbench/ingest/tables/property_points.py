"""Reading a table of property points: a row for each value, or a column for each property."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wickbench.ingest.records import Compound, Dataset, Point
from wickbench.ingest.tables.columns import Fields, row_values, wrong_unit
from wickbench.ingest.tables.vocabulary import recognise
from wickbench.support import units
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import EVIDENCE, PROPERTIES, UNITS

TERMS = "Uploaded; the contributor's terms apply"
# A pressure beside these is the saturation pressure.
_OF_TWO_PHASES = ("vapor_pressure", "latent_heat", "vapor_density", "surface_tension")


def _properties(fields: Fields, field: str) -> np.ndarray:
    if field != "value":
        return np.full(len(fields.table), field, dtype=object)
    fields.require("property")
    names = pd.Series(fields.text("property"))
    known = {name: (recognise(name, "properties") or ("",))[0] for name in set(names)}
    found = names.map(known).to_numpy(object)
    fields.refuse(~np.isin(found, PROPERTIES), f"choose from {', '.join(PROPERTIES)}", "property")
    return np.asarray(found)


def _scales(
    fields: Fields, field: str, properties: np.ndarray, stated: np.ndarray, rows: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The factor to SI, and the power of the molar mass that makes a molar value one per kilogram."""
    factor, power = np.full(len(rows), np.nan), np.zeros(len(rows), int)
    for property, unit in dict.fromkeys(zip(properties[rows], stated[rows], strict=True)):
        same = rows & (properties == property) & (stated == unit)
        if found := units.per_mass(unit, UNITS[property]):
            factor[same], power[same] = found
        else:
            fields.refuse(same, wrong_unit(unit, UNITS[property]), field)
    return factor, power


def _values(fields: Fields, field: str, alone: bool) -> pd.DataFrame:
    properties, (values, stated) = _properties(fields, field), fields.readings(field)
    present, own = np.isfinite(values), fields.text("unit") if alone else np.full(len(values), "")
    clash = [
        bool(a and b) and units.spelling(a) != units.spelling(b) for a, b in zip(own, stated, strict=True)
    ]
    fields.refuse(present & np.array(clash, dtype=bool), "the value has another unit already", "unit")
    stated = np.where(stated == "", own, stated)
    fields.refuse(values <= 0, "it must be above zero", field)
    factor, power = _scales(fields, field, properties, stated, present)

    doubt = f"{field}_uncertainty" if f"{field}_uncertainty" in fields else "uncertainty"
    spread, spread_unit = fields.readings(doubt)
    given = present & np.isfinite(spread)
    fields.refuse(spread < 0, "it must not be negative", doubt)
    if fields.table.hides_percent_signs or (doubt == "uncertainty" and not alone):
        fields.refuse(given & (spread_unit == ""), "state its unit, or %, in the heading", doubt)
    is_relative, spread_unit = spread_unit == "%", np.where(spread_unit == "", stated, spread_unit)
    spread_factor, spread_power = _scales(fields, doubt, properties, spread_unit, given & ~is_relative)
    fields.refuse(given & ~is_relative & (spread_power != power), "its unit is not the value's", doubt)
    with np.errstate(over="ignore"):
        si = values * factor
        uncertainty = np.where(is_relative, si * spread / 100, spread * spread_factor)
    fields.refuse((si > 1e12) | (si < 1e-30) | np.isinf(uncertainty), "no fluid has such a value", field)
    found = {"property": properties, "value": si, "molar_mass_power": power, "uncertainty": uncertainty}
    return pd.DataFrame(found | {"original_value": values, "original_unit": stated})[present]


def _points(rows: pd.DataFrame) -> Iterator[Point]:
    for values in row_values(rows.drop(columns=["source", "citation"])):
        yield Point(
            Compound(str(values.pop("fluid"))),
            phase="gas" if values["property"] in ("vapor_density", "vapor_viscosity") else "liquid",
            saturated=values["pressure_Pa"] is None or values["property"] in _OF_TWO_PHASES,
            **values,
        )


def read(fields: Fields, file_name: str) -> list[Dataset]:
    """A dataset for each source that the table names."""
    table = fields.table
    if not (measured := [field for field in ("value", *PROPERTIES) if field in fields.columns]):
        raise WickbenchError(f"{table.name}: no column gives a value or a property; map one")
    fields.require("fluid", "temperature")
    about = pd.DataFrame(
        {name: fields.text(name) for name in ("fluid", "evidence", "method", "source", "citation")}
    )
    about = about.assign(
        temperature_K=fields.quantity("temperature", 1e-3, 1e4),
        pressure_Pa=fields.quantity("pressure", 0, 1e11),
        locator=[f"line {line}" for line in table.body.lines],
        evidence=about.evidence.str.lower(),
        source=about.source.replace("", file_name),
    )
    if "evidence" not in fields:
        about["evidence"] = "measured"
        table.notices.append(f"{table.name}: no evidence is given, so the values count as measured")
    values = pd.concat(_values(fields, field, len(measured) == 1) for field in measured)
    has_value = about.index.isin(values.index)
    fields.refuse(has_value & (about.fluid == "").to_numpy(), "the fluid is missing")
    fields.refuse(has_value & about.temperature_K.isna().to_numpy(), "the temperature is missing")
    wrong = has_value & ~about.evidence.isin(EVIDENCE).to_numpy()
    fields.refuse(wrong, f"choose from {', '.join(EVIDENCE)}", "evidence")
    if not has_value.all():
        table.notices.append(
            f"{table.place(int(has_value.argmin()))}: {sum(~has_value)} row(s) have no value"
        )
    return [
        Dataset(file_name, source, rows.citation.iloc[0] or source, TERMS, list(_points(rows)), is_typed=True)
        for source, rows in values.join(about).groupby("source", sort=False)
    ]
