"""Finding outliers by comparing sources with each other. No correlation takes part."""

from collections.abc import Iterator

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.validation.flags import Flag
from wickbench.validation.series import REFERENCE, Mask, Series

# The relative difference beyond which two sources disagree. Twice this above Tr = 0.9.
TOLERANCE = {
    "vapor_pressure": 0.15,
    "latent_heat": 0.08,
    "liquid_density": 0.02,
    "vapor_density": 0.15,
    "surface_tension": 0.12,
    "liquid_viscosity": 0.15,
    "vapor_viscosity": 0.20,
    "liquid_conductivity": 0.15,
    "liquid_heat_capacity": 0.10,
}
HIGHEST_REDUCED = 0.97  # above it, a small error in temperature swamps the comparison
WIDEST_GAP = 0.2  # as a share of the temperature; no source is interpolated across more
REACH = 0.5  # K beyond a source's ends
SERIES_LENGTH = 5
UNIT_FACTORS = (10.0, 100.0, 1e3, 1e6, 4.184, 101.325, 7.50062)  # prefixes, calories, atmospheres, torr
_ARRHENIUS = ("vapor_pressure", "vapor_density", "liquid_viscosity", "vapor_viscosity")


def curve(series: Series, temperature: FloatArray, property: str, critical: float) -> FloatArray:
    """The logarithm of one source's values at these temperatures; NaN where it has none nearby."""

    def straightened(kelvin: FloatArray) -> FloatArray:
        if property in _ARRHENIUS or not critical > 0:
            return -1 / kelvin
        return -np.log(np.maximum(critical - kelvin, 1e-3))

    own = series.temperature
    above = np.searchsorted(own, temperature)
    before, after = own[np.maximum(above - 1, 0)], own[np.minimum(above, len(own) - 1)]
    near = np.minimum(np.abs(temperature - before), np.abs(temperature - after)) <= REACH
    between = (before < temperature) & (temperature < after) & (after - before <= WIDEST_GAP * temperature)
    values = np.interp(straightened(temperature), straightened(own), np.log(series.value))
    return np.where(near | between, values, np.nan)


def column_median(curves: FloatArray) -> FloatArray:
    """Ignores NaN, and is NaN for an empty column."""
    ordered, count = np.sort(curves, axis=0), np.isfinite(curves).sum(axis=0)
    columns = np.arange(curves.shape[1])
    return np.asarray((ordered[np.maximum(count - 1, 0) // 2, columns] + ordered[count // 2, columns]) / 2)


def _flags(series: Series, which: Mask, expected: FloatArray, rule: str, witness: str) -> Iterator[Flag]:
    for point_id, ratio in zip(series.id[which], series.value[which] / np.exp(expected[which]), strict=True):
        if any(abs(max(ratio, 1 / ratio) / factor - 1) < 0.03 for factor in UNIT_FACTORS):
            yield Flag(int(point_id), "unit-slip", f"{ratio:.3g} times {witness}")
        else:
            yield Flag(int(point_id), rule, f"{ratio - 1:+.0%} from {witness}")


def outliers(series: Series, property: str, critical: float) -> Iterator[Flag]:
    sources, row_of, lengths = np.unique(series.source, return_inverse=True, return_counts=True)
    if len(sources) < 2:
        return
    kelvin, logarithm = series.temperature, np.log(series.value)
    curves = np.array([curve(series.take(series.source == s), kelvin, property, critical) for s in sources])
    curves[row_of, np.arange(len(kelvin))] = np.nan  # no source vouches for itself
    tolerance = np.log1p(TOLERANCE[property]) * np.where(kelvin > 0.9 * critical, 2, 1)
    tolerance[kelvin > HIGHEST_REDUCED * critical] = np.inf

    median, witnesses = column_median(curves), np.isfinite(curves).sum(axis=0)
    agreeing = (np.abs(curves - median) <= tolerance / 2).sum(axis=0)
    majority = (agreeing >= 2) & (2 * agreeing > witnesses)
    # With one witness only, a series outweighs an isolated value.
    outweighed = (witnesses == 1) & (lengths[row_of] <= 2) & (lengths @ np.isfinite(curves) >= SERIES_LENGTH)
    by_others = (majority | outweighed) & (np.abs(logarithm - median) > tolerance)
    yield from _flags(series, by_others, median, "disagrees-with-others", "the other sources")

    # A reference equation is a witness unless other sources outvote it more often than they back it.
    is_reference = series.evidence == REFERENCE
    if is_reference.any() and 2 * by_others[is_reference].sum() <= majority[is_reference].sum():
        reference = curves[row_of[is_reference][0]]
        backed = (np.abs(curves - logarithm) <= tolerance / 2).sum(axis=0) > 0
        by_reference = (np.abs(logarithm - reference) > tolerance) & ~by_others & ~backed
        yield from _flags(
            series, by_reference, reference, "disagrees-with-reference", "the reference equation"
        )
