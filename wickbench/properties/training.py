"""Training the estimator of every property, and applying it to every fluid."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from wickbench.correlations import FloatArray
from wickbench.correlations.corrected import BASES
from wickbench.db.fluids import Fluid
from wickbench.properties import features
from wickbench.properties.correction import Correction
from wickbench.properties.estimator import Described, Estimator, fold_of, train
from wickbench.support import workers
from wickbench.validation.series import FLUIDS_IN_BATCH

Corrections = dict[str, Correction]  # one fluid's, by property


def _describe_batch(fluids: Sequence[Fluid]) -> list[dict[str, tuple[FloatArray, FloatArray]]]:
    return [features.describe(fluid) for fluid in fluids]


def describe(fluids: Sequence[Fluid]) -> dict[str, Described]:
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
    described = {}
    for property in features.TRAINED:
        of_constants, of_groups = zip(*(own[property] for own in by_fluid), strict=True)
        described[property] = Described(np.array(of_constants), np.array(of_groups), fold, is_firm)
    return described


def train_all(
    deviations: pd.DataFrame, fluids: Sequence[Fluid], described: Mapping[str, Described]
) -> dict[str, Estimator]:
    """Return the estimator of each property that has enough data."""
    fluid_ids = [fluid.id for fluid in fluids]
    jobs = []
    for property in features.TRAINED:
        base_rows = deviations[(deviations.property == property) & (deviations.method == BASES[property])]
        jobs.append((property, base_rows, fluid_ids, described[property]))
    trained = zip(features.TRAINED, workers.run_all(train, jobs, "Training"), strict=True)
    return {property: estimator for property, estimator in trained if estimator}


def corrections(
    estimators: Mapping[str, Estimator], fluids: Sequence[Fluid], described: Mapping[str, Described]
) -> dict[int, Corrections]:
    """Return each fluid's corrections, by its id."""
    found: dict[int, Corrections] = {fluid.id: {} for fluid in fluids}
    for property, estimator in estimators.items():
        for fluid, correction in zip(
            fluids, estimator.corrections(property, described[property]), strict=True
        ):
            found[fluid.id][property] = correction
            if property == "vapor_pressure":
                found[fluid.id]["vapor_density"] = correction
    return found
