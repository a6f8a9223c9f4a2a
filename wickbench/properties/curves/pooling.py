"""Pooling one property's sources into a correction to its estimate, by a Gaussian process on the spline.

A source's error is mostly shared by all its points, so a thousand points of one paper count as one paper.

With r the logarithms of the observations over the estimate, B the spline's basis at their temperatures,
and c the correction to its coefficients:

1. r = B c + e, with c ~ N(0, P) and e ~ N(0, R).
2. P = (w w') * C / 4, by element. w is the estimate's 95% width, and C is a constant, a Gaussian bend and a
   Matern 5/2 ripple (`prior_covariance`). P is multiplied by max(1, 2 m), where m is the median over the
   sources of their mean (r / B w)^2.
3. R has a block for each source: k^2 (diag(d^2) + (s F)(s F)'). s is the source's error, d the scatter of its
   single values, F the five `_error_shapes`, and k its `crowding`.
4. The correction is c = G r, with the gain G = S B' R^-1 and the covariance S = (I + P B' R^-1 B)^-1 P.
   A source's weight in a coefficient is the sum of G over its observations.
5. Each round then takes the misses u = r - B c, and sets s^2 = t^2 max(1, (v + mean(b / t^2)) / (v + 1)).
   t is the source's typical error, v is DEGREES_OF_FREEDOM, and b = max(u^2 - 2 diag(B S B'), 0) is the part
   of a miss that the curve's own error does not explain. A single value adds max(u^2 - 4 s^2, 0) to its d^2.
6. The 95% covariance is (I - G B) 4 P (I - G B)' + G W G' + D. W holds the sources' 95% widths
   (`_sources_covariance`), and D reaches a source that lost its vote narrowly (`_dissent`).
"""

from functools import lru_cache
from statistics import median
from typing import NamedTuple

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.properties.curves import splines
from wickbench.properties.curves.observations import Observations
from wickbench.properties.curves.source_errors import REFERENCE_EQUATION
from wickbench.properties.curves.splines import Axis

ROUNDS = 5
SETTLED = 0.2  # the rounds end when no error changes by more than this share
DEGREES_OF_FREEDOM = 2.0  # of Student's t over the sources; fewer take a wrong source's vote sooner
# From the first share of the weight on, an outvoted source may be right; at the second, it is a tie.
DISSENTING_SHARES = (0.2, 0.5)
DISSENT_REACH = 0.05  # of Tr
SHARED_BY_PAPERS = 0.05  # of a paper's variance: calibrations, and the purity of samples from one supplier
# The shares of a source's error that are constant, that drift slowly and that drift fast, as variances.
ERROR_SHARES = (0.6, 0.3, 0.1)
DRIFT = 4.0  # radians for a unit of Tr
PRESSURE_DRIFT = 12.0
LEAST_SCATTER = 1e-4  # the spline cannot follow a steep curve more closely
LEAST_DENSITY_SCATTER = 5e-6
# The estimate's error is a level, a slow bend and a ripple, with these shares of its variance.
PRIOR_SHARES = (0.3, 0.5, 0.2)
BEND_LENGTH = 0.3  # along the axis, which is about in Tr
RIPPLE_LENGTH = 0.2


class Pooled(NamedTuple):
    """A correction to the estimate's coefficients."""

    shift: FloatArray
    covariance: FloatArray  # of typical errors, by which it is weighed against other properties
    wide_covariance: FloatArray  # of 95% widths
    source_weights: FloatArray  # by coefficient and source


@lru_cache(maxsize=8)
def _prior_correlation(length: float) -> FloatArray:
    distance = np.abs(splines.CENTRES[:, None] - splines.CENTRES) * length / splines.INTERVALS
    bend = np.exp(-0.5 * (distance / BEND_LENGTH) ** 2)
    scaled = np.sqrt(5) * distance / RIPPLE_LENGTH
    ripple = (1 + scaled + scaled**2 / 3) * np.exp(-scaled)
    return np.asarray(PRIOR_SHARES[0] + PRIOR_SHARES[1] * bend + PRIOR_SHARES[2] * ripple)


def prior_covariance(axis: Axis, width: FloatArray) -> FloatArray:
    """Return the covariance of an estimate's error, given its 95% width at each coefficient."""
    length = axis.length / 4 if axis.is_gas else axis.length
    return np.outer(width, width) * _prior_correlation(length)


def estimate_alone(axis: Axis, width: FloatArray) -> Pooled:
    wide = prior_covariance(axis, width)
    return Pooled(np.zeros(splines.COEFFICIENTS), wide / 4, wide, np.zeros((splines.COEFFICIENTS, 0)))


