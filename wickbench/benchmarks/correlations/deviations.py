"""Every method's deviation from every point that may score it, with the point's own source held out."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from wickbench.correlations import METHODS, FloatArray, Known, Method, coolprop, corrected, from_structure
from wickbench.db.sources import Source, kin_of_each_set
from wickbench.fluids.fluid import Fluid
from wickbench.properties.estimates.correction import Correction
from wickbench.properties.estimates.from_structure import FromStructure
from wickbench.properties.estimates.stand_ins import deviations_on
from wickbench.properties.estimates.training import Corrections
from wickbench.support import workers
from wickbench.support.glossary import BANDS, STRUCTURE
from wickbench.validation.evidence import anchor, band_of, best_evidence, points_to_fit
from wickbench.validation.series import (
    MEASURED,
    REFERENCE,
    FluidData,
    IntArray,
    Mask,
    Series,
    batches,
    by_fluid,
)

SOURCE_FOLDS = 5


class _Rows(NamedTuple):
    id: IntArray
    method: IntArray  # position in the list of all methods' names
    deviation_pct: FloatArray
    in_range: Mask
    best_evidence: Mask


def method_names() -> list[str]:
    names: set[str] = set()
    for methods in METHODS.values():
        names.update(methods)
    return sorted(names)


def _scorable(method: Method, series: Series, best: Mask, kin_of_sets: Mapping[str, int]) -> Mask:
    """Mark the points that may score a method. No compilation scores itself or one that shares its data."""
    if method.is_published_set:
        return np.asarray(~series.is_set & (series.kin != kin_of_sets.get(method.name, -1)))
    if method.inputs != "fitted":
        return best | ~series.is_set
    if method.uses_data:
        return ~series.is_set
    return np.asarray(~series.is_set & (series.evidence != REFERENCE))  # those are CoolProp's own


def _held_out(series: Series, scorable: Mask, tier: str, critical: float) -> list[tuple[Mask, Known]]:
    """Return folds of whole sources with their kin, each with what the others give a method of this tier."""
    usable = np.ones(len(series.id), bool) if tier == "one-point" else ~series.is_set
    _, kin_number = np.unique(series.kin, return_inverse=True)
    fold_of_point = kin_number % SOURCE_FOLDS
    is_paper = series.evidence == MEASURED
    # A reference equation or a coefficient set may have been fitted to a paper, so it predicts none.
    may_predict_papers = usable & (series.evidence != REFERENCE) & ~series.is_set
    given_to = anchor if tier == "one-point" else points_to_fit
    folds = []
    for fold in np.unique(fold_of_point[scorable]):
        in_fold = fold_of_point == fold
        for tested, given in ((is_paper, may_predict_papers), (~is_paper, usable)):
            tested = tested & in_fold & scorable
            given = given & ~in_fold
            if tested.any() and given.any():
                folds.append((tested, given_to(series.take(given), critical)))
    return folds


def _methods_to_score(fluid: Fluid, property: str, of_coolprop: bool) -> Iterator[Method]:
    for method in METHODS[property].values():
        is_added_later = method.trained or method.inputs == STRUCTURE
        if is_added_later or method.metal_ranges or (method.name == coolprop.NAME) != of_coolprop:
            continue
        # Fluids with an estimated critical point score nothing, but calibrate their own intervals.
        if method.inputs != "constants" and not fluid.has_firm_critical_point:
            continue
        if not method.is_published_set or (property, method.name) in fluid.constants.coefficient_sets:
            yield method


def _as_one_kind(series: Series) -> Series:
    """Count the handbooks' points as those of reference equations, so that neither hides the other."""
    return series._replace(evidence=np.where(series.evidence == MEASURED, MEASURED, REFERENCE))


def _of_series(
    fluid: Fluid, property: str, series: Series, of_coolprop: bool, kin_of_sets: Mapping[str, int]
) -> Iterator[tuple[str, _Rows]]:
    constants = fluid.constants
    kelvin = series.temperature
    best = best_evidence(series, constants.critical_temperature)
    # A fit is often kin to the one table or the one equation that a fluid has, so either may score it.
    best_for_fits = best_evidence(_as_one_kind(series), constants.critical_temperature)
    folds: dict[str, list[tuple[Mask, Known]]] = {}
    for method in _methods_to_score(fluid, property, of_coolprop):
        scorable = _scorable(method, series, best, kin_of_sets)
        if not scorable.any():
            continue
        if method.uses_data:
            if method.inputs not in folds:
                folds[method.inputs] = _held_out(
                    series, scorable, method.inputs, constants.critical_temperature
                )
            value = np.full_like(kelvin, np.nan)
            in_range = np.zeros(len(kelvin), dtype=bool)
            for tested, known in folds[method.inputs]:
                value[tested] = method(kelvin[tested], constants, known)
                in_range[tested] = method.in_range(kelvin[tested], constants, known)
        else:
            value = method(kelvin, constants)
            in_range = method.in_range(kelvin, constants)
        deviation = 100 * (value / series.value - 1)
        ids = series.id[scorable]
        is_best = best_for_fits if method.inputs == "fitted" else best
        yield (
            method.name,
            _Rows(ids, np.zeros_like(ids), deviation[scorable], in_range[scorable], is_best[scorable]),
        )


