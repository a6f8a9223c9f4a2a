"""Weighted least squares for the forms whose coefficients belong to one fluid."""

from collections.abc import Callable

import numpy as np

from wickbench.correlations.inputs import FloatArray, Known

# Temperatures closer than this [K] fix no slope, so they count once.
DISTINCT_KELVIN = 2.0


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


def best_pole(known: Known, target: FloatArray, poles: FloatArray, *, with_slope: bool = False) -> float:
    """Of `poles`, the p for which a + b / (T - p), plus c T if asked, fits `target` best.

    The form is linear once p is fixed, so a grid needs no starting guess and cannot diverge.
    """
    weight = known.weight / known.weight.sum()
    columns = np.vstack([target, 1 / (known.temperature - poles[:, None])])
    columns -= (columns @ weight)[:, None]
    if with_slope:
        centred = known.temperature - known.temperature @ weight
        columns -= np.outer(columns @ (weight * centred) / (centred**2 @ weight), centred)
    explained = (columns[1:] @ (weight * columns[0])) ** 2 / (columns[1:] ** 2 @ weight)
    return float(poles[np.argmax(np.nan_to_num(explained))])


def shifted_reciprocal_fit(known: Known, temperature: FloatArray) -> FloatArray:
    """ln y = A + B / (T + C), the form of Antoine and of Vogel."""
    if not _determined(known, 3):
        return np.full_like(temperature, np.nan)
    target = np.log(known.value)
    pole = best_pole(known, target, known.temperature.min() * np.linspace(-0.5, 0.85, 136))
    fitted = linear_fit(lambda t: [np.ones_like(t), 1 / (t - pole)], known, target, temperature)
    return np.where(temperature > pole, np.exp(fitted), np.nan)
