"""Wickbench's own method: a published correlation times a correction trained on other fluids.

ln(value / base) = a . x + (b . x) s(Tr), where x describes the fluid and s vanishes at the critical point.
"""

import zlib
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from wickbench.correlations import METHODS, Constants, FloatArray
from wickbench.correlations.corrected import BASES, NAME
from wickbench.db.fluids import Fluid
from wickbench.validation.weights import Sample

FOLDS = 10
MIN_TRAINING_FLUIDS = 60
RIDGE = 1.0
CLIP = 4.0  # standard deviations; an odd fluid is treated as one at the edge of the training set
LOWEST_REDUCED = 0.3  # below it the correction is held

Model = dict[str, Any]


def fold_of(inchikey: str) -> int:
    """By the skeleton, so that isotopes and stereoisomers stay together."""
    return zlib.crc32(inchikey[:14].encode()) % FOLDS


@lru_cache(maxsize=20_000)
def features(property: str, fluid: Constants, smiles: str) -> dict[str, float]:
    from wickbench.fluids.descriptors import descriptors  # RDKit is slow to load

    volume, groups = descriptors(smiles)
    at = 0.6 * fluid.critical_temperature
    answers = {
        name: m(at, fluid)
        for name, m in METHODS[property].items()
        if m.inputs == "constants" and not m.trained
    }
    with np.errstate(all="ignore"):
        logarithms = {
            "molar mass": fluid.molar_mass,
            "critical temperature": fluid.critical_temperature,
            "critical pressure": fluid.critical_pressure,
            "critical compressibility": fluid.critical_compressibility,
            "molecular volume": volume,
            "packing": volume / fluid.ideal_critical_volume,
            "boiling temperature": fluid.boiling_temperature,
            "parachor over volume": fluid.sugden_parachor / volume,
        }
        logarithms |= {
            f"{name} over the base": float(x / answers[BASES[property]]) for name, x in answers.items()
        }
        found = {f"ln {name}": float(np.log(value)) for name, value in logarithms.items()}
    return (
        found
        | groups
        | {
            "acentric factor": fluid.acentric_factor,
            "reduced boiling temperature": fluid.reduced_boiling_temperature,
            "reduced melting temperature": fluid.melting_temperature / fluid.critical_temperature,
        }
    )


def _shapes(property: str, reduced: FloatArray) -> FloatArray:
    """Viscosity follows 1 / Tr, with more curvature in the cold."""
    reduced = np.clip(reduced, LOWEST_REDUCED, 1)
    if property == "liquid_viscosity":
        return np.array([np.full_like(reduced, 0.3), 1 / reduced - 1, 0.5 * (1 / reduced - 1) ** 2]).T
    return np.array([np.ones_like(reduced), 1 - reduced]).T


def _standardised(raw: FloatArray, model: Model) -> FloatArray:
    """With a leading one. A missing feature takes the mean."""
    scaled = np.clip(np.nan_to_num((raw - model["mean"]) / model["scale"]), -CLIP, CLIP)
    return np.hstack([np.full((len(raw), 1), 10.0), scaled])  # a large constant escapes the penalty


def _fit(raw: FloatArray, shapes: FloatArray, target: FloatArray, weight: FloatArray) -> Model:
    """Ridge regression, reweighted toward least absolute deviations."""
    known = np.isfinite(raw)
    mean = weight @ np.where(known, raw, 0) / np.maximum(weight @ known, 1e-9)
    scale = np.sqrt(weight @ np.where(known, raw - mean, 0) ** 2 / weight.sum())
    model: Model = {"mean": mean.tolist(), "scale": np.where(scale > 1e-9, scale, 1).tolist()}
    design = (shapes[:, :, None] * _standardised(raw, model)[:, None, :]).reshape(len(raw), -1)
    trust = weight
    for _ in range(6):
        weighted = design.T * trust
        coefficients = np.linalg.solve(weighted @ design + RIDGE * np.eye(design.shape[1]), weighted @ target)
        residual = np.abs(target - design @ coefficients)
        trust = weight / np.maximum(residual / max(np.median(residual), 1e-9), 1)
    return model | {"coefficients": coefficients.reshape(shapes.shape[1], -1).tolist()}


def train(property: str, base_rows: pd.DataFrame, fluids: dict[int, Fluid]) -> list[Model]:
    """A model for each fold, from the base's deviations on the other folds. None where data is thin."""
    rows = base_rows[base_rows.best_evidence & np.isfinite(base_rows.deviation_pct)]
    if rows.fluid_id.nunique() < MIN_TRAINING_FLUIDS:
        return []
    weight = Sample.of(rows).weights()
    sums = pd.DataFrame({"weight": weight, "reduced": weight * rows.reduced_temperature.to_numpy()})
    sums["target"] = -weight * np.log1p(np.maximum(rows.deviation_pct.to_numpy() / 100, -0.999999))
    cells = sums.groupby([rows.fluid_id.to_numpy(), (rows.reduced_temperature.to_numpy() // 0.05)]).sum()
    owners = [fluids[key] for key in cells.index.get_level_values(0)]
    described = [features(property, fluid.constants, fluid.smiles) for fluid in owners]
    raw, fold = (
        np.array([list(x.values()) for x in described]),
        np.array([fold_of(f.constants.inchikey) for f in owners]),
    )
    arrays = raw, _shapes(property, (cells.reduced / cells.weight).to_numpy())
    arrays_and_targets = (*arrays, (cells.target / cells.weight).to_numpy(), cells.weight.to_numpy())
    names = {"features": list(described[0])}
    return [_fit(*(array[fold != number] for array in arrays_and_targets)) | names for number in range(FOLDS)]


def factor(models: list[Model], property: str, fluid: Fluid, reduced: FloatArray) -> FloatArray:
    """The correction, always by the model that has never seen this fluid."""
    if not models:
        return np.ones_like(reduced)
    model, described = (
        models[fold_of(fluid.constants.inchikey)],
        features(property, fluid.constants, fluid.smiles),
    )
    raw = np.array([[described.get(name, np.nan) for name in model["features"]]])
    return np.asarray(
        np.exp(_shapes(property, reduced) @ (model["coefficients"] @ _standardised(raw, model)[0]))
    )


def add_to(deviations: pd.DataFrame, fluids: dict[int, Fluid]) -> tuple[pd.DataFrame, dict[str, list[Model]]]:
    """The deviations with those of the corrected method, out of fold, and the models by property."""
    parts, models = [deviations], {}
    for property, base in BASES.items():
        rows = deviations[(deviations.property == property) & (deviations.method == base)]
        models[property] = train(property, rows[rows.firm], fluids)
        reduced, ratio = rows.reduced_temperature.to_numpy(), 1 + rows.deviation_pct.to_numpy() / 100
        for key, own in rows.groupby("fluid_id").indices.items():
            ratio[own] *= (
                factor(models[property], property, fluids[key], reduced[own]) if models[property] else np.nan
            )
        low, high = METHODS[property][NAME].reduced_range
        parts.append(
            rows.assign(
                method=NAME, deviation_pct=100 * (ratio - 1), in_range=(reduced >= low) & (reduced <= high)
            )
        )
    return pd.concat(parts, ignore_index=True).astype({"method": "category"}), models
