"""Dhingra's (2014) errors and uncertainty method, beside ours."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wickbench.correlations import METHODS, FloatArray
from wickbench.correlations.merit import EXPONENTS
from wickbench.db import data
from wickbench.properties.prediction import Predictor
from wickbench.support.glossary import ALL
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
    """A column for each of his methods."""
    names = methods_of(property)
    return pd.DataFrame(
        {n: replace(predictor, method=n, inputs=None).one(fluid, property, kelvin).value for n in names}
    )


def scatter(predictor: Predictor, fluid: str, kelvin: FloatArray, kind: str = "liquid") -> FloatArray:
    """Eq. 52 as printed: the methods' relative standard deviations in quadrature, without exponents."""
    answers = [_answers(predictor, fluid, property, kelvin) for property in EXPONENTS[kind]]
    return np.asarray(np.sqrt(sum((a.std(axis=1) / a.mean(axis=1)).to_numpy() ** 2 for a in answers)))


def q_max_scatter(predictor: Predictor, fluid: str, kelvin: FloatArray) -> FloatArray:
    """Eq. 54, with his 5% on the geometry. He gives no figure for the wick."""
    return np.hypot(scatter(predictor, fluid, kelvin), GEOMETRY)


def merit_errors(predictor: Predictor) -> pd.DataFrame:
    """Eq. 52 and 53 on his fluids, against CoolProp. By Eq. 6, Q_max has the liquid's error."""
    records, reference = [], replace(predictor, method="coolprop")
    for fluid, (_, low, high) in FLUIDS.items():
        kelvin = np.linspace(low, high, 12)
        for kind in ("liquid", "vapor"):
            ratios = [
                (
                    _answers(predictor, fluid, name, kelvin).mean(axis=1)
                    / reference.one(fluid, name, kelvin).value
                )
                ** power
                for name, power in EXPONENTS[kind].items()
            ]
            worst = 100 * np.abs(np.prod(ratios, axis=0) - 1).max()
            spread = 100 * scatter(predictor, fluid, kelvin, kind).max()
            records.append({"fluid": fluid, "kind": kind, "max_error_pct": worst, "max_scatter_pct": spread})
    return pd.DataFrame(records)


def _median_error(rows: pd.DataFrame) -> float:
    errors = rows.deviation_pct.abs().to_numpy()[:, None]
    return float(np.median(Sample.of(rows).by_fluid(errors))) if len(rows) else np.nan


def method_errors(deviations: pd.DataFrame, predictor: Predictor) -> pd.DataFrame:
    """Tables 6 to 24 beside our errors, and a verdict on each recommendation of Tables 25 to 30."""
    rows = deviations[np.isfinite(deviations.deviation_pct)]
    his = np.any(
        [(rows.fluid == f) & rows.temperature_K.between(*span) for f, (_, *span) in FLUIDS.items()], axis=0
    )
    groups, records = rows.groupby(["property", "method", "fluid_class"], observed=True).indices, []
    for stated in _STATED:
        property, method = stated["property"], stated["method"]
        for fluid_class in ("polar-inorganic", "polar-organic", "nonpolar"):
            own = groups.get((property, method, fluid_class), np.array([], int))
            wide, verdict = rows.iloc[own].query("in_range"), ""
            if fluid_class in stated["recommended_for"].split():
                best = predictor.recommendations.find(
                    property, METHODS[property][method].inputs, fluid_class, ALL, ALL
                )
                if best is None or "too few" in best["note"]:
                    verdict = "too few fluids"
                elif method in (best["method"], *best["ties"].split(", ")):
                    verdict = "confirmed"
                else:
                    verdict = f"overturned by {best['method']}"
            record: dict[str, object] = {"property": property, "method": method, "fluid_class": fluid_class}
            record |= {
                "stated_pct": float(stated[fluid_class]),
                "his_fluids_pct": _median_error(rows.iloc[own[his[own]]]),
            }
            record |= {
                "class_pct": _median_error(wide),
                "fluids": wide.fluid_id.nunique(),
                "his_recommendation": verdict,
            }
            records.append(record)
    return pd.DataFrame(records)
