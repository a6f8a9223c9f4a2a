"""One benchmark run: validate, score, recommend, store."""

from importlib.metadata import version

from sqlalchemy import Connection

from wickbench.benchmarks.correlations import deviations, merit_errors, scores, winners
from wickbench.db import benchmark_runs, fluids, points
from wickbench.properties import estimator, intervals
from wickbench.properties.recommendations import Recommendations
from wickbench.support import glossary
from wickbench.support.progress import progress_bar
from wickbench.validation import consensus, evidence, rules, weights

SETTINGS = {
    "band_edges": glossary.BAND_EDGES,
    "min_fluids": glossary.MIN_FLUIDS,
    "outlier_tolerance": consensus.TOLERANCE,
    "weight_bin": weights.WEIGHT_BIN,
    "source_folds": deviations.SOURCE_FOLDS,
    "anchor_reduced": evidence.ANCHOR_REDUCED,
    "min_coverage": winners.MIN_COVERAGE,
    "fluid_folds": winners.FLUID_FOLDS,
    "ridge": estimator.RIDGE,
    "interval_fluids": intervals.ENOUGH_FLUIDS,
    "resamples": scores.RESAMPLES,
}


def rescore(connection: Connection) -> None:
    known = fluids.load(connection)
    with progress_bar("Validating", 1) as advance:
        everything = points.for_analysis(connection)
        flags = points.replace_flags(connection, rules.validate(everything, known))
        advance(1)
    usable = everything[~everything.id.isin(flags.point_id) & (everything.evidence != "calculated")]
    found = deviations.compute(usable, known)
    with progress_bar("Recommending", 1) as advance:
        found, models = estimator.add_to(found, known)
        calibration = {"models": models, "widths": intervals.calibrate_all(found)}
        found = found[found.firm].drop(columns="firm")
        recommendations = winners.choose_all(found)
        chosen = Recommendations(recommendations).constants_methods()
        best = found[found.best_evidence & found.in_range]
        errors = merit_errors.cell_errors(best, intervals.log_error(best))
        benchmark_runs.store(
            connection,
            settings=SETTINGS,
            versions={
                name: version(name) for name in ("wickbench", "chemicals", "CoolProp", "rdkit", "numpy")
            },
            recommendations=recommendations,
            calibration=calibration | {"correlation": merit_errors.correlations(errors, chosen)},
            deviations=found.to_parquet(compression="zstd"),
        )
        advance(1)
