"""Vapor pressure [Pa]."""

from functools import partial

import numpy as np

from wickbench.correlations.fitting import linear_fit, shifted_reciprocal_fit
from wickbench.correlations.inputs import ATMOSPHERE, Constants, FloatArray, Known
from wickbench.correlations.method import correlation

declare = partial(correlation, "vapor_pressure")


@declare(source="Dhingra 2014, Eq. 17", needs="critical_pressure boiling_temperature")
def clausius_clapeyron(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """ln(P / Pc) = s (1 - 1 / Tr), with s = Tbr ln(Pc / 1 atm) / (1 - Tbr).

    It runs through the normal boiling point and the critical point.
    """
    boiling = fluid.reduced_boiling_temperature
    slope = boiling * np.log(fluid.critical_pressure / ATMOSPHERE) / (1 - boiling)
    exponent = slope * (1 - fluid.critical_temperature / temperature)
    return np.asarray(fluid.critical_pressure * np.exp(exponent))


@declare(source="Antoine 1888; Dhingra 2014, Eq. 18", inputs="fitted")
def antoine(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """ln P = A - B / (T + C), with A, B and C fitted."""
    return shifted_reciprocal_fit(known, temperature)


def _wagner_terms(reduced: FloatArray) -> list[FloatArray]:
    """Return t, t^1.5, t^2.5 and t^5, each over Tr. Products are much faster than powers."""
    tau = 1 - reduced
    first_term = tau / reduced
    second_term = first_term * np.sqrt(tau)
    return [first_term, second_term, second_term * tau, first_term * (tau * tau) ** 2]


@declare(source="Wagner 1973, Cryogenics 13, 470", inputs="fitted", needs="critical_pressure")
def wagner(temperature: FloatArray, fluid: Constants, known: Known) -> FloatArray:
    """ln(P / Pc) = (A t + B t^1.5 + C t^2.5 + D t^5) / Tr, with A to D fitted."""
    target = np.log(known.value / fluid.critical_pressure)
    fitted = linear_fit(lambda t: _wagner_terms(t / fluid.critical_temperature), known, target, temperature)
    return fluid.critical_pressure * np.exp(fitted)


@declare(
    source="Lee and Kesler 1975, AIChE J. 21, 510",
    needs="critical_pressure acentric_factor",
    corrections="Dhingra's Eq. 21 gives the logarithm of the reduced pressure, not of the pressure.",
)
def lee_kesler(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """ln(P / Pc) = f0 + w f1.

    f0 = 5.92714 - 6.09648 / Tr - 1.28862 ln Tr + 0.169347 Tr^6.
    f1 = 15.2518 - 15.6875 / Tr - 13.4721 ln Tr + 0.43577 Tr^6.

    Ethylbenzene at 347.2 K, the example in the documentation of `chemicals`:

    >>> fluid = Constants(critical_temperature=617.1, critical_pressure=36e5, acentric_factor=0.299)
    >>> round(float(lee_kesler(np.array(347.2), fluid)))
    13079
    """
    reduced = temperature / fluid.critical_temperature
    logarithm = np.log(reduced)
    sixth = (reduced * reduced * reduced) ** 2
    simple = 5.92714 - 6.09648 / reduced - 1.28862 * logarithm + 0.169347 * sixth
    deviation = 15.2518 - 15.6875 / reduced - 13.4721 * logarithm + 0.43577 * sixth
    return np.asarray(fluid.critical_pressure * np.exp(simple + fluid.acentric_factor * deviation))


_AMBROSE_WALTON = np.array(
    [
        [-5.97616, 1.29874, -0.60394, -1.06841],
        [-5.03365, 1.11505, -5.41217, -7.46628],
        [-0.64771, 2.41539, -4.26979, 3.25259],
    ]
)


@declare(
    source="Ambrose and Walton 1989, Pure Appl. Chem. 61, 1395", needs="critical_pressure acentric_factor"
)
def ambrose_walton(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """ln(P / Pc) = (f0 + w f1 + w^2 f2) / Tr.

    f0 = -5.97616 t + 1.29874 t^1.5 - 0.60394 t^2.5 - 1.06841 t^5.
    f1 = -5.03365 t + 1.11505 t^1.5 - 5.41217 t^2.5 - 7.46628 t^5.
    f2 = -0.64771 t + 2.41539 t^1.5 - 4.26979 t^2.5 + 3.25259 t^5.
    """
    f0, f1, f2 = _AMBROSE_WALTON
    a1, a2, a3, a4 = f0 + fluid.acentric_factor * f1 + fluid.acentric_factor**2 * f2
    terms = _wagner_terms(temperature / fluid.critical_temperature)
    exponent = a1 * terms[0] + a2 * terms[1] + a3 * terms[2] + a4 * terms[3]
    return np.asarray(fluid.critical_pressure * np.exp(exponent))
