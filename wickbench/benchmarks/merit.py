"""Carrying the properties' errors to the figures of merit, and scoring sets of methods by them."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from wickbench.benchmarks import intervals
from wickbench.benchmarks.series import WEIGHT_BIN
from wickbench.correlations import METHODS, FloatArray
from wickbench.correlations.merit import EXPONENTS, UNITS
from wickbench.glossary import ALL, CLASSES, MIN_FLUIDS, PROPERTIES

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


def combined_width(kind: str, widths: dict[str, FloatArray], correlation: FloatArray) -> FloatArray:
    """By the GUM, which is exact for the logarithm of a product of powers."""
    positions = [PROPERTIES.index(name) for name in EXPONENTS[kind]]
    terms = np.array([exponent * widths[name] for name, exponent in EXPONENTS[kind].items()])
    return np.asarray(
        np.sqrt(np.einsum("in,ij,jn->n", terms, correlation[np.ix_(positions, positions)], terms))
    )


def figures(answers: dict[str, pd.DataFrame], correlation: FloatArray) -> pd.DataFrame:
    """From each property's predictions at the same temperatures."""
    widths = {name: np.log(rows.high / rows.value).to_numpy() for name, rows in answers.items()}
    tables = []
    for kind, exponents in EXPONENTS.items():
        value = np.prod(
            [answers[name].value.to_numpy() ** power for name, power in exponents.items()], axis=0
        )
        spread = np.exp(combined_width(kind, widths, correlation))
        used = pd.DataFrame({name: answers[name].method for name in exponents}).fillna("none")
        notes = pd.DataFrame(
            {name: answers[name].note.where(answers[name].value.isna()) for name in exponents}
        )
        table = answers["latent_heat"][["fluid", "temperature_K"]].assign(
            kind=kind, value=value, unit=UNITS[kind]
        )
        table = table.assign(low=value / spread, high=value * spread, methods=used.agg(", ".join, axis=1))
        tables.append(table.assign(note=notes.astype(object).bfill(axis=1).iloc[:, 0].fillna("")))
    return pd.concat(tables, ignore_index=True)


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
