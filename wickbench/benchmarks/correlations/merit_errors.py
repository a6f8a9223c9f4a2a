"""The errors of the merit numbers: how the properties' errors go together, and the best set of methods."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from wickbench.correlations import METHODS, FloatArray
from wickbench.correlations.merit import EXPONENTS
from wickbench.properties import intervals
from wickbench.support.glossary import ALL, CLASSES, MIN_FLUIDS, PROPERTIES
from wickbench.validation.weights import WEIGHT_BIN

CELL = ["fluid_id", "fluid_class", "bin"]


FOLDS = 10


def cell_errors(rows: pd.DataFrame, values: FloatArray) -> pd.DataFrame:
    """Means by fluid and bin of Tr, with a column for each property and method.

    Different properties are never measured at quite the same temperature, so they meet in the bins.
    """
    rows = rows.assign(value=values, bin=rows.reduced_temperature // WEIGHT_BIN)
    return rows.pivot_table("value", CELL, ["property", "method"], observed=True)


def correlations(cells: pd.DataFrame, chosen: dict[str, str]) -> list[list[float]]:
    """Between the errors of the chosen methods, in the order of PROPERTIES; by rank, against outliers."""
    by_fluid = (
        cells.reindex(columns=[(name, chosen.get(name)) for name in PROPERTIES]).groupby("fluid_id").mean()
    )
    ranked = by_fluid.corr("spearman", min_periods=intervals.ENOUGH_FLUIDS).fillna(0).to_numpy()
    matrix = 2 * np.sin(np.pi / 6 * ranked)
    np.fill_diagonal(matrix, 1)
    # Pairs from different sets of fluids need not make a valid matrix.
    values, vectors = np.linalg.eigh(matrix)
    matrix = (vectors * np.maximum(values, 1e-6)) @ vectors.T
    return list((matrix / np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))).tolist())


def _set_scores(cells: pd.DataFrame, kind: str, *, published: bool) -> dict[str, Any] | None:
    options = [
        [
            (name, m.name)
            for m in METHODS[name].values()
            if m.inputs == "constants" and not (published and m.trained)
        ]
        for name in EXPONENTS[kind]
    ]
    options = [[key for key in keys if key in cells] for keys in options]
    cells = cells[np.all([cells[keys].notna().any(axis=1) for keys in options], axis=0)]
    # A set must serve nearly every fluid, or it would win by leaving out the hard ones.
    options = [[key for key in keys if cells[key].notna().mean() >= 0.9] for keys in options]
    cells = cells.dropna(subset=[key for keys in options for key in keys])
    fluid = pd.factorize(cells.index.get_level_values("fluid_id"))[0]
    if not all(options) or fluid.max(initial=0) + 1 < MIN_FLUIDS:
        return None
    sets, powers = list(product(*options)), list(EXPONENTS[kind].values())
    columns = {key: cells[key].to_numpy() for keys in options for key in keys}
    signed = 100 * np.expm1([np.dot(powers, [columns[key] for key in keys]) for keys in sets])
    errors = pd.DataFrame(np.abs(signed).T).groupby(fluid).mean().to_numpy()
    best, fold = np.median(errors, axis=0).argmin(), np.arange(len(errors)) % FOLDS
    held_out = [errors[fold == n, np.median(errors[fold != n], axis=0).argmin()] for n in np.unique(fold)]
    return {
        "methods": ", ".join(method for _, method in sets[best]),
        "expected_error_pct": np.median(np.concatenate(held_out)),
        "bias_pct": pd.Series(signed[best]).groupby(fluid).mean().median(),
        "fluids": len(errors),
    }


def best_sets(cells: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """The best set of `constants` methods, with its error on fluids left out of the choice."""
    for kind, fluid_class, published in product(("liquid", "vapor"), (*CLASSES, ALL), (True, False)):
        rows = (
            cells if fluid_class == ALL else cells[cells.index.get_level_values("fluid_class") == fluid_class]
        )
        if len(rows) and (scores := _set_scores(rows, kind, published=published)):
            yield {"kind": kind, "fluid_class": fluid_class, "published_only": published} | scores
