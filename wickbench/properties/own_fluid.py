"""A molecule, or one known value, that the user supplies."""

from dataclasses import replace
from math import isnan

import pandas as pd
from sqlalchemy import Connection

from wickbench.db import fluids
from wickbench.fluids import identity, profile, smiles
from wickbench.fluids.constants import Constant, has_boiling_point
from wickbench.fluids.fluid import Fluid, unstored_id
from wickbench.fluids.identity import Identity
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import STRUCTURE
from wickbench.validation.series import Series


def _tabulated(inchikey: str) -> Fluid | None:
    """Return the fluid if the tables know more of it than group contributions, which lack a boiling point."""
    listed = identity.listed(inchikey)
    described = profile.describe(listed) if listed and has_boiling_point(listed.cas) else None
    if described is None:
        return None
    fluid = fluids.unstored(described)
    is_whole = fluid.is_served and not isnan(fluid.constants.acentric_factor)
    return fluid if is_whole and not fluid.has_contradiction else None


def _estimated(connection: Connection, text: str, written: Identity) -> Fluid:
    from wickbench.properties.estimates.structure_training import best_constants

    method, values = best_constants(connection, text, written.smiles, written.inchikey)
    del values["molar_mass"]
    origin = f"the structure, by {method}"
    estimates = [Constant(name, value, origin, estimated=True) for name, value in values.items()]
    described = profile.describe(written, estimates=estimates)
    assert described is not None
    return replace(fluids.unstored(described), id=unstored_id(written.name), given_by=STRUCTURE)


def from_smiles(connection: Connection, text: str) -> Fluid:
    """Return the stored or tabulated fluid with this structure, or else one that is estimated from it."""
    written = smiles.read(text)
    stored_id = fluids.find(connection, written.inchikey)
    if stored_id is None:
        return _tabulated(written.inchikey) or _estimated(connection, text, written)
    stored = fluids.load(connection, [stored_id])[stored_id]
    if stored.is_served:
        return stored
    # Under the stored id, the points that it has count in its curves.
    return replace(_estimated(connection, text, written), id=stored_id)


def known_point(temperature: float, value: float) -> Series:
    if not (temperature > 0 and value > 0):
        raise WickbenchError("a known point needs a temperature and a value above zero")
    point = {"id": 0, "temperature_K": float(temperature), "value": float(value), "source_id": 0}
    return Series.of(pd.DataFrame([point | {"evidence": "measured"}]))
