"""Giving a curve the trend that its property has."""

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.db.sources import REFERENCE_KIN_ID
from wickbench.properties.curves import splines
from wickbench.properties.curves.splines import Axis
from wickbench.validation.series import Series

# The least d ln(value) / d Tr, or the greatest for a property that falls. Each is far below the usual one.
LEAST_SLOPE = {
    "vapor_pressure": 2.0,
    "vapor_density": 1.0,
    "vapor_viscosity": 0.005,
    "latent_heat": -0.1,
    "liquid_density": -0.1,
    "surface_tension": -0.3,
    "liquid_viscosity": -0.5,
}


def is_anomalous(axis: Axis, series: Series | None, *, trusts_any: bool = False) -> bool:
    """Tell whether a reference equation, or any source, itself breaks the trend, as water's density does."""
    if series is None or axis.property not in LEAST_SLOPE:
        return False
    for own in series.take((series.kin == REFERENCE_KIN_ID) | trusts_any).by_source():
        slope = np.diff(np.log(own.value)) * axis.critical / np.maximum(np.diff(own.temperature), 1e-9)
        if (slope / LEAST_SLOPE[axis.property] < 1).any():
            return True
    return False


def _step_limits(axis: Axis) -> FloatArray:
    """Return the flattest step that may lie between each two coefficients."""
    inner = axis.centres[1:-1]
    # The spline may undo most of the critical term's slope, but not all.
    least = LEAST_SLOPE[axis.property] * inner / axis.critical - 0.7 * axis.critical_term(inner)
    steps = least[1:] - least[:-1]
    # The outermost coefficients lie beyond the range, so they take their neighbours' steps.
    return np.concatenate([steps[:1], steps, steps[-1:]])


def has_trend(axis: Axis, coefficients: FloatArray) -> bool:
    """Tell whether no step is too flat or wrong. A B-spline has the trend of its coefficients."""
    if axis.property not in LEAST_SLOPE:
        return True
    surplus = coefficients[1:] - coefficients[:-1] - _step_limits(axis)
    return bool((surplus * LEAST_SLOPE[axis.property] >= 0).all())


def with_trend(axis: Axis, coefficients: FloatArray, widths: FloatArray) -> FloatArray:
    """Steepen each step that is too flat or wrong, keeping the curve where its `widths` are least."""
    if has_trend(axis, coefficients):
        return coefficients
    steepest = np.maximum if LEAST_SLOPE[axis.property] > 0 else np.minimum
    mended = steepest(np.diff(coefficients), _step_limits(axis))
    rebuilt = np.concatenate([[0], np.cumsum(mended)])
    offsets = splines.AT_KNOTS @ (coefficients - rebuilt)
    return np.asarray(rebuilt + np.quantile(offsets, 0.5, weights=widths**-4, method="inverted_cdf"))
