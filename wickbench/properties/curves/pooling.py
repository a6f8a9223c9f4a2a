"""Pooling one property's sources into a correction to its estimate, by a Gaussian process on the spline.

A source's error is mostly shared by all its points, so a thousand points of one paper count as one paper.

With r the logarithms of the observations over the estimate, B the spline's basis at their temperatures,
and c the correction to its coefficients:

1. r = B c + e, with c ~ N(0, P) and e ~ N(0, R).
2. P = (w w') * C / 4, by element. w is the estimate's 95% width, and C is a constant, a Gaussian bend and a
   Matern 5/2 ripple (`prior_covariance`). P is multiplied by max(1, 2 m), where m is the median over the
   sources of their mean (r / B w)^2. Users' tables never lower m (`_surprise`).
3. R has a block for each source: k^2 (diag(d^2) + (s F)(s F)'). s is the source's error, d the scatter of its
   single values, F the five `_error_shapes`, and k its `crowding`. k also holds the factors by which
   `weigh` keeps unsourced tables below a reference equation, and compilations below a recent one.
4. The correction is c = G r, with the gain G = S B' R^-1 and the covariance S = (I + P B' R^-1 B)^-1 P.
   A source's weight in a coefficient is the sum of G over its observations.
5. Each round then takes the misses u = r - B c, and sets s^2 = t^2 max(1, (v + mean(b / t^2)) / (v + 1)).
   t is the source's typical error, v is DEGREES_OF_FREEDOM, and b = max(u^2 - 2 diag(B S B'), 0) is the part
   of a miss that the curve's own error does not explain. A single value adds max(u^2 - 4 s^2, 0) to its d^2.
6. The 95% covariance is (I - H B) 4 P (I - H B)' + H W H' + A + D. Without papers, H is G. With them it is
   the gain of step 4 with (z / 2)^2 + s^2 - t^2 for s^2, where z is the source's 95% width. W holds those
   widths (`_sources_covariance`), A has the width 2 |c - H r|, and D reaches a source that lost its vote
   narrowly (`_dissent`).
7. The sources of the last origin are left out, and all steps are repeated, which gives a width y and a curve
   at a distance x from this one. The 95% covariance is scaled down to a width of at most max(y, 2 x - y, q),
   where q is the dissent of the sources that were left out. The same cap holds for a slope (`capped_widths`).
"""

from functools import lru_cache
from statistics import median
from typing import NamedTuple

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.db.sources import CITED_TABLE
from wickbench.properties.curves import splines
from wickbench.properties.curves.observations import Observations
from wickbench.properties.curves.splines import Axis
from wickbench.properties.curves.weighing import SHARED_BY_PAPERS, Sources, weigh

ROUNDS = 5
SETTLED = 0.2  # the rounds end when no error changes by more than this share
DEGREES_OF_FREEDOM = 2.0  # of Student's t over the sources; fewer take a wrong source's vote sooner
# From the first share of the weight on, an outvoted source may be right; at the second, it is a tie.
DISSENTING_SHARES = (0.2, 0.5)
CAPPING_PASSES = 4  # a knot's width rests on three coefficients, so one pass leaves some of the excess
DISSENT_REACH = 0.05  # of Tr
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
    # The correction without the sources of the last origin, and the covariance of those sources' dissent.
    earlier: "tuple[Pooled, FloatArray] | None" = None


class _Vote(NamedTuple):
    """What the last round leaves."""

    gain: FloatArray
    covariance: FloatArray
    error: FloatArray  # of each observation's source, as its misses show it
    outlying: FloatArray  # the variance that a stray value adds to its own scatter


def widths_of(covariance: FloatArray, design: FloatArray = splines.AT_KNOTS) -> FloatArray:
    return np.asarray(np.sqrt(np.maximum(((design @ covariance) * design).sum(axis=1), 1e-12)))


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


def _of_compilations(
    sources: Sources, observations: Observations, gain: FloatArray, width: FloatArray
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
    sources: Sources, observations: Observations, gain: FloatArray, excess: FloatArray, scatter: FloatArray
) -> FloatArray:
    """Return the sources' part of the 95% covariance.

    Papers err apart. Compilations all err alike, by the width of the best, so their agreement narrows
    nothing. Whatever a source is off beyond its typical error, its `excess`, widens the result.
    """
    is_paper = sources.is_paper[sources.source_of]
    of_papers = np.where(is_paper, observations.wide, 0)
    of_compilations = np.where(is_paper, 0, sources.best_width(observations))
    covariance = sources.independent_covariance(gain, np.hypot(of_papers, excess))
    covariance += SHARED_BY_PAPERS * sources.common_covariance(gain, of_papers)
    covariance += _of_compilations(sources, observations, gain, of_compilations)
    return np.asarray(covariance + (gain * (2 * scatter) ** 2) @ gain.T)


def _dissent(sources: Sources, observations: Observations, miss: FloatArray) -> FloatArray:
    """Return the width, by observation and coefficient, that reaches a source which lost a close vote."""
    beyond_own = np.sqrt(np.maximum(miss**2 - observations.wide**2, 0))
    if len(sources.starts) < 2 or not beyond_own.any():
        return np.zeros((len(miss), splines.COEFFICIENTS))
    precision = sources.mean(observations.typical**-2)
    share = precision[sources.source_of] / (precision @ sources.reaches)
    dissent = beyond_own * np.interp(share, DISSENTING_SHARES, [0, 1])
    # One stray point of a paper is no dissent, but an equation has none.
    of_whole_source = np.minimum(dissent, sources.mean(dissent)[sources.source_of])
    dissent = np.where(observations.is_equation[sources.source_of], dissent, of_whole_source)
    distance = (observations.temperature[:, None] - sources.axis.centres) / (
        DISSENT_REACH * sources.axis.critical
    )
    return np.asarray(dissent[:, None] * np.exp(-0.5 * distance**2))


