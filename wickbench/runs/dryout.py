"""Which powers of a sweep a pipe is shown to have held, and from which it was surely dry.

A sound pipe's temperature difference is a line in its power, with an intercept, since sensors have offsets. A
power is held if it lies on that line, and the line is one that a working pipe could have.
"""

from math import inf, nan
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray

LARGEST_OFFSET_K = 2.5  # between two sensors
LEAST_NOISE_K = 0.15
MOST_NOISE_SHARE = 0.15
RELATIVE_NOISE = 0.02
LINE_POINTS = 6  # the line follows the last of the held points, as a resistance may drift with the power
# A point is off the line, or surely dry, beyond so many standard deviations and this share of a step's rise.
OFF_THE_LINE = (3, 0.2)
SURELY_DRY = (4, 0.6)
LEAST_DRY_K = 1.2
STEEPER_BEFORE_A_KNEE = 3  # times the steepest that is plausible: only a pipe that worked has a knee
STEEPER_THAN_ITS_BEST = 3  # times the slope of the device's best sweep
NOISE_PRIOR_POINTS = 3  # the weight of the figures for the noise, against the sweep's own scatter
FITTED_POINTS = 8  # the most held ones that the knee is fitted with
TAIL = 0.02  # the chance left on each side of the bracket
ONSETS_PER_STEP = 25

OFF_LINE = "it lies above the line of its sweep"
NEAR_KNEE = "the dry-out may have begun at or below it"
ALONE = "it is the only point before the dry-out, so no line vouches for it"


class Line(NamedTuple):
    slope: float  # K/W
    intercept: float  # K
    centre: float = nan  # the mean of its powers
    spread: float = nan  # the sum of their squares about it
    points: int = 0

    def at(self, power: float) -> float:
        return self.intercept + self.slope * power

    def doubt(self, power: float) -> float:
        """Return its standard error at this power, in units of one point's noise."""
        return float(np.sqrt(1 / self.points + (power - self.centre) ** 2 / self.spread))


class Verdict(NamedTuple):
    """On a sweep's distinct powers, in rising order."""

    doubts: list[str]  # why each power below the first dry one is not held; empty where it is
    first_dry: int | None = None
    reason: str = ""
    line: Line | None = None  # through the held ones
    is_implausible: bool = False  # as a whole, so that it shows no knee of its own
    dry_by: float = nan  # the power at which the line of such a sweep would meet a working pipe's, at most


def fit_line(power: FloatArray, rise: FloatArray) -> Line:
    centre = float(power.mean())
    spread = float(np.square(power - centre).sum())
    slope = float((power - centre) @ rise / spread)
    return Line(slope, float(rise.mean()) - slope * centre, centre, spread, len(power))


