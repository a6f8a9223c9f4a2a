"""Wickbench's own method from constants: a published correlation times a correction learnt from other fluids.

The correction is a Gaussian process over fluids, so a fluid takes after those that resemble it. There is a
model for each of ten folds, and a fluid is always predicted by the one that never saw it.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from scipy.linalg import cho_factor, cho_solve

from wickbench.correlations import FloatArray
from wickbench.correlations.corrected import UNCORRECTED
from wickbench.properties.estimates.correction import Correction, shapes, width_shapes
from wickbench.properties.intervals import LEVEL, UNCALIBRATED_FACTOR, log_error
from wickbench.validation.series import IntArray, Mask
from wickbench.validation.weights import WEIGHT_BIN, Sample

FOLDS = 10
MIN_TRAINING_FLUIDS = 60
CLIP = 4.0  # standard deviations; an odd fluid is treated as one at the edge of the training set
CONSTANTS_WEIGHT = 2.0  # of a feature from constants, beside one from a group
LENGTH_SCALE = 2.0  # in standard deviations of an average feature
NOISE = 0.004  # the variance of an observation, over that of the process
SET_WEIGHT = 0.1  # coefficient sets hold predictions, and run far beyond their data
OBSERVATION_BIN = 0.25  # of Tr; a fluid has one observation in each
# Solving takes the cube of their number. Sets fill up to the first; better evidence may reach the second.
USUAL_OBSERVATIONS = 1300
MOST_OBSERVATIONS = 2500
NEIGHBOURS = 8
LEAST_CALIBRATING_FLUIDS = 20  # with an estimated critical point


class FluidFeatures(NamedTuple):
    """Fluids as the estimator sees them, with a row for each."""

    of_constants: FloatArray
    of_groups: FloatArray
    fold: IntArray
    is_firm: Mask  # whether its critical point is no estimate

    def take(self, which: IntArray) -> "FluidFeatures":
        return FluidFeatures._make(column[which] for column in self)


def fold_of(inchikey: str) -> int:
    """Go by the skeleton, so that isotopes and stereoisomers stay together."""
    return zlib.crc32(inchikey[:14].encode()) % FOLDS


def _distances(first: FloatArray, second: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return the distance between each two fluids, and their kernel: Matern 3/2, linear and constant."""
    products = first @ second.T / first.shape[1]
    squares = (first**2).mean(axis=1)[:, None] + (second**2).mean(axis=1) - 2 * products
    distance = np.sqrt(np.maximum(squares, 0))
    scaled = np.sqrt(3) * distance / LENGTH_SCALE
    return distance, (1 + scaled) * np.exp(-scaled) + products + 1


class Arrays:
    """A model whose fields are all arrays, and which is stored as such."""

    def to_bytes(self) -> bytes:
        content = BytesIO()
        np.savez_compressed(content, **vars(self))
        return content.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        return cls(**np.load(BytesIO(content)))


@dataclass
class Estimator(Arrays):
    mean: FloatArray  # of each feature
    scale: FloatArray
    features: FloatArray  # standardised, by training fluid
    fold: IntArray  # of each training fluid
    weights: FloatArray  # by fold, training fluid and shape
    log_errors: FloatArray  # of each training fluid, out of fold
    width_coefficients: FloatArray  # by fold: those of `width_shapes`, and then of the signs of oddness

    def standardised(self, fluids: FluidFeatures) -> FloatArray:
        """A missing feature takes the mean."""
        raw = np.hstack([fluids.of_constants, fluids.of_groups])
        scaled = np.clip(np.nan_to_num((raw - self.mean) / self.scale), -CLIP, CLIP)
        scaled[:, : fluids.of_constants.shape[1]] *= CONSTANTS_WEIGHT
        return np.asarray(scaled)

    def values(self, fluids: FluidFeatures) -> tuple[FloatArray, FloatArray]:
        """Return each fluid's coefficients, and its distance to each fluid that taught it."""
        distance, kernel = _distances(self.standardised(fluids), self.features)
        coefficients = np.empty((len(kernel), self.weights.shape[2]))
        for fold in range(FOLDS):
            coefficients[fluids.fold == fold] = kernel[fluids.fold == fold] @ self.weights[fold]
        distance[fluids.fold[:, None] == self.fold] = np.inf
        return coefficients, distance

    def oddness(
        self, property: str, fluids: FluidFeatures, values: FloatArray, distance: FloatArray
    ) -> FloatArray:
        """Return what foretells a large error, as columns.

        They are far neighbours, ill-predicted neighbours, a large correction and an estimated critical point.
        """
        nearest = np.argpartition(distance, NEIGHBOURS, axis=1)[:, :NEIGHBOURS]
        remoteness = np.log(0.1 + np.take_along_axis(distance, nearest, axis=1).mean(axis=1))
        size = np.abs(values @ shapes(property, np.array([0.6]))[0])
        typical_error = np.exp(np.median(self.log_errors))
        neighbours_error = self.log_errors[nearest].mean(axis=1) - np.log(typical_error)
        return np.array([remoteness, neighbours_error, np.log1p(size / typical_error), ~fluids.is_firm]).T

    def corrections(self, property: str, fluids: FluidFeatures) -> list[Correction]:
        values, distance = self.values(fluids)
        of_temperature, of_oddness = np.hsplit(self.width_coefficients[fluids.fold], [3])
        of_temperature[:, 0] += (of_oddness * self.oddness(property, fluids, values, distance)).sum(axis=1)
        return list(map(Correction, values.tolist(), of_temperature.tolist()))


