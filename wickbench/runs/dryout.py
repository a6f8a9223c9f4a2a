"""Finding where a power sweep dried out, and the signs of trouble along a pipe's wall."""

from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray

CLEAR_RISE = 1.3  # of the resistance over its lowest, from which a pipe is surely dry
NOISE_REACH = 3  # standard deviations
LEAST_NOISE_K = 0.15
MOST_NOISE_SHARE = 0.15
RELATIVE_NOISE = 0.02
NOISE_PRIOR_POINTS = 3  # the weight of the two figures above, against the sweep's own scatter
FITTED_POINTS = 12  # the most sound ones that the knee is fitted with
TAIL = 0.02  # the chance left on each side of the bracket
ONSETS_PER_STEP = 25
LEAST_SIGN_K = 3.0
SIGN_SHARE = 0.2  # of the difference between the evaporator and the condenser
DRY_END = "dry_end"
COLD_END = "cold_end"
SIGN_WORDS = {
    DRY_END: "the evaporator's far end is hot: it is dry",
    COLD_END: "the condenser's far end is cold: gas or excess liquid blocks it",
}


class Knee(NamedTuple):
    last_sound: int  # positions in the sweep
    first_dry: int
    growth: float  # of the resistance over its lowest, at the first point that is surely dry


def _noise(power: FloatArray, rise: FloatArray, stated: float) -> float:
    """Return the scatter of a temperature difference [K] about the line through each point's neighbours."""
    noise = np.fmax(LEAST_NOISE_K, stated)
    if len(power) >= 5:
        share = (power[1:-1] - power[:-2]) / (power[2:] - power[:-2])
        off_line = np.abs(rise[1:-1] - rise[:-2] - share * (rise[2:] - rise[:-2]))
        # Of the lower half, which a dry-out seldom reaches. Where it does, its knee is not noise.
        scatter = 1.2 * np.quantile(off_line[: len(power) // 2], 0.5, method="lower")
        noise = max(noise, min(scatter, MOST_NOISE_SHARE * np.median(rise)))
    return float(noise)


def _first_surely_dry(power: FloatArray, rise: FloatArray, noise: float) -> int | None:
    """Return the first point from which the resistance stays well above the lowest before it."""
    resistance = rise / power
    doubt = NOISE_REACH * noise / power
    lowest = np.minimum.accumulate(resistance + doubt)
    lowest_from_here = np.minimum.accumulate((resistance - doubt)[::-1])[::-1]
    is_dry = lowest_from_here[1:] > CLEAR_RISE * lowest[:-1]
    return int(is_dry.argmax()) + 1 if is_dry.any() else None


def _onset_chances(power: FloatArray, rise: FloatArray, noise: float, onsets: FloatArray) -> FloatArray:
    """Return each onset's chance, by fitting a line that turns up there: sharply, gently or with a jump."""
    lowest_resistance = np.median(np.sort(rise / power)[:3])
    scatter = np.hypot(noise, RELATIVE_NOISE * np.abs(lowest_resistance) * power)
    beyond = np.maximum(power - onsets[:, None], 0) / power[-1]
    sound = [np.broadcast_to(power / power[-1], beyond.shape)]
    if len(power) >= 5:  # an offset lets the resistance drift with the power
        sound.append(np.ones_like(beyond))
    chances = np.zeros(len(onsets))
    for dry in ([beyond], [beyond**2], [beyond, np.sign(beyond)]):
        design = np.stack([*sound, *dry], axis=-1) / scatter[:, None]
        fitted = design @ np.linalg.pinv(design) @ (rise / scatter)
        misfit = np.square(fitted - rise / scatter).sum(axis=1)
        freedom = NOISE_PRIOR_POINTS + max(len(power) - len(sound) - 1, 1)
        chances += np.exp(-len(dry)) * (1 + misfit / NOISE_PRIOR_POINTS) ** (-freedom / 2)
    return np.asarray(chances / chances.sum())


def find_knee(power: FloatArray, rise: FloatArray, stated_noise: float = np.nan) -> Knee | None:
    """Bracket the knee in a temperature difference against distinct, rising powers, if it has one."""
    noise = _noise(power, rise, stated_noise)
    dry = _first_surely_dry(power, rise, noise)
    if dry is None:
        return None
    resistance = rise / power
    growth = float(resistance[dry] / resistance[:dry].min())
    # The rise may have begun at any power since the resistance last was usual.
    usual = int(np.flatnonzero(resistance[:dry] <= np.median(resistance[:dry]))[-1])
    first = max(0, usual - FITTED_POINTS)
    fitted = slice(first, dry + 2)
    steps = np.arange(max(first, usual - 2), dry, 1 / ONSETS_PER_STEP) + 0.5 / ONSETS_PER_STEP
    steps = steps[steps < dry]
    onsets = np.interp(steps, np.arange(len(power)), power)
    cumulative = np.cumsum(_onset_chances(power[fitted], rise[fitted], noise, onsets))
    earliest, latest = steps[np.searchsorted(cumulative, [TAIL, 1 - TAIL])]
    return Knee(int(earliest), max(int(latest), usual) + 1, growth)


def signs(evaporator: FloatArray, condenser: FloatArray) -> list[str]:
    """Name what one point's sensors show. Each section's are in order from the evaporator's closed end."""
    if not (len(evaporator) and len(condenser)):
        return []
    margin = max(LEAST_SIGN_K, SIGN_SHARE * (evaporator.mean() - condenser.mean()))
    found = []
    if evaporator[0] - evaporator[-1] > margin:
        found.append(DRY_END)
    if condenser[0] - condenser[-1] > margin:
        found.append(COLD_END)
    return found
