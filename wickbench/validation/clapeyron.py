"""Checking latent heats and vapor pressures against thermodynamics."""

from collections.abc import Iterator

import numpy as np

from wickbench.correlations import Constants, FloatArray
from wickbench.validation.consensus import column_median, curve
from wickbench.validation.flags import Flag
from wickbench.validation.series import Series

RULE = "clausius-clapeyron"
TOLERANCE = 0.2
STEP = 2.0  # K either side, for the slope
IDEAL_PRESSURE = 1.5e5  # below it, the vapor is taken for an ideal gas where its density is not known


def _consensus(
    fluid: Constants, data: dict[str, Series], property: str, kelvin: FloatArray
) -> list[FloatArray]:
    """Each source's logarithmic curve, or one curve of NaN."""
    if (series := data.get(property)) is None:
        return [np.full_like(kelvin, np.nan)]
    own = (series.take(series.source == source) for source in np.unique(series.source))
    return [curve(part, kelvin, property, fluid.critical_temperature) for part in own]


def latent_heats(fluid: Constants, data: dict[str, Series]) -> Iterator[Flag]:
    """h = T dP/dT (v_gas - v_liquid), with everything on the right from the fluid's other data."""
    if "latent_heat" not in data or "vapor_pressure" not in data:
        return
    series = data["latent_heat"]
    kelvin = series.temperature

    def typical(property: str) -> FloatArray:
        return np.exp(column_median(np.array(_consensus(fluid, data, property, kelvin))))

    below, above = (
        np.array(_consensus(fluid, data, "vapor_pressure", kelvin + step)) for step in (-STEP, STEP)
    )
    pressure, gas, liquid = typical("vapor_pressure"), typical("vapor_density"), typical("liquid_density")
    # An acid's vapor is largely dimers, and so far from ideal at any pressure.
    is_ideal = (pressure < IDEAL_PRESSURE) & (fluid.family != "acids")
    ideal = np.where(is_ideal, fluid.gas_constant * kelvin / pressure, np.nan)
    expansion = np.where(np.isnan(gas + liquid), ideal, 1 / gas - 1 / liquid)
    expected = kelvin * pressure * column_median(above - below) / (2 * STEP) * expansion
    ratio = series.value / np.where(expected > 0, expected, np.nan)
    wrong = (np.abs(ratio - 1) > TOLERANCE) & ~(kelvin > 0.9 * fluid.critical_temperature)
    for point_id, excess in zip(series.id[wrong], ratio[wrong] - 1, strict=True):
        yield Flag(int(point_id), RULE, f"{excess:+.0%} from the slope of the vapor pressure")


def falling_pressures(data: dict[str, Series]) -> Iterator[Flag]:
    """A positive latent heat makes the vapor pressure rise with temperature."""
    if (series := data.get("vapor_pressure")) is None:
        return
    for source in np.unique(series.source):
        own = series.take(series.source == source)
        if own.temperature[-1] - own.temperature[0] > 2 * STEP and own.value[-1] < own.value[0]:
            yield from (Flag(int(point_id), RULE, "the series falls with temperature") for point_id in own.id)
