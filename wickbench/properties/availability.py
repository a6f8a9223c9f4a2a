"""Which methods can answer for a fluid, told without running them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wickbench.correlations import Method, coolprop
from wickbench.correlations.fitting import DISTINCT_KELVIN
from wickbench.correlations.surface_tension import WATER
from wickbench.db.sources import REFERENCE_KIN_ID
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves.curve import FluidCurves

if TYPE_CHECKING:
    from wickbench.validation.series import Series

LEAST_TEMPERATURES_TO_FIT = 5  # one more than the most coefficients that a form has


def _is_fittable(series: Series | None) -> bool:
    """A fit to the samples of a coefficient set would only be a worse copy of that set."""
    if series is None:
        return False
    kelvin = series.temperature[~series.is_set]
    return len(np.unique(np.round(kelvin / DISTINCT_KELVIN))) >= LEAST_TEMPERATURES_TO_FIT


def serves(method: Method, fluid: Fluid, evaluated: FluidCurves, series: Series | None) -> bool:
    """Tell whether the method has what it needs. `series` holds the fluid's sound points of the property.

    A method from one known value counts, since its user brings that value.
    """
    constants = fluid.constants
    if fluid.is_metal or method.metal_ranges:
        return constants.inchikey in method.metal_ranges
    if method.missing(constants) or fluid.misleads(method.needs):
        return False
    if method.trained:
        return method.property in evaluated.corrections
    if method.is_published_set:
        return (method.property, method.name) in constants.coefficient_sets
    if method.name == coolprop.NAME:
        return series is not None and bool(((series.kin == REFERENCE_KIN_ID) & ~series.is_set).any())
    if method.inputs == "fitted":
        return _is_fittable(series) if method.uses_data else constants.inchikey == WATER
    return True
