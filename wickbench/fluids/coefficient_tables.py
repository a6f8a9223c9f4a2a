"""Reading the published coefficient sets from the installed `chemicals` and `thermo`."""

import json
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from importlib.metadata import distribution
from math import isfinite, nan
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from chemicals import (
    heat_capacity,
    identifiers,
    interface,
    miscdata,
    phase_change,
    thermal_conductivity,
    vapor_pressure,
    viscosity,
    volume,
)

from wickbench.correlations import set_forms
from wickbench.correlations.inputs import CoefficientSet
from wickbench.correlations.published_sets import CLAPEYRON_PROPERTIES

Row = tuple[str, str, str, CoefficientSet]  # the CAS number, the property, the name of the set, and the set

# The PPDS tables state no range for transport properties, so these are assumed.
_PPDS_HIGHEST_REDUCED = 0.9
_PPDS_GAS_RANGE = (223.15, 773.15)
_GLASSY_VISCOSITY = 100.0  # Pa s; above it the form is only nearing its pole
_REFPROP_PROPERTIES = {
    "VaporPressure": "vapor_pressure",
    "EnthalpyVaporization": "latent_heat",
    "VolumeLiquid": "liquid_density",
    "SurfaceTension": "surface_tension",
    "ViscosityLiquid": "liquid_viscosity",
    "ViscosityGas": "vapor_viscosity",
    "ThermalConductivityLiquid": "liquid_conductivity",
    "HeatCapacityLiquid": "liquid_heat_capacity",
}


def _rows(property: str, name: str, table: pd.DataFrame, columns: str) -> Iterator[Row]:
    """Yield a set for each row of a table that has its range in Tmin and Tmax."""
    names = columns.split()
    for cas, low, high, *values in table[["Tmin", "Tmax", *names]].astype(float).itertuples():
        if all(map(isfinite, (low, high, *values))) and low < high:
            yield cas, property, name, CoefficientSet(low, high, dict(zip(names, values, strict=True)))


def _perry() -> Iterator[Row]:
    lettered = {"C1": "A", "C2": "B", "C3": "C", "C4": "D", "C5": "E"}
    for property, table, columns in (
        ("vapor_pressure", vapor_pressure.Psat_data_Perrys2_8, "C1 C2 C3 C4 C5"),
        ("latent_heat", phase_change.phase_change_data_Perrys2_150.rename(columns=lettered), "Tc A B C D"),
        ("liquid_density", volume.rho_data_Perry_8E_105_l, "C1 C2 C3 C4"),
        ("liquid_viscosity", viscosity.mu_data_Perrys_8E_2_313, "C1 C2 C3 C4 C5"),
        ("vapor_viscosity", viscosity.mu_data_Perrys_8E_2_312, "C1 C2 C3 C4"),
        (
            "liquid_conductivity",
            thermal_conductivity.k_data_Perrys_8E_2_315.rename(columns=lettered),
            "A B C D E",
        ),
        ("liquid_heat_capacity", heat_capacity.Cp_data_Perry_Table_153_100, "A B C D E"),
    ):
        yield from _rows(property, "dippr_perry", table, columns)


def _while_falling(published: CoefficientSet) -> CoefficientSet | None:
    """Narrow the range of a PPDS viscosity to its longest falling stretch, since the form can turn upward."""
    kelvin = np.linspace(published.low, published.high, 100)
    with np.errstate(all="ignore"):
        values = set_forms.ppds_viscosity(kelvin, **published.coefficients)
        is_sound = (values[1:] < values[:-1]) & (values[:-1] < _GLASSY_VISCOSITY)
    if not is_sound.any():
        return None
    stretch = np.cumsum(~is_sound)
    longest = np.flatnonzero(is_sound & (stretch == np.bincount(stretch[is_sound]).argmax()))
    return published._replace(low=float(kelvin[longest[0]]), high=float(kelvin[longest[-1] + 1]))


def _ppds() -> Iterator[Row]:
    pressures = vapor_pressure.Psat_data_VDI_PPDS_3
    liquid = {"Tmin": pressures.Tm, "Tmax": pressures.Tc}
    transport = {"Tmin": pressures.Tm, "Tmax": _PPDS_HIGHEST_REDUCED * pressures.Tc}
    gas = dict(zip(("Tmin", "Tmax"), _PPDS_GAS_RANGE, strict=True))
    for property, table, span, columns in (
        ("vapor_pressure", pressures, liquid, "A B C D Tc Pc"),
        ("latent_heat", phase_change.phase_change_data_VDI_PPDS_4, liquid, "Tc A B C D E"),
        ("liquid_density", volume.rho_data_VDI_PPDS_2, liquid, "Tc rhoc A B C D"),
        ("surface_tension", interface.sigma_data_VDI_PPDS_11, liquid, "Tc A B C D E"),
        ("vapor_viscosity", viscosity.mu_data_VDI_PPDS_8, gas, "A B C D E"),
        ("liquid_conductivity", thermal_conductivity.k_data_VDI_PPDS_9, transport, "A B C D E"),
    ):
        yield from _rows(property, "vdi_ppds", table.assign(**span), columns)
    viscosities = viscosity.mu_data_VDI_PPDS_7.assign(**transport)
    for cas, property, name, published in _rows("liquid_viscosity", "vdi_ppds", viscosities, "A B C D E"):
        if falling := _while_falling(published):
            yield cas, property, name, falling


