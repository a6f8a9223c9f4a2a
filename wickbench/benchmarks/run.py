"""One benchmark run: validate, score, recommend, store."""

from importlib.metadata import version

from sqlalchemy import Connection

from wickbench import glossary
from wickbench.benchmarks import consensus, contest, deviations, scores, series, validation
from wickbench.db import fluids, points, runs
from wickbench.progress import progress_bar

SETTINGS = {
    "band_edges": glossary.BAND_EDGES,
    "min_fluids": glossary.MIN_FLUIDS,
    "outlier_tolerance": consensus.TOLERANCE,
    "weight_bin": series.WEIGHT_BIN,
    "source_folds": deviations.SOURCE_FOLDS,
    "anchor_reduced": deviations.ANCHOR_REDUCED,
    "min_coverage": contest.MIN_COVERAGE,
    "fluid_folds": contest.FLUID_FOLDS,
    "resamples": scores.RESAMPLES,
}


def rescore(connection: Connection) -> None:
    known = fluids.load(connection)
    with progress_bar("Validating", 1) as advance:
        everything = points.for_analysis(connection)
        flags = validation.validate(everything, known)
        points.replace_flags(connection, flags)
        advance(1)
    usable = everything[~everything.id.isin(flags.point_id) & (everything.evidence != "calculated")]
    found = deviations.compute(usable, known)
    with progress_bar("Recommending", 1) as advance:
        runs.store(
            connection,
            settings=SETTINGS,
            versions={
                name: version(name) for name in ("wickbench", "chemicals", "CoolProp", "rdkit", "numpy")
            },
            recommendations=contest.hold_all(found),
            deviations=found.to_parquet(compression="zstd"),
        )
        advance(1)
