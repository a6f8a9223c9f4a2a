"""How the estimates from structure do on molecules that they never saw, beside the published methods."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from wickbench.benchmarks.correlations import coverage
from wickbench.correlations import FloatArray, from_structure
from wickbench.fluids.fluid import Fluid
from wickbench.properties import intervals
from wickbench.properties.curves.curve import FluidCurves
from wickbench.properties.estimates.structure_constants import is_known
from wickbench.support.glossary import PROPERTIES
from wickbench.validation.weights import Sample

ROOM_KELVINS = (288.0, 308.0)
CONSTANTS = ("boiling_temperature", "critical_temperature", "critical_pressure")
COLUMNS = (
    "quantity method fluids median_pct p90_pct shared_fluids shared_median_pct coverage_pct median_width_pct"
).split()

Record = dict[str, Any]


def _compared(quantity: str, errors: pd.DataFrame) -> Iterator[Record]:
    """Yield a record for each method. `errors` [%] has a row for each fluid, and a column for each method."""
    errors = errors.reindex(columns=from_structure.NAMES).dropna(axis=1, how="all").abs()
    shared = errors.dropna()
    for method, own in errors.items():
        yield {
            "quantity": quantity,
            "method": method,
            "fluids": own.count(),
            "median_pct": own.median(),
            "p90_pct": own.quantile(0.9),
            "shared_fluids": len(shared),
            "shared_median_pct": shared[method].median(),
        }


def _of_constant(name: str, fluids: Mapping[int, Fluid], curves: Mapping[int, FluidCurves]) -> list[Record]:
    errors = []
    for key, own in curves.items():
        if is_known(fluids[key], name):
            known = getattr(fluids[key].constants, name)
            estimates = own.structure.constants
            errors.append({method: 100 * (values[name] / known - 1) for method, values in estimates.items()})
    return list(_compared(name, pd.DataFrame(errors)))


def _interval(rows: pd.DataFrame) -> Record:
    weight = Sample.of(rows).weights()
    error = intervals.log_error(rows)
    return coverage.interval_figures(weight, error, rows.own_width.to_numpy(), intervals.LEVEL)


def _of_property(property: str, rows: pd.DataFrame) -> Iterator[Record]:
    errors = rows.deviation_pct.abs().groupby([rows.fluid_id, rows.method.astype(str)]).mean().unstack()
    for record in _compared(property, errors):
        if record["method"] == from_structure.NAME:
            record |= _interval(rows[rows.method == from_structure.NAME])
        yield record


def table(
    fluids: Mapping[int, Fluid],
    curves: Mapping[int, FluidCurves],
    deviations: pd.DataFrame,
    correlation: FloatArray,
) -> pd.DataFrame:
    """Return the rows of the constants, of the properties at room temperature, and of the merit number."""
    records = []
    for name in CONSTANTS:
        records += _of_constant(name, fluids, curves)
    is_scored = deviations.method.isin(from_structure.NAMES) & np.isfinite(deviations.deviation_pct)
    rows = deviations[is_scored & deviations.best_evidence & deviations.temperature_K.between(*ROOM_KELVINS)]
    for property in PROPERTIES:
        if (rows.property == property).any():
            records += _of_property(property, rows[rows.property == property])
    trained = rows[rows.method == from_structure.NAME]
    if len(trained):
        with_widths = trained.assign(width=trained.own_width)
        if of_merit := coverage.of_merit(with_widths, correlation, intervals.LEVEL):
            records.append(of_merit | {"method": from_structure.NAME})
    return pd.DataFrame(records, columns=COLUMNS)
