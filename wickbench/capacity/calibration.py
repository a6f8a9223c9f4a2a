"""Inferring a device's wick, and what a bend costs it, from the brackets of its own sweeps.

The prior is that of the uncalibrated Q_max, with longer tails. The calibrated wick takes up the model's
shared error, and the sweeps scatter about the model by an amount that is inferred too.
"""

from dataclasses import dataclass, replace
from math import log
from typing import Any

import numpy as np
import pandas as pd

from wickbench.capacity import sampling
from wickbench.capacity.evidence import attitude_of
from wickbench.capacity.fluid_state import PropertySource
from wickbench.capacity.propagation import UncertainPipe
from wickbench.capacity.uncertain_inputs import CALIBRATED, COVERAGE_FACTOR, FLOW_PROPERTIES, UncertainInput
from wickbench.correlations import FloatArray
from wickbench.support.errors import WickbenchError

USUAL_SCATTER = 0.04  # of one sweep's limit about the model, before the sweeps show theirs
SCATTER_FACTOR = 3  # the 95% span of that figure
LOGISTIC_SCALE = 3**0.5 / np.pi  # for a standard deviation of one
NARROWEST_BRACKET = 0.01
LEAST_HEAT_W = 1e-3  # stands for a pipe that worked at an unknown power, and for a limit of zero
IMPOSSIBLE = -1e6
TAIL_FACTOR = 3  # for each standard deviation beyond the 95% span of a wick's estimates
WORST_BEND = 2  # the factor that a right angle may cost: Odhekar (2005) saw the wick part from the wall
LEARNT = 0.8  # a posterior narrower than this share of its prior has learnt from the runs


@dataclass(frozen=True)
class Calibration:
    deviates: dict[str, FloatArray]  # draws of the posterior, by input
    scatter: FloatArray  # logarithmic, of a further sweep about the model, in each draw

    def has_learnt(self, name: str) -> bool:
        if name not in self.deviates:
            return False
        return bool(self.deviates[name].std() < LEARNT or abs(self.deviates[name].mean()) > 1)

    def apply(self, pipe: UncertainPipe) -> UncertainPipe:
        """Return the pipe with the posterior in place of its priors."""
        inputs = []
        for each in pipe.inputs:
            if each.name == "limit_model":
                source = "the scatter of its own sweeps about the model"
                each = UncertainInput(each.name, COVERAGE_FACTOR, COVERAGE_FACTOR, CALIBRATED, source)
            elif self.has_learnt(each.name):
                each = each._replace(basis=CALIBRATED, source="its own runs")
            inputs.append(each)
        return replace(pipe, inputs=inputs, posterior=self.deviates | {"limit_model": self.scatter})


def bounds(points: pd.DataFrame, sweeps: pd.DataFrame) -> pd.DataFrame:
    """Return one device's sweeps with a temperature at each end, and any run against gravity at no power."""
    is_bare = (points.outcome == "held") & (points.tilt_deg < 0) & points.power_W.isna()
    bare = points[is_bare & points["flags"].isna() & (points.evidence == "measured")]
    bare = bare.assign(
        low_W=LEAST_HEAT_W, high_W=np.nan, low_temperature_K=bare.operating_K.fillna(bare.sink_K)
    )
    known = sweeps.low_temperature_K.fillna(sweeps.high_temperature_K).fillna(sweeps.sink_K)
    rows = sweeps.assign(low_temperature_K=known)
    if len(bare):
        rows = (
            pd.concat([rows, bare.reindex(columns=sweeps.columns)], ignore_index=True) if len(rows) else bare
        )
    rows = rows.reindex(columns=sweeps.columns).dropna(subset="low_temperature_K")
    high_kelvin = rows.high_temperature_K.astype(float).fillna(rows.low_temperature_K)
    return rows.assign(high_temperature_K=high_kelvin).reset_index(drop=True)