def _vapor_pressures() -> Iterator[Row]:
    webbook = miscdata.webbook_data.dropna(subset="AntoineA").filter(like="Antoine")
    webbook = webbook.rename(index=identifiers.int_to_CAS, columns=lambda name: name.removeprefix("Antoine"))
    mcgarry = vapor_pressure.Psat_data_WagnerMcGarry
    for name, table, columns in (
        ("antoine_poling", vapor_pressure.Psat_data_AntoinePoling, "A B C"),
        ("antoine_extended", vapor_pressure.Psat_data_AntoineExtended, "A B C Tc to n E F"),
        ("antoine_webbook", webbook, "A B C"),
        ("antoine_landolt", vapor_pressure.Psat_data_Landolt_Antoine, "A B C"),
        ("wagner_poling", vapor_pressure.Psat_data_WagnerPoling, "A B C D Tc Pc"),
        ("wagner_mcgarry", mcgarry.assign(Tmax=mcgarry.Tc), "A B C D Tc Pc"),
    ):
        yield from _rows("vapor_pressure", name, table, columns)


def _surface_tensions() -> Iterator[Row]:
    somayajulu = interface.sigma_data_Somayajulu
    for name, table, columns in (
        ("jasper", interface.sigma_data_Jasper_Lange, "a b"),
        ("somayajulu", somayajulu.assign(Tmin=somayajulu.Tt, Tmax=somayajulu.Tc), "Tc A B C"),
        ("mulero", interface.sigma_data_Mulero_Cachadina, "Tc sigma0 n0 sigma1 n1 sigma2 n2"),
    ):
        yield from _rows("surface_tension", name, table, columns)


def _viscosities() -> Iterator[Row]:
    yield from _rows("liquid_viscosity", "viswanath_3", viscosity.mu_data_VN3, "A B C")
    yield from _rows("liquid_viscosity", "viswanath_2", viscosity.mu_data_VN2, "A B")
    yield from _rows("liquid_viscosity", "dutt_prasad", viscosity.mu_data_Dutt_Prasad, "A B C")


def _zabransky() -> Iterator[Row]:
    """Of a fluid's sets the isobaric goes first, then the averaged, then that along saturation."""
    property = "liquid_heat_capacity"
    tables = heat_capacity
    splines = tables.zabransky_dict_sat_s | tables.zabransky_dict_const_s | tables.zabransky_dict_iso_s
    for cas, spline in splines.items():
        pieces = sorted(spline.models, key=lambda piece: piece.Tmin)
        coefficients = {"starts": [piece.Tmin for piece in pieces], "a": [piece.coeffs for piece in pieces]}
        yield cas, property, "zabransky_spline", CoefficientSet(spline.Tmin, spline.Tmax, coefficients)
    others = tables.zabransky_dict_sat_p | tables.zabransky_dict_const_p | tables.zabransky_dict_iso_p
    for cas, fit in others.items():
        coefficients = {"Tc": fit.Tc, "a": fit.coeffs}
        yield cas, property, "zabransky_quasi", CoefficientSet(fit.Tmin, fit.Tmax, coefficients)


def _thermo_fits(file_name: str) -> Iterator[tuple[str, str, str, dict[str, Any]]]:
    """Yield the CAS number, and thermo's names of the property and the form, with the parameters."""
    path = distribution("thermo").locate_file(f"thermo/Misc/{file_name}")  # importing it would take seconds
    for cas, properties in json.loads(Path(str(path)).read_bytes()).items():
        for property, forms in properties.items():
            for form, fits in forms.items():
                yield cas, property, form, next(iter(fits.values()))


def _refprop() -> Iterator[Row]:
    for cas, property, _, fit in _thermo_fits("refprop_correlations.json"):
        if property in _REFPROP_PROPERTIES:
            coefficients = {name: value for name, value in fit.items() if not name.startswith("int_")}
            published = CoefficientSet(fit["Tmin"], fit["Tmax"], coefficients)
            yield cas, _REFPROP_PROPERTIES[property], "refprop_fit", published


def _thermo_own() -> Iterator[Row]:
    for file_name in ("organic_correlations.json", "inorganic_correlations.json"):
        for cas, property, form, fit in _thermo_fits(file_name):
            if property not in ("SurfaceTension", "ThermalConductivityLiquid"):
                continue
            if form == "REFPROP_sigma_parameters":
                name = "thermo_power"
                columns = ["Tc", "sigma0", "n0", "sigma1", "n1", "sigma2", "n2"]
            elif form == "DIPPR100_parameters" and not fit.get("F") and not fit.get("G"):
                name = "thermo_linear"
                columns = ["A", "B", "C", "D", "E"]
            else:
                continue
            coefficients = {column: fit.get(column, 0.0) for column in columns}
            if fit.get("Tmin", nan) <= fit.get("Tmax", nan):
                published = CoefficientSet(fit["Tmin"], fit["Tmax"], coefficients)
                yield cas, _REFPROP_PROPERTIES[property], name, published


def _add_vapor_densities(sets: dict[tuple[str, str], CoefficientSet]) -> None:
    """Give each compilation's vapor density the range that its other three sets share."""
    for name in sorted({name for _, name in sets}):
        needed = [sets[property, name] for property in CLAPEYRON_PROPERTIES if (property, name) in sets]
        if len(needed) == len(CLAPEYRON_PROPERTIES):
            low = max(published.low for published in needed)
            high = min(published.high for published in needed)
            sets["vapor_density", name] = CoefficientSet(low, high, {})


@cache
def by_cas() -> dict[str, dict[tuple[str, str], CoefficientSet]]:
    """Return every fluid's sets, by property and name."""
    found: dict[str, dict[tuple[str, str], CoefficientSet]] = defaultdict(dict)
    readers = (
        _perry,
        _ppds,
        _refprop,
        _vapor_pressures,
        _surface_tensions,
        _viscosities,
        _zabransky,
        _thermo_own,
    )
    for reader in readers:
        for cas, property, name, published in reader():
            found[cas][property, name] = published
    for sets in found.values():
        _add_vapor_densities(sets)
    return dict(found)
