"""Choosing the best evidence among one fluid's points of one property."""

import numpy as np

from wickbench.correlations import Known
from wickbench.support.glossary import BAND_EDGES, BANDS, EVIDENCE
from wickbench.validation.series import IntArray, Mask, Series
from wickbench.validation.weights import weights

ANCHOR_REDUCED = 0.6


def band_of(reduced: np.ndarray) -> IntArray:
    return np.searchsorted(BAND_EDGES, reduced, side="right")


def best_evidence(series: Series, critical: float) -> Mask:
    """Mark the points of the best kind in each band of reduced temperature."""
    band = band_of(series.temperature / critical)
    best = np.full(len(BANDS), len(EVIDENCE))
    np.minimum.at(best, band, series.evidence)
    return np.asarray(series.evidence == best[band])


def known_values(series: Series, critical: float) -> dict[str, Known]:
    """Return what the one-point and the fitted methods are given, by tier."""
    if not len(series.id):
        return {}
    reduced = series.temperature / critical
    weight = weights(np.zeros_like(series.id), reduced, series.source)
    anchor = np.argmin(np.abs(reduced - ANCHOR_REDUCED), keepdims=True)
    return {
        "one-point": Known(series.temperature[anchor], series.value[anchor], np.ones(1)),
        "fitted": Known(series.temperature, series.value, weight),
    }