def _noise(power: FloatArray, rise: FloatArray, stated: float) -> float:
    """Return the scatter of a temperature difference [K] about the line through each point's neighbours."""
    noise = np.fmax(LEAST_NOISE_K, stated)
    if len(power) >= 5:
        share = (power[1:-1] - power[:-2]) / (power[2:] - power[:-2])
        off_line = np.abs(rise[1:-1] - rise[:-2] - share * (rise[2:] - rise[:-2]))
        # Of the lower half, which a dry-out seldom reaches. Where it does, its knee is not noise.
        scatter = 1.2 * np.quantile(off_line[: len(power) // 2], 0.5, method="lower")
        scatter = min(scatter, 3 * np.median(off_line))  # an early knee, on a sweep that is smooth after it
        noise = max(noise, min(scatter, MOST_NOISE_SHARE * np.median(rise)))
    return float(noise)


def _excess(
    power: FloatArray, rise: FloatArray, held: list[int], at: int, noise: float, best: Line | None
) -> tuple[float, float]:
    """Return a point's excess over these points' line, as shares of the two that count as off and as dry."""
    step = power[at] - power[held[-1]]
    if len(held) == 1:  # the steepest line through it that an offset allows
        slope = max(rise[held[0]] + LARGEST_OFFSET_K, 0) / power[held[0]]
        if best:
            slope = min(slope, max(2 * best.slope, (rise[held[0]] - best.intercept) / power[held[0]]))
        expected = rise[held[0]] + slope * step
        scatter = noise * np.hypot(1, 1 + step / power[held[0]])
    else:
        line = fit_line(power[held], rise[held])
        # The start of boiling may flatten the line for a step or two.
        slope = max(line.slope, np.median(np.diff(rise[held]) / np.diff(power[held])), 0)
        expected = line.at(power[held[-1]]) + slope * step
        scatter = noise * np.hypot(1, line.doubt(power[at]))
    excess = rise[at] - expected
    off = OFF_THE_LINE[0] * scatter + OFF_THE_LINE[1] * slope * step
    dry = max(SURELY_DRY[0] * scatter + SURELY_DRY[1] * slope * step, LEAST_DRY_K)
    return float(excess / off), float(excess / dry)


def _walk(
    power: FloatArray, rise: FloatArray, noise: float, best: Line | None
) -> tuple[list[int], int | None]:
    """Return the points on the line, and the first surely dry one after which none returns to it."""
    held = [0]
    first_dry = None
    for at in range(1, len(power)):
        off, dry = _excess(power, rise, held[-LINE_POINTS:], at, noise, best)
        if off <= 1:
            held.append(at)
            first_dry = None
        elif dry > 1 and first_dry is None:
            first_dry = at
    return held, first_dry


def _look_back(
    power: FloatArray, rise: FloatArray, noise: float, held: list[int]
) -> tuple[list[int], int | None]:
    """Find a dry-out that crept up in steps too small to see, by the lines of earlier points."""
    last = len(power) - 1
    earlier = [held[:count] for count in range(3, len(held) + 1) if held[count - 1] < last - 1]
    dryness = []
    for each in earlier:  # one wild point at the end proves nothing
        last_but_one_off, _ = _excess(power, rise, each, last - 1, noise, None)
        _, last_dry = _excess(power, rise, each, last, noise, None)
        dryness.append(min(last_but_one_off, last_dry))
    if max(dryness, default=0) <= 1:
        return held, None
    held = earlier[int(np.argmax(dryness))]
    later = range(held[-1] + 1, last + 1)
    return held, next(at for at in later if _excess(power, rise, held, at, noise, None)[1] > 1)


def _onset_chances(power: FloatArray, rise: FloatArray, noise: float, onsets: FloatArray) -> FloatArray:
    """Return each onset's chance, by fitting a line that turns up there: sharply, gently or with a jump."""
    lowest_resistance = np.median(np.sort(rise / power)[:3])
    scatter = np.hypot(noise, RELATIVE_NOISE * np.abs(lowest_resistance) * power)
    freedom = NOISE_PRIOR_POINTS + max(len(power) - 3, 1)
    if len(power) < 6:  # so few points need to be told that the intercept is small
        power = np.append(0, power)
        rise = np.append(0, rise)
        scatter = np.append(LARGEST_OFFSET_K / 2, scatter)
    beyond = np.maximum(power - onsets[:, None], 0) / power[-1]
    sound = [np.broadcast_to(power / power[-1], beyond.shape), np.ones_like(beyond)]
    chances = np.zeros(len(onsets))
    for dry in ([beyond], [beyond**2], [beyond, np.sign(beyond)]):
        design = np.stack([*sound, *dry], axis=-1) / scatter[:, None]
        fitted = design @ np.linalg.pinv(design) @ (rise / scatter)
        misfit = np.square(fitted - rise / scatter).sum(axis=1)
        chances += np.exp(-len(dry)) * (1 + misfit / NOISE_PRIOR_POINTS) ** (-freedom / 2)
    return np.asarray(chances / chances.sum())


def _knee(power: FloatArray, rise: FloatArray, noise: float, held: list[int], dry: int) -> tuple[int, int]:
    """Return the last point before the rise can have begun, and the first that is beyond its start."""
    fitted = [*held[-FITTED_POINTS:], *range(held[-1] + 1, min(dry + 3, len(power)))]
    start = held[1:][-4:][0] if len(held) > 2 else held[0]  # three points on one line vouch for two
    steps = np.arange(start, dry, 1 / ONSETS_PER_STEP) + 0.5 / ONSETS_PER_STEP
    steps = steps[steps < dry]
    onsets = np.interp(steps, np.arange(len(power)), power)
    cumulative = np.cumsum(_onset_chances(power[fitted], rise[fitted], noise, onsets))
    earliest, latest = steps[np.searchsorted(cumulative, [TAIL, 1 - TAIL])]
    return int(earliest), max(int(latest), held[-1]) + 1


def _why_implausible(power: FloatArray, rise: FloatArray, noise: float, steepest: float) -> str:
    """Return the reason why no working pipe has a line through these points, if there is one."""
    slope = (rise[0] - LARGEST_OFFSET_K) / power[0]
    if len(power) > 1:
        line = fit_line(power, rise)
        slope = max(slope, line.slope - 2 * noise / np.sqrt(line.spread))
        if line.intercept < -(LARGEST_OFFSET_K + 3 * noise * line.doubt(0) + 0.05 * rise[-1]):
            return f"its line would fall to {line.intercept:.0f} K at no power, as only a dry pipe's does"
    if slope > steepest:
        return f"it takes {slope:.2g} K for each watt, where this pipe should take {steepest:.2g} at most"
    return ""


def _first_points(power: FloatArray, rise: FloatArray, held: list[int], noise: float) -> list[int]:
    """Return those that show the sweep's first line. A lone point may be on the line of the two after it."""
    if len(held) == 1 and len(power) > 2:
        later = fit_line(power[1:3], rise[1:3])
        if rise[0] < later.at(power[0]) + 2 * noise * np.hypot(1, later.doubt(power[0])):
            return [0, 1, 2]
    return held[: max(3, len(held) // 2)]


def _dry_by(power: FloatArray, rise: FloatArray, noise: float) -> float:
    """Follow a dry line down to where it would meet a working pipe's, which is at most a third as steep."""
    if len(power) < 2:
        return float(power[0])
    line = fit_line(power, rise)
    depth = LARGEST_OFFSET_K + 2 * noise * line.doubt(0) - line.intercept
    if depth <= 0 or line.slope <= 0:
        return float(power[0])
    return float(min(depth / (line.slope * (1 - 1 / STEEPER_THAN_ITS_BEST)), power[0]))


def judge(
    power: FloatArray,
    rise: FloatArray,
    stated_noise: float = nan,
    steepest: float = inf,
    best: Line | None = None,
) -> Verdict:
    """Judge a temperature difference against distinct, rising powers.

    `steepest` is the most that a working pipe of this design takes [K/W]. `best` is the line of its best
    sweep.
    """
    noise = _noise(power, rise, stated_noise)
    held, dry = _walk(power, rise, noise, best)
    if dry is None:
        held, dry = _look_back(power, rise, noise, held)
    doubts = ["" if at in held else OFF_LINE for at in range(len(power))]
    if best:
        steepest = min(steepest, STEEPER_THAN_ITS_BEST * best.slope)
    if dry is not None and len(held) >= 3:
        steepest *= STEEPER_BEFORE_A_KNEE
    first = _first_points(power, rise, held, noise)
    if reason := _why_implausible(power[first], rise[first], noise, steepest):
        return Verdict([], 0, reason, is_implausible=True, dry_by=_dry_by(power[first], rise[first], noise))
    if dry is not None:
        after = (rise[dry] - rise[held[-1]]) / (power[dry] - power[held[-1]])
        reason = f"knee: the slope rises to {after:.2g} K/W"
        if len(held) > 1:
            reason += f" from {fit_line(power[held], rise[held]).slope:.2g}"
        last_held, dry = _knee(power, rise, noise, held, dry)
        doubts = doubts[: last_held + 1] + [NEAR_KNEE] * (dry - last_held - 1)
        held = [at for at in held if at <= last_held]
    is_vouched = best and rise[0] <= best.intercept + 1.3 * best.slope * power[0] + 3 * noise
    if held == [0] and len(power) > 1 and not is_vouched:
        doubts[0] = ALONE
    return Verdict(doubts, dry, reason, fit_line(power[held], rise[held]) if len(held) > 1 else None)
