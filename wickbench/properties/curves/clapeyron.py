"""Making vapor pressure, latent heat and vapor density agree with Clapeyron's equation.

It reads h = R T^2 dZ d(ln P)/dT, where dZ is the vapor's compressibility less the liquid's. So it is dZ that
is pooled, and not the vapor's density: it is near one at low pressure, however uncertain that pressure is.
"""

from typing import NamedTuple

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.properties.curves import pooling, splines
from wickbench.properties.curves.pooling import Pooled, widths_of
from wickbench.properties.curves.splines import Axis, Spline
from wickbench.properties.estimates.from_constants import Estimate

# Assumed 95% widths of ln(dZ): a floor, and a share of its departure from one up to a cap.
LEAST_WIDTH = 0.001
DEPARTURE_SHARE = 0.6
GREATEST_WIDTH = 0.15
ASSOCIATING_WIDTH = 0.6  # for a vapor that forms dimers
ASSOCIATING_FREEDOM = 30.0  # the factor on what such a vapor's dZ may take up
# A latent heat this far below that of an ordinary vapor, in its logarithm, shows that the vapor associates.
ASSOCIATION = -0.25
CLOSEST_TO_CRITICAL = 0.005
TOLERANCE = 0.01
SLOPE_STEP = 1e-4  # of the temperature
# What is left for dZ to take up point by point, lest a ripple bend whole curves: a floor, and a share of the
# uncertainty. Toward the critical point the two splines' forms differ, by up to the last figure.
LEAST_MISMATCH = 1e-3
MISMATCH_SHARE = 0.5
CRITICAL_MISMATCH = 0.5
_CHECKED_AT = splines.KNOTS[:-1] + 0.5
_AT_CHECKS = splines.basis(_CHECKED_AT)


class Fit(NamedTuple):
    """One property's pooled curve, before it is stored."""

    spline: Spline
    pooled: Pooled

    def moved(self, shift: FloatArray) -> "Fit":
        return Fit(Spline(self.spline.axis, self.spline.coefficients + shift), self.pooled)


def slope_design(axis: Axis, temperature: FloatArray) -> FloatArray:
    """Return the matrix that turns the vapor pressure's coefficients into d(ln P)/dT."""
    step = SLOPE_STEP * temperature
    return np.asarray((axis.basis(temperature + step) - axis.basis(temperature - step)) / (2 * step[:, None]))


def compressibility_estimate(axis: Axis, pressure: Spline, *, associates: bool) -> Estimate:
    """Return Haggenmacher's (1946) dZ = sqrt(1 - Pr / Tr^3), on the latent heat's axis and critical term."""
    kelvin = np.minimum(axis.samples, (1 - CLOSEST_TO_CRITICAL) * axis.critical)
    critical_pressure = pressure.logarithm(np.array([axis.critical]))
    reduced = kelvin / axis.critical
    ratio = np.exp(pressure.logarithm(kelvin) - critical_pressure) / reduced**3
    logarithm = 0.5 * np.log(np.maximum(1 - ratio, 1 - reduced))
    coefficients = splines.FROM_SAMPLES @ (logarithm - axis.critical_term(kelvin))
    departure = np.interp(axis.centres, kelvin, -logarithm)
    width = LEAST_WIDTH + GREATEST_WIDTH * np.tanh(DEPARTURE_SHARE * departure / GREATEST_WIDTH)
    if associates:
        width = np.hypot(width, ASSOCIATING_WIDTH)
    return Estimate(coefficients, width, is_guess=False)


class Reconciled(NamedTuple):
    pressure: Fit
    latent_heat: Fit
    implied_widths: FloatArray  # of the latent heat by the equation alone, at its knots
    miss: FloatArray  # of the pooled latent heat from the one that the equation implies, at its knots