def at_bounds(definition: dict[str, Any], rows: pd.DataFrame, source: PropertySource) -> UncertainPipe:
    """Return the pipe at the low end of each row, and then at the high end of each."""
    kelvin = np.concatenate([rows.low_temperature_K, rows.high_temperature_K]).astype(float)
    return UncertainPipe.at(definition, source, kelvin, attitude_of(pd.concat([rows, rows])), strict=False)


def _with_long_tails(of: UncertainInput, normal: FloatArray, bends: int) -> FloatArray:
    """Return an input's deviates. A faulty wick may lie far outside its assumed span, as runs may show."""
    if of.name not in (*FLOW_PROPERTIES, "bend_loss"):
        return normal
    if of.name == "bend_loss" and bends > 1:  # the runs show it, so the vendors' rule must not hold it back
        return np.where(normal < 0, normal * log(WORST_BEND) / of.down, normal)
    span = np.where(normal > 0, of.up, of.down)
    stretch = np.maximum(COVERAGE_FACTOR * log(TAIL_FACTOR) / span, 1)
    within = np.clip(normal, -COVERAGE_FACTOR, COVERAGE_FACTOR)
    return np.asarray(within + (normal - within) * stretch)


def _scatter(deviate: FloatArray) -> FloatArray:
    return np.asarray(USUAL_SCATTER * np.exp(deviate * log(SCATTER_FACTOR) / COVERAGE_FACTOR))


def _log_chance_within(lower: FloatArray, upper: FloatArray) -> FloatArray:
    """Return the logarithm of the chance that a logistic variable lies between these bounds."""
    return np.asarray(-np.logaddexp(0, lower) - np.logaddexp(0, -upper) + np.log(-np.expm1(lower - upper)))


def fit(definition: dict[str, Any], rows: pd.DataFrame, source: PropertySource, seed: int = 0) -> Calibration:
    """Calibrate a device on the rows that `bounds` gives."""
    if len(rows):
        is_known = np.isfinite(at_bounds(definition, rows, source).nominal()).reshape(2, -1).all(axis=0)
        rows = rows[is_known]
    if rows.empty:
        raise WickbenchError(
            f"{definition['name']} has no unflagged run with a power and a temperature to calibrate on"
        )
    pipe = at_bounds(definition, rows, source)
    if pipe.device.wick:
        pipe = pipe.without("limit_model")
    inputs = [each for each in pipe.inputs if np.any(each.down)]
    bends = rows.bend_deg[rows.high_W.notna()].nunique()  # at which it dried out
    with np.errstate(divide="ignore"):
        log_low = np.log(rows.low_W.to_numpy(float))
    log_high = np.log(rows.high_W.astype(float).fillna(np.inf).to_numpy())

    def log_likelihood(particles: FloatArray) -> FloatArray:
        deviates = {
            each.name: _with_long_tails(each, particles[:, [at]], bends) for at, each in enumerate(inputs)
        }
        capacity = pipe.capacity(pipe.heat(pipe.factors(deviates)))
        at_low, at_high = np.split(np.log(np.maximum(capacity, LEAST_HEAT_W / 10)), 2, axis=1)
        upper = log_high - at_high
        lower = np.minimum(log_low - at_low, upper - NARROWEST_BRACKET)
        scale = LOGISTIC_SCALE * _scatter(particles[:, [-1]])
        with np.errstate(invalid="ignore"):
            total = _log_chance_within(lower / scale, upper / scale).sum(axis=1)
        is_possible = pipe.is_possible(deviates, len(particles)) & np.isfinite(total)
        return np.where(is_possible, total, IMPOSSIBLE)

    particles = sampling.posterior(log_likelihood, len(inputs) + 1, seed)
    noise = np.random.default_rng(seed).logistic(0, LOGISTIC_SCALE, len(particles))
    scatter = noise * _scatter(particles[:, -1])
    deviates = {each.name: _with_long_tails(each, particles[:, at], bends) for at, each in enumerate(inputs)}
    scatter -= scatter.mean()
    for each in pipe.inputs:
        if each.name == "limit_model":  # without a wick to take it up, the model's error is itself inferred
            scatter += np.log(each.factor(deviates.pop(each.name)))
    return Calibration(deviates, scatter)