def _cells(rows: pd.DataFrame, position_of: pd.Index) -> pd.DataFrame:
    """Return the base's error for each fluid and narrow bin of Tr. A fluid's weights sum to one."""
    weight = Sample.of(rows).weights()
    reduced = rows.reduced_temperature.to_numpy()
    weighted = {"reduced": reduced, "target": -log_error(rows), "set_share": rows.is_set.to_numpy()}
    sums = pd.DataFrame(weighted).mul(weight, axis=0).assign(weight=weight)
    cells = sums.groupby([position_of.get_indexer(rows.fluid_id), reduced // WEIGHT_BIN]).sum()
    cells[list(weighted)] = cells[list(weighted)].div(cells.weight, axis=0)
    return cells.assign(fluid=cells.index.get_level_values(0)).reset_index(drop=True)


def _observations(property: str, cells: pd.DataFrame, most: int) -> pd.DataFrame:
    """Average the cells over wide bins of Tr. Keep as many as can be solved for, the best first."""
    shape_columns = pd.DataFrame(shapes(property, cells.reduced.to_numpy()), cells.index).add_prefix("shape")
    wide_bin = np.minimum(cells.reduced, 0.99) // OBSERVATION_BIN
    means = cells.join(shape_columns).groupby([cells.fluid.to_numpy(), wide_bin.to_numpy()]).mean()
    is_set = means.set_share > 0.5
    count = min(max((~is_set).sum(), USUAL_OBSERVATIONS), most)
    shuffled = np.random.default_rng(0).permutation(len(means))
    kept = means.iloc[np.lexsort((shuffled, is_set))[:count]]
    return kept.assign(fluid=kept.fluid.astype(int), trust=np.where(kept.set_share > 0.5, SET_WEIGHT, 1.0))


def _solution(covariance: FloatArray, noise: FloatArray, target: FloatArray) -> FloatArray:
    noisy = covariance.copy()
    noisy[np.diag_indices_from(noisy)] += noise
    # It is symmetric, and its transpose has the order in which LAPACK works without another copy.
    factor = cho_factor(noisy.T, lower=True, overwrite_a=True, check_finite=False)
    return np.asarray(cho_solve(factor, target, check_finite=False))


def robust_solution(covariance: FloatArray, noise: FloatArray, target: FloatArray) -> FloatArray:
    """Solve the process, and again with more noise on the observations that it misses most."""
    solution = _solution(covariance, noise, target)
    miss = np.abs(solution) * np.sqrt(noise)
    noise = noise * (3 + (miss / (1.5 * np.median(miss) + 1e-12)) ** 2) / 4
    return _solution(covariance, noise, target)


def _fit_values(estimator: Estimator, observations: pd.DataFrame, owner: IntArray) -> None:
    """Fill in the weights. `owner` is each observation's training fluid."""
    shape = observations.filter(like="shape").to_numpy()
    _, kernel = _distances(estimator.features, estimator.features)
    covariance = kernel[np.ix_(owner, owner)] * (shape @ shape.T)
    trust = observations.trust.to_numpy()
    noise = NOISE * (shape**2).sum(axis=1) * trust.mean() / trust
    target = observations.target.to_numpy()
    for fold in range(FOLDS):
        seen = np.flatnonzero(estimator.fold[owner] != fold)
        solution = robust_solution(covariance[seen].take(seen, axis=1), noise[seen], target[seen])
        np.add.at(estimator.weights[fold], owner[seen], solution[:, None] * shape[seen])


def _upper_quantile_fit(terms: FloatArray, target: FloatArray, weight: FloatArray) -> FloatArray:
    """Return the linear model below which LEVEL of the weight lies, by reweighted least squares."""
    trust = weight
    ridge = 1e-4 * weight.sum() * np.eye(terms.shape[1])  # for a term that no fluid has
    for _ in range(40):
        weighted = terms.T * trust
        coefficients = np.linalg.solve(weighted @ terms + ridge, weighted @ target)
        residual = target - terms @ coefficients
        trust = weight * np.where(residual > 0, LEVEL, 1 - LEVEL) / np.maximum(np.abs(residual), 0.02)
    coefficients[0] += np.quantile(residual, LEVEL, weights=weight, method="inverted_cdf")
    return np.asarray(coefficients)


def _fit_widths(
    estimator: Estimator, property: str, cells: pd.DataFrame, fluids: FluidFeatures, training: IntArray
) -> None:
    values, distance = estimator.values(fluids)
    owner = cells.fluid.to_numpy()
    reduced = cells.reduced.to_numpy()
    weight = cells.weight.to_numpy()
    error = np.abs((shapes(property, reduced) * values[owner]).sum(axis=1) - cells.target.to_numpy())
    error = np.maximum(error, 1e-4)
    estimator.log_errors = np.log(np.bincount(owner, weight * error)[training])
    terms = np.hstack([width_shapes(reduced), estimator.oddness(property, fluids, values, distance)[owner]])
    for fold in range(FOLDS):
        seen = fluids.fold[owner] != fold
        estimator.width_coefficients[fold] = _upper_quantile_fit(
            terms[seen], np.log(error[seen]), weight[seen]
        )
    if (~fluids.is_firm).sum() < LEAST_CALIBRATING_FLUIDS:
        estimator.width_coefficients[:, -1] = np.log(UNCALIBRATED_FACTOR)
    estimator.width_coefficients[:, -1] = np.maximum(estimator.width_coefficients[:, -1], 0)


def train(
    property: str,
    base_rows: pd.DataFrame,
    fluid_ids: Sequence[int],
    fluids: FluidFeatures,
    most_observations: int = MOST_OBSERVATIONS,
) -> Estimator | None:
    """Learn from the base's deviations on the best evidence. Return None where too few fluids have any."""
    rows = base_rows[base_rows.best_evidence & np.isfinite(base_rows.deviation_pct)]
    if rows.fluid_id[rows.firm].nunique() < MIN_TRAINING_FLUIDS:
        return None
    with_data = pd.Index(rows.fluid_id.unique()).sort_values()
    fluids = fluids.take(pd.Index(fluid_ids).get_indexer(with_data))
    cells = _cells(rows, with_data)
    observations = _observations(property, cells[fluids.is_firm[cells.fluid]], most_observations)
    training, owner = np.unique(observations.fluid, return_inverse=True)
    raw = pd.DataFrame(np.hstack([fluids.of_constants, fluids.of_groups])[training])
    raw = raw.where(np.isfinite(raw))
    estimator = Estimator(
        mean=raw.mean().fillna(0).to_numpy(),
        scale=raw.std().where(raw.std() > 1e-9, 1).to_numpy(),
        features=np.empty(0),
        fold=fluids.fold[training],
        weights=np.zeros((FOLDS, len(training), 3)),
        log_errors=np.empty(0),
        width_coefficients=np.zeros((FOLDS, 7)),
    )
    estimator.features = estimator.standardised(fluids.take(training))
    if property not in UNCORRECTED:
        _fit_values(estimator, observations, owner)
    _fit_widths(estimator, property, cells, fluids, training)
    return estimator
