"""Weighted least squares for the forms whose coefficients belong to one fluid."""

from collections.abc import Callable

import numpy as np

from wickbench.correlations.inputs import FloatArray, Known

# Temperatures closer than this [K] fix no slope, so they count once.
DISTINCT_KELVIN = 2.0
POLE_KELVIN = 1.0  # a pole is found to within this


def _determined(known: Known, coefficients: int) -> bool:
    """Tell whether there are more distinct temperatures than coefficients."""
    return len(np.unique(np.round(known.temperature / DISTINCT_KELVIN))) > coefficients


def linear_fit(
    terms: Callable[[FloatArray], list[FloatArray]], known: Known, target: FloatArray, temperature: FloatArray
) -> FloatArray:
    """Fit `target` as a sum of `terms` of the known temperatures; evaluate it at `temperature`."""
    root_weight = np.sqrt(known.weight)
    design = np.array(terms(known.temperature)).T * root_weight[:, None]
    if not _determined(known, design.shape[1]) or not np.isfinite(design.sum() + target.sum()):
        return np.full_like(temperature, np.nan)
    scale = np.abs(design).max(axis=0)
    coefficients = np.linalg.lstsq(design / scale, target * root_weight, rcond=None)[0] / scale
    return np.asarray(coefficients @ np.array(terms(temperature)))


def best_pole(
    known: Known, target: FloatArray, low: float, high: float, *, with_slope: bool = False
) -> float:
    """Return the p between the bounds for which a + b / (T - p), plus c T if asked, fits `target` best.

    The form is linear once p is fixed, so only p is searched for, and that needs no starting guess.
    """
    from scipy.optimize import minimize_scalar  # slow to load

    weight = known.weight / known.weight.sum()
    centred = known.temperature - known.temperature @ weight
    slope_weight = weight * centred / (centred**2 @ weight)

    def remainder(values: FloatArray) -> FloatArray:
        """Take out what the terms without a pole explain."""
        values = values - values @ weight
        if with_slope:
            values -= (values @ slope_weight) * centred
        return np.asarray(values)

    weighted_target = weight * remainder(target)

    def explained_variance(pole: float) -> float:
        term = remainder(1 / (known.temperature - pole))
        return float((term @ weighted_target) ** 2 / (term**2 @ weight))

    found = minimize_scalar(
        lambda pole: -explained_variance(pole), bounds=(low, high), options={"xatol": POLE_KELVIN}
    )
    return float(found.x)


def shifted_reciprocal_fit(known: Known, temperature: FloatArray) -> FloatArray:
    """ln y = A + B / (T + C), the form of Antoine and of Vogel."""
    if not _determined(known, 3):
        return np.full_like(temperature, np.nan)
    target = np.log(known.value)
    coldest = known.temperature.min()
    pole = best_pole(known, target, -0.5 * coldest, 0.85 * coldest)
    fitted = linear_fit(lambda t: [np.ones_like(t), 1 / (t - pole)], known, target, temperature)
    return np.where(temperature > pole, np.exp(fitted), np.nan)
