"""Density of the saturated vapor [kg/m3]: an equation of state at Ambrose and Walton's vapor pressure."""

from functools import partial

import numpy as np

from wickbench.correlations.inputs import Constants, FloatArray
from wickbench.correlations.method import correlation
from wickbench.correlations.vapor_pressure import ambrose_walton

declare = partial(correlation, "vapor_density", needs="molar_mass critical_pressure acentric_factor")
cubic = partial(
    declare, corrections="Dhingra's Table 4 swaps the columns a and b, and prints T^2.5 for Tc^2.5."
)


def _largest_root(c2: FloatArray, c1: FloatArray, c0: FloatArray) -> FloatArray:
    """Return the largest real root of z^3 + c2 z^2 + c1 z + c0, by Cardano's formulas."""
    q = (c2 * c2 - 3 * c1) / 9
    r = (c2 * (2 * c2 * c2 - 9 * c1) + 27 * c0) / 54
    discriminant = r * r - q * q * q
    angle = np.arccos(np.clip(-r / np.abs(q) ** 1.5, -1, 1))
    largest_of_three = 2 * np.sqrt(np.abs(q)) * np.cos(angle / 3)
    root = np.sqrt(np.abs(discriminant))
    only_one = np.cbrt(root - r) - np.cbrt(root + r)
    return np.where(discriminant < 0, largest_of_three, only_one) - c2 / 3


def _vapor_root(
    temperature: FloatArray, fluid: Constants, attraction: FloatArray | float, covolume: float, u: int, w: int
) -> FloatArray:
    """Solve P = R T / (v - b) - a / (v^2 + u b v + w b^2) for rho. a and b are in critical units."""
    saturation_pressure = ambrose_walton(temperature, fluid)
    reduced = temperature / fluid.critical_temperature
    reduced_ideal_density = saturation_pressure / fluid.critical_pressure / reduced
    a = attraction * reduced_ideal_density / reduced
    b = covolume * reduced_ideal_density
    compressibility = _largest_root((u - 1) * b - 1, a + (w - u) * b * b - u * b, -b * (a + w * b * (1 + b)))
    # Close to Tc the only root may be the liquid's, whose volume is below the equation's critical one.
    critical_compressibility = (1 - (u - 1) * covolume) / 3
    is_vapor = compressibility / reduced_ideal_density > critical_compressibility
    density = saturation_pressure / (compressibility * fluid.gas_constant * temperature)
    return np.where(is_vapor, density, np.nan)


def _soave_alpha(temperature: FloatArray, fluid: Constants, slope: list[float]) -> FloatArray:
    distance = 1 - np.sqrt(temperature / fluid.critical_temperature)
    return np.asarray((1 + np.polyval(slope, fluid.acentric_factor) * distance) ** 2)


@declare(source="Dhingra 2014, Eq. 27")
def ideal_gas(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = P M / (R T), at the pressure P by ambrose_walton."""
    return ambrose_walton(temperature, fluid) / (fluid.gas_constant * temperature)


@cubic(source="van der Waals 1873; Dhingra 2014, Table 4")
def van_der_waals(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / v, at the pressure P by ambrose_walton, where P = R T / (v - b) - a / v^2.

    a = 27 (R Tc)^2 / (64 Pc), and b = R Tc / (8 Pc).
    """
    return _vapor_root(temperature, fluid, 27 / 64, 1 / 8, 0, 0)


@cubic(source="Redlich and Kwong 1949; Dhingra 2014, Table 4")
def redlich_kwong(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / v, at the pressure P by ambrose_walton, where P = R T / (v - b) - a / (v (v + b)).

    a = 0.42748 (R Tc)^2 / (Pc sqrt(Tr)), and b = 0.08664 R Tc / Pc.
    """
    alpha = np.sqrt(fluid.critical_temperature / temperature)
    return _vapor_root(temperature, fluid, 0.42748 * alpha, 0.08664, 1, 0)


@cubic(source="Soave 1972; Dhingra 2014, Table 4")
def soave(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / v, at the pressure P by ambrose_walton, where P = R T / (v - b) - a / (v (v + b)).

    a = 0.42748 (R Tc)^2 / Pc (1 + m (1 - sqrt(Tr)))^2, m = 0.48 + 1.574 w - 0.176 w^2, and
    b = 0.08664 R Tc / Pc.
    """
    alpha = _soave_alpha(temperature, fluid, [-0.176, 1.574, 0.48])
    return _vapor_root(temperature, fluid, 0.42748 * alpha, 0.08664, 1, 0)


@cubic(source="Peng and Robinson 1976; Dhingra 2014, Table 4")
def peng_robinson(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = M / v, at the pressure P by ambrose_walton, where P = R T / (v - b) - a / (v^2 + 2 b v - b^2).

    a = 0.45724 (R Tc)^2 / Pc (1 + m (1 - sqrt(Tr)))^2, m = 0.37464 + 1.54226 w - 0.26992 w^2, and
    b = 0.07780 R Tc / Pc.
    """
    alpha = _soave_alpha(temperature, fluid, [-0.26992, 1.54226, 0.37464])
    return _vapor_root(temperature, fluid, 0.45724 * alpha, 0.07780, 2, -1)
