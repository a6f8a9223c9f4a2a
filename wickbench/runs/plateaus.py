"""Finding the power steps of a log that does not record the power, from its temperatures."""

from itertools import pairwise

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.runs import steps

MOST_BLOCKS = 400
REACH = 4  # blocks, over which a change is measured
QUICKENING = 3  # how much faster than just before the evaporator must move, for a step to begin
LEAST_STEP_K = 0.3
LEAST_STEP_SHARE = 0.015  # of the evaporator's whole range, within the reach
SAME_LEVEL = 0.06  # two steps whose temperature differences agree within this share are one
UNHEATED = 0.04  # of the largest temperature difference
COLD_K = 1.0  # above the evaporator's lowest
SENSOR_OFFSET_K = 0.5
OTHER_LEVEL_K = 2.0
LEAST_PART = 0.15  # of a step, for a plateau within it


def _kinks(evaporator: FloatArray) -> list[int]:
    """Return the samples at which the evaporator starts to move much faster than it did."""
    size = max(1, len(evaporator) // MOST_BLOCKS)
    blocks = evaporator[: len(evaporator) // size * size].reshape(-1, size).mean(axis=1)
    if len(blocks) < 4 * REACH:
        return []
    change = blocks[REACH:] - blocks[:-REACH]
    before = change[:-REACH]
    after = change[REACH:]
    noise = 1.48 * np.median(np.abs(np.diff(blocks, 2))) / 3**0.5
    least = max(LEAST_STEP_K, LEAST_STEP_SHARE * np.ptp(blocks), 6 * noise)
    gain = np.where(np.abs(after) > np.maximum(least, QUICKENING * np.abs(before)), np.abs(after - before), 0)
    edges = np.flatnonzero(np.diff(np.concatenate([[0], gain > 0, [0]])))
    kinks = [start + int(gain[start:stop].argmax()) for start, stop in edges.reshape(-1, 2)]
    return [(kink + REACH + 1) * size for kink in kinks]


def _level(values: FloatArray) -> float:
    """Return the value near a step's end."""
    return float(np.median(values[-max(1, len(values) // 5) :]))


def find(evaporator: FloatArray, condenser: FloatArray) -> list[slice]:
    """Return the spans in which the temperatures head for one level, without those of a cold heater."""
    difference = evaporator - condenser
    bounds = [0]
    for kink in _kinks(evaporator):
        if min(kink - bounds[-1], len(evaporator) - kink) >= steps.MIN_SAMPLES:
            bounds.append(kink)
    spans: list[slice] = []
    for start, stop in pairwise([*bounds, len(evaporator)]):
        level = _level(difference[start:stop])
        if spans and abs(level - _level(difference[spans[-1]])) <= SAME_LEVEL * abs(level):
            start = spans.pop().start
        spans.append(slice(start, stop))
    largest = max(_level(difference[span]) for span in spans)
    heated = []
    for span in spans:
        level = _level(difference[span])
        is_cold = _level(evaporator[span]) < np.percentile(evaporator, 1) + COLD_K
        may_be_an_offset = is_cold and level < min(SENSOR_OFFSET_K, largest / 2)
        if level > UNHEATED * largest and not may_be_an_offset:
            heated.append(span)
    return heated or [slice(0, len(evaporator))]


def is_settled(evaporator: FloatArray, condenser: FloatArray) -> bool:
    """Tell whether a span has a steady window, and has done most of its moving before its last third."""
    sixths = [part.mean() for part in np.array_split(evaporator, 6)]
    late = 2 * abs(sixths[-1] - sixths[-2])
    still_moves = late > max(LEAST_STEP_K, steps.STILL_CLIMBING * abs(sixths[-1] - evaporator[0]))
    return not still_moves and steps.find_window(evaporator, condenser).steady


def within_a_step(evaporator: FloatArray, condenser: FloatArray) -> list[slice]:
    """Part one power's samples where they settle at several levels, as when the sink is changed.

    A calm stretch before a runaway is no plateau, so every part must be steady.
    """
    count = len(evaporator)
    least = max(steps.MIN_SAMPLES, LEAST_PART * count)
    bounds = [0]
    for kink in _kinks(evaporator):
        if min(kink - bounds[-1], count - kink) >= least:
            bounds.append(kink)
    parts = [slice(start, stop) for start, stop in pairwise([*bounds, count])]
    moves = np.abs(np.diff([_level(evaporator[part]) for part in parts]))
    are_apart = len(parts) > 1 and moves.min() > OTHER_LEVEL_K
    if are_apart and all(is_settled(evaporator[part], condenser[part]) for part in parts):
        return parts
    return [slice(0, count)]
