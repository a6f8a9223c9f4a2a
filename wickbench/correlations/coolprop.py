"""CoolProp's equations as one more competitor."""

import json
from functools import cache
from typing import Any

import numpy as np

from wickbench.correlations.inputs import ATMOSPHERE, Constants, FloatArray
from wickbench.correlations.method import correlation
from wickbench.support.glossary import PROPERTIES

NAME = "coolprop"
# CoolProp's output key, and the vapor quality at which it is read.
_OUTPUTS = {
    "vapor_pressure": ("P", 0),
    "liquid_density": ("Dmass", 0),
    "vapor_density": ("Dmass", 1),
    "surface_tension": ("I", 0),
    "liquid_viscosity": ("V", 0),
    "liquid_conductivity": ("L", 0),
    "liquid_heat_capacity": ("Cpmass", 0),
}
# An InChIKey does not tell spin isomers apart, so theirs have a suffix.
SPIN_ISOMERS = {
    "UFHFLCQGNIYNRP-UHFFFAOYSA-N-para": "ParaHydrogen",
    "UFHFLCQGNIYNRP-UHFFFAOYSA-N-ortho": "OrthoHydrogen",
    "UFHFLCQGNIYNRP-VVKOMZTBSA-N-para": "ParaDeuterium",
    "UFHFLCQGNIYNRP-VVKOMZTBSA-N-ortho": "OrthoDeuterium",
}
_DILUTE = 1e-6  # mol/m3


def _library() -> Any:
    from CoolProp import CoolProp  # takes seconds, so only when it is needed

    return CoolProp


@cache
def names_by_inchikey() -> dict[str, str]:
    """Return the names of CoolProp's pure fluids. Its blends have no InChIKey."""
    library = _library()
    keys = {library.get_fluid_param_string(name, "INCHI_Key"): name for name in sorted(library.FluidsList())}
    return {key: name for key, name in keys.items() if len(key) == 27} | SPIN_ISOMERS


def description(name: str) -> dict[str, Any]:
    """CoolProp's own record of a fluid and its models."""
    return dict(json.loads(_library().get_fluid_param_string(name, "JSON"))[0])


def constant(name: str, key: str) -> float:
    return float(_library().PropsSI(key, name))


def constants(name: str) -> dict[str, float]:
    """Return the constants of a fluid's equation of state. Its triple point may be only its lower limit."""
    found = {
        "critical_temperature": constant(name, "Tcrit"),
        "critical_pressure": constant(name, "pcrit"),
        "critical_volume": 1 / constant(name, "rhomolar_critical"),
        "acentric_factor": constant(name, "acentric"),
        "melting_temperature": constant(name, "Ttriple"),
    }
    if constant(name, "ptriple") < ATMOSPHERE < found["critical_pressure"]:
        found["boiling_temperature"] = float(_library().PropsSI("T", "P", ATMOSPHERE, "Q", 0, name))
    return found


def evaluate(name: str, property: str, temperature: FloatArray) -> FloatArray:
    """The property between the triple point and the model's upper end; NaN elsewhere, or without a model."""
    result = np.full_like(temperature, np.nan)
    highest = constant(name, "Tmax" if property == "vapor_viscosity" else "Tcrit")
    valid = (temperature >= constant(name, "Ttriple") - 0.02) & (temperature < highest)
    distinct, position = np.unique(temperature[valid], return_inverse=True)

    def output(key: str, given: str, value: float) -> FloatArray:
        return np.atleast_1d(_library().PropsSI(key, "T", distinct, given, value, name))

    if valid.any():
        try:
            if property == "latent_heat":
                values = output("Hmass", "Q", 1) - output("Hmass", "Q", 0)
            elif property == "vapor_viscosity":
                values = output("V", "Dmolar", _DILUTE)
            else:
                key, quality = _OUTPUTS[property]
                values = output(key, "Q", quality)
        except ValueError:  # raised when no point at all can be calculated
            return result
        result[valid] = np.where(np.isfinite(values) & (values > 0), values, np.nan)[position]
    return result


def air(temperature: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return air's conductivity, and its kinematic viscosity times its thermal diffusivity, at 1 atm."""

    def output(key: str) -> FloatArray:
        return np.asarray(_library().PropsSI(key, "T", temperature, "P", ATMOSPHERE, "Air"))

    conductivity = output("L")
    density = output("Dmass")
    kinematic_viscosity = output("V") / density
    diffusivity = conductivity / (density * output("Cpmass"))
    return conductivity, kinematic_viscosity * diffusivity


def _declare(property: str) -> None:
    @correlation(
        property,
        source="Bell et al. 2014, Ind. Eng. Chem. Res. 53, 2498",
        inputs="fitted",
        reduced_range=(0.0, np.inf),
    )
    def coolprop(temperature: FloatArray, fluid: Constants) -> FloatArray:
        """CoolProp's model for the fluid. Which papers it was fitted to is not known here."""
        name = names_by_inchikey().get(fluid.inchikey)
        return evaluate(name, property, temperature) if name else np.full_like(temperature, np.nan)


for _property in PROPERTIES:
    _declare(_property)


def cas_number(name: str) -> str:
    return str(_library().get_fluid_param_string(name, "CAS"))
