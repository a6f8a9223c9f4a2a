"""Widening a curve that rests on one compilation, where the estimate from structure contradicts it.

A misprint or a misfiled compound in a sole source shows in nothing else.
"""

from collections.abc import Mapping

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.db.sources import REFERENCE_KIN_ID, Source
from wickbench.properties.curves import splines
from wickbench.properties.curves.curve import Curve
from wickbench.properties.estimates.from_structure import FromStructure
from wickbench.validation.series import MEASURED, FluidData

# The widening begins where the two differ by their joint width, and is complete at this many times that.
FULL_DISCORD = 1.25
HIGHEST_REDUCED = 0.9  # closer to the critical point, a difference only shows the error of the estimated Tc
PLACES = 7  # at which the two are compared, over the temperatures of the data


def _rests_on_one_compilation(curve: Curve, data: FluidData, sources: Mapping[int, Source]) -> bool:
    kin = {sources[key].kin for key in curve.weights}
    if len(kin) != 1 or REFERENCE_KIN_ID in kin:
        return False
    papers = np.concatenate([series.source[series.evidence == MEASURED] for series in data.values()])
    return curve.weights.keys().isdisjoint(papers.tolist())


def _gap(curve: Curve, structure: FromStructure, kelvin: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return how far the estimate lies from the curve, and its width. Both are NaN where it says nothing."""
    axis = curve.spline.axis
    if not axis.is_gas:
        kelvin = np.minimum(kelvin, HIGHEST_REDUCED * axis.critical)
    unknown = np.full(len(kelvin), np.nan)
    logarithm, width = structure.estimate(axis.property, kelvin) or (unknown, unknown)
    return np.abs(logarithm - curve.spline.logarithm(kelvin)), width


def reviewed(curve: Curve, structure: FromStructure, data: FluidData, sources: Mapping[int, Source]) -> Curve:
    """Return the curve, with an interval that holds the estimate's if the two contradict each other."""
    if curve.data_range is None or not _rests_on_one_compilation(curve, data, sources):
        return curve
    kelvin = np.linspace(*curve.data_range, PLACES)
    gap, width = _gap(curve, structure, kelvin)
    discord = np.median(np.nan_to_num(gap / np.hypot(width, curve.width(kelvin))))
    if discord <= 1:
        return curve
    share = min((discord - 1) / (FULL_DISCORD - 1), 1)
    gap, width = _gap(curve, structure, curve.spline.axis.temperature(splines.KNOTS))
    is_known = np.isfinite(gap)
    reach = np.interp(splines.KNOTS, splines.KNOTS[is_known], (gap + width)[is_known])
    return curve._replace(widths=curve.widths + share * np.maximum(reach - curve.widths, 0), is_disputed=True)
