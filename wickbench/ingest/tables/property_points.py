"""Reading a table of property points: a row for each value, or a column for each property."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd

from wickbench.db.sources import TABLE_TERMS
from wickbench.ingest.records import Compound, Dataset, Point
from wickbench.ingest.tables import columns, phases, property_columns, purity
from wickbench.ingest.tables.fields import Fields, row_values
from wickbench.ingest.tables.vocabulary import OF_THE_VAPOR, recognise
from wickbench.support import units
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import EVIDENCE, PROPERTIES, UNITS

# A pressure beside these is the saturation pressure.
_OF_TWO_PHASES = ("vapor_pressure", "latent_heat", "vapor_density", "surface_tension")


def _is_saturation_table(fields: Fields) -> bool:
    """Tell whether each row has both phases, so that its pressure is the vapor pressure."""
    has_liquid = any(field.startswith("liquid_") for field in fields.columns)
    has_latent_heat = bool({"latent_heat", "vapor_enthalpy"} & fields.columns.keys())
    return has_latent_heat or (has_liquid and "vapor_density" in fields.columns)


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


def _is_critical(fields: Fields, value_fields: list[str], conditions: pd.DataFrame) -> np.ndarray:
    """Mark each fluid's hottest row if its phases are alike there, as a book's last row has them."""
    signs = [np.zeros(len(conditions), bool)]
    for field in {"latent_heat", "vapor_enthalpy", "surface_tension"} & set(value_fields):
        signs.append(property_columns.readings(fields, field)[0] == 0)
    if {"liquid_density", "vapor_density"} <= set(value_fields):
        signs.append(fields.readings("liquid_density")[0] == fields.readings("vapor_density")[0])
    of_fluid = conditions.groupby("fluid").temperature_K
    is_hottest = (conditions.temperature_K == of_fluid.transform("max")) & (of_fluid.transform("nunique") > 1)
    is_critical = np.asarray(np.any(signs, axis=0) & is_hottest.to_numpy())
    if is_critical.any():
        place = fields.table.place(int(is_critical.argmax()))
        fields.notices.append(f"{place}: the row at the critical point is left out")
    return is_critical


def _unmapped(fields: Fields) -> WickbenchError:
    """Name a column whose unit fits one property, if there is one."""
    advice = '--map "HEADING=PROPERTY"'
    for position, heading in enumerate(fields.table.headings):
        unit = columns.column(fields.table, position, "properties").unit
        fitting = [name for name in PROPERTIES if units.per_mass(unit, UNITS[name])]
        if fitting and not recognise(heading, "properties"):
            advice = f'--map "{heading}={fitting[0]}"'
    return WickbenchError(
        f"{fields.table.name}: no column gives a value or a property; map one, as in {advice}"
    )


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
    if "evidence" not in fields and property_columns.is_from_a_program(fields):
        rows["evidence"] = "reference"
        program = "its headings are the NIST WebBook's or REFPROP's, so its evidence is reference"
        fields.notices.append(f"{fields.table.name}: {program}")
    elif "evidence" not in fields:
        rows["evidence"] = "measured"
        fields.notices.append(f"{fields.table.name}: no evidence is given, so the values count as measured")
    return rows


def read(fields: Fields, file_name: str) -> list[Dataset]:
    """Return a dataset for each source that the table names."""
    value_fields = [field for field in ("value", *PROPERTIES, "vapor_enthalpy") if field in fields.columns]
    if not value_fields:
        raise _unmapped(fields)
    fields.require("fluid", "temperature")
    conditions = _conditions(fields, file_name)
    is_only_column = len(value_fields) == 1
    is_saturated = _is_saturation_table(fields)
    follows_temperature = conditions.pressure_Pa.nunique() == conditions.temperature_K.nunique() > 1
    if is_saturated and follows_temperature and "vapor_pressure" not in fields.columns:
        value_fields.append("pressure")
    is_wanted = ~_is_critical(fields, value_fields, conditions)
    values = pd.concat(
        property_columns.read(fields, field, is_only_column, is_wanted) for field in value_fields
    )
    has_value = conditions.index.isin(values.index)
    fields.refuse(has_value & (conditions.fluid == "").to_numpy(), "the fluid is missing")
    fields.refuse(has_value & conditions.temperature_K.isna().to_numpy(), "the temperature is missing")
    is_unknown_kind = ~conditions.evidence.isin(EVIDENCE).to_numpy()
    fields.refuse(has_value & is_unknown_kind, f"choose from {', '.join(EVIDENCE)}", "evidence")
    is_empty = is_wanted & ~has_value
    if is_empty.any():
        fields.notices.append(
            f"{fields.table.place(int(is_empty.argmax()))}: {is_empty.sum()} row(s) have no value"
        )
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
