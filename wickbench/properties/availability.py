"""Which methods can answer for a fluid, told without running them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from wickbench.correlations import Constants, Method, coolprop
from wickbench.correlations.fitting import DISTINCT_KELVIN
from wickbench.correlations.surface_tension import WATER
from wickbench.db.sources import REFERENCE_KIN_ID
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves.curve import FluidCurves
from wickbench.support.glossary import STRUCTURE

if TYPE_CHECKING:
    from wickbench.validation.series import Series

LEAST_TEMPERATURES_TO_FIT = 5  # one more than the most coefficients that a form has


def constants_for(method: Method, fluid: Fluid, fluid_curves: FluidCurves) -> Constants | None:
    """Return the constants on which a method runs for this fluid, or None if there are none to go by."""
    if method.inputs == STRUCTURE:
        return fluid_curves.structure.constants_for(method)
    return None if fluid.misleads(method.needs) else fluid.constants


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
    applied = constants_for(method, fluid, evaluated)
    if applied is None or method.missing(applied):
        return False
    if method.inputs == STRUCTURE:
        return True
    if method.trained:
        return method.property in evaluated.corrections
    if method.is_published_set:
        return (method.property, method.name) in constants.coefficient_sets
    if method.name == coolprop.NAME:
        return series is not None and bool(((series.kin == REFERENCE_KIN_ID) & ~series.is_set).any())
    if method.inputs == "fitted":
        return _is_fittable(series) if method.uses_data else constants.inchikey == WATER
    return True
