"""A molecule's constants from its structure: a Gaussian process for each, over other molecules.

As with the estimator, a molecule is always predicted by the one of ten models that never saw it.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from wickbench.correlations import FloatArray
from wickbench.correlations.inputs import is_absurd_acentric_factor
from wickbench.fluids.fluid import Fluid
from wickbench.fluids.given_constants import with_acentric_factor
from wickbench.fluids.molecule import Molecule
from wickbench.properties.estimates.estimator import (
    FOLDS,
    MIN_TRAINING_FLUIDS,
    Arrays,
    fold_of,
    robust_solution,
)
from wickbench.support import workers
from wickbench.validation.series import IntArray

GROUP_WEIGHT = 0.5  # of a feature from a group, beside one of the whole molecule
LENGTH_SCALE = 3.0  # in standard deviations of an average feature
CLIP = 6.0  # standard deviations; a rare group would otherwise outweigh all else
LINEAR_SHARE = 0.1
FINGERPRINT_SHARE = 0.002
NOISE = 0.002  # the variance of an observation, over that of the process
LEAST_WITH_ELEMENT = 8  # training molecules
LARGEST_SIZE = 1.2  # of the largest training molecule, in atoms other than hydrogen
LEAST_OBSERVATIONS = 20  # of any one constant
HEAT_CAPACITY_KELVINS = np.array([200.0, 400.0, 600.0, 900.0])
_LEARNT = ("boiling_temperature", "critical_temperature", "critical_pressure", "critical_volume")


class Points(NamedTuple):
    """Molecules as the kernel sees them, with a row for each."""

    features: FloatArray
    fingerprints: np.ndarray
    fold: IntArray


def _kernel(first: Points, second: Points) -> FloatArray:
    """Add up Matern 3/2, linear and constant terms of the features, and Tanimoto's of the fingerprints."""
    products = first.features @ second.features.T / first.features.shape[1]
    squares = (first.features**2).mean(axis=1)[:, None] + (second.features**2).mean(axis=1) - 2 * products
    scaled = np.sqrt(3 * np.maximum(squares, 0)) / LENGTH_SCALE
    is_used = second.fingerprints.any(axis=0)
    first_roots = np.sqrt(first.fingerprints[:, is_used], dtype=float)
    second_roots = np.sqrt(second.fingerprints[:, is_used], dtype=float)
    shared = first_roots @ second_roots.T
    together = first.fingerprints.sum(axis=1)[:, None] + second.fingerprints.sum(axis=1) - shared
    matern = (1 + scaled) * np.exp(-scaled)
    return np.asarray(matern + LINEAR_SHARE * products + 1 + FINGERPRINT_SHARE * shared / together)


def _raw_features(molecules: Sequence[Molecule]) -> FloatArray:
    return np.array([np.concatenate([molecule.of_whole, molecule.of_groups]) for molecule in molecules])


def _constants(molecule: Molecule, learnt: FloatArray) -> dict[str, float] | None:
    """Turn a row like those of `_targets` into constants. Return None where they make no fluid."""
    values = dict(zip(_LEARNT, learnt.tolist(), strict=False)) | {"molar_mass": molecule.molar_mass}
    heat_capacities = molecule.atoms * learnt[len(_LEARNT) :]
    cubic = polynomial.polyfit(HEAT_CAPACITY_KELVINS, heat_capacities, 3).tolist()
    values |= {f"gas_heat_capacity_{power}": each for power, each in enumerate([*cubic, 0.0])}
    complete = with_acentric_factor(values)
    if complete is None:
        return None
    omega = complete["acentric_factor"]
    is_absurd = is_absurd_acentric_factor(omega, values["critical_temperature"], molecule.molar_mass)
    return None if is_absurd else complete


