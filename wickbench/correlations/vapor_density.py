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


def _largest_root(b: FloatArray, c: FloatArray, d: FloatArray) -> FloatArray:
    """Of z^3 + b z^2 + c z + d."""
    q = (b * b - 3 * c) / 9
    r = (b * (2 * b * b - 9 * c) + 27 * d) / 54
    discriminant = r * r - q * q * q
    of_three = 2 * np.sqrt(np.abs(q)) * np.cos(np.arccos(np.clip(-r / np.abs(q) ** 1.5, -1, 1)) / 3)
    root = np.sqrt(np.abs(discriminant))
    return np.where(discriminant < 0, of_three, np.cbrt(root - r) - np.cbrt(root + r)) - b / 3


def _vapor_root(
    temperature: FloatArray, fluid: Constants, attraction: FloatArray | float, covolume: float, u: int, w: int
) -> FloatArray:
    """Solve P = R T / (v - b) - a / (v^2 + u b v + w b^2), given a and b in critical units."""
    pressure = ambrose_walton(temperature, fluid)
    reduced = temperature / fluid.critical_temperature
    ratio = pressure / fluid.critical_pressure / reduced
    a, b = attraction * ratio / reduced, covolume * ratio
    z = _largest_root((u - 1) * b - 1, a + (w - u) * b * b - u * b, -b * (a + w * b * (1 + b)))
    # Close to Tc the only root may be the liquid's, whose volume is below the equation's critical one.
    critical_z = (1 - (u - 1) * covolume) / 3
    return np.where(z / ratio > critical_z, pressure / (z * fluid.gas_constant * temperature), np.nan)


def _soave_alpha(temperature: FloatArray, fluid: Constants, slope: list[float]) -> FloatArray:
    distance = 1 - np.sqrt(temperature / fluid.critical_temperature)
    return np.asarray((1 + np.polyval(slope, fluid.acentric_factor) * distance) ** 2)


@declare(source="Dhingra 2014, Eq. 27")
def ideal_gas(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """rho = P M / (R T)."""
    return ambrose_walton(temperature, fluid) / (fluid.gas_constant * temperature)


@cubic(source="van der Waals 1873; Dhingra 2014, Table 4")
def van_der_waals(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """P = R T / (v - b) - a / v^2."""
    return _vapor_root(temperature, fluid, 27 / 64, 1 / 8, 0, 0)


@cubic(source="Redlich and Kwong 1949; Dhingra 2014, Table 4")
def redlich_kwong(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """P = R T / (v - b) - a / (sqrt(T) v (v + b))."""
    alpha = np.sqrt(fluid.critical_temperature / temperature)
    return _vapor_root(temperature, fluid, 0.42748 * alpha, 0.08664, 1, 0)


@cubic(source="Soave 1972; Dhingra 2014, Table 4")
def soave(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """P = R T / (v - b) - a(T, w) / (v (v + b))."""
    alpha = _soave_alpha(temperature, fluid, [-0.176, 1.574, 0.48])
    return _vapor_root(temperature, fluid, 0.42748 * alpha, 0.08664, 1, 0)


@cubic(source="Peng and Robinson 1976; Dhingra 2014, Table 4")
def peng_robinson(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """P = R T / (v - b) - a(T, w) / (v^2 + 2 b v - b^2)."""
    alpha = _soave_alpha(temperature, fluid, [-0.26992, 1.54226, 0.37464])
    return _vapor_root(temperature, fluid, 0.45724 * alpha, 0.07780, 2, -1)
