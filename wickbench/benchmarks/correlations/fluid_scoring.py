"""The part of a benchmark run that goes fluid by fluid: flags, deviations and curves."""

from collections.abc import Collection
from typing import NamedTuple

import pandas as pd
from sqlalchemy import Connection

from wickbench.benchmarks.correlations import deviations, metal_scores, storage
from wickbench.db import fluids, points, results, sources
from wickbench.fluids.fluid import Fluid
from wickbench.ingest.builtin import set_samples
from wickbench.properties.curves import inputs as curve_inputs
from wickbench.properties.estimates import stand_ins, structure_training, training
from wickbench.support.progress import stage
from wickbench.validation import constant_checks, rules
from wickbench.validation.series import FluidData


class Scored(NamedTuple):
    fluids: dict[int, Fluid]
    deviations: pd.DataFrame  # of molecular fluids, those without a `firm` critical point too
    of_metals: pd.DataFrame
    data: dict[int, FluidData]  # the points that were pooled
    curves: dict[int, bytes]

    @property
    def firm(self) -> pd.DataFrame:
        """The deviations that rank the methods."""
        return self.deviations[self.deviations.firm]


def validate(
    connection: Connection, fluid_ids: Collection[int] | None
) -> tuple[dict[int, Fluid], pd.DataFrame]:
    """Check the constants and points of these fluids, or of all. Return the fluids and the sound points."""
    fluids.clear_contradictions(connection, fluid_ids)
    known = fluids.load(connection, fluid_ids)
    everything = points.for_analysis(connection, fluid_ids)
    for contradiction in constant_checks.contradictions(everything, known):
        fluids.contradict(connection, *contradiction)
        known |= fluids.load(connection, [contradiction.fluid_id])
    flags = points.replace_flags(connection, rules.validate(everything, known), fluid_ids)
    return known, everything[~everything.id.isin(flags.point_id)]


def score(connection: Connection, fluid_ids: Collection[int] | None, *, train: bool) -> Scored:
    """Store the flags, the deviations and the curves of these fluids, or of all."""
    set_samples.store_missing(connection, fluid_ids)
    known, unflagged = validate(connection, fluid_ids)
    known_sources = sources.load(connection)
    scorable = unflagged[unflagged.evidence != "calculated"]
    found = deviations.compute(scorable, known, known_sources)
    of_metals = metal_scores.deviations(scorable, known, known_sources)

    served = {key: fluid for key, fluid in known.items() if fluid.is_served}
    molecular = [fluid for fluid in served.values() if not fluid.is_metal]
    fluid_features = training.describe(molecular)
    of_bases = deviations.base_rows(found, scorable)
    if train:
        training.store(connection, training.train_all(found, molecular, fluid_features))
        stand_ins.train_on_four_constants(connection, molecular, of_bases)
    corrections = training.corrections(training.stored(connection), molecular, fluid_features)
    structures = structure_training.estimates(connection, molecular, of_bases if train else None)
    found = deviations.with_estimates(found, of_bases, corrections, structures)
    with stage("Storing the scores"):
        storage.replace_deviations(connection, [found[found.firm], of_metals], fluid_ids)

    data = curve_inputs.poolable(unflagged, known_sources)
    inputs = curve_inputs.CurveInputs(served, data, corrections, known_sources, structures)
    curves = curve_inputs.evaluate_all(inputs)
    results.curves.replace(connection, curves, fluid_ids)
    return Scored(known, found, of_metals, data, curves)
