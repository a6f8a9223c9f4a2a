"""Carrying the properties' errors to the figures of merit."""

import numpy as np
import pandas as pd

from wickbench.correlations import FloatArray
from wickbench.correlations.merit import EXPONENTS, UNITS
from wickbench.fluids.fluid import Fluid
from wickbench.properties.answers import NO_MELTING_POINT, STRUCTURE_ESTIMATE, isomer_note
from wickbench.support.glossary import PROPERTIES, STRUCTURE


def combined_width(kind: str, widths: dict[str, FloatArray], correlation: FloatArray) -> FloatArray:
    """Combine the properties' widths by the GUM, which is exact for the logarithm of a product of powers."""
    positions = [PROPERTIES.index(name) for name in EXPONENTS[kind]]
    terms = np.array([exponent * widths[name] for name, exponent in EXPONENTS[kind].items()])
    among_them = correlation[np.ix_(positions, positions)]
    return np.asarray(np.sqrt(np.einsum("in,ij,jn->n", terms, among_them, terms)))


def _caveats(fluid: Fluid, answers: pd.DataFrame) -> pd.Series:
    """Write, at each temperature, what one property's answers tell of the fluid as a whole."""
    note = pd.Series("", answers.index)
    note[answers.unmeasured_metal] = "no measured point"
    note[answers.one_isomer] = isomer_note(fluid)
    if fluid.given_by == STRUCTURE:
        note[:] = f"an {STRUCTURE_ESTIMATE}; {NO_MELTING_POINT}"
    return note


def _first_refusal(answers: list[pd.DataFrame], otherwise: pd.Series) -> pd.Series:
    note = otherwise
    for rows in reversed(answers):
        note = note.where(rows.value.notna(), rows.note)
    return note


def figures(fluid: Fluid, answers: dict[str, pd.DataFrame], correlation: FloatArray) -> pd.DataFrame:
    """Return every kind of figure, from each property's predictions at the same temperatures."""
    widths = {name: np.log(rows.high / rows.value).to_numpy() for name, rows in answers.items()}
    caveats = _caveats(fluid, answers["surface_tension"])
    tables = []
    for kind, exponents in EXPONENTS.items():
        factors = [answers[name].value.to_numpy() ** power for name, power in exponents.items()]
        value = np.prod(factors, axis=0)
        spread = np.exp(combined_width(kind, widths, correlation))
        used = pd.DataFrame({name: answers[name].method for name in exponents}).fillna("none")
        table = answers["latent_heat"][["fluid", "temperature_K"]].assign(
            kind=kind,
            value=value,
            unit=UNITS[kind],
            low=value / spread,
            high=value * spread,
            methods=list(map(", ".join, used.to_numpy())),
            note=_first_refusal([answers[name] for name in exponents], caveats),
        )
        tables.append(table)
    return pd.concat(tables, ignore_index=True)