def _of_batch(
    batch: list[tuple[Fluid, FluidData]], of_coolprop: bool, kin_of_sets: Mapping[str, int]
) -> pd.DataFrame:
    position = {name: number for number, name in enumerate(method_names())}
    no_ids = np.empty(0, int)
    parts = [_Rows(no_ids, no_ids, np.empty(0), np.empty(0, bool), np.empty(0, bool))]
    for fluid, data in batch:
        for property, series in data.items():
            for name, rows in _of_series(fluid, property, series, of_coolprop, kin_of_sets):
                rows.method[:] = position[name]
                parts.append(rows)
    return pd.DataFrame(dict(zip(_Rows._fields, map(np.concatenate, zip(*parts, strict=True)), strict=True)))


def about_points(points: pd.DataFrame, fluids: dict[int, Fluid]) -> pd.DataFrame:
    records = [
        (
            key,
            fluid.has_firm_critical_point,
            fluid.name,
            fluid.fluid_class,
            fluid.constants.family,
            fluid.constants.critical_temperature,
        )
        for key, fluid in fluids.items()
    ]
    kinds = {
        "fluid_id": int,
        "firm": bool,
        "fluid": str,
        "fluid_class": str,
        "family": str,
        "critical_K": float,
    }
    described = pd.DataFrame(records, columns=list(kinds)).astype(kinds)
    columns = ["id", "fluid_id", "property", "temperature_K", "source_id", "evidence"]
    about = points[columns].assign(is_set=points.get("is_set", False)).merge(described, on="fluid_id")
    about["reduced_temperature"] = about.temperature_K / about.pop("critical_K")
    about["band"] = pd.Categorical.from_codes(band_of(about.reduced_temperature.to_numpy()), BANDS)
    return about.astype(dict.fromkeys(["property", "evidence", "fluid", "fluid_class", "family"], "category"))


def compute(points: pd.DataFrame, fluids: dict[int, Fluid], sources: Mapping[int, Source]) -> pd.DataFrame:
    """Return a row for each point and each method that it may score. No answer gives NaN."""
    scored = {key: fluid for key, fluid in fluids.items() if fluid.is_served and not fluid.is_metal}
    points = points[points.fluid_id.isin(scored)]
    data = by_fluid(points)
    kin_of_sets = kin_of_each_set(sources)
    # CoolProp takes seconds to load, so one worker scores it on all its fluids while the others go on.
    with_reference = points.fluid_id[points.evidence == "reference"].unique()
    jobs = [([(scored[key], data[key]) for key in with_reference], True, kin_of_sets)]
    jobs += [(batch, False, kin_of_sets) for batch in batches((scored[key] for key in data), data)]
    frame = pd.concat(workers.run_all(_of_batch, jobs, "Scoring"))
    frame["method"] = pd.Categorical.from_codes(frame.method, method_names())
    return frame.merge(about_points(points, scored), on="id")


def base_rows(deviations: pd.DataFrame, points: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Return the rows of each property's base, with the points' `value`. They score whatever builds on it."""
    values = points.set_index("id").value
    found = {}
    for property, base in corrected.BASE_METHODS.items():
        rows = deviations[(deviations.property == property) & (deviations.method == base)]
        found[property] = rows.assign(value=values[rows.id].to_numpy())
    return found


def _named(rows: pd.DataFrame, method: Method) -> pd.DataFrame:
    low, high = method.reduced_range
    name = pd.Categorical([method.name] * len(rows), dtype=rows.method.dtype)
    return rows.assign(method=name, in_range=rows.reduced_temperature.between(low, high))


def _corrected(rows: pd.DataFrame, property: str, corrections: Mapping[int, Corrections]) -> pd.DataFrame:
    """Apply each fluid's correction, and add its `own_width`. A fluid without one gets NaN."""
    owner, fluid_ids = pd.factorize(rows.fluid_id)
    unknown = Correction([np.nan] * 3, [np.nan] * 3)
    stacked = Correction.stack([corrections.get(key, {}).get(property, unknown) for key in fluid_ids], owner)
    reduced = rows.reduced_temperature.to_numpy()
    return rows.assign(
        deviation_pct=(100 + rows.deviation_pct) * np.exp(stacked.logarithm(property, reduced)) - 100,
        own_width=stacked.width(property, reduced),
    )


def _of_structure(
    property: str, rows: pd.DataFrame, structures: Mapping[int, FromStructure]
) -> list[pd.DataFrame]:
    """A method's range and correction go by its own Tc. The bands go by the true one, as for every method."""
    parts = []
    for name in from_structure.NAMES:
        method = METHODS[property][name]
        estimated = {key: each.constants_for(method) for key, each in structures.items()}
        constants = {key: found for key, found in estimated.items() if found}
        own = _named(deviations_on(constants, method, rows), method)
        if method.trained:
            own = _corrected(own, property, {key: each.corrections for key, each in structures.items()})
        parts.append(own.assign(reduced_temperature=rows.reduced_temperature))
    return parts


def with_estimates(
    deviations: pd.DataFrame,
    of_bases: Mapping[str, pd.DataFrame],
    corrections: Mapping[int, Corrections],
    structures: Mapping[int, FromStructure],
) -> pd.DataFrame:
    """Add the rows of `corrected` and of the tier `structure`. The trained methods have an `own_width`."""
    parts = [deviations]
    jobs = []
    for property, rows in of_bases.items():
        if len(rows) and property in corrections[rows.fluid_id.iloc[0]]:
            parts.append(_named(_corrected(rows, property, corrections), METHODS[property][corrected.NAME]))
        firm = rows[rows.firm]
        if len(firm):
            jobs.append(
                (property, firm, {key: structures[key] for key in set(firm.fluid_id) & set(structures)})
            )
    for of_property in workers.run_all(_of_structure, jobs, "Scoring"):
        parts += of_property
    return pd.concat(parts, ignore_index=True).reindex(columns=[*deviations, "own_width"])
