"""Dhingra's (2014) errors and uncertainty method, beside ours."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wickbench.correlations import METHODS, FloatArray
from wickbench.correlations.merit import EXPONENTS
from wickbench.db import data
from wickbench.properties.prediction import Predictor
from wickbench.support.glossary import ALL, MIN_FLUIDS
from wickbench.validation.weights import Sample

GEOMETRY = 0.05
# His Table 5: each fluid's class and range in kelvin.
FLUIDS = {
    "ammonia": ("polar-inorganic", 230, 340),
    "water": ("polar-inorganic", 350, 480),
    "methanol": ("polar-organic", 330, 470),
    "ethane": ("nonpolar", 170, 270),
}
_STATED = data.table("dhingra2014_errors")


def methods_of(property: str) -> list[str]:
    return [row["method"] for row in _STATED if row["property"] == property]


def _answers(predictor: Predictor, fluid: str, property: str, kelvin: FloatArray) -> pd.DataFrame:
    """Return a column of values for each of his methods."""
    columns = {}
    for name in methods_of(property):
        columns[name] = replace(predictor, method=name, inputs=None).one(fluid, property, kelvin).value
    return pd.DataFrame(columns)


def scatter(predictor: Predictor, fluid: str, kelvin: FloatArray, kind: str = "liquid") -> FloatArray:
    """Return Eq. 52 as printed: the methods' relative standard deviations summed in quadrature."""
    variance = np.zeros(len(kelvin))
    for property in EXPONENTS[kind]:
        answers = _answers(predictor, fluid, property, kelvin)
        variance += (answers.std(axis=1) / answers.mean(axis=1)).to_numpy() ** 2
    return np.sqrt(variance)


def q_max_scatter(predictor: Predictor, fluid: str, kelvin: FloatArray) -> FloatArray:
    """Eq. 54, with his 5% on the geometry. He gives no figure for the wick."""
    return np.hypot(scatter(predictor, fluid, kelvin), GEOMETRY)


def merit_errors(predictor: Predictor) -> pd.DataFrame:
    """Return Eq. 52 and 53 on his fluids, against CoolProp. By Eq. 6, Q_max has the liquid's error."""
    reference = replace(predictor, method="coolprop")
    records = []
    for fluid, (_, low, high) in FLUIDS.items():
        kelvin = np.linspace(low, high, 12)
        for kind in ("liquid", "vapor"):
            ratio = np.ones(len(kelvin))
            for property, exponent in EXPONENTS[kind].items():
                mean = _answers(predictor, fluid, property, kelvin).mean(axis=1)
                ratio *= (mean / reference.one(fluid, property, kelvin).value).to_numpy() ** exponent
            worst = 100 * np.abs(ratio - 1).max()
            spread = 100 * scatter(predictor, fluid, kelvin, kind).max()
            records.append({"fluid": fluid, "kind": kind, "max_error_pct": worst, "max_scatter_pct": spread})
    return pd.DataFrame(records)


def _median_error(rows: pd.DataFrame) -> float:
    if rows.empty:
        return np.nan
    errors = rows.deviation_pct.abs().to_numpy()[:, None]
    return float(np.median(Sample.of(rows).by_fluid(errors)))


def _verdict(predictor: Predictor, property: str, method: str, fluid_class: str) -> str:
    tier = METHODS[property][method].inputs
    best = predictor.run.recommendations.find(property, tier, fluid_class, ALL, ALL)
    if best is None or best["fluids"] < MIN_FLUIDS:
        return "too few fluids"
    if method in (best["method"], *best["ties"].split(", ")):
        return "confirmed"
    return f"overturned by {best['method']}"


def method_errors(deviations: pd.DataFrame, predictor: Predictor) -> pd.DataFrame:
    """Return Tables 6 to 24 beside our errors, and a verdict on each recommendation of Tables 25 to 30."""
    rows = deviations[np.isfinite(deviations.deviation_pct)].assign(is_his=False)
    for fluid, (_, low, high) in FLUIDS.items():
        rows["is_his"] |= (rows.fluid == fluid) & rows.temperature_K.between(low, high)
    positions = rows.groupby(["property", "method", "fluid_class"], observed=True).indices
    records = []
    for stated in _STATED:
        property = stated["property"]
        method = stated["method"]
        for fluid_class in ("polar-inorganic", "polar-organic", "nonpolar"):
            own = rows.iloc[positions.get((property, method, fluid_class), [])]
            in_range = own[own.in_range]
            verdict = ""
            if fluid_class in stated["recommended_for"].split():
                verdict = _verdict(predictor, property, method, fluid_class)
            records.append(
                {
                    "property": property,
                    "method": method,
                    "fluid_class": fluid_class,
                    "stated_pct": float(stated[fluid_class]),
                    "his_fluids_pct": _median_error(own[own.is_his]),
                    "class_pct": _median_error(in_range),
                    "fluids": in_range.fluid_id.nunique(),
                    "his_recommendation": verdict,
                }
            )
    return pd.DataFrame(records)
