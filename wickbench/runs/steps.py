"""Finding the power steps of a test log, and the steady window or the runaway in each.

The rules go by shares of a step and not by seconds, since many logs have no time stamps.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray

POWER_JUMP = 0.01  # the least change that starts a step
NOISE_REACH = 4  # standard deviations
FAINT = 0.02  # of the highest power; lower steps are sought apart, since their noise is another
BANDS = 3
WINDOW_SHARE = 0.15
TAIL_SHARE = 0.2  # a window may end this early, as the temperatures often lead a power that is typed in
BLOCKS = 4
MIN_SAMPLES = 12
SHORTEST_STEADY_S = 120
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
    """Return the standard deviation of the differences between neighbours, unmoved by a few jumps."""
    if len(values) < 2:
        return 0.0
    return float(1.48 * np.median(np.abs(np.diff(values))))


def _tolerances(levels: FloatArray, off: float) -> FloatArray:
    """Return the least change that noise cannot explain, whether that is fixed or grows with the power."""
    heated = levels[levels > off]
    relative = max(POWER_JUMP, NOISE_REACH * _robust_scatter(np.log(heated)))
    return np.maximum(relative * np.abs(levels), NOISE_REACH * _robust_scatter(heated))


def _level_runs(levels: FloatArray, tolerance: FloatArray, off: float) -> list[tuple[int, int]]:
    """Return the start and stop of each run of three level blocks or more. A glitch does not part a run."""
    jumps = np.flatnonzero(np.abs(np.diff(levels)) > tolerance[1:]) + 1
    runs: list[tuple[int, int]] = []
    for start, stop in pairwise([0, *jumps, len(levels)]):
        level = np.median(levels[start:stop])
        if stop - start < 3 or level <= off:
            continue
        if runs:
            earlier_start, earlier_stop = runs[-1]
            earlier_level = np.median(levels[earlier_start:earlier_stop])
            if start - earlier_stop < 3 and abs(earlier_level - level) <= tolerance[start] / 2:
                runs[-1] = (earlier_start, stop)
                continue
        runs.append((start, stop))
    return runs


def _trimmed(power: FloatArray, span: slice, edges: FloatArray, size: int, tolerance: float) -> slice:
    """A block at an edge may hold samples of the next step. `edges` are those two blocks' levels."""
    reach = max(tolerance, 3 * _robust_scatter(power[span]))
    opening = power[span.start : span.start + size]
    closing = power[span.stop - size : span.stop][::-1]
    start = span.start + int(np.argmax(np.abs(opening - edges[0]) <= reach))
    return slice(start, span.stop - int(np.argmax(np.abs(closing - edges[1]) <= reach)))


def power_steps(power: FloatArray) -> list[slice]:
    """Return the spans of level power, without the changes between them or a meter's noise at zero."""
    size = max(4, round(len(power) ** 0.5 / 7))
    whole_blocks = len(power) // size
    levels = np.median(power[: whole_blocks * size].reshape(-1, size), axis=1)
    if len(levels) < 3:
        return [slice(0, len(power))] if np.median(power) > 0 else []
    steps = []
    for band in range(BANDS):
        if levels.max() <= 0:
            break
        off = FAINT * levels.max()
        tolerance = _tolerances(levels, off)
        for first, stop in _level_runs(levels, tolerance, off):
            span = slice(first * size, len(power) if stop == len(levels) else stop * size)
            span = _trimmed(power, span, levels[[first, stop - 1]], size, tolerance[first])
            if not band or np.median(power[span]) > NOISE_REACH * _robust_scatter(power[span]):
                steps.append(span)
            levels[first:stop] = 0
        levels[levels > 2 * off] = 0
    return sorted(steps, key=lambda span: span.start)


def _moving_mean(values: FloatArray, size: int) -> FloatArray:
    total = np.concatenate([[0], np.cumsum(values - values[0])])
    return np.asarray(values[0] + (total[size:] - total[:-size]) / size)


def _calmest(evaporator: FloatArray, condenser: FloatArray, starts: np.ndarray, length: int) -> Window:
    """Return the window, of those that begin at `starts`, that drifts least for what it is allowed."""
    block_size = length // BLOCKS
    block_starts = starts[:, None] + np.linspace(0, length - block_size, BLOCKS).astype(int)

    def block_means(values: FloatArray) -> FloatArray:
        return np.asarray(_moving_mean(values, block_size)[block_starts])

    def drift(means: FloatArray) -> FloatArray:
        return np.asarray(np.ptp(means, axis=1) * BLOCKS / (BLOCKS - 1))

    def least_allowed(values: FloatArray) -> float:
        noise = min(NOISE_REACH * _robust_scatter(values) / block_size**0.5, NEVER_STEADY_K)
        return float(max(ALWAYS_STEADY_K, noise))

    whole_rise = np.ptp(_moving_mean(evaporator, block_size))
    allowed = min(SETTLED_SHARE * whole_rise * length / len(evaporator), NEVER_STEADY_K)
    evaporator_drift = drift(block_means(evaporator))
    condenser_drift = drift(block_means(condenser))
    difference = evaporator - condenser
    difference_means = block_means(difference)
    allowed_difference = np.minimum(allowed, DIFFERENCE_DRIFT * np.abs(difference_means[:, -1]))
    shares_of_allowed = [
        evaporator_drift / max(allowed, least_allowed(evaporator)),
        condenser_drift / max(allowed, least_allowed(condenser)),
        drift(difference_means) / np.maximum(allowed_difference, least_allowed(difference)),
    ]
    worst = np.max(shares_of_allowed, axis=0)
    best = int(worst.argmin())
    start = int(starts[best])
    largest_drift = float(max(evaporator_drift[best], condenser_drift[best]))
    return Window(start, start + length, largest_drift, steady=bool(worst[best] <= 1))


def find_window(evaporator: FloatArray, condenser: FloatArray) -> Window:
    """Return the calmest stretch near the end of one step."""
    count = len(evaporator)
    if count < MIN_SAMPLES:
        return Window(0, count, float(np.ptp(evaporator)), False)
    length = max(2 * BLOCKS, round(WINDOW_SHARE * count))
    latest = count - length
    # The latest goes first, so that it wins a tie.
    starts = np.linspace(latest, max(0, latest - TAIL_SHARE * count), 200).astype(int)
    return _calmest(evaporator, condenser, starts, length)


def judge_window(evaporator: FloatArray, condenser: FloatArray, start: int, stop: int) -> Window:
    """Apply the same test to a stretch of one step that the user chose."""
    if stop - start < BLOCKS:
        return Window(start, stop, float(np.ptp(evaporator[start:stop])), False)
    return _calmest(evaporator, condenser, np.array([start]), stop - start)


def runs_away(evaporator: FloatArray, condenser: FloatArray) -> bool:
    """Tell whether the temperature difference climbs far, and does not slow down on the way to its peak."""
    if len(evaporator) < MIN_SAMPLES:
        return False
    difference = _moving_mean(evaporator - condenser, max(1, len(evaporator) // 40))
    peak = int(difference.argmax())
    start = difference[0]
    late = difference[2 * peak // 3]
    top = difference[peak]
    is_far = top - start > max(RUNAWAY_K, RUNAWAY_SHARE * start)
    return bool(is_far and top - late > STILL_CLIMBING * (top - start))
