"""Finding the power steps of a test log, and the steady window or the runaway in each.

The rules go by shares of a step and not by seconds, since many logs have no time stamps.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray

POWER_JUMP = 0.01  # the least change that starts a step
NOISE_REACH = 4  # standard deviations
HEATER_OFF = 0.02  # of the highest power
WINDOW_SHARE = 0.15
TAIL_SHARE = 0.2  # a window may end this early, as the temperatures often lead a power that is typed in
BLOCKS = 4
MIN_SAMPLES = 12
ALWAYS_STEADY_K = 0.1
NEVER_STEADY_K = 2.0
SETTLED_SHARE = 0.6  # of the drift of a straight ramp over the whole step
DIFFERENCE_DRIFT = 0.02
RUNAWAY_K = 10.0
RUNAWAY_SHARE = 0.25
STILL_CLIMBING = 0.2  # of the rise, in the last third of the way; a straight ramp has a third


class Window(NamedTuple):
    start: int
    stop: int
    drift: float  # K, of the section that moves most
    steady: bool


def _robust_scatter(values: FloatArray) -> float:
    """The standard deviation of the differences between neighbours, unmoved by a few jumps."""
    return float(1.48 * np.median(np.abs(np.diff(values)))) if len(values) > 1 else 0.0


def _tolerances(levels: FloatArray, off: float) -> FloatArray:
    """The change that noise cannot explain. It may be fixed or grow with the power, and is none at zero."""
    heated = levels[levels > off]
    relative = max(POWER_JUMP, NOISE_REACH * _robust_scatter(np.log(heated)))
    return np.maximum(relative * np.abs(levels), NOISE_REACH * _robust_scatter(heated))


def _level_runs(levels: FloatArray, tolerance: FloatArray, off: float) -> list[tuple[int, int]]:
    """Of three blocks or more. A glitch does not part two runs at one level."""
    edges = [0, *(np.flatnonzero(np.abs(np.diff(levels)) > tolerance[1:]) + 1), len(levels)]
    runs: list[tuple[int, int]] = []
    for first, last in pairwise(edges):
        level = np.median(levels[first:last])
        if last - first < 3 or level <= off:
            continue
        is_near = bool(runs) and first - runs[-1][1] < 3
        if is_near and abs(np.median(levels[slice(*runs[-1])]) - level) <= tolerance[first] / 2:
            first = runs.pop()[0]
        runs.append((first, last))
    return runs


def power_steps(power: FloatArray) -> list[slice]:
    """The spans of level power, without the changes between them and without the heater off."""
    size = max(4, round(len(power) ** 0.5 / 7))
    levels = np.median(power[: len(power) // size * size].reshape(-1, size), axis=1)
    if len(levels) < 3:
        return [slice(0, len(power))] if np.median(power) > 0 else []
    off = max(0, HEATER_OFF * levels.max())
    tolerance, steps = _tolerances(levels, off), []
    for first, last in _level_runs(levels, tolerance, off):
        start, stop = first * size, len(power) if last == len(levels) else last * size
        # A block at an edge may hold a few samples of the neighbouring step.
        reach = max(tolerance[first], 3 * _robust_scatter(power[start:stop]))
        start += int(np.argmax(np.abs(power[start : start + size] - levels[first]) <= reach))
        stop -= int(np.argmax(np.abs(power[stop - size : stop][::-1] - levels[last - 1]) <= reach))
        steps.append(slice(start, stop))
    return steps


def _moving_mean(values: FloatArray, size: int) -> FloatArray:
    total = np.concatenate([[0], np.cumsum(values - values[0])])
    return np.asarray(values[0] + (total[size:] - total[:-size]) / size)


def _calmest(evaporator: FloatArray, condenser: FloatArray, starts: np.ndarray, length: int) -> Window:
    size = length // BLOCKS
    blocks = starts[:, None] + np.linspace(0, length - size, BLOCKS).astype(int)
    drifts, excess, span = [], [], np.ptp(_moving_mean(evaporator, size))
    difference = evaporator - condenser
    for values in (evaporator, condenser, difference):
        means = _moving_mean(values, size)
        drifts.append(np.ptp(means[blocks], axis=1) * BLOCKS / (BLOCKS - 1))
        allowed = np.minimum(SETTLED_SHARE * span * length / len(values), NEVER_STEADY_K)
        if values is difference:
            allowed = np.minimum(allowed, DIFFERENCE_DRIFT * np.abs(means[blocks[:, -1]]))
        noise = min(4 * _robust_scatter(values) / size**0.5, NEVER_STEADY_K)
        excess.append(drifts[-1] / np.maximum(allowed, max(ALWAYS_STEADY_K, noise)))
    worst = np.max(excess, axis=0)
    best = int(worst.argmin())
    drift = float(max(drifts[0][best], drifts[1][best]))
    return Window(int(starts[best]), int(starts[best]) + length, drift, bool(worst[best] <= 1))


def find_window(evaporator: FloatArray, condenser: FloatArray) -> Window:
    """The calmest stretch near the end of one step."""
    count = len(evaporator)
    if count < MIN_SAMPLES:
        return Window(0, count, float(np.ptp(evaporator)), False)
    length = max(2 * BLOCKS, round(WINDOW_SHARE * count))
    latest = count - length
    # The latest goes first, so that it wins a tie.
    starts = np.linspace(latest, max(0, latest - TAIL_SHARE * count), 200).astype(int)
    return _calmest(evaporator, condenser, starts, length)


def judge_window(evaporator: FloatArray, condenser: FloatArray, start: int, stop: int) -> Window:
    """The same test for a stretch of one step that the user chose."""
    if stop - start < BLOCKS:
        return Window(start, stop, float(np.ptp(evaporator[start:stop])), False)
    return _calmest(evaporator, condenser, np.array([start]), stop - start)


def runs_away(evaporator: FloatArray, condenser: FloatArray) -> bool:
    """Whether the temperature difference climbs far, and does not slow down on the way to its peak."""
    if len(evaporator) < MIN_SAMPLES:
        return False
    difference = _moving_mean(evaporator - condenser, max(1, len(evaporator) // 40))
    peak = int(difference.argmax())
    start, late, top = difference[[0, 2 * peak // 3, peak]]
    is_far = top - start > max(RUNAWAY_K, RUNAWAY_SHARE * start)
    return bool(is_far and top - late > STILL_CLIMBING * (top - start))
