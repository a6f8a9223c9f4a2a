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
    """The straight line through a rig's losses [W] against evaporator temperature."""
    if len(np.unique(calibrated_at)) < 2:
        raise WickbenchError("a loss calibration needs two different evaporator temperatures")
    offset, count = calibrated_at - calibrated_at.mean(), len(losses)
    slope, distance = offset @ losses / (offset @ offset), temperature - calibrated_at.mean()
    residuals = losses - losses.mean() - slope * offset
    variance = residuals @ residuals / (count - 2) if count > 2 else np.nan
    return Uncertain(
        losses.mean() + slope * distance, np.sqrt(variance * (1 / count + distance**2 / (offset @ offset)))
    )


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
    """Interpolated in power. Beyond the rod's range its nearest value is held, never extrapolated.

    Runs at one power are averaged. They share their sensors, so that does not shrink the uncertainty.
    """
    powers, group, runs = np.unique(rod_power, return_inverse=True, return_counts=True)
    means = (np.bincount(group, np.broadcast_to(column, group.shape)) / runs for column in rod)
    return Uncertain(*(np.interp(power, powers, mean) for mean in means))
