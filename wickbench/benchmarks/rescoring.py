"""One benchmark run: validate, score, train, recommend, evaluate and store."""

from importlib.metadata import version
from typing import Any

import pandas as pd
from sqlalchemy import Connection

from wickbench.benchmarks.correlations import deviations, merit_errors, metal_scores, scores, winners
from wickbench.benchmarks.pipes import stored_scores
from wickbench.db import benchmark_runs, curves, fluids, points, sources
from wickbench.fluids.fluid import Fluid
from wickbench.ingest.builtin import set_samples
from wickbench.properties import intervals
from wickbench.properties.curves import inputs as curve_inputs
from wickbench.properties.estimates import estimator, training
from wickbench.properties.recommendations import Recommendations
from wickbench.support import glossary, workers
from wickbench.validation import consensus, constant_checks, evidence, rules, weights

SETTINGS = {
    "band_edges": glossary.BAND_EDGES,
    "min_fluids": glossary.MIN_FLUIDS,
    "outlier_tolerance": consensus.TOLERANCE,
    "weight_bin": weights.WEIGHT_BIN,
    "source_folds": deviations.SOURCE_FOLDS,
    "anchor_reduced": evidence.ANCHOR_REDUCED,
    "min_coverage": winners.MIN_COVERAGE,
    "fluid_folds": winners.FLUID_FOLDS,
    "estimator_noise": estimator.NOISE,
    "estimator_length_scale": estimator.LENGTH_SCALE,
    "estimator_set_weight": estimator.SET_WEIGHT,
    "interval_fluids": intervals.ENOUGH_FLUIDS,
    "resamples": scores.RESAMPLES,
    "ridge": None,  # programs may read it, though the estimator has no such penalty
}


PACKAGES = ("wickbench", "chemicals", "thermo", "CoolProp", "rdkit", "numpy")


def _validate(connection: Connection) -> tuple[dict[int, Fluid], pd.DataFrame]:
    """Check the constants and then the points. Return the fluids, and the points that no rule flags."""
    fluids.clear_contradictions(connection)
    known = fluids.load(connection)
    everything = points.for_analysis(connection)
    for contradiction in constant_checks.contradictions(everything, known):
        fluids.contradict(connection, *contradiction)
        known |= fluids.load(connection, contradiction.fluid_id)
    flags = points.replace_flags(connection, rules.validate(everything, known))
    return known, everything[~everything.id.isin(flags.point_id)]


def _run_columns(found: pd.DataFrame, of_metals: pd.DataFrame, known: dict[int, Fluid]) -> dict[str, Any]:
    """Return what a benchmark run stores of the deviations."""
    widths = intervals.calibrate_all(found)
    found = found[found.firm].drop(columns="firm")
    recommendations = winners.choose_all(found)
    chosen = Recommendations(recommendations).constants_methods()
    best = found[found.best_evidence & found.in_range & found.method.isin(chosen.values())]
    errors = merit_errors.cell_errors(best, intervals.log_error(best))
    return {
        "recommendations": recommendations + metal_scores.recommendations(of_metals, known),
        "calibration": {"widths": widths, "correlation": merit_errors.correlations(errors, chosen)},
        "deviations": metal_scores.joined(found, of_metals).to_parquet(compression="zstd"),
    }


def warm_up() -> None:
    workers.warm_up(__name__, "CoolProp")


def rescore(connection: Connection) -> None:
    warm_up()
    set_samples.store_missing(connection)
    known, unflagged = _validate(connection)
    known_sources = sources.load(connection)
    scorable = unflagged[unflagged.evidence != "calculated"]
    found = deviations.compute(scorable, known)
    of_metals = metal_scores.deviations(scorable, known, known_sources)

    served = {key: fluid for key, fluid in known.items() if fluid.is_served}
    listed = [fluid for fluid in served.values() if not fluid.is_metal]
    fluid_features = training.describe(listed)
    estimators = training.train_all(found, listed, fluid_features)
    corrections = training.corrections(estimators, listed, fluid_features)
    columns = _run_columns(deviations.with_corrected(found, corrections), of_metals, known)

    data = curve_inputs.poolable(unflagged, known_sources)
    by_fluid = curve_inputs.evaluate_all(curve_inputs.CurveInputs(served, data, corrections, known_sources))
    by_property = {property: trained.to_bytes() for property, trained in estimators.items()}
    curves.replace(connection, by_fluid, by_property)
    versions = {name: version(name) for name in PACKAGES}
    benchmark_runs.store(connection, settings=SETTINGS, versions=versions, **columns)
    stored_scores.rescore(connection)