def _scatter(axis: Axis, observations: Observations, error: FloatArray, outlying: FloatArray) -> FloatArray:
    least = LEAST_DENSITY_SCATTER if axis.property == "liquid_density" else LEAST_SCATTER
    return np.asarray(np.sqrt((observations.scatter * error) ** 2 + least**2 + outlying))


def _surprise(sources: Sources, observations: Observations, estimate_width: FloatArray) -> float:
    """Return how far off the data show the estimate to be, in its squared widths."""
    of_sources = sources.mean((observations.residual / (sources.design @ estimate_width)) ** 2)
    surprise = float(median(of_sources[~observations.is_unsourced].tolist()))
    # A short table that lies where the estimate is good does not clear it of what the others found.
    is_table = observations.origins >= CITED_TABLE
    if is_table.all():
        return surprise
    return max(surprise, float(median(of_sources[~is_table].tolist())))


def _vote(sources: Sources, observations: Observations, prior: FloatArray) -> _Vote:
    """Weigh the sources in rounds, in each of which those that miss the curve lose trust."""
    residual = observations.residual
    typical = observations.typical
    # No source starts with more trust than the average one, so that the best can be outvoted.
    of_sources = sources.mean(typical)
    average = median(of_sources[~observations.is_unsourced].tolist())
    error = typical * np.maximum(average / of_sources, 1)[sources.source_of]
    # But an equation is not doubted where no other source has a say.
    is_unrivalled = observations.is_equation[sources.source_of] & (sources.reaches.sum(axis=0) == 1)
    error = np.where(is_unrivalled, typical, error)
    outlying = np.zeros_like(residual)
    for round_number in range(ROUNDS):
        scatter = _scatter(sources.axis, observations, error, outlying)
        gain, covariance = weigh(sources, observations, prior, error, scatter)
        if round_number == ROUNDS - 1:
            break
        miss = residual - sources.design @ (gain @ residual)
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
    return _Vote(gain, covariance, error, outlying)


def _wide_covariance(
    sources: Sources, observations: Observations, wide_prior: FloatArray, vote: _Vote
) -> FloatArray:
    """Return the 95% covariance, before any dissent.

    A paper is mostly very good and now and then far off. Weighed by its typical error, it would bring that
    tail into an interval that other sources have already narrowed. So with papers the 95% widths weigh,
    and the curve's distance from the one that they give is added.
    """
    axis = sources.axis
    excess = 2 * np.sqrt(np.maximum(vote.error**2 - observations.typical**2, 0))
    gain = vote.gain
    if sources.is_paper.any():
        cautious = np.hypot(observations.wide, excess) / 2
        cautious_scatter = _scatter(axis, observations, cautious, vote.outlying)
        gain, _ = weigh(sources, observations, wide_prior / 4, cautious, cautious_scatter)
    left_to_estimate = np.eye(splines.COEFFICIENTS) - gain @ sources.design
    covariance = left_to_estimate @ wide_prior @ left_to_estimate.T
    scatter = _scatter(axis, observations, vote.error, vote.outlying)
    covariance += _sources_covariance(sources, observations, gain, excess, scatter)
    distance = np.abs((vote.gain - gain) @ observations.residual)
    return np.asarray(covariance + prior_covariance(axis, 2 * distance))


def capped_widths(pooled: Pooled, design: FloatArray) -> FloatArray:
    """Return the 95% widths of values or slopes: the earlier ones at most, as far as the sources agree."""
    own = widths_of(pooled.wide_covariance, design)
    if pooled.earlier is None:
        return own
    earlier, added_dissent = pooled.earlier
    earlier_widths = capped_widths(earlier, design)
    distance = np.abs(design @ (pooled.shift - earlier.shift))
    cap = np.max([earlier_widths, 2 * distance - earlier_widths, widths_of(added_dissent, design)], axis=0)
    return np.asarray(np.minimum(own, cap))


def _capped(pooled: Pooled) -> Pooled:
    """Scale the 95% covariance down to the capped widths of the values."""
    cap = capped_widths(pooled, splines.AT_KNOTS)
    covariance = pooled.wide_covariance
    for _ in range(CAPPING_PASSES):
        at_knots = np.minimum(cap / widths_of(covariance), 1)
        factor = np.interp(splines.CENTRES, splines.KNOTS, at_knots)
        covariance = covariance * np.outer(factor, factor)
    return pooled._replace(wide_covariance=covariance)


def pool(axis: Axis, estimate_width: FloatArray, observations: Observations) -> Pooled:
    """Return the observations' correction to an estimate that has this 95% width at each coefficient."""
    sources = Sources(axis, observations)
    residual = observations.residual
    surprise = _surprise(sources, observations, estimate_width)
    wide_prior = prior_covariance(axis, estimate_width) * max(1, 2 * surprise)
    vote = _vote(sources, observations, wide_prior / 4)
    shift = vote.gain @ residual

    wide_covariance = _wide_covariance(sources, observations, wide_prior, vote)
    dissent = _dissent(sources, observations, residual - sources.design @ shift)
    dissent = np.minimum(dissent, np.sqrt(wide_prior.diagonal()))
    wide_covariance += prior_covariance(axis, dissent.max(axis=0))
    pooled = Pooled(shift, vote.covariance, wide_covariance, sources.weights(vote.gain))

    is_added = observations.origins == observations.origins.max()
    if is_added.all():
        return pooled
    earlier = pool(axis, estimate_width, observations.of_sources(~is_added))
    added_dissent = prior_covariance(axis, dissent[is_added[sources.source_of]].max(axis=0))
    return _capped(pooled._replace(earlier=(earlier, added_dissent)))
