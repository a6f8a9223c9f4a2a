"""The data that first use builds on: Dhingra's table, handbook tables and reference equations."""

import re
from collections.abc import Iterator
from importlib.metadata import version
from math import isfinite
from typing import Any

import numpy as np
from chemicals import miscdata, phase_change, volume

from wickbench.correlations import coolprop
from wickbench.db import data
from wickbench.ingest.records import Compound, Dataset, Point
from wickbench.support.glossary import PROPERTIES, UNITS
from wickbench.support.progress import track

REFERENCE_SAMPLES = 30
_HANDBOOK_TERMS = "Copyright of its publisher; read from the installed `chemicals`, not redistributed"
# Each column's property, and its unit where that is per mole.
_VDI_COLUMNS = {
    "P": ("vapor_pressure", None),
    "Hvap": ("latent_heat", "J/mol"),
    "Density (l)": ("liquid_density", None),
    "Density (g)": ("vapor_density", None),
    "sigma": ("surface_tension", None),
    "Mu (l)": ("liquid_viscosity", None),
    "Mu (g)": ("vapor_viscosity", None),
    "K (l)": ("liquid_conductivity", None),
    "Cp (l)": ("liquid_heat_capacity", "J/(mol K)"),
}


def _point(
    compound: Compound,
    property: str,
    kelvin: float,
    value: float,
    locator: str,
    molar_unit: str | None = None,
) -> Point:
    phase = "gas" if property in ("vapor_density", "vapor_viscosity") else "liquid"
    return Point(
        compound,
        property,
        temperature_K=float(kelvin),
        value=float(value),
        evidence="handbook",
        locator=locator,
        original_value=float(value),
        original_unit=molar_unit or UNITS[property],
        molar_mass_power=-1 if molar_unit else 0,
        phase=phase,
    )


def _dhingra() -> Iterator[Point]:
    for row in data.table("dhingra2014_table2"):
        name = row.pop("fluid")
        kelvin = float(row.pop("temperature_K"))
        for property, value in row.items():
            yield _point(Compound(name), property, kelvin, float(value), f"Table 2, {name}")


def _vdi() -> Iterator[Point]:
    for cas, table in miscdata.VDI_saturation_dict.items():
        compound = Compound(table["Name"], cas)
        for column, (property, unit) in _VDI_COLUMNS.items():
            for kelvin, value, pressure in zip(table["T"], table[column], table["P"], strict=False):
                if kelvin and value and value > 0:
                    point = _point(compound, property, kelvin, value, f"{table['Name']}, {column}", unit)
                    yield point._replace(pressure_Pa=pressure, stated_molar_mass=table["MW"] / 1e3)


def _crc() -> Iterator[Point]:
    for row in phase_change.Hvap_data_CRC.itertuples():
        for kelvin, value in ((row.Tb, row.HvapTb), (298.15, row.Hvap298)):
            if isfinite(kelvin + value):
                locator = f"Enthalpy of vaporization, {row.Chemical}"
                yield _point(
                    Compound(row.Chemical, row.Index), "latent_heat", kelvin, value, locator, "J/mol"
                )
    # The other CRC densities in `chemicals` come without their temperature, so they are no points.
    for row in volume.rho_data_CRC_inorg_l.itertuples():
        locator = f"Density of molten elements and salts, {row.Chemical}"
        yield _point(Compound(row.Chemical, row.Index), "liquid_density", row.Tm, row.rho, locator)


def _is_reference(fluid: dict[str, Any], property: str) -> bool:
    """Estimated transport models (ECS, Chung, rho-sr) carry a type; fitted ones do not."""
    kind = property.rpartition("_")[2]
    if kind not in ("viscosity", "conductivity"):
        return True
    model = fluid.get("TRANSPORT", {}).get(kind)
    if isinstance(model, list):  # CoolProp uses the first
        model = model[0]
    return model is not None and "type" not in model


def _reference() -> Iterator[Point]:
    for inchikey, name in track(coolprop.names_by_inchikey().items(), "Sampling reference equations"):
        fluid = coolprop.description(name)
        info = fluid["INFO"]
        # CoolProp writes R152A for R152a.
        label = re.sub(r"(?<=\d)[A-Z]+$", lambda suffix: suffix[0].lower(), name).replace("ydz", "yd(Z)")
        compound = Compound(label, info["CAS"], inchikey, info["INCHI_STRING"])
        coldest = coolprop.constant(name, "Ttriple") + 0.01
        hottest = 0.98 * coolprop.constant(name, "Tcrit")
        kelvin = np.linspace(coldest, hottest, REFERENCE_SAMPLES).round(2)
        for property in PROPERTIES:
            if not _is_reference(fluid, property):
                continue
            for at, value in zip(kelvin, coolprop.evaluate(name, property, kelvin), strict=True):
                if isfinite(value):
                    yield _point(compound, property, at, value, name)._replace(evidence="reference")


def datasets() -> list[Dataset]:
    read_from = f"as tabulated in chemicals {version('chemicals')}"
    reference = f"CoolProp {version('CoolProp')}"
    return [
        Dataset(
            "Reference equations",
            reference,
            f"Bell, Wronski, Quoilin and Lemort (2014). Ind. Eng. Chem. Res. 53, 2498; {reference}",
            "MIT licence; sampled from the installed CoolProp",
            list(_reference()),
        ),
        Dataset(
            "Saturation tables",
            "VDI Heat Atlas",
            f"VDI Heat Atlas, 2nd ed. (2010). Springer; {read_from}",
            _HANDBOOK_TERMS,
            list(_vdi()),
        ),
        Dataset(
            "Latent heats and liquid densities",
            "CRC Handbook",
            f"CRC Handbook of Chemistry and Physics; {read_from}",
            _HANDBOOK_TERMS,
            list(_crc()),
        ),
        Dataset(
            "Table 2",
            "Dhingra 2014",
            "Dhingra (2014). Thermo-physical property models and effect on heat pipe modelling. "
            "MS thesis, Clemson University",
            "Numeric table, as printed, with citation",
            list(_dhingra()),
        ),
    ]
