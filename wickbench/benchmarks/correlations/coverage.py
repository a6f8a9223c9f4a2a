"""How often the intervals hold on fluids that were left out, beside Dhingra's scatter between methods."""

from typing import Any

import numpy as np
import pandas as pd

from wickbench.benchmarks.correlations import merit_errors, replication
from wickbench.correlations import METHODS, FloatArray
from wickbench.correlations.merit import EXPONENTS
from wickbench.properties import intervals, merit
from wickbench.validation.weights import Sample

FOLDS = 10


def _constants_methods(property: str) -> list[str]:
    return [
        name for name in replication.methods_of(property) if METHODS[property][name].inputs == "constants"
    ]


def interval_figures(
    weight: FloatArray, error: FloatArray, width: FloatArray, level: float
) -> dict[str, float]:
    """Return the coverage, the median half-width and the mean interval score of logarithmic errors.

    The score (Gneiting and Raftery 2007) is the full width plus a penalty for a miss, so it cannot be won by
    being wide.
    """
    penalty = 2 / (1 - level) * np.maximum(np.abs(error) - width, 0)
    return {
        "coverage_pct": 100 * np.average(np.abs(error) <= width, weights=weight),
        "median_width_pct": 100 * np.expm1(np.quantile(width, 0.5, weights=weight, method="inverted_cdf")),
        "interval_score_pct": 100 * np.average(2 * width + penalty, weights=weight),
    }


def _dhingra_coverage(rows: pd.DataFrame, names: list[str]) -> float:
    """The share of the data within one standard deviation of the methods' mean."""
    found = (
        rows.pivot(index="id", columns="method", values="deviation_pct")
        .reindex(columns=names)
        .dropna(thresh=2)
    )
    if found.empty:
        return np.nan
    weight = Sample.of(rows.drop_duplicates("id").set_index("id").loc[found.index]).weights()
    return float(100 * np.average(found.mean(axis=1).abs() <= found.std(axis=1), weights=weight))


def _with_widths(rows: pd.DataFrame, level: float) -> pd.DataFrame:
    """Give each row a width that was calibrated without its fluid, and drop the rows that get none."""
    if rows.own_width.notna().any() and level == intervals.LEVEL:  # the estimator's, which is out of fold
        width = rows.own_width
    else:
        width = intervals.held_out_widths(rows, rows.fluid_id.to_numpy() % FOLDS, level)
    return rows.assign(width=width).dropna(subset="width")


def of_merit(rows: pd.DataFrame, correlation: FloatArray, level: float) -> dict[str, Any] | None:
    powers = EXPONENTS["liquid"]

    def by_cell(values: FloatArray) -> pd.DataFrame:
        cells = merit_errors.cell_errors(rows, values).droplevel("method", axis=1)
        return cells.reindex(columns=list(powers)).dropna()

    errors = by_cell(intervals.log_error(rows))
    if errors.empty:
        return None
    widths = by_cell(rows.width.to_numpy())
    fluid = errors.index.get_level_values("fluid_id")
    weight = 1 / fluid.value_counts()[fluid].to_numpy()
    width = merit.combined_width("liquid", {name: widths[name].to_numpy() for name in powers}, correlation)
    figures = interval_figures(weight, errors.to_numpy() @ list(powers.values()), width, level)
    return {"quantity": "liquid_merit", "method": "combined", "fluids": fluid.nunique()} | figures


def table(
    deviations: pd.DataFrame, chosen: dict[str, str], correlation: FloatArray, level: float
) -> pd.DataFrame:
    """Return a row for each property's chosen method, and one for the liquid merit number by them."""
    deviations = deviations[~intervals.is_near_critical(deviations.reduced_temperature)]
    records = []
    parts = []
    for property, method in chosen.items():
        every = deviations[deviations.property == property]
        answered = every[(every.method == method) & every.in_range & np.isfinite(every.deviation_pct)]
        rows = _with_widths(answered, level)
        if rows.empty:
            continue
        parts.append(rows)
        record = {"quantity": property, "method": method, "fluids": rows.fluid_id.nunique()}
        weight = Sample.of(rows).weights()
        record |= interval_figures(weight, intervals.log_error(rows), rows.width.to_numpy(), level)
        record["dhingra_coverage_pct"] = _dhingra_coverage(every, _constants_methods(property))
        records.append(record)
    if combined := of_merit(pd.concat(parts), correlation, level):
        records.append(combined)
    return pd.DataFrame(records).assign(level_pct=100 * level)
