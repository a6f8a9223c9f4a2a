"""Scoring and recommending the liquid metals' equations, each of which serves its own metals only."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from wickbench.benchmarks.correlations.deviations import about_points
from wickbench.correlations import METHODS
from wickbench.correlations.metals import equations
from wickbench.correlations.metals.catalogue import METALS
from wickbench.db.sources import Source
from wickbench.fluids.fluid import Fluid
from wickbench.support.glossary import ALL, LIQUID_METAL, PROPERTIES
from wickbench.validation.weights import Sample

LEAST_POINTS = 3  # that all of a metal's rivals share, for their scores to rank them
_COLUMNS = ["id", "method", "deviation_pct", "in_range", "best_evidence"]


def deviations(
    points: pd.DataFrame, fluids: Mapping[int, Fluid], sources: Mapping[int, Source]
) -> pd.DataFrame:
    """Return a row for each point and equation. A table that was computed from an equation scores none."""
    metals = {key: fluid for key, fluid in fluids.items() if fluid.is_metal}
    points = points[points.fluid_id.isin(metals)]
    parts = []
    for (key, property, source), rows in points.groupby(["fluid_id", "property", "source_id"]):
        constants = metals[key].constants
        kelvin = rows.temperature_K.to_numpy()
        value = rows.value.to_numpy()
        if equations.is_computed_table(sources[source].key, constants.inchikey, property, kelvin, value):
            continue
        for equation in equations.rivals(constants.inchikey, property):
            method = METHODS[property][equation.method]
            columns = (
                rows.id,
                method.name,
                100 * (method(kelvin, constants) / value - 1),
                method.in_range(kelvin, constants),
                True,
            )
            parts.append(pd.DataFrame(dict(zip(_COLUMNS, columns, strict=True))))
    if not parts:
        return pd.DataFrame(columns=[*_COLUMNS, "property", "family"])
    return pd.concat(parts).merge(about_points(points, metals), on="id").drop(columns="firm")


def _of_metal(inchikey: str, property: str, rows: pd.DataFrame, critical: float) -> dict[str, Any]:
    """Rank by the error on the points that the scored rivals share, or else by how far each is confirmed."""
    rivals = {equation.method: equation for equation in equations.rivals(inchikey, property)}
    ranking = list(rivals)
    rows = rows[rows.in_range.astype(bool)]
    errors = rows.pivot(index="id", columns="method", values="deviation_pct").abs()
    widely_scored = errors.loc[:, errors.count() >= errors.count().max() / 2].dropna()
    is_compared = (
        len(widely_scored) >= LEAST_POINTS and ranking[0] in widely_scored and widely_scored.shape[1] > 1
    )
    if is_compared:
        ranking = list(dict.fromkeys([*widely_scored.mean().sort_values(kind="stable").index, *ranking]))
    entries = [_entry(rivals[name], rows[rows.method == name], critical) for name in ranking]
    best = entries[0]
    best["standing"] = "recommended"
    if is_compared:
        best["note"] += "; chosen by its error"
    return best | {"ties": "", "methods": entries}


def _entry(equation: equations.Equation, own: pd.DataFrame, critical: float) -> dict[str, Any]:
    """Return the figures of one metal's equation, from its deviations within its range."""
    entry: dict[str, Any] = {"method": equation.method, "standing": "behind", "error_pct": None}
    entry |= {"reduced_low": equation.low / critical, "reduced_high": min(equation.high / critical, 1.0)}
    notes = [] if len(own) and (own.evidence == "measured").any() else ["no measured point"]
    entry["note"] = "; ".join([*notes, f"its status: {equations.STATUS_WORDS[equation.status]}"])
    if own.empty:
        return entry | {"fluids": 0, "papers": 0, "points": 0, "evidence": "none"}
    sample = Sample.of(own)
    error = sample.by_fluid(own.deviation_pct.abs().to_numpy()[:, None]).item()
    return entry | sample.counts() | {"error_pct": error}


def _of_class(property: str, by_metal: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """Few equations serve every metal. The class has the one that serves most, and names each metal's own."""
    entries: dict[str, dict[str, Any]] = {}
    for record in by_metal.values():
        served = 100 * len(METHODS[property][record["method"]].metal_ranges) / len(METALS)
        entries.setdefault(
            record["method"], record["methods"][0] | {"served_pct": served, "standing": "narrow"}
        )
    ranked = sorted(entries.values(), key=lambda entry: -entry["served_pct"])
    ranked[0]["standing"] = "recommended"
    listed = ", ".join(f"{metal} {record['method']}" for metal, record in by_metal.items())
    note = f"each metal has its own: {listed}"
    if not any("measured" in record["evidence"] for record in by_metal.values()):
        note += "; no measured point"
    return ranked[0] | {"note": note, "ties": "", "methods": ranked}


def recommendations(found: pd.DataFrame, fluids: Mapping[int, Fluid]) -> list[dict[str, Any]]:
    critical = {
        fluid.constants.inchikey: fluid.constants.critical_temperature
        for fluid in fluids.values()
        if fluid.is_metal
    }
    records = []
    for property in PROPERTIES:
        by_metal = {}
        for inchikey, metal in METALS.items():
            if inchikey in critical and equations.rivals(inchikey, property):
                rows = found[(found.property == property) & (found.family == metal.name)]
                by_metal[metal.name] = _of_metal(inchikey, property, rows, critical[inchikey])
        about: dict[str, Any] = {
            "property": property,
            "inputs": "fitted",
            "fluid_class": LIQUID_METAL,
            "band": ALL,
        }
        about |= {"published_only": False}
        for family, record in (by_metal | {ALL: _of_class(property, by_metal)} if by_metal else {}).items():
            records.append(about | {"family": family} | record)
    return records