@dataclass
class ConstantsModel(Arrays):
    mean: FloatArray  # of each feature
    scale: FloatArray
    features: FloatArray  # standardised, by training molecule
    fingerprints: np.ndarray
    offsets: FloatArray  # by fold and target
    weights: FloatArray  # by fold, training molecule and target
    elements: np.ndarray  # those that enough training molecules have
    largest: IntArray  # one number: the most atoms other than hydrogen in a training molecule

    def points(self, molecules: Sequence[Molecule], inchikeys: Sequence[str]) -> Points:
        features = np.clip((_raw_features(molecules) - self.mean) / self.scale, -CLIP, CLIP)
        features[:, len(molecules[0].of_whole) :] *= GROUP_WEIGHT
        fingerprints = np.array([molecule.fingerprint for molecule in molecules])
        return Points(features, fingerprints, np.array([fold_of(key) for key in inchikeys]))

    def refusal(self, molecule: Molecule) -> str | None:
        """Return why the training says nothing of this molecule, if that is so."""
        known = self.elements.tolist()
        if rare := molecule.elements.difference(known):
            return (
                f"too few of the training molecules have {' or '.join(sorted(rare))}; "
                f"the elements covered are H, {', '.join(known)}"
            )
        if molecule.heavy_atoms > LARGEST_SIZE * self.largest:
            return (
                f"with {molecule.heavy_atoms} atoms besides hydrogen it is far larger than any training "
                f"molecule, which have up to {self.largest}"
            )
        return None

    def constants(
        self, molecules: Sequence[Molecule], inchikeys: Sequence[str]
    ) -> list[dict[str, float] | None]:
        """Return the constants of molecules that are not refused."""
        asked = self.points(molecules, inchikeys)
        kernel = _kernel(asked, Points(self.features, self.fingerprints, np.empty(0, int)))
        logarithms = self.offsets[asked.fold]
        for fold in range(FOLDS):
            logarithms[asked.fold == fold] += kernel[asked.fold == fold] @ self.weights[fold]
        return list(map(_constants, molecules, np.exp(logarithms)))


def is_known(fluid: Fluid, name: str) -> bool:
    """Tell whether a fluid's constant may train and score an estimate."""
    is_in_doubt = name in fluid.estimated or fluid.has_contradiction
    return getattr(fluid.constants, name) > 0 and not is_in_doubt


def _targets(fluid: Fluid, molecule: Molecule) -> FloatArray:
    """Return the constants to learn, and then the gas's heat capacities per atom. NaN is not known."""
    constants = fluid.constants
    values = {name: getattr(constants, name) if is_known(fluid, name) else np.nan for name in _LEARNT}
    if "critical_volume" not in fluid.confirmed:  # most of the others are unmarked predictions
        values["critical_volume"] = np.nan
    per_atom = constants.gas_heat_capacity(HEAT_CAPACITY_KELVINS) / molecule.atoms
    is_tabulated = (per_atom > 0) & ("gas_heat_capacity_0" not in fluid.estimated)
    return np.concatenate([list(values.values()), np.where(is_tabulated, per_atom, np.nan)])


def _fit(points: Points, target: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return each fold's offset, and its weight for each molecule."""
    known = np.flatnonzero(np.isfinite(target))
    points = Points._make(column[known] for column in points)
    kernel = _kernel(points, points)
    offsets = np.empty(FOLDS)
    weights = np.zeros((FOLDS, len(target)))
    for fold in range(FOLDS):
        is_seen = points.fold != fold
        seen = known[is_seen]
        offsets[fold] = target[seen].mean()
        noise = np.full(len(seen), NOISE)
        weights[fold, seen] = robust_solution(
            kernel[is_seen].compress(is_seen, axis=1), noise, target[seen] - offsets[fold]
        )
    return offsets, weights


def train(described: Sequence[tuple[Fluid, Molecule]]) -> ConstantsModel | None:
    """Learn from the constants that are not estimates. Return None where too few molecules have them."""
    teachers = [
        (fluid, molecule)
        for fluid, molecule in described
        if np.isfinite(molecule.of_whole).all() and any(is_known(fluid, name) for name in _LEARNT)
    ]
    if len(teachers) < MIN_TRAINING_FLUIDS:
        return None
    targets = np.log([_targets(*each) for each in teachers])
    if np.isfinite(targets).sum(axis=0).min() < LEAST_OBSERVATIONS:
        return None
    molecules = [molecule for _, molecule in teachers]
    raw = _raw_features(molecules)
    with_element = Counter(chain.from_iterable(molecule.elements for molecule in molecules))
    unfitted = np.empty(0)
    model = ConstantsModel(
        mean=raw.mean(axis=0),
        scale=np.where(raw.std(axis=0) > 1e-9, raw.std(axis=0), 1),
        features=unfitted,
        fingerprints=unfitted,
        offsets=unfitted,
        weights=unfitted,
        elements=np.array(sorted(key for key, count in with_element.items() if count >= LEAST_WITH_ELEMENT)),
        largest=np.array(max(molecule.heavy_atoms for molecule in molecules)),
    )
    points = model.points(molecules, [fluid.constants.inchikey for fluid, _ in teachers])
    fits = workers.run_all(_fit, [(points, target) for target in targets.T], "Learning constants")
    model.features = points.features
    model.fingerprints = points.fingerprints
    model.offsets = np.stack([offsets for offsets, _ in fits], axis=-1)
    model.weights = np.stack([weights for _, weights in fits], axis=-1)
    return model
