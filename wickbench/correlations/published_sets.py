"""The published coefficient sets as `fitted` methods. `fluids/coefficient_tables.py` reads their rows."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wickbench.correlations import set_forms as forms
from wickbench.correlations.inputs import Constants, FloatArray
from wickbench.correlations.method import METHODS, Method, equation_of


class Form(NamedTuple):
    function: Callable[..., FloatArray]
    is_molar: bool = False


class Compilation(NamedTuple):
    title: str  # its name as a source of points
    citation: str
    kin: str  # compilations of one kin were made from each other, or by the same people from the same data
    forms: dict[str, Form]  # by property


_POLING = "Poling, Prausnitz and O'Connell 2001, The Properties of Gases and Liquids, 5th ed."
_VISWANATH = "Viswanath and Natarajan 1989, Data Book on the Viscosity of Liquids"
_ZABRANSKY = "Zabransky, Ruzicka, Majer and Domalski 1996, Heat Capacity of Liquids"
_THERMO = "Bell 2016-2025, the library thermo"
REFERENCE_KIN = "reference equations"

COMPILATIONS = {
    "dippr_perry": Compilation(
        "DIPPR in Perry's Handbook",
        "Green and Perry 2007, Perry's Chemical Engineers' Handbook, 8th ed., section 2",
        "DIPPR",
        {
            "vapor_pressure": Form(forms.dippr_101),
            "latent_heat": Form(forms.dippr_106, is_molar=True),
            "liquid_density": Form(forms.dippr_105, is_molar=True),
            "liquid_viscosity": Form(forms.dippr_101),
            "vapor_viscosity": Form(forms.dippr_102),
            "liquid_conductivity": Form(forms.polynomial),
            "liquid_heat_capacity": Form(forms.kilomolar_polynomial, is_molar=True),
        },
    ),
    "vdi_ppds": Compilation(
        "PPDS in the VDI Heat Atlas",
        "VDI Heat Atlas 2010, 2nd ed., section D3.1",
        "VDI",
        {
            "vapor_pressure": Form(forms.wagner_25_5),
            "latent_heat": Form(forms.ppds_latent_heat, is_molar=True),
            "liquid_density": Form(forms.ppds_density),
            "surface_tension": Form(forms.dippr_106),
            "liquid_viscosity": Form(forms.ppds_viscosity),
            "vapor_viscosity": Form(forms.polynomial),
            "liquid_conductivity": Form(forms.polynomial),
        },
    ),
    "refprop_fit": Compilation(
        "REFPROP as fitted in thermo",
        f"{_THERMO}: fits of Lemmon, Bell, Huber and McLinden 2018, NIST REFPROP 10",
        REFERENCE_KIN,
        {
            "vapor_pressure": Form(forms.scaled_logarithm),
            "latent_heat": Form(forms.scaled_critical_logarithm, is_molar=True),
            "liquid_density": Form(forms.scaled_volume, is_molar=True),
            "surface_tension": Form(forms.scaled_critical_logarithm),
            "liquid_viscosity": Form(forms.scaled_logarithm),
            "vapor_viscosity": Form(forms.scaled_polynomial),
            "liquid_conductivity": Form(forms.scaled_polynomial),
            "liquid_heat_capacity": Form(forms.scaled_polynomial, is_molar=True),
        },
    ),
    "antoine_poling": Compilation(
        "Antoine in Poling et al.", _POLING, "Poling", {"vapor_pressure": Form(forms.decimal_antoine)}
    ),
    "antoine_extended": Compilation(
        "Extended Antoine in Poling et al.",
        _POLING,
        "Poling",
        {"vapor_pressure": Form(forms.extended_antoine)},
    ),
    "wagner_poling": Compilation(
        "Wagner in Poling et al.", _POLING, "Poling", {"vapor_pressure": Form(forms.wagner_25_5)}
    ),
    "wagner_mcgarry": Compilation(
        "McGarry 1983",
        "McGarry 1983, Ind. Eng. Chem. Process Des. Dev. 22, 313",
        "McGarry",
        {"vapor_pressure": Form(forms.wagner_3_6)},
    ),
    "antoine_webbook": Compilation(
        "Antoine in the NIST WebBook",
        "NIST Chemistry WebBook, doi:10.18434/T4M88Q",
        "WebBook",
        {"vapor_pressure": Form(forms.antoine)},
    ),
    "antoine_landolt": Compilation(
        "Antoine in Landolt-Bornstein",
        "Hall (ed.) 1999-2001, Landolt-Bornstein IV/20, Vapor Pressure of Chemicals",
        "Landolt",
        {"vapor_pressure": Form(forms.antoine)},
    ),
    "jasper": Compilation(
        "Jasper 1972",
        "Jasper 1972, J. Phys. Chem. Ref. Data 1, 841",
        "Jasper",
        {"surface_tension": Form(forms.jasper)},
    ),
    "somayajulu": Compilation(
        "Somayajulu 1988",
        "Somayajulu 1988, Int. J. Thermophys. 9, 559",
        "Jasper",
        {"surface_tension": Form(forms.somayajulu)},
    ),
    "mulero": Compilation(
        "Mulero et al. 2012",
        "Mulero, Cachadina and Parra 2012, J. Phys. Chem. Ref. Data 41, 043105",
        REFERENCE_KIN,
        {"surface_tension": Form(forms.power_series)},
    ),
    "thermo_linear": Compilation(
        "Polynomials fitted in thermo",
        f"{_THERMO}: its own fits of 2023, to data that it does not name",
        "thermo",
        {"surface_tension": Form(forms.polynomial), "liquid_conductivity": Form(forms.polynomial)},
    ),
    "thermo_power": Compilation(
        "Power laws fitted in thermo",
        f"{_THERMO}: its own fits of 2023, to data that it does not name",
        "thermo",
        {"surface_tension": Form(forms.power_series)},
    ),
    "viswanath_3": Compilation(
        "Viswanath and Natarajan, three terms",
        _VISWANATH,
        "Viswanath",
        {"liquid_viscosity": Form(forms.decimal_vogel)},
    ),
    "viswanath_2": Compilation(
        "Viswanath and Natarajan, two terms",
        _VISWANATH,
        "Viswanath",
        {"liquid_viscosity": Form(forms.andrade)},
    ),
    "dutt_prasad": Compilation(
        "Dutt and Prasad",
        _VISWANATH,
        "Viswanath",
        {"liquid_viscosity": Form(forms.decimal_vogel)},
    ),
    "zabransky_spline": Compilation(
        "Zabransky et al., splines",
        _ZABRANSKY,
        "Zabransky",
        {"liquid_heat_capacity": Form(forms.zabransky_spline, is_molar=True)},
    ),
    "zabransky_quasi": Compilation(
        "Zabransky et al., quasipolynomials",
        _ZABRANSKY,
        "Zabransky",
        {"liquid_heat_capacity": Form(forms.zabransky_quasipolynomial, is_molar=True)},
    ),
}
# No set gives the saturated vapor's density, but a compilation with these three implies it.
CLAPEYRON_PROPERTIES = ("vapor_pressure", "latent_heat", "liquid_density")
_SLOPE_STEP = 0.01  # K


def _from_form(property: str, name: str, form: Form) -> Callable[[FloatArray, Constants], FloatArray]:
    def evaluate(temperature: FloatArray, fluid: Constants) -> FloatArray:
        value = form.function(temperature, **fluid.coefficient_sets[property, name].coefficients)
        if not form.is_molar:
            return value
        if property == "liquid_density":
            return value * fluid.molar_mass
        return value / fluid.molar_mass

    evaluate.__doc__ = form.function.__doc__
    return evaluate


def _of_liquid(method: Method, fluid: Constants, temperature: FloatArray) -> FloatArray:
    """Return a set's physical values. Unlike a call of the method itself, this can be traced for export."""
    value = method.function(temperature, fluid)
    is_physical = (temperature < fluid.critical_temperature) & (value > 0) & (value < np.inf)
    return np.where(is_physical, value, np.nan)


