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
    """Return the logarithm of one source's values at these temperatures, NaN where it has none nearby."""

    def straightened(kelvin: FloatArray) -> FloatArray:
        if property in _ARRHENIUS or not critical > 0:
            return -1 / kelvin
        return -np.log(np.maximum(critical - kelvin, 1e-3))

    own = series.temperature
    position = np.searchsorted(own, temperature)
    before = own[np.maximum(position - 1, 0)]
    after = own[np.minimum(position, len(own) - 1)]
    is_near = np.minimum(np.abs(temperature - before), np.abs(temperature - after)) <= REACH
    is_between = (before < temperature) & (temperature < after) & (after - before <= WIDEST_GAP * temperature)
    values = np.interp(straightened(temperature), straightened(own), np.log(series.value))
    return np.where(is_near | is_between, values, np.nan)


def column_median(curves: FloatArray) -> FloatArray:
    """Return what `np.nanmedian` does, faster and without its warning for an empty column."""
    ordered = np.sort(curves, axis=0)
    count = np.isfinite(curves).sum(axis=0)
    columns = np.arange(curves.shape[1])
    lower_middle = ordered[np.maximum(count - 1, 0) // 2, columns]
    upper_middle = ordered[count // 2, columns]
    return np.asarray((lower_middle + upper_middle) / 2)


def _flags(series: Series, which: Mask, expected: FloatArray, rule: str, witness: str) -> Iterator[Flag]:
    for point_id, ratio in zip(series.id[which], series.value[which] / np.exp(expected[which]), strict=True):
        if any(abs(max(ratio, 1 / ratio) / factor - 1) < 0.03 for factor in UNIT_FACTORS):
            yield Flag(int(point_id), "unit-slip", f"{ratio:.3g} times {witness}")
        else:
            yield Flag(int(point_id), rule, f"{ratio - 1:+.0%} from {witness}")


def outliers(series: Series, property: str, critical: float) -> Iterator[Flag]:
    """Flag the points that the other sources, or a reference equation, contradict."""
    sources, source_of_point, points_in_source = np.unique(
        series.source, return_inverse=True, return_counts=True
    )
    if len(sources) < 2:
        return
    kelvin = series.temperature
    logarithm = np.log(series.value)
    # A row for each source, and a column for each point.
    curves = np.array([curve(own, kelvin, property, critical) for own in series.by_source()])
    curves[source_of_point, np.arange(len(kelvin))] = np.nan  # no source vouches for itself
    tolerance = np.log1p(TOLERANCE[property]) * np.where(kelvin > 0.9 * critical, 2, 1)
    tolerance[kelvin > HIGHEST_REDUCED * critical] = np.inf

    median = column_median(curves)
    witnesses = np.isfinite(curves).sum(axis=0)
    agreeing = (np.abs(curves - median) <= tolerance / 2).sum(axis=0)
    has_majority = (agreeing >= 2) & (2 * agreeing > witnesses)
    # With one witness only, a series outweighs an isolated value.
    is_isolated = points_in_source[source_of_point] <= 2
    witness_points = points_in_source @ np.isfinite(curves)
    is_outweighed = (witnesses == 1) & is_isolated & (witness_points >= SERIES_LENGTH)
    by_others = (has_majority | is_outweighed) & (np.abs(logarithm - median) > tolerance)
    yield from _flags(series, by_others, median, "disagrees-with-others", "the other sources")

    # A reference equation is a witness unless other sources outvote it more often than they back it.
    is_reference = series.evidence == REFERENCE
    if not is_reference.any() or 2 * by_others[is_reference].sum() > has_majority[is_reference].sum():
        return
    reference = curves[source_of_point[is_reference][0]]
    is_backed = (np.abs(curves - logarithm) <= tolerance / 2).any(axis=0)
    by_reference = (np.abs(logarithm - reference) > tolerance) & ~by_others & ~is_backed
    yield from _flags(series, by_reference, reference, "disagrees-with-reference", "the reference equation")
