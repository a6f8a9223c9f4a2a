"""Carrying the properties' errors to the figures of merit."""

import numpy as np
import pandas as pd

from wickbench.correlations import FloatArray
from wickbench.correlations.merit import EXPONENTS, UNITS
from wickbench.support.glossary import PROPERTIES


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