def _error_shapes(axis: Axis, temperature: FloatArray) -> FloatArray:
    """Return five columns whose random sum is a source's error, with a variance of one everywhere."""
    reduced = temperature / axis.critical
    if axis.is_gas:
        reduced = np.log(reduced) / 2
    slow = reduced * (PRESSURE_DRIFT if axis.property == "vapor_pressure" else DRIFT)
    fast = 2.5 * slow
    level, drift, wobble = np.sqrt(ERROR_SHARES)
    columns = [np.full_like(slow, level), drift * np.cos(slow), drift * np.sin(slow)]
    return np.array([*columns, wobble * np.cos(fast), wobble * np.sin(fast)]).T


class _Sources:
    """The arithmetic on one property's observations that goes source by source."""

    def __init__(self, axis: Axis, observations: Observations) -> None:
        self.axis = axis
        self.starts = observations.starts
        self.source_of = observations.source_of
        self.counts = np.bincount(self.source_of)
        self.is_paper = observations.is_paper
        self.design = axis.basis(observations.temperature)
        self.shapes = _error_shapes(axis, observations.temperature)
        kelvin = observations.temperature
        reach = 0.01 * axis.critical
        coldest = np.minimum.reduceat(kelvin, self.starts) - reach
        hottest = np.maximum.reduceat(kelvin, self.starts) + reach
        # Whether each source has a say at each observation: at all, and among the sources of its sort.
        self.reaches = (kelvin >= coldest[:, None]) & (kelvin <= hottest[:, None])
        is_alike = self.is_paper[:, None] == self.is_paper[self.source_of]
        self.overlaps = is_alike & self.reaches

    def mean(self, values: FloatArray) -> FloatArray:
        return np.asarray(np.add.reduceat(values, self.starts) / self.counts)

    def crowding(self, error: FloatArray) -> FloatArray:
        """Return the factor on each observation's error by which sources that share theirs count less.

        Compilations copy the same measurements, so together they weigh as much as the best of them.
        """
        precision = np.where(self.overlaps, self.mean(error**-2)[:, None], 0)
        of_compilations = precision.sum(axis=0) / precision.max(axis=0)
        of_papers = 1 + SHARED_BY_PAPERS * (self.overlaps.sum(axis=0) - 1)
        factor = np.where(self.is_paper[self.source_of], of_papers, of_compilations)
        return np.sqrt(self.mean(factor))[self.source_of]

    def weighted_design(self, error: FloatArray, scatter: FloatArray) -> FloatArray:
        """Return the inverse of the errors' covariance times the design, by Woodbury's identity."""
        shapes = self.shapes * (error / scatter)[:, None]
        design = self.design / scatter[:, None]
        inner = np.add.reduceat(shapes[:, :, None] * shapes[:, None, :], self.starts) + np.eye(5)
        projected = np.add.reduceat(shapes[:, :, None] * design[:, None, :], self.starts)
        explained = np.linalg.solve(inner, projected)[self.source_of]
        return np.asarray((design - (shapes[:, None, :] @ explained)[:, 0]) / scatter[:, None])

    def independent_covariance(self, gain: FloatArray, error: FloatArray) -> FloatArray:
        """Return what these errors do to the coefficients, if each source has one of its own."""
        effects = np.add.reduceat(
            gain.T[:, None, :] * (self.shapes * error[:, None])[:, :, None], self.starts
        )
        flat = effects.reshape(-1, splines.COEFFICIENTS)
        return np.asarray(flat.T @ flat)

    def common_covariance(self, gain: FloatArray, error: FloatArray) -> FloatArray:
        """Return what these errors do to the coefficients, if all sources have the same one."""
        effects = gain @ (self.shapes * error[:, None])
        return np.asarray(effects @ effects.T)

    def best_width(self, observations: Observations) -> FloatArray:
        """Return the width of the best source of its sort at each observation."""
        kelvin = observations.temperature
        best = observations.wide.copy()
        for source in np.flatnonzero(~self.is_paper):
            own = self.source_of == source
            its_width = np.interp(kelvin, kelvin[own], observations.wide[own])
            best = np.where(self.overlaps[source], np.minimum(best, its_width), best)
        return best


def _of_compilations(
    sources: _Sources, observations: Observations, gain: FloatArray, width: FloatArray
) -> FloatArray:
    """Return the covariance from the compilations' common error.

    Where a stated uncertainty steps, the weights could cancel that error on paper. So it is never taken for
    less than the compilations' share of the curve times their width there.
    """
    is_compilation = width > 0
    if not is_compilation.any():
        return np.zeros((splines.COEFFICIENTS, splines.COEFFICIENTS))
    covariance = sources.common_covariance(gain, width)
    share = np.clip(gain @ is_compilation, 0, 1)
    order = np.argsort(observations.temperature[is_compilation])
    kelvin = observations.temperature[is_compilation][order]
    least = share * np.interp(sources.axis.centres, kelvin, width[is_compilation][order])
    lacking = np.sqrt(np.maximum(least**2 - covariance.diagonal(), 0))
    return covariance + prior_covariance(sources.axis, lacking)


