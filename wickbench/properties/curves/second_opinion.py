"""Widening a curve that rests on one compilation, where an estimate that never saw the fluid contradicts it.

A misprint or a misfiled compound in a sole source shows in nothing else.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wickbench.correlations import METHODS, Constants, FloatArray, corrected, from_structure
from wickbench.db.sources import REFERENCE_KIN_ID, Source
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves import splines
from wickbench.properties.curves.curve import Curve, FluidCurves
from wickbench.properties.estimates.correction import Correction
from wickbench.validation.series import MEASURED, FluidData

# The widening begins where the two differ by their joint width, and is complete at this many times that.
FULL_DISCORD = 1.25
HIGHEST_REDUCED = 0.9  # closer to the critical point, a difference only shows the error of Tc
PLACES = 7  # at which the two are compared, over the temperatures of the data
# A fluid in this many unrelated compilations is well known, and a blunder would have been noticed.
WELL_KNOWN_KIN = 7


class Opinion(NamedTuple):
    constants: Constants
    correction: Correction

    def gap(self, curve: Curve, kelvin: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return how far the estimate lies from the curve, or NaN where it has no value, and its width."""
        axis = curve.spline.axis
        if not axis.is_gas:
            kelvin = np.minimum(kelvin, HIGHEST_REDUCED * axis.critical)
        reduced = kelvin / self.constants.critical_temperature
        base = METHODS[axis.property][corrected.NAME](kelvin, self.constants)
        logarithm = np.log(base) + self.correction.logarithm(axis.property, reduced)
        gap = np.abs(logarithm - curve.spline.logarithm(kelvin))
        return gap, self.correction.width(axis.property, reduced)


def _opinion(fluid: Fluid, property: str, evaluated: FluidCurves) -> Opinion | None:
    """Take the better informed estimate: from constants where those are firm, and else from structure."""
    method = METHODS[property][corrected.NAME]
    is_usable = not (method.missing(fluid.constants) or fluid.misleads(method.needs))
    if is_usable and fluid.has_firm_critical_point and property in evaluated.corrections:
        return Opinion(fluid.constants, evaluated.corrections[property])
    constants = evaluated.structure.constants_for(METHODS[property][from_structure.NAME])
    return Opinion(constants, evaluated.structure.corrections[property]) if constants else None


def _widened(curve: Curve, opinion: Opinion, data_range: tuple[float, float]) -> Curve:
    kelvin = np.linspace(*data_range, PLACES)
    gap, width = opinion.gap(curve, kelvin)
    discord = np.median(np.nan_to_num(gap / np.hypot(width, curve.width(kelvin))))
    if discord <= 1:
        return curve
    share = min((discord - 1) / (FULL_DISCORD - 1), 1)
    gap, width = opinion.gap(curve, curve.spline.axis.temperature(splines.KNOTS))
    is_known = np.isfinite(gap)
    reach = np.interp(splines.KNOTS, splines.KNOTS[is_known], (gap + width)[is_known])
    return curve._replace(widths=curve.widths + share * np.maximum(reach - curve.widths, 0), is_disputed=True)


def reviewed(
    fluid: Fluid, evaluated: FluidCurves, data: FluidData, sources: Mapping[int, Source]
) -> FluidCurves:
    """Return the curves, of which each that is contradicted has an interval that holds the estimate's."""
    papers = set()
    compilations = set()
    for series in data.values():
        papers.update(series.source[series.evidence == MEASURED].tolist())
        compilations.update(series.kin[series.evidence != MEASURED].tolist())
    if REFERENCE_KIN_ID in compilations or len(compilations) >= WELL_KNOWN_KIN:
        return evaluated
    curves = dict(evaluated.curves)
    for property, curve in evaluated.curves.items():
        kin = {sources[key].kin for key in curve.weights}
        if curve.data_range is None or len(kin) != 1 or not papers.isdisjoint(curve.weights):
            continue
        if opinion := _opinion(fluid, property, evaluated):
            curves[property] = _widened(curve, opinion, curve.data_range)
    return evaluated._replace(curves=curves)
