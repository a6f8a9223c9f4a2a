"""What curves are made from, and making those of many fluids on every core."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd
from sqlalchemy import Connection

from wickbench.db import fluids, points, sources
from wickbench.db.sources import Source
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves.curve import FluidCurves
from wickbench.properties.curves.evaluation import Evaluation
from wickbench.properties.curves.metal_curves import MetalEvaluation
from wickbench.properties.estimates import stand_ins, structure_training, training
from wickbench.properties.estimates.from_structure import NO_STRUCTURE, FromStructure
from wickbench.properties.estimates.training import Corrections
from wickbench.support import workers
from wickbench.support.glossary import PROPERTIES, STRUCTURE
from wickbench.validation.series import FluidData, batches, by_fluid


class CurveInputs(NamedTuple):
    """All but the sources are by the fluid's id."""

    fluids: dict[int, Fluid]
    data: dict[int, FluidData]
    corrections: dict[int, Corrections]
    sources: dict[int, Source]
    structures: dict[int, FromStructure]

    @classmethod
    def load(cls, connection: Connection, fluid: Fluid | None = None) -> "CurveInputs":
        """Read those of one fluid or of all, with the estimators of the latest benchmark run."""
        candidates = {fluid.id: fluid} if fluid else fluids.load(connection)
        served = {key: each for key, each in candidates.items() if each.is_served}
        known_sources = sources.load(connection)
        unflagged = points.for_analysis(connection, [fluid.id] if fluid else None, unflagged=True)
        estimators = training.stored(connection)
        listed = [each for each in served.values() if not each.is_metal]
        corrections = training.corrections(estimators, listed, training.describe(listed)) if listed else {}
        structures = structure_training.estimates(connection, listed)
        return cls(served, poolable(unflagged, known_sources), corrections, known_sources, structures)

    def evaluation(self, fluid_id: int) -> Evaluation | MetalEvaluation:
        data = self.data.get(fluid_id, {})
        if self.fluids[fluid_id].is_metal:
            return MetalEvaluation(self.fluids[fluid_id], data, self.sources)
        structure = self.structures.get(fluid_id, NO_STRUCTURE)
        return Evaluation(self.fluids[fluid_id], data, self.corrections[fluid_id], self.sources, structure)

    def split(self) -> list["CurveInputs"]:
        """Deal the fluids into batches for the workers."""
        parts = []
        for batch in batches(self.fluids.values(), self.data):
            own_fluids = {fluid.id: fluid for fluid, _ in batch}
            own_data = {fluid.id: data for fluid, data in batch}
            own_corrections = {key: self.corrections.get(key, {}) for key in own_fluids}
            own_structures = {key: self.structures.get(key, NO_STRUCTURE) for key in own_fluids}
            parts.append(CurveInputs(own_fluids, own_data, own_corrections, self.sources, own_structures))
        return parts


def poolable(unflagged: pd.DataFrame, known_sources: Mapping[int, Source]) -> dict[int, FluidData]:
    """Leave out calculated points, except those of CoolProp's estimated models, which are weak sources."""
    estimated_models = [key for key, source in known_sources.items() if source.is_estimated_model]
    return by_fluid(
        unflagged[(unflagged.evidence != "calculated") | unflagged.source_id.isin(estimated_models)]
    )


def _stored_curves(batch: CurveInputs) -> dict[int, bytes]:
    return {key: batch.evaluation(key).curves().to_bytes() for key in batch.fluids}


def evaluate_all(curve_inputs: CurveInputs) -> dict[int, bytes]:
    """Return every fluid's curves as they are stored."""
    found: dict[int, bytes] = {}
    jobs = [(batch,) for batch in curve_inputs.split()]
    for part in workers.run_all(_stored_curves, jobs, "Evaluating"):
        found |= part
    return found


def _is_trained(corrections: Corrections) -> bool:
    """Without an interval for each property, a user's own fluid is left to the published methods."""
    return len(corrections) == len(PROPERTIES)


def _of_structure(connection: Connection, fluid: Fluid) -> FluidCurves:
    structure = structure_training.estimates(connection, [fluid])[fluid.id]
    if not _is_trained(structure.corrections):
        return FluidCurves({}, {}, structure)
    known_sources = sources.load(connection)
    # Points may have been uploaded for it.
    data = poolable(points.for_analysis(connection, [fluid.id], unflagged=True), known_sources)
    evaluation = Evaluation(fluid, data.get(fluid.id, {}), structure.corrections, known_sources, structure)
    return evaluation.curves()._replace(corrections={})


def _of_constants(connection: Connection, fluid: Fluid) -> FluidCurves:
    stand_in = stand_ins.of_four_constants(fluid)
    assert stand_in is not None  # its constants were checked when they were read
    corrections = stand_ins.corrections(connection, stand_ins.FOUR_CONSTANTS, [stand_in])[fluid.id]
    if not _is_trained(corrections):
        return FluidCurves({}, {})
    return Evaluation(stand_in.fluid, {}, corrections, {}).curves()._replace(corrections={})


def evaluate_one(connection: Connection, fluid: Fluid) -> FluidCurves:
    """Work out the curves of a fluid that the latest benchmark run did not have."""
    if fluid.given_by == STRUCTURE:
        return _of_structure(connection, fluid)
    if fluid.given_by:
        return _of_constants(connection, fluid)
    return CurveInputs.load(connection, fluid).evaluation(fluid.id).curves()
