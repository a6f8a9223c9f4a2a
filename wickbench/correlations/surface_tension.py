"""Surface tension [N/m]."""

from functools import partial
from typing import cast

import numpy as np

from wickbench.correlations.inputs import ATMOSPHERE, Constants, FloatArray
from wickbench.correlations.liquid_density import gunn_yamada
from wickbench.correlations.method import correlation
from wickbench.correlations.vapor_density import peng_robinson

declare = partial(correlation, "surface_tension")

WATER = "XLYOFNOQVPJJNP-UHFFFAOYSA-N"
DENSITY_NEEDS = "molar_mass critical_pressure acentric_factor"


def _macleod(temperature: FloatArray, fluid: Constants, parachor: float) -> FloatArray:
    liquid_density = gunn_yamada(temperature, fluid)
    saturated_vapor_density = peng_robinson(temperature, fluid)
    density_difference = liquid_density - saturated_vapor_density
    moles_per_cm3 = np.maximum(density_difference, 0) * (1e-6 / fluid.molar_mass)
    return 1e-3 * (parachor * moles_per_cm3) ** 4


def _scale(critical_temperature: float, critical_bar: float) -> float:
    """Tc^(1/3) Pc^(2/3), in N/m."""
    return cast(float, 1e-3 * np.cbrt(critical_temperature * critical_bar**2))


def _corresponding_states(temperature: FloatArray, fluid: Constants, factor: float) -> FloatArray:
    tau = 1 - temperature / fluid.critical_temperature
    return factor * _scale(fluid.critical_temperature, fluid.critical_bar) * tau ** (11 / 9)


@declare(
    source="Macleod 1923; Sugden 1924; Dhingra 2014, Appendix C", needs=f"sugden_parachor {DENSITY_NEEDS}"
)
def macleod_sugden(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """sigma = (P (rho_l - rho_v) / M)^4 in mN/m, with rho / M in mol/cm3.

    P is the parachor from Sugden's increments, rho_l is by gunn_yamada, and rho_v by peng_robinson.
    """
    return _macleod(temperature, fluid, fluid.sugden_parachor)


@declare(
    source="Macleod 1923; Quayle 1953, Chem. Rev. 53, 439; Dhingra 2014, Appendix D",
    needs=f"quayle_parachor {DENSITY_NEEDS}",
    corrections="The ketone rows of Dhingra's Appendix D are read as starting at three carbons (acetone).",
)
def macleod_quayle(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """sigma = (P (rho_l - rho_v) / M)^4 in mN/m, with rho / M in mol/cm3.

    P is the parachor from Quayle's increments, rho_l is by gunn_yamada, and rho_v by peng_robinson.
    """
    return _macleod(temperature, fluid, fluid.quayle_parachor)


@declare(
    source="Brock and Bird 1955, AIChE J. 1, 174",
    needs="critical_pressure boiling_temperature",
    corrections="Q in Dhingra's Eq. 42 is cut off: it ends in - 0.279. Pc is in bar and the result in mN/m.",
)
def brock_bird(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """sigma = Pc^(2/3) Tc^(1/3) Q t^(11/9) in mN/m, with Pc in bar.

    Q = 0.1196 (1 + Tbr ln(Pc / 1.01325) / (1 - Tbr)) - 0.279.
    """
    boiling = fluid.reduced_boiling_temperature
    factor = 0.1196 * (1 + boiling * np.log(fluid.critical_pressure / ATMOSPHERE) / (1 - boiling)) - 0.279
    return _corresponding_states(temperature, fluid, factor)


@declare(
    source="Vargaftik, Volkov and Voljak 1983, J. Phys. Chem. Ref. Data 12, 817",
    inputs="fitted",
    corrections="Dhingra's Eq. 41 prints the exponent 1.2 for 1.256.",
)
def water_equation(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """sigma = 0.2358 t^1.256 (1 - 0.625 t), with Tc = 647.096 K, for water alone.

    >>> round(float(water_equation(np.array(373.15), Constants(inchikey=WATER))), 5)
    0.05891
    """
    tau = 1 - temperature / 647.096
    return np.where(fluid.inchikey == WATER, 0.2358 * tau**1.256 * (1 - 0.625 * tau), np.nan)


@declare(source="Sastri and Rao 1995, Chem. Eng. J. 59, 181", needs="critical_pressure boiling_temperature")
def sastri_rao(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """sigma = K Pc^x Tb^y Tc^z (t / (1 - Tbr))^m in mN/m, with Pc in bar.

    (K, x, y, z, m) is (2.28, 0.25, 0.175, 0, 0.8) for alcohols, (0.125, 0.5, -1.5, 1.85, 11/9) for acids,
    and (0.158, 0.5, -1.5, 1.85, 11/9) for all others.
    """
    critical = fluid.critical_temperature
    boiling = fluid.boiling_temperature
    of_alcohol = 2.28 * fluid.critical_bar**0.25 * boiling**0.175
    factor = np.where(fluid.is_acid > 0, 0.125, 0.158)
    of_others = factor * fluid.critical_bar**0.5 * boiling**-1.5 * critical**1.85
    at_boiling = 1e-3 * np.where(fluid.is_alcohol > 0, of_alcohol, of_others)
    exponent = np.where(fluid.is_alcohol > 0, 0.8, 11 / 9)
    return np.asarray(at_boiling * ((critical - temperature) / (critical - boiling)) ** exponent)


@declare(source="Zuo and Stenby 1997, Can. J. Chem. Eng. 75, 1130", needs="critical_pressure acentric_factor")
def zuo_stenby(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """s = s1 + (w - 0.012) / (0.4 - 0.012) (s2 - s1), where s = ln(1 + sigma / (Tc^(1/3) Pc^(2/3))).

    sigma is in mN/m and Pc in bar. s1 is methane's (sigma = 40.520 t^1.287, 190.56 K, 45.99 bar), and s2 is
    octane's (sigma = 52.095 t^1.21548, 568.7 K, 24.9 bar), at the fluid's own t.
    """
    tau = 1 - temperature / fluid.critical_temperature
    methane = np.log1p(40.520e-3 / _scale(190.56, 45.99) * tau**1.287)
    octane = np.log1p(52.095e-3 / _scale(568.7, 24.9) * tau**1.21548)
    reduced_tension = methane + (fluid.acentric_factor - 0.012) / (0.4 - 0.012) * (octane - methane)
    return np.asarray(_scale(fluid.critical_temperature, fluid.critical_bar) * np.expm1(reduced_tension))


@declare(source="Curl and Pitzer 1958; Poling et al. 2001", needs="critical_pressure acentric_factor")
def pitzer(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """sigma = Pc^(2/3) Tc^(1/3) Q t^(11/9) in mN/m, with Pc in bar.

    Q = (1.86 + 1.18 w) / 19.05 ((3.75 + 0.91 w) / (0.291 - 0.08 w))^(2/3).
    """
    omega = fluid.acentric_factor
    factor = (1.86 + 1.18 * omega) / 19.05 * np.power((3.75 + 0.91 * omega) / (0.291 - 0.08 * omega), 2 / 3)
    return _corresponding_states(temperature, fluid, factor)
