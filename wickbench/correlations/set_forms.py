"""The forms of the published coefficient sets. Each takes the coefficients under their published names."""

from collections.abc import Sequence

import numpy as np

from wickbench.correlations.inputs import GAS_CONSTANT, FloatArray
from wickbench.support.glossary import ZERO_CELSIUS


def antoine(temperature: FloatArray, A: float, B: float, C: float) -> FloatArray:
    """ln P = A - B / (T + C)."""
    return np.where(temperature + C > 0, np.exp(A - B / (temperature + C)), np.nan)


def decimal_antoine(temperature: FloatArray, A: float, B: float, C: float) -> FloatArray:
    """log10 P = A - B / (T + C)."""
    return antoine(temperature, A * np.log(10), B * np.log(10), C)


def extended_antoine(
    temperature: FloatArray, A: float, B: float, C: float, Tc: float, to: float, n: float, E: float, F: float
) -> FloatArray:
    """log10 P = A - B / (T + C) + 0.43429 x^n + E x^8 + F x^12, with x = max(T - to - 273.15, 0) / Tc."""
    x = np.maximum(temperature - to - ZERO_CELSIUS, 0) / Tc
    return decimal_antoine(temperature, A, B, C) * 10 ** (0.43429 * x**n + E * x**8 + F * x**12)


def wagner_3_6(
    temperature: FloatArray, A: float, B: float, C: float, D: float, Tc: float, Pc: float
) -> FloatArray:
    """ln(P / Pc) = (A t + B t^1.5 + C t^3 + D t^6) / Tr."""
    tau = 1 - temperature / Tc
    return Pc * np.exp((A * tau + B * tau**1.5 + C * tau**3 + D * tau**6) / (1 - tau))


def wagner_25_5(
    temperature: FloatArray, A: float, B: float, C: float, D: float, Tc: float, Pc: float
) -> FloatArray:
    """ln(P / Pc) = (A t + B t^1.5 + C t^2.5 + D t^5) / Tr."""
    tau = 1 - temperature / Tc
    return Pc * np.exp((A * tau + B * tau**1.5 + C * tau**2.5 + D * tau**5) / (1 - tau))


def polynomial(temperature: FloatArray, A: float, B: float, C: float, D: float, E: float) -> FloatArray:
    """y = A + B T + C T^2 + D T^3 + E T^4."""
    return np.asarray(np.polyval([E, D, C, B, A], temperature))


def kilomolar_polynomial(
    temperature: FloatArray, A: float, B: float, C: float, D: float, E: float
) -> FloatArray:
    """cp = A + B T + C T^2 + D T^3 + E T^4, in J/(kmol K)."""
    return polynomial(temperature, A, B, C, D, E) / 1e3


def dippr_101(temperature: FloatArray, C1: float, C2: float, C3: float, C4: float, C5: float) -> FloatArray:
    """ln y = C1 + C2 / T + C3 ln T + C4 T^C5."""
    return np.asarray(np.exp(C1 + C2 / temperature + C3 * np.log(temperature) + C4 * temperature**C5))


def dippr_102(temperature: FloatArray, C1: float, C2: float, C3: float, C4: float) -> FloatArray:
    """mu = C1 T^C2 / (1 + C3 / T + C4 / T^2)."""
    return C1 * temperature**C2 / (1 + C3 / temperature + C4 / temperature**2)


def dippr_105(temperature: FloatArray, C1: float, C2: float, C3: float, C4: float) -> FloatArray:
    """rho = C1 / C2^(1 + (1 - T / C3)^C4), in mol/m3."""
    return C1 / C2 ** (1 + (1 - temperature / C3) ** C4)


def dippr_106(
    temperature: FloatArray, Tc: float, A: float, B: float, C: float, D: float, E: float = 0.0
) -> FloatArray:
    """y = A t^(B + C Tr + D Tr^2 + E Tr^3)."""
    reduced = temperature / Tc
    return np.asarray(A * (1 - reduced) ** np.polyval([E, D, C, B], reduced))


def ppds_density(
    temperature: FloatArray, Tc: float, rhoc: float, A: float, B: float, C: float, D: float
) -> FloatArray:
    """rho = rhoc + A t^0.35 + B t^(2/3) + C t + D t^(4/3)."""
    tau = 1 - temperature / Tc
    return rhoc + A * tau**0.35 + B * tau ** (2 / 3) + C * tau + D * tau ** (4 / 3)


def ppds_latent_heat(
    temperature: FloatArray, Tc: float, A: float, B: float, C: float, D: float, E: float
) -> FloatArray:
    """h = R Tc (A t^(1/3) + B t^(2/3) + C t + D t^2 + E t^6)."""
    tau = 1 - temperature / Tc
    return GAS_CONSTANT * Tc * (A * tau ** (1 / 3) + B * tau ** (2 / 3) + C * tau + D * tau**2 + E * tau**6)


