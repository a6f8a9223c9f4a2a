"""Choosing the method to recommend for each property, group of fluids and tier."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from wickbench.benchmarks.correlations.scores import caveat, resamples
from wickbench.correlations import METHODS, FloatArray
from wickbench.support import workers
from wickbench.support.glossary import ALL, BANDS, CLASSES, MIN_FLUIDS, TIERS
from wickbench.validation.weights import Sample

# To contend, a method must answer this share of what the most widely usable one answers.
MIN_COVERAGE = 0.7
FLUID_FOLDS = 10


def _held_out_errors(errors: FloatArray) -> FloatArray:
    """Each fluid's error by the method that wins on the other folds of fluids."""
    fold = np.arange(len(errors)) % FLUID_FOLDS
    winners = [np.argmin(np.median(errors[fold != number], axis=0)) for number in np.unique(fold)]
    return np.asarray(errors[np.arange(len(errors)), np.array(winners)[fold]])


def _contest(points: Sample, absolute: FloatArray, names: list[str]) -> dict[str, Any] | None:
    """`absolute` has a row for each point and a column for each method: NaN without an answer in range."""
    answered = np.isfinite(absolute)
    if not answered.any():
        return None
    coverage = points.weights() @ answered
    shared, contenders = np.ones(len(absolute), dtype=bool), []
    for column in np.argsort(-coverage, kind="stable"):
        if coverage[column] >= MIN_COVERAGE * coverage.max() and (shared & answered[:, column]).any():
            shared &= answered[:, column]
            contenders.append(column)
    points = points.take(shared)
    errors = points.by_fluid(absolute[shared][:, contenders])
    order = np.argsort(np.median(errors, axis=0), kind="stable")
    ranking = [names[contenders[position]] for position in order]
    result = points.counts() | {
        "method": ranking[0],
        "ranking": ranking + [name for name in names if name not in ranking],
        "reduced_low": float(points.reduced.min()),
        "reduced_high": float(points.reduced.max()),
    }
    if len(errors) < MIN_FLUIDS:
        return result
    draws, held_out = resamples(len(errors)), _held_out_errors(errors)
    medians = np.median(errors[:, order][draws], axis=1)
    tied = np.percentile(medians - medians[:, :1], 2.5, axis=0) <= 0
    low, high = np.percentile(np.median(held_out[draws], axis=1), [2.5, 97.5])
    return result | {
        "ties": ", ".join(np.array(ranking)[tied][1:]),
        "expected_error_pct": float(np.median(held_out)),
        "error_low_pct": float(low),
        "error_high_pct": float(high),
        "p90_error_pct": float(np.percentile(held_out, 90)),
    }


def _groups(points: pd.DataFrame) -> Iterator[tuple[dict[str, str], np.ndarray]]:
    for fluid_class in (*CLASSES, ALL):
        in_class = (points.fluid_class == fluid_class) | (fluid_class == ALL)
        for band in (ALL, *BANDS):
            chosen = in_class & ((points.band == band) | (band == ALL))
            yield {"fluid_class": fluid_class, "family": ALL, "band": band}, chosen.to_numpy()
        for family in sorted(points.family[in_class].unique()) if fluid_class != ALL else ():
            chosen = in_class & (points.family == family)
            yield {"fluid_class": fluid_class, "family": family, "band": ALL}, chosen.to_numpy()


def _of_property(group: tuple[str, pd.DataFrame]) -> list[dict[str, Any]]:
    property, rows = group
    records = []
    points = rows.drop_duplicates("id").sort_values("id")
    errors = rows.assign(absolute=rows.deviation_pct.abs().where(rows.in_range))
    absolute = errors.pivot(index="id", columns="method", values="absolute")
    by_tier = {tier: [m.name for m in METHODS[property].values() if m.inputs == tier] for tier in TIERS}
    sample = Sample.of(points)
    columns = {tier: absolute[names].to_numpy(float) for tier, names in by_tier.items() if names}
    for labels, chosen in _groups(points):
        for tier, matrix in columns.items():
            if result := _contest(sample.take(chosen), matrix[chosen], by_tier[tier]):
                note = caveat(property, result["method"])
                records.append({"property": property, "inputs": tier, "note": note} | labels | result)
    return records


def hold_all(deviations: pd.DataFrame) -> list[dict[str, Any]]:
    """One record for each contest that has any evidence."""
    groups = deviations[deviations.best_evidence].groupby("property", observed=True)
    with workers.pool() as pool:
        return [record for records in pool.map(_of_property, groups) for record in records]
