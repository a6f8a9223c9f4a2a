"""Viscosity of the saturated liquid [Pa s]."""

from functools import partial
from typing import cast

import numpy as np

from wickbench.correlations.fitting import linear_fit, shifted_reciprocal_fit
from wickbench.correlations.inputs import ATMOSPHERE, Constants, FloatArray, Known
from wickbench.correlations.liquid_density import gunn_yamada
from wickbench.correlations.method import correlation

declare = partial(correlation, "liquid_viscosity")

CENTIPOISE = 1e-3


@declare(source="de Guzman 1913, Andrade 1930; Dhingra 2014, Eq. 43 and 46b", inputs="fitted")
def andrade(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """ln mu = A + B / T, with A and B fitted. It is also the second of Reid's forms."""
    return np.exp(linear_fit(lambda t: [np.ones_like(t), 1 / t], known, np.log(known.value), temperature))


@declare(source="Vogel 1921; Dhingra 2014, Eq. 44", inputs="fitted")
def vogel(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """ln mu = A + B / (T + C), with A, B and C fitted."""
    return shifted_reciprocal_fit(known, temperature)


@declare(source="Reid, Prausnitz and Poling 1987; Dhingra 2014, Eq. 46a", inputs="fitted")
def reid_power(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """mu = A T^B, with A and B fitted."""
    return np.exp(linear_fit(lambda t: [np.ones_like(t), np.log(t)], known, np.log(known.value), temperature))


@declare(source="Reid, Prausnitz and Poling 1987; Dhingra 2014, Eq. 46c", inputs="fitted")
def reid_polynomial(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """ln mu = A + B / T + C T + D T^2, with A to D fitted."""
    target = np.log(known.value)
    return np.exp(linear_fit(lambda t: [np.ones_like(t), 1 / t, t, t * t], known, target, temperature))


@declare(
    source="Lewis and Squires 1934; Dhingra 2014, Eq. 45",
    inputs="one-point",
    corrections="Dhingra's Eq. 45 gives no units: it holds in centipoise.",
)
def lewis_squires(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """mu^-0.2661 = mu_k^-0.2661 + (T - Tk) / 233 in mPa s, from the known viscosity mu_k at Tk."""
    base = (known.value[0] / CENTIPOISE) ** -0.2661 + (temperature - known.temperature[0]) / 233
    return np.asarray(CENTIPOISE * base ** (-1 / 0.2661))


def thodos_viscosity_scale(fluid: Constants) -> float:
    """M^(1/2) Pc^(2/3) / Tc^(1/6) with Pc in atm, in Pa s: the unit of Stiel's reduced viscosities."""
    atmospheres = fluid.critical_pressure / ATMOSPHERE
    scale = fluid.grams_per_mole**0.5 * atmospheres ** (2 / 3) / fluid.critical_temperature ** (1 / 6)
    return cast(float, CENTIPOISE * scale)


@declare(
    source="Letsou and Stiel 1973, AIChE J. 19, 409",
    needs="molar_mass critical_pressure acentric_factor",
    reduced_range=(0.76, 0.98),
)
def letsou_stiel(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """mu = (f0 + w f1) M^(1/2) Pc^(2/3) / Tc^(1/6) in mPa s, with M in g/mol and Pc in atm.

    f0 = 0.015174 - 0.02135 Tr + 0.0075 Tr^2, and f1 = 0.042552 - 0.07674 Tr + 0.034 Tr^2.
    """
    simple = np.array([0.0075, -0.02135, 0.015174])
    deviation = np.array([0.034, -0.07674, 0.042552])
    coefficients = simple + fluid.acentric_factor * deviation
    reduced_viscosity = np.polyval(coefficients, temperature / fluid.critical_temperature)
    return np.asarray(reduced_viscosity * thodos_viscosity_scale(fluid))


@declare(
    source="Przezdziecki and Sridhar 1985, AIChE J. 31, 333",
    needs="molar_mass critical_pressure critical_volume acentric_factor melting_temperature",
    reduced_range=(0.0, 0.75),
)
def przezdziecki_sridhar(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """mu = V0 / (E (V - V0)) in mPa s, with volumes in cm3/mol, M in g/mol and Pc in bar.

    V0 = 0.0085 w Tc - 2.02 + Vm / (0.342 Tm / Tc + 0.894).
    E = -1.12 + Vc / (12.94 + 0.1 M - 0.23 Pc + 0.0424 Tm - 11.58 Tm / Tc).
    V and Vm are the molar volumes by gunn_yamada at T and at the melting point Tm.
    """
    melting = fluid.melting_temperature
    critical = fluid.critical_temperature
    volume = 1e6 * fluid.molar_mass / gunn_yamada(temperature, fluid)
    melting_volume = 1e6 * fluid.molar_mass / gunn_yamada(np.array(melting), fluid)
    frozen_volume = melting_volume / (0.342 * melting / critical + 0.894)
    packed_volume = 0.0085 * fluid.acentric_factor * critical - 2.02 + frozen_volume
    divisor = 12.94 + 0.1 * fluid.grams_per_mole - 0.23 * fluid.critical_bar
    divisor += 0.0424 * melting - 11.58 * melting / critical
    fluidity = -1.12 + 1e6 * fluid.critical_volume / divisor
    viscosity = CENTIPOISE * packed_volume / (fluidity * (volume - packed_volume))
    return np.where(volume > packed_volume, viscosity, np.nan)


@declare(
    source="Joback and Reid 1987, Chem. Eng. Commun. 57, 233; group sums as tabulated in `chemicals`",
    needs="molar_mass joback_viscosity_a joback_viscosity_b",
    reduced_range=(0.0, 0.75),
)
def joback(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """mu = M exp(a / T + b), with M in g/mol.

    a is the sum of the groups' increments less 597.82, and b the sum of theirs less 11.202.
    """
    return fluid.grams_per_mole * np.exp(fluid.joback_viscosity_a / temperature + fluid.joback_viscosity_b)
