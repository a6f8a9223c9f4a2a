"""Choosing the method to recommend for each property, group of fluids and tier."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from wickbench.benchmarks.correlations.cells import method_names
from wickbench.benchmarks.correlations.scores import caveat, resamples
from wickbench.correlations import METHODS, FloatArray, corrected
from wickbench.fluids.fluid import Fluid
from wickbench.support import workers
from wickbench.support.glossary import ALL, BANDS, MIN_FLUIDS, MOLECULAR_CLASSES, TIERS
from wickbench.validation.weights import Sample

# To contend, a method must answer this share of what the most widely usable one answers.
MIN_COVERAGE = 0.7
FLUID_FOLDS = 10


def _medians(rows: FloatArray) -> FloatArray:
    """Return each row's median. Sorting is several times as fast as `np.median`."""
    ordered = np.sort(rows, axis=1)
    count = rows.shape[1]
    return np.asarray((ordered[:, (count - 1) // 2] + ordered[:, count // 2]) / 2)


def held_out_errors(errors: FloatArray) -> FloatArray:
    """Return each fluid's error by the column of `errors` that wins on the other folds of fluids."""
    fold_of_fluid = np.arange(len(errors)) % FLUID_FOLDS
    held_out = np.empty(len(errors))
    for fold in np.unique(fold_of_fluid):
        is_left_out = fold_of_fluid == fold
        winner = _medians(errors[~is_left_out].T).argmin()
        held_out[is_left_out] = errors[is_left_out, winner]
    return held_out


def _contenders(points: Sample, answered: np.ndarray) -> tuple[list[int], np.ndarray]:
    """Return the methods that answer widely enough to be compared, and the points that they all answer."""
    coverage = points.weights() @ answered
    shared = np.ones(len(answered), dtype=bool)
    contenders = []
    for method in np.argsort(-coverage, kind="stable"):
        if coverage[method] >= MIN_COVERAGE * coverage.max() and (shared & answered[:, method]).any():
            shared &= answered[:, method]
            contenders.append(method)
    return contenders, shared


def _compare(
    points: Sample, hottest: FloatArray, absolute: FloatArray, names: list[str]
) -> dict[str, Any] | None:
    """Rank the methods. `absolute` is by cell and method, and `hottest` is each cell's highest Tr."""
    answered = np.isfinite(absolute)
    if not answered.any():
        return None
    contenders, shared = _contenders(points, answered)
    points = points.take(shared)
    errors = points.by_fluid(absolute[shared][:, contenders])
    order = np.argsort(np.median(errors, axis=0), kind="stable")
    ranking = [names[contenders[position]] for position in order]
    result = points.counts() | {
        "method": ranking[0],
        "ranking": ranking + [name for name in names if name not in ranking],
        "reduced_low": float(points.reduced.min()),
        "reduced_high": float(hottest[shared].max()),
    }
    if len(errors) < MIN_FLUIDS:
        return result
    draws = resamples(len(errors))
    drawn_medians = np.array([_medians(errors[:, method][draws]) for method in order]).T
    behind_winner = drawn_medians - drawn_medians[:, :1]
    is_tied = np.percentile(behind_winner, 2.5, axis=0) <= 0
    held_out = held_out_errors(errors)
    low, high = np.percentile(_medians(held_out[draws]), [2.5, 97.5])
    return result | {
        "ties": ", ".join(np.array(ranking)[is_tied][1:]),
        "expected_error_pct": float(np.median(held_out)),
        "error_low_pct": float(low),
        "error_high_pct": float(high),
        "p90_error_pct": float(np.percentile(held_out, 90)),
    }


def _groups(cells: pd.DataFrame) -> Iterator[tuple[dict[str, str], np.ndarray]]:
    """Yield each class with its bands and its families, and which cells belong to it."""
    for fluid_class in (*MOLECULAR_CLASSES, ALL):
        in_class = (cells.fluid_class == fluid_class) | (fluid_class == ALL)
        for band in (ALL, *BANDS):
            chosen = in_class & ((cells.band == band) | (band == ALL))
            yield {"fluid_class": fluid_class, "family": ALL, "band": band}, chosen.to_numpy()
        if fluid_class == ALL:
            continue
        for family in sorted(cells.family[in_class].unique()):
            chosen = in_class & (cells.family == family)
            yield {"fluid_class": fluid_class, "family": family, "band": ALL}, chosen.to_numpy()


def concerns(group: Mapping[str, Any], fluids: Collection[Fluid]) -> bool:
    """Tell whether any of the fluids belongs to the `fluid_class` and `family` of a group or a record."""
    return any(
        group["fluid_class"] in (fluid.fluid_class, ALL) and group["family"] in (fluid.constants.family, ALL)
        for fluid in fluids
    )


def _of_property(
    property: str, cells: pd.DataFrame, fluids: Collection[Fluid] | None
) -> list[dict[str, Any]]:
    sample = Sample.of(cells)
    hottest = cells.reduced_high.to_numpy()
    tiers = {}
    for tier in TIERS:
        names = [name for name in method_names(property) if METHODS[property][name].inputs == tier]
        if property in corrected.UNCORRECTED:  # it would only tie with its own base
            names = [name for name in names if name != corrected.NAME]
        if names:
            tiers[tier] = (names, cells[names].to_numpy(float))
    records = []
    for labels, chosen in _groups(cells):
        if fluids is not None and not concerns(labels, fluids):
            continue
        for tier, (names, matrix) in tiers.items():
            if result := _compare(sample.take(chosen), hottest[chosen], matrix[chosen], names):
                note = caveat(property, result["method"])
                records.append({"property": property, "inputs": tier, "note": note} | labels | result)
    return records


def choose_all(
    cells: Mapping[str, pd.DataFrame], fluids: Collection[Fluid] | None = None
) -> list[dict[str, Any]]:
    """Return a recommendation for each property, tier and group of fluids, or for these fluids' groups."""
    jobs = [(property, own, fluids) for property, own in cells.items()]
    records = []
    for part in workers.run_all(_of_property, jobs, "Ranking"):
        records += part
    return records