def ppds_viscosity(temperature: FloatArray, A: float, B: float, C: float, D: float, E: float) -> FloatArray:
    """mu = E exp(A x^(1/3) + B x^(4/3)), with x = (C - T) / (T - D)."""
    x = (C - temperature) / (temperature - D)
    return np.asarray(E * np.exp((A + B * x) * np.cbrt(x)))


def decimal_vogel(temperature: FloatArray, A: float, B: float, C: float) -> FloatArray:
    """log10 mu = A + B / (C - T), in mPa s."""
    return 1e-3 * 10 ** (A + B / (C - temperature))


def andrade(temperature: FloatArray, A: float, B: float) -> FloatArray:
    """ln mu = A + B / T, in units of 0.01 Pa s."""
    return 1e-2 * np.exp(A + B / temperature)


def jasper(temperature: FloatArray, a: float, b: float) -> FloatArray:
    """sigma = a - b (T - 273.15), in mN/m."""
    return 1e-3 * (a - b * (temperature - ZERO_CELSIUS))


def somayajulu(temperature: FloatArray, Tc: float, A: float, B: float, C: float) -> FloatArray:
    """sigma = A t^(5/4) + B t^(9/4) + C t^(13/4), in mN/m."""
    tau = 1 - temperature / Tc
    return 1e-3 * tau**1.25 * (A + B * tau + C * tau**2)


def power_series(
    temperature: FloatArray,
    Tc: float,
    sigma0: float,
    n0: float,
    sigma1: float,
    n1: float,
    sigma2: float,
    n2: float,
) -> FloatArray:
    """sigma = sigma0 t^n0 + sigma1 t^n1 + sigma2 t^n2, without a term whose exponent is zero."""
    tau = 1 - temperature / Tc
    terms = ((sigma0, n0), (sigma1, n1), (sigma2, n2))
    return np.asarray(sum(sigma * tau**exponent for sigma, exponent in terms if exponent))


def zabransky_spline(
    temperature: FloatArray, starts: Sequence[float], a: Sequence[Sequence[float]]
) -> FloatArray:
    """cp = R (a1 + a2 x + a3 x^2 + a4 x^3), with x = T / 100 K, and other coefficients in each interval."""
    interval = np.maximum(np.searchsorted(starts, temperature, side="right") - 1, 0)
    a1, a2, a3, a4 = np.array(a)[interval].T
    x = temperature / 100
    return np.asarray(GAS_CONSTANT * (a1 + x * (a2 + x * (a3 + x * a4))))


def zabransky_quasipolynomial(temperature: FloatArray, Tc: float, a: Sequence[float]) -> FloatArray:
    """cp = R (a1 ln t + a2 / t + a3 + a4 Tr + a5 Tr^2 + a6 Tr^3)."""
    reduced = temperature / Tc
    singular = a[0] * np.log(1 - reduced) + a[1] / (1 - reduced)
    return np.asarray(GAS_CONSTANT * (singular + np.polyval(a[:1:-1], reduced)))


def _scaled(x: FloatArray, low: float, high: float) -> FloatArray:
    """Map the range to -1 to 1. Beyond it, a polynomial of high degree means nothing."""
    scaled = (2 * x - low - high) / (high - low)
    return np.where(np.abs(scaled) <= 1 + 1e-9, scaled, np.nan)


def scaled_polynomial(
    temperature: FloatArray, Tmin: float, Tmax: float, coeffs: Sequence[float]
) -> FloatArray:
    """y = sum of c_i x^i, with x = (2 T - Tmin - Tmax) / (Tmax - Tmin)."""
    return np.asarray(np.polyval(coeffs, _scaled(temperature, Tmin, Tmax)))


def scaled_volume(temperature: FloatArray, Tmin: float, Tmax: float, coeffs: Sequence[float]) -> FloatArray:
    """rho = M / sum of c_i x^i, with x = (2 T - Tmin - Tmax) / (Tmax - Tmin)."""
    return 1 / scaled_polynomial(temperature, Tmin, Tmax, coeffs)


def scaled_logarithm(
    temperature: FloatArray, Tmin: float, Tmax: float, coeffs: Sequence[float]
) -> FloatArray:
    """ln y = sum of c_i x^i, with x = (2 T - Tmin - Tmax) / (Tmax - Tmin)."""
    return np.exp(scaled_polynomial(temperature, Tmin, Tmax, coeffs))


def scaled_critical_logarithm(
    temperature: FloatArray, Tc: float, Tmin: float, Tmax: float, coeffs: Sequence[float]
) -> FloatArray:
    """ln y = sum of c_i x^i, where x is ln t, scaled to run from -1 at Tmax to 1 at Tmin."""
    x = _scaled(np.log(1 - temperature / Tc), np.log(1 - Tmax / Tc), np.log(1 - Tmin / Tc))
    return np.asarray(np.exp(np.polyval(coeffs, x)))
