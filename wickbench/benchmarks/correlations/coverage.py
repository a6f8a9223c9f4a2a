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


def _record(fluid: np.ndarray, weight: FloatArray, error: FloatArray, width: FloatArray) -> dict[str, Any]:
    return {
        "fluids": len(np.unique(fluid)),
        "coverage_pct": 100 * np.average(np.abs(error) <= width, weights=weight),
        "median_width_pct": 100 * np.expm1(np.quantile(width, 0.5, weights=weight, method="inverted_cdf")),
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


def table(
    deviations: pd.DataFrame, chosen: dict[str, str], correlation: FloatArray, level: float
) -> pd.DataFrame:
    """For each property's chosen method, and for the liquid merit number by those methods."""
    records, parts = [], []
    for property, method in chosen.items():
        every = deviations[
            (deviations.property == property) & ~intervals.is_near_critical(deviations.reduced_temperature)
        ]
        rows = every[(every.method == method) & every.in_range & np.isfinite(every.deviation_pct)]
        rows = rows.assign(width=intervals.held_out_widths(rows, rows.fluid_id.to_numpy() % FOLDS, level))
        if len(rows := rows.dropna(subset="width")):
            parts.append(rows)
            record = _record(rows.fluid_id, Sample.of(rows).weights(), intervals.log_error(rows), rows.width)
            record["dhingra_coverage_pct"] = _dhingra_coverage(every, _constants_methods(property))
            records.append({"quantity": property, "method": method} | record)
    rows, powers = pd.concat(parts), EXPONENTS["liquid"]
    errors, widths = (
        merit_errors.cell_errors(rows, values)
        .droplevel("method", axis=1)
        .reindex(columns=list(powers))
        .dropna()
        for values in (intervals.log_error(rows), rows.width.to_numpy())
    )
    if len(errors):
        fluid = errors.index.get_level_values("fluid_id")
        weight = 1 / fluid.value_counts()[fluid].to_numpy()
        width = merit.combined_width(
            "liquid", {name: widths[name].to_numpy() for name in powers}, correlation
        )
        record = _record(fluid, weight, errors.to_numpy() @ list(powers.values()), width)
        records.append({"quantity": "liquid_merit", "method": "combined"} | record)
    return pd.DataFrame(records).assign(level_pct=100 * level)
