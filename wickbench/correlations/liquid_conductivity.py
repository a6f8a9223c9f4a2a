"""Thermal conductivity of the saturated liquid [W/(m K)]."""

from functools import partial

import numpy as np

from wickbench.correlations.inputs import Constants, FloatArray
from wickbench.correlations.method import correlation

declare = partial(correlation, "liquid_conductivity")


@declare(
    source="Sato and Riedel, in Reid, Prausnitz and Sherwood 1977", needs="molar_mass boiling_temperature"
)
def sato_riedel(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """k = 1.1053 / sqrt(M) (3 + 20 t^(2/3)) / (3 + 20 (1 - Tbr)^(2/3)), with M in g/mol."""
    shape = 3 + 20 * (1 - temperature / fluid.critical_temperature) ** (2 / 3)
    at_boiling = 3 + 20 * np.power(1 - fluid.reduced_boiling_temperature, 2 / 3)
    return np.asarray(1.1053 / (np.sqrt(fluid.grams_per_mole) * at_boiling) * shape)


@declare(
    source="Di Nicola et al. 2014, Int. J. Refrig.",
    needs="molar_mass critical_pressure acentric_factor",
)
def di_nicola(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """k = 0.5147 (-0.2537 Tr + 0.0017 Pc + 0.1501 w + M^-0.2999), with Pc in bar and M in g/mol.

    It was made for refrigerants.
    """
    constant = 0.0017 * fluid.critical_bar + 0.1501 * fluid.acentric_factor + fluid.grams_per_mole**-0.2999
    return np.asarray(0.5147 * (constant - 0.2537 * temperature / fluid.critical_temperature))
