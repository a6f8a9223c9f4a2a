"""The form of an evaluated curve: ln(value) is a critical term plus a cubic B-spline in temperature."""

from functools import cached_property
from math import log

import numpy as np

from wickbench.correlations import FloatArray

INTERVALS = 36
COEFFICIENTS = INTERVALS + 3
# These vanish at the critical point as powers of 1 - Tr, which no polynomial does.
CRITICAL_EXPONENTS = {"latent_heat": 0.38, "surface_tension": 1.26}
HEAT_CAPACITY_PEAK = 0.02  # the 1 - Tr at which the heat capacity has about doubled
# Densities go as the cube root of 1 - Tr, so their axis is stretched near the critical point.
STRETCH = 0.3
GAS_LOWEST_REDUCED = 0.15
GAS_HIGHEST_K = 1500.0
# Row k gives the weights of an interval's four coefficients in its term of power k.
TO_POWERS = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6


def basis(position: FloatArray) -> FloatArray:
    """Return the matrix that turns a spline's coefficients into its values at these positions."""
    interval = position.astype(int).clip(0, INTERVALS - 1)
    weights = np.vander(position - interval, 4, increasing=True) @ TO_POWERS
    matrix = np.zeros((len(position), COEFFICIENTS))
    matrix[np.arange(len(position))[:, None], interval[:, None] + np.arange(4)] = weights
    return matrix


KNOTS = np.arange(INTERVALS + 1.0)
AT_KNOTS = basis(KNOTS)
# A function is turned into a spline by least squares on these, none of which is the critical point itself.
SAMPLES = (np.arange(2 * INTERVALS) + 0.5) / 2
FROM_SAMPLES = np.linalg.pinv(basis(SAMPLES))
# Where each coefficient weighs most.
CENTRES = np.arange(COEFFICIENTS) - 1.0
_GRID = np.concatenate([SAMPLES, np.clip(CENTRES, 0, SAMPLES[-1])])
_WINDOWS = np.arange(4)[:, None] + np.arange(INTERVALS)  # the four coefficients of each interval


class Axis:
    """Maps one property's range of temperature to positions from 0 to INTERVALS.

    A liquid's range runs from `low` to the critical point. That of the dilute gas is far wider either way.
    """

    def __init__(self, property: str, low: float, critical: float) -> None:
        self.property = property
        self.critical = critical
        self.is_gas = property == "vapor_viscosity"
        self.stretch = 0.0 if property == "vapor_pressure" else STRETCH
        if self.is_gas:
            self.low = GAS_LOWEST_REDUCED * critical
            self.high = max(GAS_HIGHEST_K, 3 * critical)
            self.length = log(self.high / self.low)
        else:
            self.low = low
            self.high = critical
            tau = 1 - low / critical
            self.length = tau + self.stretch * tau ** (1 / 3)

    def position(self, temperature: FloatArray) -> FloatArray:
        if self.is_gas:
            return np.log(temperature / self.low) * (INTERVALS / self.length)
        tau = 1 - temperature / self.critical
        if self.stretch:
            tau += self.stretch * np.cbrt(tau)
        return INTERVALS - tau * (INTERVALS / self.length)

    def temperature(self, position: FloatArray) -> FloatArray:
        if self.is_gas:
            return self.low * np.exp(position * self.length / INTERVALS)
        distance = (1 - position / INTERVALS) * self.length
        if not self.stretch:
            return self.critical * (1 - distance)
        # Cardano's solution of z^3 + stretch z = distance, where z is the cube root of 1 - Tr.
        root = np.sqrt(distance**2 / 4 + self.stretch**3 / 27)
        z = np.cbrt(distance / 2 + root) + np.cbrt(distance / 2 - root)
        return np.asarray(self.critical * (1 - z**3))

    @cached_property
    def _grid(self) -> FloatArray:
        return self.temperature(_GRID)

    @property
    def samples(self) -> FloatArray:
        """The temperatures at which a function is sampled to make a spline of it."""
        return self._grid[: len(SAMPLES)]

    @property
    def centres(self) -> FloatArray:
        """The temperature at which each coefficient weighs most, within the range."""
        return self._grid[len(SAMPLES) :]

    def critical_term(self, temperature: FloatArray) -> FloatArray | float:
        if self.property in CRITICAL_EXPONENTS:
            return CRITICAL_EXPONENTS[self.property] * np.log(1 - temperature / self.critical)
        if self.property == "liquid_heat_capacity":
            return np.log1p(HEAT_CAPACITY_PEAK / (1 - temperature / self.critical))
        return 0.0

    def basis(self, temperature: FloatArray) -> FloatArray:
        return basis(self.position(temperature))

    def fit(self, logarithms: FloatArray) -> FloatArray:
        """Return the coefficients of the curve that has these logarithms at `samples`."""
        return np.asarray(FROM_SAMPLES @ (logarithms - self.critical_term(self.samples)))


class Spline:
    """A property as a function of temperature. It does not check that a temperature is in its range."""

    def __init__(self, axis: Axis, coefficients: FloatArray) -> None:
        self.axis = axis
        self.coefficients = coefficients

    @cached_property
    def powers(self) -> FloatArray:
        """The four terms of each interval's cubic."""
        return np.asarray(TO_POWERS @ self.coefficients[_WINDOWS])

    def logarithm(self, temperature: FloatArray) -> FloatArray:
        position = self.axis.position(temperature)
        inside = position.clip(0, INTERVALS - 1e-9)
        interval = inside.astype(np.intp)
        offset = inside - interval
        constant, linear, square, cube = (row.take(interval) for row in self.powers)
        value = constant + offset * (linear + offset * (square + offset * cube))
        if self.axis.is_gas:  # beyond its axis, it goes on as a power of the temperature
            value += (position - inside) * (linear + offset * (2 * square + 3 * offset * cube))
        return np.asarray(value + self.axis.critical_term(temperature))