def _sources_covariance(
    sources: _Sources, observations: Observations, gain: FloatArray, error: FloatArray, scatter: FloatArray
) -> FloatArray:
    """Return the sources' part of the 95% covariance. `error` is as their residuals show it.

    Papers err apart. Compilations all err alike, by the width of the best, so their agreement narrows
    nothing. Whatever a source is off beyond its typical error widens the result.
    """
    is_paper = sources.is_paper[sources.source_of]
    of_papers = np.where(is_paper, observations.wide, 0)
    of_compilations = np.where(is_paper, 0, sources.best_width(observations))
    excess = 2 * np.sqrt(np.maximum(error**2 - observations.typical**2, 0))
    covariance = sources.independent_covariance(gain, np.hypot(of_papers, excess))
    covariance += SHARED_BY_PAPERS * sources.common_covariance(gain, of_papers)
    covariance += _of_compilations(sources, observations, gain, of_compilations)
    return np.asarray(covariance + (gain * (2 * scatter) ** 2) @ gain.T)


def _dissent(sources: _Sources, observations: Observations, miss: FloatArray) -> FloatArray:
    """Return the width at each coefficient that reaches a source which lost its vote to too few others."""
    beyond_own = np.sqrt(np.maximum(miss**2 - observations.wide**2, 0))
    if len(sources.starts) < 2 or not beyond_own.any():
        return np.zeros(splines.COEFFICIENTS)
    precision = sources.mean(observations.typical**-2)
    share = precision[sources.source_of] / (precision @ sources.reaches)
    dissent = beyond_own * np.interp(share, DISSENTING_SHARES, [0, 1])
    # One stray point of a paper is no dissent, but an equation has none.
    of_whole_source = np.minimum(dissent, sources.mean(dissent)[sources.source_of])
    is_equation = np.array([kind == REFERENCE_EQUATION for kind in observations.kinds])
    dissent = np.where(is_equation[sources.source_of], dissent, of_whole_source)
    distance = (observations.temperature[:, None] - sources.axis.centres) / (
        DISSENT_REACH * sources.axis.critical
    )
    return np.asarray((dissent[:, None] * np.exp(-0.5 * distance**2)).max(axis=0))


def pool(axis: Axis, estimate_width: FloatArray, observations: Observations) -> Pooled:
    """Return the observations' correction to an estimate that has this 95% width at each coefficient."""
    sources = _Sources(axis, observations)
    residual = observations.residual
    typical = observations.typical
    least_scatter = LEAST_DENSITY_SCATTER if axis.property == "liquid_density" else LEAST_SCATTER
    # An estimate that the data show to be far off has a wider error than it claims.
    surprise = median(sources.mean((residual / (sources.design @ estimate_width)) ** 2).tolist())
    wide_prior = prior_covariance(axis, estimate_width) * max(1, 2 * surprise)
    prior = wide_prior / 4
    identity = np.eye(splines.COEFFICIENTS)

    # No source starts with more trust than the average one, so that the best can be outvoted.
    of_sources = sources.mean(typical)
    error = typical * np.maximum(median(of_sources.tolist()) / of_sources, 1)[sources.source_of]
    outlying = np.zeros_like(residual)
    for round_number in range(ROUNDS):
        scatter = np.sqrt((observations.scatter * error) ** 2 + least_scatter**2 + outlying)
        crowding = sources.crowding(error)
        weighted = sources.weighted_design(error * crowding, scatter * crowding)
        covariance = np.asarray(
            np.linalg.solve(identity + prior @ (sources.design.T @ weighted), prior), float
        )
        gain = covariance @ weighted.T
        shift = gain @ residual
        if round_number == ROUNDS - 1:
            break
        miss = residual - sources.design @ shift
        # A source is not blamed for a miss that the curve's own error explains.
        curve_variance = ((sources.design @ covariance) * sources.design).sum(axis=1)
        blamed = np.maximum(miss**2 - 2 * curve_variance, 0)
        spread = (DEGREES_OF_FREEDOM + sources.mean(blamed / typical**2)) / (DEGREES_OF_FREEDOM + 1)
        new_error = typical * np.sqrt(np.maximum(spread, 1))[sources.source_of]
        new_outlying = np.maximum(miss**2 - (2 * new_error) ** 2, 0)
        change = np.abs(new_error - error) + np.abs(np.sqrt(new_outlying) - np.sqrt(outlying))
        if (change < SETTLED * error).all():
            break
        error = new_error
        outlying = new_outlying

    left_to_estimate = identity - gain @ sources.design
    wide_covariance = left_to_estimate @ wide_prior @ left_to_estimate.T
    wide_covariance += _sources_covariance(sources, observations, gain, error, scatter)
    dissent = _dissent(sources, observations, residual - sources.design @ shift)
    wide_covariance += prior_covariance(axis, np.minimum(dissent, np.sqrt(wide_prior.diagonal())))
    return Pooled(shift, covariance, wide_covariance, np.add.reduceat(gain, sources.starts, axis=1))
