"""Training the estimator of every property, and applying it to every fluid."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from sqlalchemy import Connection

from wickbench.correlations import FloatArray
from wickbench.correlations.corrected import BASE_METHODS
from wickbench.db import results
from wickbench.fluids.fluid import Fluid
from wickbench.properties.estimates import features
from wickbench.properties.estimates.correction import Correction
from wickbench.properties.estimates.estimator import Estimator, FluidFeatures, fold_of, train
from wickbench.support import workers
from wickbench.validation.series import FLUIDS_IN_BATCH

Corrections = dict[str, Correction]  # one fluid's, by property


def _describe_batch(fluids: Sequence[Fluid]) -> list[dict[str, tuple[FloatArray, FloatArray]]]:
    return [features.describe(fluid) for fluid in fluids]


def describe(fluids: Sequence[Fluid]) -> dict[str, FluidFeatures]:
    """Return the fluids as each property's estimator sees them."""
    if not fluids:
        return {}
    starts = range(0, len(fluids), FLUIDS_IN_BATCH)
    jobs = [(fluids[start : start + FLUIDS_IN_BATCH],) for start in starts]
    by_fluid = []
    for batch in workers.run_all(_describe_batch, jobs, "Describing molecules"):
        by_fluid += batch
    fold = np.array([fold_of(fluid.constants.inchikey) for fluid in fluids])
    is_firm = np.array([fluid.has_firm_critical_point for fluid in fluids])
    fluid_features = {}
    for property in features.TRAINED:
        of_constants, of_groups = zip(*(own[property] for own in by_fluid), strict=True)
        fluid_features[property] = FluidFeatures(np.array(of_constants), np.array(of_groups), fold, is_firm)
    return fluid_features


def train_all(
    deviations: pd.DataFrame, fluids: Sequence[Fluid], fluid_features: Mapping[str, FluidFeatures]
) -> dict[str, Estimator]:
    """Return the estimator of each property that has enough data."""
    fluid_ids = [fluid.id for fluid in fluids]
    jobs = []
    for property in features.TRAINED:
        base_rows = deviations[
            (deviations.property == property) & (deviations.method == BASE_METHODS[property])
        ]
        jobs.append((property, base_rows, fluid_ids, fluid_features[property]))
    trained = zip(features.TRAINED, workers.run_all(train, jobs, "Training"), strict=True)
    return {property: estimator for property, estimator in trained if estimator}


def store(connection: Connection, estimators: Mapping[str, Estimator]) -> None:
    """Store them in place of all that the latest training left."""
    results.estimators.replace(connection, {name: each.to_bytes() for name, each in estimators.items()})


def stored(connection: Connection) -> dict[str, Estimator]:
    """Return the estimators of the latest training, by property."""
    contents = results.estimators.load(connection, features.TRAINED)
    return {name: Estimator.from_bytes(contents[name]) for name in features.TRAINED if name in contents}


def corrections(
    estimators: Mapping[str, Estimator], fluids: Sequence[Fluid], fluid_features: Mapping[str, FluidFeatures]
) -> dict[int, Corrections]:
    """Return each fluid's corrections, by its id."""
    found: dict[int, Corrections] = {fluid.id: {} for fluid in fluids}
    if not fluids:
        return found
    for property, estimator in estimators.items():
        for fluid, correction in zip(
            fluids, estimator.corrections(property, fluid_features[property]), strict=True
        ):
            found[fluid.id][property] = correction
            if property == "vapor_pressure":
                found[fluid.id]["vapor_density"] = correction
    return found
