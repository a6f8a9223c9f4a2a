"""From the text by which a user means a fluid to that fluid: a name, a structure or a list of constants."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from math import isclose
from typing import TYPE_CHECKING

from wickbench.db import fluids
from wickbench.db.connection import transaction
from wickbench.fluids import names
from wickbench.fluids.fluid import Fluid
from wickbench.support.errors import WickbenchError

if TYPE_CHECKING:
    from sqlalchemy import Connection, Engine

MOST_NAMED_ISOMERS = 6


def _with_isomer_note(name: str, taken: Fluid, isomers: list[Fluid]) -> Fluid:
    mass = taken.constants.molar_mass
    others = [
        each.name for each in isomers if each.id != taken.id and isclose(each.constants.molar_mass, mass)
    ]
    if not others:
        return taken
    listed = " or ".join(others[:MOST_NAMED_ISOMERS])
    if len(others) > MOST_NAMED_ISOMERS:
        listed += f" or {len(others) - MOST_NAMED_ISOMERS} more"
    return replace(taken, isomer_note=f"{name!r} fits several isomers: {taken.name} is taken, not {listed}")


@dataclass
class Lookup:
    engine: Engine | Connection

    @cached_property
    def _isomer_ids(self) -> dict[str, list[int]]:
        with transaction(self.engine) as connection:
            return fluids.ids_without_locants(connection)

    def fluid(self, text: str) -> Fluid:
        text = text.strip()
        if names.is_constants(text):
            from wickbench.fluids import given_constants

            return given_constants.read(text)
        if names.is_smiles(text):
            from wickbench.properties.own_fluid import from_smiles

            with transaction(self.engine) as connection:
                return from_smiles(connection, text)
        isomer_ids = self._isomer_ids.get(names.normalize(text))
        if isomer_ids is None or names.is_mixture(text):
            return fluids.resolve(self.engine, text)
        with transaction(self.engine) as connection:
            isomers = list(fluids.load(connection, isomer_ids).values())
        return _with_isomer_note(text, self._one_of(text, isomers), isomers)

    def _one_of(self, name: str, isomers: list[Fluid]) -> Fluid:
        """Take the isomer that the tables mean by this name, or else the first that was stored."""
        try:
            meant = fluids.resolve(self.engine, name)
        except WickbenchError:
            return isomers[0]
        if meant.id > 0:
            return meant
        # The tables also list a molecule without its stereochemistry, which is no fluid of its own.
        skeleton = meant.constants.inchikey[:14]
        return next((each for each in isomers if each.constants.inchikey.startswith(skeleton)), meant)
