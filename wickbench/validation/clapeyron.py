"""Checking latent heats and vapor pressures against thermodynamics."""

from collections.abc import Iterator

import numpy as np

from wickbench.correlations import Constants, FloatArray
from wickbench.validation.consensus import Comparison, column_median, source_curves
from wickbench.validation.flags import Flag
from wickbench.validation.series import Series

RULE = "clausius-clapeyron"
TOLERANCE = 0.2
STEP = 2.0  # K either side, for the slope
IDEAL_PRESSURE = 1.5e5  # below it, the vapor is taken for an ideal gas where its density is not known


def _source_curves(
    fluid: Constants, data: dict[str, Series], property: str, kelvin: FloatArray
) -> FloatArray:
    """Return a row with each source's logarithmic curve, or one row of NaN."""
    if property not in data:
        return np.full((1, len(kelvin)), np.nan)
    return source_curves(data[property], kelvin, property, fluid.critical_temperature)


def latent_heats(fluid: Constants, data: dict[str, Series]) -> Iterator[Flag]:
    """Flag what contradicts h = T dP/dT (v_gas - v_liquid), taken from the fluid's other data."""
    if "latent_heat" not in data or "vapor_pressure" not in data:
        return
    series = data["latent_heat"]
    kelvin = series.temperature

    def typical(property: str) -> FloatArray:
        return np.exp(column_median(_source_curves(fluid, data, property, kelvin)))

    pressure = typical("vapor_pressure")
    below = _source_curves(fluid, data, "vapor_pressure", kelvin - STEP)
    above = _source_curves(fluid, data, "vapor_pressure", kelvin + STEP)
    slope = pressure * column_median(above - below) / (2 * STEP)
    expansion = 1 / typical("vapor_density") - 1 / typical("liquid_density")
    # An acid's vapor is largely dimers, and so far from ideal at any pressure.
    is_ideal = (pressure < IDEAL_PRESSURE) & (fluid.family != "acids")
    ideal_expansion = np.where(is_ideal, fluid.gas_constant * kelvin / pressure, np.nan)
    expected = kelvin * slope * np.where(np.isnan(expansion), ideal_expansion, expansion)
    excess = series.value / np.where(expected > 0, expected, np.nan) - 1
    is_near_critical = kelvin > 0.9 * fluid.critical_temperature
    is_wrong = (np.abs(excess) > TOLERANCE) & ~is_near_critical
    if is_wrong.any():  # where two sources agree, it is the vapor that is not ideal, as that of HF is not
        is_wrong &= ~Comparison(series, "latent_heat", fluid.critical_temperature).is_backed()
    for point_id, own_excess in zip(series.id[is_wrong], excess[is_wrong], strict=True):
        yield Flag(int(point_id), RULE, f"{own_excess:+.0%} from the slope of the vapor pressure")


def falling_pressures(data: dict[str, Series]) -> Iterator[Flag]:
    """Flag a series that falls: a positive latent heat makes the vapor pressure rise with temperature."""
    if "vapor_pressure" not in data:
        return
    for own in data["vapor_pressure"].by_source():
        if own.temperature[-1] - own.temperature[0] > 2 * STEP and own.value[-1] < own.value[0]:
            yield from (Flag(int(point_id), RULE, "the series falls with temperature") for point_id in own.id)
