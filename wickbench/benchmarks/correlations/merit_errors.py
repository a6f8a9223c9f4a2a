"""The errors of the merit numbers: how the properties' errors go together, and the best set of methods."""

from collections.abc import Iterator
from itertools import chain, product
from typing import Any

import numpy as np
import pandas as pd

from wickbench.benchmarks.ranking.comparison import held_out_errors
from wickbench.correlations import METHODS, FloatArray
from wickbench.correlations.merit import EXPONENTS
from wickbench.properties import intervals
from wickbench.support.glossary import ALL, MIN_FLUIDS, MOLECULAR_CLASSES, PROPERTIES
from wickbench.validation.weights import WEIGHT_BIN

CELL = ["fluid_id", "fluid_class", "bin"]


def cell_errors(rows: pd.DataFrame, values: FloatArray) -> pd.DataFrame:
    """Return means by fluid and bin of Tr, with a column for each property and method.

    Different properties are never measured at quite the same temperature, so they meet in the bins.
    """
    rows = rows.assign(value=values, bin=rows.reduced_temperature // WEIGHT_BIN)
    return rows.pivot_table("value", CELL, ["property", "method"], observed=True)


def correlations(cells: pd.DataFrame, chosen: dict[str, str]) -> list[list[float]]:
    """Return the correlations between the chosen methods' errors, in the order of PROPERTIES."""
    columns = [(name, chosen.get(name)) for name in PROPERTIES]
    by_fluid = cells.reindex(columns=columns).groupby("fluid_id").mean()
    # By rank, against outliers, and then turned into the correlation of normal errors.
    by_rank = by_fluid.corr("spearman", min_periods=intervals.ENOUGH_FLUIDS).fillna(0).to_numpy()
    matrix = 2 * np.sin(np.pi / 6 * by_rank)
    np.fill_diagonal(matrix, 1)
    # Pairs from different sets of fluids need not make a valid matrix.
    values, vectors = np.linalg.eigh(matrix)
    matrix = (vectors * np.maximum(values, 1e-6)) @ vectors.T
    scale = np.sqrt(matrix.diagonal())
    return list((matrix / np.outer(scale, scale)).tolist())


def _columns_of(cells: pd.DataFrame, property: str, published: bool) -> list[tuple[str, str]]:
    """Return the columns of a property's methods from constants."""
    methods = [method for method in METHODS[property].values() if method.inputs == "constants"]
    if published:
        methods = [method for method in methods if not method.trained]
    return [(property, method.name) for method in methods if (property, method.name) in cells]


def _set_scores(cells: pd.DataFrame, kind: str, *, published: bool) -> dict[str, Any] | None:
    candidates = [_columns_of(cells, property, published) for property in EXPONENTS[kind]]
    for columns in candidates:
        cells = cells[cells[columns].notna().any(axis=1)]
    # A set must serve nearly every fluid, or it would win by leaving out the hard ones.
    served_share = cells.notna().mean()
    options = []
    for columns in candidates:
        options.append([column for column in columns if served_share[column] >= 0.9])
    cells = cells.dropna(subset=list(chain.from_iterable(options)))
    fluid, fluid_ids = pd.factorize(cells.index.get_level_values("fluid_id"))
    if not all(options) or len(fluid_ids) < MIN_FLUIDS:
        return None
    log_errors = {column: cells[column].to_numpy() for column in chain.from_iterable(options)}
    exponents = list(EXPONENTS[kind].values())
    sets = list(product(*options))
    signed = np.empty((len(cells), len(sets)))
    for position, columns_of_set in enumerate(sets):
        log_error = np.dot(exponents, [log_errors[column] for column in columns_of_set])
        signed[:, position] = 100 * np.expm1(log_error)
    errors = pd.DataFrame(np.abs(signed)).groupby(fluid).mean().to_numpy()
    best = np.median(errors, axis=0).argmin()
    return {
        "methods": ", ".join(method for _, method in sets[best]),
        "expected_error_pct": np.median(held_out_errors(errors)),
        "bias_pct": pd.Series(signed[:, best]).groupby(fluid).mean().median(),
        "fluids": len(errors),
    }


def best_sets(cells: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """Yield the best set of `constants` methods, with its error on fluids left out of the choice."""
    for kind, fluid_class, published in product(
        ("liquid", "vapor"), (*MOLECULAR_CLASSES, ALL), (True, False)
    ):
        rows = cells
        if fluid_class != ALL:
            rows = cells[cells.index.get_level_values("fluid_class") == fluid_class]
        if rows.empty:
            continue
        if scores := _set_scores(rows, kind, published=published):
            yield {"kind": kind, "fluid_class": fluid_class, "published_only": published} | scores