def _by_clapeyron(name: str) -> Callable[[FloatArray, Constants], FloatArray]:
    def vapor_density(temperature: FloatArray, fluid: Constants) -> FloatArray:
        """1 / rho = 1 / rho_l + h / (T dP/dT), with P, h and rho_l from this compilation's own sets."""
        pressure, latent_heat, liquid_density = (
            partial(_of_liquid, METHODS[each][name], fluid) for each in CLAPEYRON_PROPERTIES
        )
        rise = pressure(temperature + _SLOPE_STEP) - pressure(temperature - _SLOPE_STEP)
        expansion = latent_heat(temperature) / (temperature * rise / (2 * _SLOPE_STEP))
        return 1 / (1 / liquid_density(temperature) + expansion)

    return vapor_density


def declare() -> None:
    for name, compilation in COMPILATIONS.items():
        functions = {
            property: _from_form(property, name, form) for property, form in compilation.forms.items()
        }
        if set(CLAPEYRON_PROPERTIES) <= set(functions):
            functions["vapor_density"] = _by_clapeyron(name)
        for property, function in functions.items():
            METHODS[property][name] = Method(
                property=property,
                name=name,
                function=function,
                source=compilation.citation,
                inputs="fitted",
                needs=("molar_mass",),
                reduced_range=(0.0, np.inf if property == "vapor_viscosity" else 1.0),
                corrections="",
                uses_data=False,
                equation=f"{equation_of(function)} The coefficients and their range are the fluid's own.",
                is_published_set=True,
            )
