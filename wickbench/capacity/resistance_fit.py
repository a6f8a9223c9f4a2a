"""A device's measured resistance, as a function of its bend and its tilt."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wickbench.capacity.sweeps import SOUND
from wickbench.correlations import FloatArray
from wickbench.runs.dryout import fit_line

LEAST_SCATTER = 0.03  # logarithmic, between sweeps: a pipe is never mounted twice alike
LONE_POINT_SCATTER = 0.15
PRIOR_SWEEPS = 4
LEAST_TILT_EFFECT = 0.2  # assumed: the standard deviation of ln R between level and upright
PARTS = ("resistance", "evaporator_resistance", "condenser_resistance")


@dataclass(frozen=True)
class ResistanceFit:
    """ln R is a level for each tilt that was run, plus a term for each degree of bend.

    Between the tilts the level is interpolated in the tilt's sine, and beyond them it is held. Its doubt
    grows like a random walk's with the distance from them.
    """

    sines: FloatArray  # of the tilts, rising
    coefficients: FloatArray  # the levels, and then the bend's
    covariance: FloatArray
    scatter: float  # of a further sweep
    coverage_factor: float

    @property
    def has_bend(self) -> bool:
        return bool(self.covariance[-1, -1])

    def _wander(self, sine: FloatArray) -> FloatArray:
        """Return the variance that comes from the distance to the tilts that were run."""
        steps = np.diff(self.coefficients[:-1]) ** 2 / np.diff(self.sines)
        rate = np.max([LEAST_TILT_EFFECT**2, *steps])
        offsets = sine[..., None] - self.sines
        below = np.where(offsets >= 0, offsets, np.inf).min(axis=-1)
        above = np.where(offsets <= 0, -offsets, np.inf).min(axis=-1)
        with np.errstate(divide="ignore"):
            return np.asarray(rate / (1 / np.abs(below) + 1 / np.abs(above)))

    def at(self, tilt: ArrayLike = 0.0, bend: ArrayLike = 0.0) -> FloatArray:
        """Return the resistance [K/W] of a further sweep, and the low and high end of its 95% interval."""
        sine, degrees = np.broadcast_arrays(np.sin(np.radians(tilt)), np.asarray(bend, float))
        shares = [np.interp(sine, self.sines, alone) for alone in np.eye(len(self.sines))]
        terms = np.stack([*shares, degrees], axis=-1)
        variance = np.einsum("...i,ij,...j", terms, self.covariance, terms) + self.scatter**2
        reach = self.coverage_factor * np.sqrt(variance + self._wander(sine))
        logarithms = terms @ self.coefficients + np.multiply.outer([0, -1, 1], reach)
        return np.asarray(np.exp(logarithms))

    def per_degree(self) -> FloatArray:
        """Return the share by which each degree of bend raises the resistance, with its interval."""
        reach = self.coverage_factor * np.sqrt(self.covariance[-1, -1])
        return np.asarray(np.expm1(self.coefficients[-1] + np.array([0, -reach, reach])))


def by_sweep(points: pd.DataFrame, part: str = "resistance") -> pd.DataFrame:
    """Return each sweep's resistance over its sound points, weighted by power and less any offset."""
    rises = {
        "resistance": points.resistance_K_per_W * points.net_power_W,
        "evaporator_resistance": points.evaporator_K - points.vapor_K,
        "condenser_resistance": points.vapor_K - points.condenser_K,
    }
    is_sound = (points.state == SOUND) & points.sweep.notna() & rises[part].notna()
    rise = rises[part].copy()
    for _, sweep in points[is_sound & (points.offset_K < 0)].groupby("sweep"):
        if sweep.net_power_W.nunique() > 1:
            rise[sweep.index] -= fit_line(
                sweep.net_power_W.to_numpy(), rise[sweep.index].to_numpy()
            ).intercept
    sound = points[is_sound & (rise > 0)]
    records = []
    for _, sweep in sound.groupby("sweep"):
        logarithms = np.log(rise[sweep.index] / sweep.net_power_W)
        weights = sweep.net_power_W**2
        mean = np.average(logarithms, weights=weights)
        spread = np.sqrt(np.average((logarithms - mean) ** 2, weights=weights))
        of_instruments = (sweep.u_resistance_K_per_W / sweep.resistance_K_per_W).min()
        record = {"tilt_deg": sweep.tilt_deg.iloc[0], "bend_deg": sweep.bend_deg.iloc[0], "logarithm": mean}
        records.append(
            record | {"spread": spread if len(sweep) > 1 else np.nan, "instruments": of_instruments}
        )
    return pd.DataFrame(records, columns=["tilt_deg", "bend_deg", "logarithm", "spread", "instruments"])


def fit(points: pd.DataFrame, part: str = "resistance") -> ResistanceFit | None:
    """Fit one part of the resistance by least squares over the sweeps, if any has it."""
    from scipy.special import stdtrit  # slow to load

    sweeps = by_sweep(points, part)
    if sweeps.empty:
        return None
    sines, level = np.unique(np.sin(np.radians(sweeps.tilt_deg.to_numpy(float))), return_inverse=True)
    terms = np.column_stack([np.eye(len(sines))[level], sweeps.bend_deg])
    rank = np.linalg.matrix_rank(terms)
    if rank == len(sines):  # no tilt was run at two bends
        terms[:, -1] = 0
    inverse = np.linalg.pinv(terms.T @ terms)
    inverse[-1] *= terms[:, -1].any()
    coefficients = inverse @ terms.T @ sweeps.logarithm.to_numpy()
    residuals = sweeps.logarithm.to_numpy() - terms @ coefficients
    # The scatter within the sweeps stands in for a few of them, so that a single sweep gives an interval.
    within = max(LEAST_SCATTER, np.nan_to_num(sweeps.spread.mean(), nan=LONE_POINT_SCATTER))
    freedom = len(sweeps) - rank + PRIOR_SWEEPS
    variance = (residuals @ residuals + PRIOR_SWEEPS * within**2) / freedom
    covariance = variance * inverse
    covariance[:-1, :-1] += np.nan_to_num(sweeps.instruments.mean()) ** 2  # which every sweep shares
    return ResistanceFit(
        sines, coefficients, covariance, float(np.sqrt(variance)), float(stdtrit(freedom, 0.975))
    )
