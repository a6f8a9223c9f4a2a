"""The estimate from constants on which an evaluated curve is built, and on which it falls back."""

from collections.abc import Iterator
from dataclasses import replace
from math import isnan
from typing import NamedTuple

import numpy as np

from wickbench.correlations import METHODS, Constants, FloatArray, Method
from wickbench.correlations.corrected import BASE_METHODS
from wickbench.correlations.inputs import GAS_CONSTANT
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves.splines import COEFFICIENTS, FROM_SAMPLES, Axis
from wickbench.properties.estimates.correction import Correction

# Assumed 95% widths of the logarithm, for a database with too little data to train the estimator.
UNTRAINED_WIDTHS = {"liquid_density": 0.15, "latent_heat": 0.15, "liquid_viscosity": 1.5}
UNTRAINED_WIDTH = 0.5
# Assumed factors on the width, for a method other than the base and for a fluid's constants that are guessed.
OTHER_METHOD_FACTOR = 2.0
GUESSED_FACTOR = 4.0
# Closer to the critical point, an estimate only follows the curve's own critical term.
CLOSEST_TO_CRITICAL = {"liquid_density": 0.0, "vapor_pressure": 0.0}
USUAL_CLOSEST = 0.005


class Estimate(NamedTuple):
    coefficients: FloatArray
    width: FloatArray  # 95%, at each coefficient
    is_guess: bool  # whether it is only a shape for data to correct


def _guessed(fluid: Fluid) -> Constants:
    """Fill the gaps in a fluid's constants with those of an ordinary organic liquid."""
    constants = fluid.constants
    if fluid.has_contradiction:
        constants = replace(constants, acentric_factor=np.nan, boiling_temperature=np.nan)
    if not constants.critical_pressure > 2e5:
        constants = replace(constants, critical_pressure=3e6)
    if isnan(constants.acentric_factor):
        constants = replace(constants, acentric_factor=0.5)
    if isnan(constants.boiling_temperature):
        constants = replace(constants, boiling_temperature=0.72 * constants.critical_temperature)
    if isnan(constants.gas_heat_capacity_0):
        heat_capacity = max(1300 * constants.molar_mass, 2.5 * GAS_CONSTANT)
        powers = {f"gas_heat_capacity_{power}": 0.0 for power in range(1, 5)}
        constants = replace(constants, gas_heat_capacity_0=heat_capacity, **powers)  # type: ignore[arg-type]
    return constants


def _sampled(method: Method, constants: Constants, axis: Axis) -> FloatArray | None:
    """Return the method's logarithm at the axis's samples, with any gaps bridged; None if it mostly fails."""
    kelvin = axis.samples
    critical_term = axis.critical_term(kelvin)
    smooth_part = np.log(method(kelvin, constants)) - critical_term
    is_known = np.isfinite(smooth_part)
    if np.count_nonzero(is_known) < 0.8 * len(kelvin):
        return None
    if not axis.is_gas:
        is_known &= 1 - kelvin / axis.critical > CLOSEST_TO_CRITICAL.get(axis.property, USUAL_CLOSEST)
    return np.asarray(np.interp(kelvin, kelvin[is_known], smooth_part[is_known]) + critical_term)


def _usable_methods(fluid: Fluid, property: str) -> Iterator[Method]:
    """Yield the published methods from constants that hold up to the critical point, the base first."""
    base = METHODS[property][BASE_METHODS[property]]
    if not fluid.misleads(base.needs):
        yield base
    for method in METHODS[property].values():
        is_published = method.inputs == "constants" and not method.trained
        if not is_published or method.reduced_range[1] < 0.95 or method is base:
            continue
        if not (method.missing(fluid.constants) or fluid.misleads(method.needs)):
            yield method


def estimate(fluid: Fluid, axis: Axis, correction: Correction | None) -> Estimate | None:
    """Return the corrected base, else another published method, else a guess of the curve's shape."""
    property = axis.property
    base = METHODS[property][BASE_METHODS[property]]
    reduced = axis.samples / axis.critical
    if correction:
        width = FROM_SAMPLES @ correction.width(property, reduced)  # a kink in it would show in the curve
        corrected = correction.logarithm(property, reduced)
    else:
        width = np.full(COEFFICIENTS, UNTRAINED_WIDTHS.get(property, UNTRAINED_WIDTH))
        corrected = np.zeros(len(axis.samples))
    for method in _usable_methods(fluid, property):
        logarithms = _sampled(method, fluid.constants, axis)
        if logarithms is not None and method is base:
            return Estimate(axis.fit(logarithms + corrected), width, is_guess=False)
        if logarithms is not None:
            return Estimate(axis.fit(logarithms), OTHER_METHOD_FACTOR * width, is_guess=False)
    logarithms = _sampled(base, _guessed(fluid), axis)
    if logarithms is None:
        return None
    return Estimate(axis.fit(logarithms + corrected), GUESSED_FACTOR * width, is_guess=True)
