"""Training the estimates from structure, and applying them: first the constants, and then the corrections."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from sqlalchemy import Connection

from wickbench.correlations import Constants, from_structure
from wickbench.db import results
from wickbench.fluids import molecule
from wickbench.fluids.fluid import Fluid
from wickbench.fluids.molecule import Molecule
from wickbench.properties.estimates import stand_ins, structure_constants
from wickbench.properties.estimates.from_structure import FromStructure
from wickbench.properties.estimates.stand_ins import StandIn
from wickbench.properties.estimates.structure_constants import ConstantsModel
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import STRUCTURE

_MODEL = "constants from structure"  # its name among the stored estimators

Described = list[tuple[Fluid, Molecule]]


def _describe(fluids: Sequence[Fluid]) -> Described:
    """Return the fluids that have carbon and are no radicals, each with its molecule."""
    by_smiles = molecule.describe_all([fluid.smiles for fluid in fluids])
    pairs = ((fluid, by_smiles[fluid.smiles]) for fluid in fluids)
    return [(fluid, own) for fluid, own in pairs if own and not own.is_radical]


def _stored_model(connection: Connection) -> ConstantsModel | None:
    content = results.estimators.load(connection, [_MODEL]).get(_MODEL)
    return ConstantsModel.from_bytes(content) if content else None


def _learnt_constants(model: ConstantsModel | None, described: Described) -> dict[int, dict[str, float]]:
    covered = [(fluid, own) for fluid, own in described if model and not model.refusal(own)]
    if not (model and covered):
        return {}
    inchikeys = [fluid.constants.inchikey for fluid, _ in covered]
    found = model.constants([own for _, own in covered], inchikeys)
    return {fluid.id: values for (fluid, _), values in zip(covered, found, strict=True) if values}


def _stand_in(fluid: Fluid, own: Molecule, values: dict[str, float]) -> StandIn:
    constants = Constants(fluid.constants.inchikey, "", coefficient_sets={}, **values)
    return StandIn(replace(fluid, constants=constants), np.concatenate([own.of_whole, own.of_groups]))


def estimates(
    connection: Connection, fluids: Sequence[Fluid], train_on: Mapping[str, pd.DataFrame] | None = None
) -> dict[int, FromStructure]:
    """Return what follows from each fluid's structure, by its id. Given points by property, train first."""
    described = _describe(fluids)
    trained = None if train_on is None else structure_constants.train(described)
    if trained:
        results.estimators.replace(connection, {_MODEL: trained.to_bytes()}, [_MODEL])
    learnt = _learnt_constants(_stored_model(connection), described)
    covered = [_stand_in(fluid, own, learnt[fluid.id]) for fluid, own in described if fluid.id in learnt]
    if train_on is not None:
        stand_ins.train(connection, STRUCTURE, covered, train_on)
    corrections = stand_ins.corrections(connection, STRUCTURE, covered)
    found = {}
    for fluid, own in described:
        constants = dict(own.published)
        if fluid.id in learnt:
            constants[from_structure.NAME] = learnt[fluid.id]
        found[fluid.id] = FromStructure(constants, corrections.get(fluid.id, {}))
    return found


def best_constants(
    connection: Connection, name: str, smiles: str, inchikey: str
) -> tuple[str, dict[str, float]]:
    """Return the database's best method for a molecule and its constants, or refuse with the reason."""

    def refusal(reason: str) -> WickbenchError:
        return WickbenchError(f"{name!r} cannot be estimated from its structure: {reason}")

    own = molecule.describe(smiles)
    if own is None:
        raise refusal("only molecules with carbon are covered")
    if own.is_radical:
        raise refusal("it is a radical")
    model = _stored_model(connection)
    if model is None:
        for rival in reversed(from_structure.RIVALS):
            if rival in own.published:
                return rival, own.published[rival]
        raise refusal("Joback's groups do not cover it, and the database has too few fluids to train on")
    if reason := model.refusal(own):
        raise refusal(reason)
    (values,) = model.constants([own], [inchikey])
    if values is None:
        raise refusal("it is so unlike the training molecules that its constants contradict each other")
    return from_structure.NAME, values
