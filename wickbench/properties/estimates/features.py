"""The numbers by which the estimator tells fluids apart. They come from constants and structure alone."""

import numpy as np

from wickbench.correlations import METHODS, FloatArray
from wickbench.correlations.corrected import BASE_METHODS
from wickbench.fluids.descriptors import descriptors
from wickbench.fluids.fluid import Fluid

TRAINED = tuple(
    name for name in BASE_METHODS if name != "vapor_density"
)  # it takes the vapor pressure's correction
COMPARED_AT_REDUCED = 0.6


def describe(fluid: Fluid) -> dict[str, tuple[FloatArray, FloatArray]]:
    """Return for each property the features from the fluid's constants, and those from its groups."""
    constants = fluid.constants
    volume, groups = descriptors(fluid.smiles)
    sizes = [
        constants.molar_mass,
        constants.critical_temperature,
        constants.critical_pressure,
        constants.critical_compressibility,
        constants.boiling_temperature,
        volume,
        volume / constants.ideal_critical_volume,
        constants.sugden_parachor / volume,
    ]
    ratios = [
        constants.acentric_factor,
        constants.reduced_boiling_temperature,
        constants.melting_temperature / constants.critical_temperature,
    ]
    of_groups = np.array(list(groups.values()))
    kelvin = COMPARED_AT_REDUCED * constants.critical_temperature
    found = {}
    for property in TRAINED:
        published = {
            name: method(kelvin, constants)
            for name, method in METHODS[property].items()
            if method.inputs == "constants" and not method.trained
        }
        base = published.pop(BASE_METHODS[property])
        with np.errstate(all="ignore"):
            logarithms = np.log(np.concatenate([sizes, np.array(list(published.values())) / base]))
        found[property] = (np.concatenate([logarithms, ratios]), of_groups)
    return found
