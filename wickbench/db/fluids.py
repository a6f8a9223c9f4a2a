"""Storing and finding fluids."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection, Engine, Select, delete, func, insert, select, update

from wickbench.correlations import Constants
from wickbench.correlations.inputs import CoefficientSet
from wickbench.db import schema
from wickbench.db.connection import transaction
from wickbench.fluids import names
from wickbench.fluids.fluid import Fluid, unstored_id
from wickbench.fluids.names import is_mixture, mixture_error, normalize, without_purity
from wickbench.support.errors import WickbenchError

if TYPE_CHECKING:
    from wickbench.fluids.identity import Identity
    from wickbench.fluids.profile import Profile

WAYS_IN = (
    "A fluid that no table lists can be given by its structure, as in smiles:CCO, or by its constants, as in "
    "constants:molar_mass=100g/mol,critical_temperature=500K,critical_pressure=30bar,boiling_temperature=350K"
)


def load(connection: Connection, fluid_ids: Collection[int] | None = None) -> dict[int, Fluid]:
    """Return these fluids or all, by id. A constant that the fluid's points contradict is left out."""

    def rows(query: Select[Any], owner: Any) -> Any:
        return connection.execute(query if fluid_ids is None else query.where(owner.in_(fluid_ids)))

    values: dict[int, dict[str, Any]] = defaultdict(dict)
    estimated = defaultdict(set)
    confirmed = defaultdict(set)
    standing = select(schema.constants).where(schema.constants.c.contradicted_by.is_(None))
    for owner, name, value, _, is_estimate, confirmed_by, _ in rows(standing, schema.constants.c.fluid_id):
        values[owner][name] = value
        if is_estimate:
            estimated[owner].add(name)
        if confirmed_by:
            confirmed[owner].add(name)
    sets: dict[int, dict[tuple[str, str], CoefficientSet]] = defaultdict(dict)
    table = schema.coefficient_sets
    for owner, property, name, low, high, coefficients in rows(select(table), table.c.fluid_id):
        sets[owner][property, name] = CoefficientSet(low, high, coefficients)
    return {
        row.id: Fluid(
            row.id,
            row.name,
            row.fluid_class,
            Constants(row.inchikey, row.family, coefficient_sets=sets[row.id], **values[row.id]),
            frozenset(estimated[row.id]),
            row.smiles,
            row.cas,
            frozenset(confirmed[row.id]),
        )
        for row in rows(select(schema.fluids).order_by(schema.fluids.c.id), schema.fluids.c.id)
    }


def count(connection: Connection) -> int:
    return connection.execute(select(func.count()).select_from(schema.fluids)).scalar_one()


def find(connection: Connection, name: str) -> int | None:
    """Return the id of the stored fluid with this name, if there is one."""
    if names.is_smiles(name):  # aliases ignore case, which tells benzene from cyclohexane
        from wickbench.fluids import smiles

        name = smiles.read(name).inchikey
    query = select(schema.aliases.c.fluid_id)
    for spelling in dict.fromkeys([name, without_purity(name)]):
        fluid_id: int | None = connection.scalar(query.where(schema.aliases.c.key == normalize(spelling)))
        if fluid_id is not None:
            return fluid_id
    return None


def ids_without_locants(connection: Connection) -> dict[str, list[int]]:
    """Return the ids of the fluids whose names differ only in their locants, by what is left of the name."""
    aliases = connection.execute(
        select(schema.aliases.c.key, schema.aliases.c.alias, schema.aliases.c.fluid_id)
    )
    ids = defaultdict(set)
    for key, alias, fluid_id in aliases:
        stem = names.without_locants(alias)
        ids[key if stem == alias else normalize(stem)].add(fluid_id)
    return {key: sorted(own) for key, own in ids.items() if len(own) > 1}


def unknown_fluid_error(connection: Connection, name: str, place: str = "") -> WickbenchError:
    aliases = {row.key: row.alias for row in connection.execute(select(schema.aliases))}
    close_keys = get_close_matches(normalize(name), aliases, n=3, cutoff=0.7)
    message = f"{place}unknown fluid {name!r}"
    if close_keys:
        message += f"; did you mean {' or '.join(aliases[key] for key in close_keys)}?"
    else:
        message += "."
    return WickbenchError(f"{message} {WAYS_IN}")


def _store_profiles(connection: Connection, profiles: dict[int, "Profile"]) -> None:
    constants = []
    sets = []
    for fluid_id, profile in profiles.items():
        constants += [{"fluid_id": fluid_id, **constant._asdict()} for constant in profile.constants]
        for (property, name), published in profile.coefficient_sets.items():
            span = {"low_K": published.low, "high_K": published.high, "coefficients": published.coefficients}
            sets.append({"fluid_id": fluid_id, "property": property, "name": name} | span)
    if constants:
        connection.execute(insert(schema.constants), constants)
    if sets:
        connection.execute(insert(schema.coefficient_sets), sets)


