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
    """Mark the points of the best kind in each band of reduced temperature. A coefficient set comes last."""
    band = band_of(series.temperature / critical)
    rank = np.where(series.is_set, len(EVIDENCE), series.evidence)
    best = np.full(len(BANDS), len(EVIDENCE))
    np.minimum.at(best, band, rank)
    return np.asarray(rank == best[band])


def anchor(series: Series, critical: float) -> Known:
    """Return what a one-point method is given."""
    nearest = np.argsort(np.abs(series.temperature / critical - ANCHOR_REDUCED), kind="stable")[:1]
    return Known(series.temperature[nearest], series.value[nearest], np.ones(len(nearest)))


def points_to_fit(series: Series, critical: float) -> Known:
    """Return what a fit is given."""
    weight = weights(np.zeros_like(series.id), series.temperature / critical, series.source)
    return Known(series.temperature, series.value, weight)
