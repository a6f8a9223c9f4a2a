"""Weighing one property's sources by their errors, and by who may outweigh a reference equation.

These are steps 3 and 4 of the equations in `pooling`.
"""

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.properties.curves import splines
from wickbench.properties.curves.observations import Observations
from wickbench.properties.curves.splines import Axis

SHARED_BY_PAPERS = 0.05  # of a paper's variance: calibrations, and the purity of samples from one supplier
# The shares of a source's error that are constant, that drift slowly and that drift fast, as variances.
ERROR_SHARES = (0.6, 0.3, 0.1)
DRIFT = 4.0  # radians for a unit of Tr
PRESSURE_DRIFT = 12.0
OLDER_SHARE = 0.1  # of a recent equation's precision: the most that the compilations have together
# Of any equation's weight: the most that unsourced tables have. The margin is for between the points.
UNSOURCED_SHARE = 0.8
NO_WEIGHT = 1e-5
MOST_CUTS = 20
CUT_LIMITS = (2.0, 16.0)  # of the factor by which one cut lowers a precision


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


class Sources:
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

    def weights(self, gain: FloatArray) -> FloatArray:
        """Return each source's weight, by coefficient and source."""
        return np.add.reduceat(gain, self.starts, axis=1)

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


def _seniority(sources: Sources, observations: Observations, error: FloatArray) -> FloatArray:
    """Return the factor on each observation's error that keeps the compilations below a recent equation."""
    is_recent = observations.is_recent[sources.source_of]
    if not is_recent.any():
        return np.ones_like(error)
    is_older = ~observations.is_paper & ~observations.is_equation
    kelvin = observations.temperature
    of_older = np.zeros_like(error)
    for source in np.flatnonzero(is_older):
        own = sources.source_of == source
        of_older += sources.reaches[source] * np.interp(kelvin, kelvin[own], error[own] ** -2)
    ratio = np.interp(kelvin, kelvin[is_recent], (of_older * error**2)[is_recent])
    return np.where(is_older[sources.source_of], np.sqrt(np.maximum(ratio / OLDER_SHARE, 1)), 1)


def _unsourced_share(sources: Sources, observations: Observations, gain: FloatArray) -> float:
    """Return the greatest ratio of the unsourced tables' weight to the equation's, within its range."""
    if not observations.is_unsourced.any():
        return 0.0
    is_covered = sources.reaches[observations.is_equation].any(axis=0)
    weights = np.maximum(sources.design[is_covered] @ sources.weights(gain), 0)
    of_unsourced = weights[:, observations.is_unsourced].sum(axis=1)
    of_equation = weights[:, observations.is_equation].sum(axis=1)
    return float((of_unsourced / np.maximum(of_equation, NO_WEIGHT)).max(initial=0))


def weigh(
    sources: Sources, observations: Observations, prior: FloatArray, error: FloatArray, scatter: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Return the gain and the covariance that these errors give."""
    restraint = _seniority(sources, observations, error)
    for _ in range(MOST_CUTS):
        factor = restraint * sources.crowding(error * restraint)
        weighted = sources.weighted_design(error * factor, scatter * factor)
        information = prior @ (sources.design.T @ weighted)
        covariance = np.asarray(np.linalg.solve(np.eye(splines.COEFFICIENTS) + information, prior), float)
        gain = covariance @ weighted.T
        share = _unsourced_share(sources, observations, gain)
        if share <= UNSOURCED_SHARE:
            break
        cut = np.clip(share / UNSOURCED_SHARE, *CUT_LIMITS)
        restraint[observations.is_unsourced[sources.source_of]] *= np.sqrt(cut)
    return gain, covariance
