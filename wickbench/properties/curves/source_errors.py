"""How wrong each kind of source is: as its authors state, or as learnt from measured points.

`tools/learn_source_errors.py` writes the learnt table. All errors are of the logarithm of a value.
"""

from collections import defaultdict
from functools import cache
from math import inf
from typing import NamedTuple

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.db import data

PAPER = "paper"
HANDBOOK = "handbook"  # any table, and any set for which too few fluids have been measured
REFERENCE_EQUATION = "reference"
ESTIMATED_MODEL = "estimated model"
_OWN_EQUATIONS = ("VISCOSITY", "CONDUCTIVITY", "SURFACE_TENSION")  # beside CoolProp's equation of state
# The 95% width of Student's t with three degrees of freedom, in units of its scale.
WIDE_OVER_TYPICAL = 3.18
# Assumed where too few fluids were measured: factors on a handbook's error, and properties that err alike.
UNLEARNT_FACTORS = {REFERENCE_EQUATION: 0.3, ESTIMATED_MODEL: 3.0}
STAND_INS = {
    "latent_heat": "liquid_heat_capacity",
    "vapor_density": "liquid_heat_capacity",
    "vapor_viscosity": "liquid_conductivity",
}


class SourceError(NamedTuple):
    typical: float  # the scale of the bulk of such sources' errors, which sets their weight
    wide: float  # the width that holds 95% of them, which sets the interval
    cold: float  # how both grow with `difficulty`
    hot: float
    studied: float  # the factor on both for a fluid that has a reference equation


class Stated(NamedTuple):
    low: float  # K
    high: float
    uncertainty: float
    equation: str  # CoolProp's key of the publication


# taken for a 95% width


@cache
def learnt() -> dict[tuple[str, str], SourceError]:
    """Return the errors by property and kind of source."""
    return {
        (row["property"], row["source"]): SourceError(
            float(row["typical_pct"]) / 100,
            float(row["wide_pct"]) / 100,
            float(row["cold"]),
            float(row["hot"]),
            float(row["studied"]),
        )
        for row in data.table("source_errors")
    }


@cache
def error_of(property: str, kind: str) -> SourceError:
    """Return a kind's error, or that of the nearest kind for which enough fluids have been measured."""
    table = learnt()
    if (property, kind) in table:
        return table[property, kind]
    if kind in (PAPER, HANDBOOK):
        other_kind = HANDBOOK if kind == PAPER else PAPER
        return table.get((property, other_kind)) or error_of(STAND_INS[property], kind)
    handbook = error_of(property, HANDBOOK)
    factor = UNLEARNT_FACTORS.get(kind, 1.0)
    return handbook._replace(typical=factor * handbook.typical, wide=factor * handbook.wide)


@cache
def stated() -> dict[tuple[str | None, str], list[Stated]]:
    """Return what the authors of CoolProp's equations state, by CAS number and property."""
    found: dict[tuple[str | None, str], list[Stated]] = defaultdict(list)
    for row in data.table("reference_uncertainties"):
        statement = Stated(
            float(row["low_K"] or 0),
            float(row["high_K"] or inf),
            float(row["uncertainty_pct"]) / 100,
            row["coolprop_key"],
        )
        found[row["cas"], row["property"]].append(statement)
    return dict(found)


def _equation_in_use(cas: str | None, property: str) -> str:
    from CoolProp.CoolProp import get_fluid_param_string

    part = next((name for name in _OWN_EQUATIONS if name.lower() in property), "EOS")
    return str(get_fluid_param_string(cas, f"BibTeX-{part}"))


def stated_width(cas: str | None, property: str, temperature: FloatArray) -> FloatArray:
    """Return the stated uncertainty at each temperature, or NaN. A narrower range refines a wider one."""
    width = np.full(len(temperature), np.nan)
    # A statement is about one equation, and lapses when CoolProp replaces that.
    about_any = stated().get((cas, property), [])
    statements = [each for each in about_any if each.equation == _equation_in_use(cas, property)]
    for statement in sorted(statements, key=lambda each: each.low - min(each.high, 1e4)):
        width[(temperature >= statement.low) & (temperature <= statement.high)] = statement.uncertainty
    return width


def difficulty(property: str, reduced: FloatArray, value: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return how far each state is into the cold and toward the critical point; 0 for an easy one."""
    if property == "vapor_viscosity":
        return np.zeros_like(reduced), np.zeros_like(reduced)
    if property == "vapor_pressure":
        return np.maximum(np.log10(1e5 / value), 0) ** 2 / 4, np.zeros_like(reduced)
    if property == "liquid_viscosity":
        cold = np.maximum(np.log(value / 1e-3), 0)
    else:
        cold = np.maximum(0.5 - reduced, 0) / 0.1
    return cold, np.maximum(0.1 / (1.01 - np.minimum(reduced, 1)) - 0.2, 0)


def measurement_width(property: str, reduced: FloatArray, value: FloatArray) -> FloatArray:
    """Return the width within which 95% of papers lie of the true value."""
    error = error_of(property, PAPER)
    cold, hot = difficulty(property, reduced, value)
    return error.wide * (1 + error.cold * cold + error.hot * hot)