def reconcile(
    pressure: Fit, latent_heat: Fit, compressibility: Fit, gas_constant: float, *, associates: bool
) -> Reconciled:
    """Move the curves until they obey the equation, each by as much as it is uncertain."""
    axis = latent_heat.spline.axis
    kelvin = axis.temperature(_CHECKED_AT)
    to_slope = slope_design(pressure.spline.axis, kelvin)
    slope = to_slope @ pressure.spline.coefficients
    # Latent heat and dZ have the same critical term, which cancels.
    ratio = _AT_CHECKS @ (latent_heat.spline.coefficients - compressibility.spline.coefficients)
    miss = ratio - np.log(gas_constant * kelvin**2 * slope)
    to_log_slope = to_slope / slope[:, None]

    of_pressure = to_log_slope @ pressure.pooled.covariance
    of_latent_heat = _AT_CHECKS @ latent_heat.pooled.covariance
    of_compressibility = _AT_CHECKS @ compressibility.pooled.covariance
    others = of_pressure @ to_log_slope.T + of_compressibility @ _AT_CHECKS.T
    # Sources that contradict each other must not bend the vapor pressure, which is the best measured.
    expected = np.sqrt(np.diag(others) + np.diag(of_latent_heat @ _AT_CHECKS.T))
    is_clear = kelvin < 0.95 * axis.critical
    excess = np.sqrt(np.maximum(miss**2 - (2 * expected) ** 2, 0))[is_clear].max()
    if associates:  # its dZ is then the least known, whatever the tables say
        others += np.diag(expected**2 + miss**2) * ASSOCIATING_FREEDOM**2
    else:
        of_latent_heat += _AT_CHECKS @ pooling.prior_covariance(axis, np.full(splines.COEFFICIENTS, excess))
    closeness = np.exp(-(1 - kelvin / axis.critical) / 0.02)
    mismatch = LEAST_MISMATCH + MISMATCH_SHARE * expected + CRITICAL_MISMATCH * closeness
    total = others + of_latent_heat @ _AT_CHECKS.T + np.diag(mismatch**2)
    pull = np.linalg.solve(total, miss)

    implied = np.hypot(
        pooling.capped_widths(pressure.pooled, to_log_slope),
        widths_of(compressibility.pooled.wide_covariance, _AT_CHECKS),
    )
    return Reconciled(
        pressure.moved(of_pressure.T @ pull),
        latent_heat.moved(-of_latent_heat.T @ pull),
        np.interp(splines.KNOTS, _CHECKED_AT, implied),
        np.interp(splines.KNOTS, _CHECKED_AT, miss),
    )


def vapor_density(axis: Axis, pressure: Spline, latent_heat: Spline, liquid_density: Spline) -> FloatArray:
    """Return the coefficients of the curve that 1 / rho_v = 1 / rho_l + h / (T dP/dT) gives."""
    kelvin = axis.samples
    log_slope = slope_design(pressure.axis, kelvin) @ pressure.coefficients
    log_expansion = latent_heat.logarithm(kelvin) - pressure.logarithm(kelvin) - np.log(kelvin * log_slope)
    return axis.fit(-np.logaddexp(log_expansion, -liquid_density.logarithm(kelvin)))


def holds(pressure: Spline, latent_heat: Spline, liquid_density: Spline, vapor: Spline) -> bool:
    """Tell whether the curves obey the equation. From sources that contradict each other, they may not."""
    axis = vapor.axis
    kelvin = axis.low + np.linspace(0.02, 0.9, 12) * (axis.critical - axis.low)
    log_slope = slope_design(pressure.axis, kelvin) @ pressure.coefficients
    density_ratio = np.exp(vapor.logarithm(kelvin) - liquid_density.logarithm(kelvin))
    log_ratio = pressure.logarithm(kelvin) - vapor.logarithm(kelvin) - latent_heat.logarithm(kelvin)
    sides = kelvin * log_slope * (1 - density_ratio) * np.exp(log_ratio)
    return bool((np.abs(sides - 1) < TOLERANCE).all())
