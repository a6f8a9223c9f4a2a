"""Latent heat of vaporization [J/kg]."""

from functools import partial

import numpy as np

from wickbench.correlations.inputs import ATMOSPHERE, CALORIE, Constants, FloatArray, Known
from wickbench.correlations.method import correlation

declare = partial(correlation, "latent_heat")
from_boiling_point = partial(declare, needs="molar_mass critical_pressure boiling_temperature")


def _watson(
    temperature: FloatArray,
    fluid: Constants,
    known_temperature: float,
    known_value: float,
    exponent: float = 0.38,
) -> FloatArray:
    """Carry one known latent heat to other temperatures."""
    critical = fluid.critical_temperature
    return known_value * ((critical - temperature) / (critical - known_temperature)) ** exponent


@declare(
    source="Pitzer et al. 1955, J. Am. Chem. Soc. 77, 3433; range from Dhingra 2014",
    needs="molar_mass acentric_factor",
    reduced_range=(0.5, 1.0),
)
def pitzer(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """h = R Tc (7.08 t^0.354 + 10.95 w t^0.456)."""
    tau = 1 - temperature / fluid.critical_temperature
    reduced_heat = 7.08 * tau**0.354 + 10.95 * fluid.acentric_factor * tau**0.456
    return reduced_heat * (fluid.gas_constant * fluid.critical_temperature)


@from_boiling_point(
    source="Riedel 1954, Chem. Ing. Tech. 26, 83; Watson 1943",
    corrections="Dhingra's Eq. 25a gives no units: Pc is in bar.",
)
def watson_riedel(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """h = hb (t / (1 - Tbr))^0.38, with hb = 1.093 R Tb (ln Pc - 1.013) / (0.93 - Tbr) and Pc in bar."""
    boiling = fluid.boiling_temperature
    entropy = 1.093 * (np.log(fluid.critical_bar) - 1.013) / (0.93 - fluid.reduced_boiling_temperature)
    return _watson(temperature, fluid, boiling, entropy * fluid.gas_constant * boiling)


@from_boiling_point(
    source="Chen 1965, J. Chem. Eng. Data 10, 207; Watson 1943",
    corrections="Dhingra's Eq. 25b prints minus 7.9 Tbr for plus. Pc is in atm and the result in cal/mol.",
)
def watson_chen(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """h = hb (t / (1 - Tbr))^0.38.

    hb = Tb (7.11 log10 Pc + 7.9 Tbr - 7.82) / (1.07 - Tbr) in cal/mol, with Pc in atm.
    """
    reduced_boiling = fluid.reduced_boiling_temperature
    atmospheres = fluid.critical_pressure / ATMOSPHERE
    entropy = (7.11 * np.log10(atmospheres) + 7.9 * reduced_boiling - 7.82) / (1.07 - reduced_boiling)
    at_boiling = entropy * fluid.boiling_temperature * CALORIE / fluid.molar_mass
    return _watson(temperature, fluid, fluid.boiling_temperature, at_boiling)


@from_boiling_point(
    source="Viswanath and Kuloor 1967, Can. J. Chem. Eng. 45, 29",
    corrections="In Dhingra's Eq. 25c the logarithm is decimal, Pbr is 1 atm over Pc, and hb is in cal/mol.",
)
def watson_viswanath(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """h = hb (t / (1 - Tbr))^n, with n = (0.00264 hb / (R Tb) + 0.8794)^10.

    hb = 4.7 Tc (1 - Pbr)^0.69 log10 Pbr / (1 - 1 / Tbr) in cal/mol, with Pbr = 1 atm / Pc.
    """
    boiling = fluid.boiling_temperature
    reduced_pressure = ATMOSPHERE / fluid.critical_pressure
    pressure_term = np.power(1 - reduced_pressure, 0.69) * np.log10(reduced_pressure)
    calories = 4.7 * fluid.critical_temperature * pressure_term / (1 - 1 / fluid.reduced_boiling_temperature)
    at_boiling = calories * CALORIE / fluid.molar_mass
    exponent = (0.00264 * at_boiling / (fluid.gas_constant * boiling) + 0.8794) ** 10
    return _watson(temperature, fluid, boiling, at_boiling, exponent)


@from_boiling_point(source="Vetere 1995, Fluid Phase Equilib. 106, 1; Watson 1943")
def watson_vetere(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """h = hb (t / (1 - Tbr))^0.38.

    hb = R Tb s (ln Pc - 0.513 + 0.5066 / (Pc Tbr^2)) / (1 - Tbr + F (1 - s) ln Tbr), with
    s = (1 - Tbr)^0.38, Pc in bar, and F = 1 for every fluid.
    """
    boiling = fluid.boiling_temperature
    reduced_boiling = fluid.reduced_boiling_temperature
    bar = fluid.critical_bar
    scale = np.power(1 - reduced_boiling, 0.38)
    numerator = scale * (np.log(bar) - 0.513 + 0.5066 / (bar * reduced_boiling**2))
    entropy = numerator / (1 - reduced_boiling + (1 - scale) * np.log(reduced_boiling))
    return _watson(temperature, fluid, boiling, entropy * fluid.gas_constant * boiling)


@declare(source="Watson 1943, Ind. Eng. Chem. 35, 398", inputs="one-point")
def watson(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """h = hk ((Tc - T) / (Tc - Tk))^0.38, from the known value hk at Tk."""
    return _watson(temperature, fluid, known.temperature[0], known.value[0])
