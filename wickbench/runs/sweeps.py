"""Sorting one device's points into power sweeps."""

from collections.abc import Iterator

import numpy as np

from wickbench.correlations.inputs import FloatArray

OWN_SWEEP_POWERS = 3  # a run with fewer joins the others of its setting
SINK_GAP_K = 5.0
SAME_POWER = 0.01


def _by_sink(power: FloatArray, sink: FloatArray, is_limit: np.ndarray) -> Iterator[np.ndarray]:
    """Part points that go over the same powers at another sink. One that only warms parts none."""
    order = np.argsort(sink, kind="stable")
    current, *warmer = np.split(order, np.flatnonzero(np.diff(sink[order]) > SINK_GAP_K) + 1)
    for group in warmer:
        starts_again = power[group].min() < power[current].max() * (1 + SAME_POWER)
        if starts_again or (is_limit[group].any() and is_limit[current].any()):
            yield np.sort(current)
            current = group
        else:
            current = np.concatenate([current, group])
    yield np.sort(current)


def split(power: FloatArray, sink: FloatArray, is_limit: np.ndarray) -> Iterator[np.ndarray]:
    """Yield the positions of each sweep in one run, whose points are in the order taken."""
    for group in _by_sink(power, sink, is_limit):
        restarts = np.flatnonzero(np.diff(np.log(power[group])) < -SAME_POWER) + 1
        climbs = np.split(group, restarts)
        if min(len(np.unique(power[climb])) for climb in climbs) >= OWN_SWEEP_POWERS:
            yield from climbs
        else:
            yield group


def on_the_way_down(power: FloatArray) -> np.ndarray:
    """Mark the points after the peak of a sweep that goes up and comes back, which may stay dry."""
    peak = int(power.argmax())
    steps = np.diff(np.log(power))
    goes_and_returns = peak > 0 and (steps[:peak] > -SAME_POWER).all() and (steps[peak:] < SAME_POWER).all()
    is_lower = power < power[peak] * (1 - SAME_POWER)
    return np.asarray((np.arange(len(power)) > peak) & is_lower & goes_and_returns)


def levels(power: FloatArray) -> np.ndarray:
    """Number rising powers, with one number for the repeats of a power."""
    return np.concatenate([[0], np.cumsum(np.diff(np.log(power)) > SAME_POWER)])
