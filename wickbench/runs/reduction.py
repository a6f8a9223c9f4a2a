"""Reducing test data, with standard uncertainties to first order by the GUM. An unknown one stays NaN."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wickbench.correlations.inputs import FloatArray
from wickbench.support.errors import WickbenchError


class Uncertain(NamedTuple):
    """A number or an array, and its standard uncertainty."""

    value: Any
    uncertainty: Any = np.nan

    def minus(self, other: "Uncertain") -> "Uncertain":
        return Uncertain(self.value - other.value, np.hypot(self.uncertainty, other.uncertainty))

    def times(self, other: "Uncertain") -> "Uncertain":
        spread = np.hypot(self.uncertainty * other.value, other.uncertainty * self.value)
        return Uncertain(self.value * other.value, spread)

    def over(self, other: "Uncertain") -> "Uncertain":
        return self.times(Uncertain(1 / other.value, other.uncertainty / other.value**2))


def parasitic_loss(temperature: FloatArray, calibrated_at: FloatArray, losses: FloatArray) -> Uncertain:
    """Return a rig's loss [W], from the straight line through its losses against evaporator temperature."""
    if len(np.unique(calibrated_at)) < 2:
        raise WickbenchError("a loss calibration needs two different evaporator temperatures")
    count = len(losses)
    offset = calibrated_at - calibrated_at.mean()
    sum_of_squares = offset @ offset
    slope = offset @ losses / sum_of_squares
    residuals = losses - losses.mean() - slope * offset
    variance = residuals @ residuals / (count - 2) if count > 2 else np.nan
    distance = temperature - calibrated_at.mean()
    uncertainty = np.sqrt(variance * (1 / count + distance**2 / sum_of_squares))
    return Uncertain(losses.mean() + slope * distance, uncertainty)


def calorimeter_power(
    temperatures: ArrayLike,
    sensor_uncertainty: float,
    spacing: Uncertain,
    area: Uncertain,
    conductivity: Uncertain,
) -> Uncertain:
    """The heat [W] through a block, from the least-squares slope of evenly spaced sensors, hottest first."""
    readings = np.asarray(temperatures, dtype=float)
    if readings.ndim == 0 or readings.shape[-1] < 2:
        raise WickbenchError("a calorimeter needs two temperatures or more")
    offset = np.arange(readings.shape[-1]) - (readings.shape[-1] - 1) / 2
    step = Uncertain(-readings @ offset / (offset @ offset), sensor_uncertainty / np.sqrt(offset @ offset))
    return step.over(spacing).times(area).times(conductivity)


def rod_conductance(power: FloatArray, rod_power: FloatArray, rod: Uncertain) -> Uncertain:
    """Interpolate the rod's conductance in power. Beyond its range the nearest value is held.

    Runs at one power are averaged. They share their sensors, so that does not shrink the uncertainty.
    """
    powers, group, runs = np.unique(rod_power, return_inverse=True, return_counts=True)

    def interpolated(values: ArrayLike) -> FloatArray:
        means = np.bincount(group, np.broadcast_to(values, group.shape)) / runs
        return np.asarray(np.interp(power, powers, means))

    return Uncertain(interpolated(rod.value), interpolated(rod.uncertainty))
