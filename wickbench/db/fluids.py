"""Storing and finding fluids."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection, Engine, insert, select

from wickbench.correlations import Constants
from wickbench.db import schema
from wickbench.db.connection import transaction
from wickbench.fluids.names import normalize
from wickbench.support.errors import WickbenchError

if TYPE_CHECKING:
    from wickbench.fluids.identity import Identity


@dataclass(frozen=True)
class Fluid:
    id: int
    name: str
    fluid_class: str | None
    constants: Constants
    estimated: frozenset[str]
    smiles: str = ""
    cas: str | None = None

    @property
    def has_firm_critical_point(self) -> bool:
        """Whether Tc and Pc are both known, and neither is an estimate."""
        known = self.constants.critical_temperature > 0 and self.constants.critical_pressure > 0
        return known and not self.estimated & {"critical_temperature", "critical_pressure"}

    @property
    def has_contradiction(self) -> bool:
        """Whether the boiling and critical points give an acentric factor that no such molecule has.

        Some tables list a boiling point under vacuum, or another compound's.
        """
        omega = self.constants.acentric_factor
        is_simple = self.constants.critical_temperature < 200
        is_absurd = (omega < 0 and not is_simple) or omega > 1 + self.constants.grams_per_mole / 100
        return is_absurd and "acentric_factor" in self.estimated


def load(connection: Connection, fluid_id: int | None = None) -> dict[int, Fluid]:
    """Return one fluid or all of them, by id."""
    fluids = select(schema.fluids).order_by(schema.fluids.c.id)
    constants = select(schema.constants)
    if fluid_id is not None:
        fluids = fluids.where(schema.fluids.c.id == fluid_id)
        constants = constants.where(schema.constants.c.fluid_id == fluid_id)
    values: dict[int, dict[str, Any]] = defaultdict(dict)
    estimated = defaultdict(set)
    for owner, name, value, _, is_estimate in connection.execute(constants):
        values[owner][name] = value
        if is_estimate:
            estimated[owner].add(name)
    return {
        row.id: Fluid(
            row.id,
            row.name,
            row.fluid_class,
            Constants(row.inchikey, row.family, **values[row.id]),
            frozenset(estimated[row.id]),
            row.smiles,
            row.cas,
        )
        for row in connection.execute(fluids)
    }


def find(connection: Connection, name: str) -> int | None:
    return connection.scalar(select(schema.aliases.c.fluid_id).where(schema.aliases.c.key == normalize(name)))


def unknown_fluid_error(connection: Connection, name: str, place: str = "") -> WickbenchError:
    aliases = {row.key: row.alias for row in connection.execute(select(schema.aliases))}
    close_keys = get_close_matches(normalize(name), aliases, n=3, cutoff=0.7)
    message = f"{place}unknown fluid {name!r}"
    if close_keys:
        message += f"; did you mean {' or '.join(aliases[key] for key in close_keys)}?"
    return WickbenchError(message)


def add(connection: Connection, identities: Iterable["Identity"]) -> dict[str, int]:
    """Store the fluids that are new, and return every stored fluid's id by InChIKey."""
    from wickbench.fluids.profile import describe  # RDKit and `chemicals` are slow to load

    ids = {row.inchikey: row.id for row in connection.execute(select(schema.fluids))}
    taken_keys = set(connection.scalars(select(schema.aliases.c.key)))
    add_fluid = insert(schema.fluids).returning(schema.fluids.c.id)
    constants = []
    aliases = []
    for identity in identities:
        if identity.inchikey not in ids:
            profile = describe(identity)
            if profile is None:
                continue
            row = {name: getattr(identity, name) for name in ("inchikey", "name", "cas", "smiles")}
            row |= {"fluid_class": profile.fluid_class, "family": profile.family}
            fluid_id = connection.execute(add_fluid, row).scalar_one()
            ids[identity.inchikey] = fluid_id
            constants += [{"fluid_id": fluid_id, **constant._asdict()} for constant in profile.constants]
        for alias in (identity.name, identity.inchikey, identity.cas, *identity.aliases):
            if alias and normalize(alias) not in taken_keys:
                taken_keys.add(normalize(alias))
                aliases.append({"key": normalize(alias), "alias": alias, "fluid_id": ids[identity.inchikey]})
    if constants:
        connection.execute(insert(schema.constants), constants)
    if aliases:
        connection.execute(insert(schema.aliases), aliases)
    return ids


def resolve(engine: Engine, name: str) -> Fluid:
    """Return the fluid of this name. One that only `chemicals` knows is added."""
    name = name.strip()
    with transaction(engine) as connection:
        fluid_id = find(connection, name)
        if fluid_id is not None:
            return load(connection, fluid_id)[fluid_id]
    from wickbench.fluids.identity import by_text

    identity = by_text(name) if name else None
    with transaction(engine, write=identity is not None) as connection:
        if identity:
            fluid_id = add(connection, [identity]).get(identity.inchikey)
        if fluid_id is None:
            raise unknown_fluid_error(connection, name)
        return load(connection, fluid_id)[fluid_id]


def constant_rows(connection: Connection, fluid_id: int) -> list[dict[str, Any]]:
    columns = schema.constants.c
    query = select(columns.name, columns.value, columns.origin, columns.estimated)
    return [dict(row) for row in connection.execute(query.where(columns.fluid_id == fluid_id)).mappings()]