def add(connection: Connection, identities: Iterable["Identity"]) -> dict[str, int]:
    """Store the fluids that are new, and return every stored fluid's id by InChIKey."""
    ids = {row.inchikey: row.id for row in connection.execute(select(schema.fluids))}
    taken_keys = set(connection.scalars(select(schema.aliases.c.key)))
    add_fluid = insert(schema.fluids).returning(schema.fluids.c.id)
    profiles = {}
    aliases = []
    for identity in identities:
        if identity.inchikey not in ids:
            from wickbench.fluids.profile import describe  # RDKit and `chemicals` are slow to load

            profile = describe(identity)
            if profile is None:
                continue
            row = {name: getattr(identity, name) for name in ("inchikey", "name", "cas", "smiles")}
            row |= {"fluid_class": profile.fluid_class, "family": profile.family}
            ids[identity.inchikey] = connection.execute(add_fluid, row).scalar_one()
            profiles[ids[identity.inchikey]] = profile
        for alias in (identity.name, identity.inchikey, identity.cas, *identity.aliases):
            if alias and normalize(alias) not in taken_keys:
                taken_keys.add(normalize(alias))
                aliases.append({"key": normalize(alias), "alias": alias, "fluid_id": ids[identity.inchikey]})
    _store_profiles(connection, profiles)
    if aliases:
        connection.execute(insert(schema.aliases), aliases)
    return ids


def unstored(profile: "Profile") -> Fluid:
    """Return a fluid that is not in the database, under a negative id that follows from its structure."""
    identity = profile.identity
    values = {constant.name: constant.value for constant in profile.constants}
    return Fluid(
        unstored_id(identity.inchikey),
        identity.name,
        profile.fluid_class,
        Constants(identity.inchikey, profile.family, coefficient_sets=profile.coefficient_sets, **values),
        frozenset(constant.name for constant in profile.constants if constant.estimated),
        identity.smiles,
        identity.cas,
        frozenset(constant.name for constant in profile.constants if constant.confirmed_by),
        tuple(profile.constants),
    )


def resolve(engine: Engine | Connection, name: str) -> Fluid:
    """Return the fluid of this name. One that only `chemicals` knows is described, and not stored."""
    name = name.strip()
    if is_mixture(name):
        raise mixture_error(name)
    with transaction(engine) as connection:
        fluid_id = find(connection, name)
        if fluid_id is not None:
            return load(connection, [fluid_id])[fluid_id]
    from wickbench.fluids.identity import by_text
    from wickbench.fluids.profile import describe

    identity = by_text(name) if name else None
    with transaction(engine) as connection:
        fluid_id = find(connection, identity.inchikey) if identity else None
        if fluid_id is not None:
            return load(connection, [fluid_id])[fluid_id]
        profile = describe(identity) if identity else None
        if profile is None:
            raise unknown_fluid_error(connection, name)
    return unstored(profile)


def describe_again(
    connection: Connection, identities: Mapping[int, "Identity"], references: Mapping[str, dict[str, float]]
) -> None:
    """Replace what was looked up for these stored fluids. `references` are CoolProp's, by InChIKey."""
    from wickbench.fluids.profile import describe

    profiles = {}
    for fluid_id, identity in identities.items():
        profile = describe(identity, references.get(identity.inchikey))
        if profile is None:
            continue
        profiles[fluid_id] = profile
        row = {
            "name": identity.name,
            "cas": identity.cas,
            "fluid_class": profile.fluid_class,
            "family": profile.family,
        }
        connection.execute(update(schema.fluids).where(schema.fluids.c.id == fluid_id), row)
    for table in (schema.constants, schema.coefficient_sets):
        connection.execute(delete(table).where(table.c.fluid_id.in_(profiles)))
    _store_profiles(connection, profiles)


def clear_contradictions(connection: Connection, fluid_ids: Collection[int] | None = None) -> None:
    statement = update(schema.constants).where(schema.constants.c.contradicted_by.is_not(None))
    if fluid_ids is not None:
        statement = statement.where(schema.constants.c.fluid_id.in_(fluid_ids))
    connection.execute(statement.values(contradicted_by=None))


def contradict(connection: Connection, fluid_id: int, name: str, reason: str) -> None:
    columns = schema.constants.c
    statement = update(schema.constants).where(columns.fluid_id == fluid_id, columns.name == name)
    connection.execute(statement.values(contradicted_by=reason))


def constant_rows(connection: Connection, fluid: Fluid) -> list[dict[str, Any]]:
    if fluid.listed:
        return [constant._asdict() | {"contradicted_by": None} for constant in fluid.listed]
    columns = [column for column in schema.constants.c if column.name != "fluid_id"]
    query = select(*columns).where(schema.constants.c.fluid_id == fluid.id)
    return [dict(row) for row in connection.execute(query).mappings()]
