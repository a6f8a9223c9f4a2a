"""Writing datasets to the database."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Table, insert, select

from wickbench.correlations.coolprop import SPIN_ISOMERS
from wickbench.db import fluids, schema
from wickbench.fluids import identity, names, smiles
from wickbench.fluids.fluid import Fluid
from wickbench.fluids.identity import Identity
from wickbench.ingest.records import Compound, Dataset, Point
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import PROPERTIES
from wickbench.support.progress import track

ALREADY_STORED = "already in the database"


def _stored_identity(connection: Connection, name: str) -> Identity | None:
    fluid_id = fluids.find(connection, name)
    if fluid_id is None:
        return None
    row = connection.execute(select(schema.fluids).where(schema.fluids.c.id == fluid_id)).one()
    return Identity(row.inchikey, row.name, row.cas, row.smiles)


def _identify(connection: Connection, compound: Compound) -> Identity | None:
    is_only_named = not (compound.cas or compound.inchikey or compound.inchi)
    if is_only_named and (stored := _stored_identity(connection, compound.name)):
        return stored  # without the index of compounds, which is slow to load
    if compound.inchikey in SPIN_ISOMERS:
        parent = identity.by_structure(compound.inchikey.rpartition("-")[0], "", "")
        return parent and Identity(compound.inchikey, compound.name, None, parent.smiles)
    found = identity.by_cas(compound.cas)
    if found is None:
        found = identity.by_structure(compound.inchikey, compound.inchi, compound.name)
    if found and names.is_refrigerant_number(compound.name):
        # A refrigerant goes by its number rather than by its systematic name.
        name = found.name if found.cas in names.NAMES else compound.name
        return replace(found, name=name, aliases=(*found.aliases, found.name, compound.name))
    if found or compound.cas or compound.inchikey:
        return found
    if stored := _stored_identity(connection, compound.name):
        return stored
    try:
        return identity.by_text(compound.name)
    except WickbenchError:  # a mixture or an ambiguous formula: reported as not identified
        return None


def _identify_written(dataset: Dataset, point: Point) -> Identity:
    """Identify a fluid that a table gives by its structure, and refuse one that it gives by its constants."""
    name = point.compound.name
    try:
        if names.is_constants(name):
            raise WickbenchError("a fluid given by its constants is not stored; give its name or smiles:...")
        return smiles.identify(name)
    except WickbenchError as error:
        raise WickbenchError(f"{dataset.name}, {point.locator}: {error}") from None


def _fluids(connection: Connection, datasets: list[Dataset]) -> dict[Compound, Fluid]:
    """Return the stored fluid of each compound that can be identified, adding those that are new."""
    identities = {}
    places: dict[Compound, tuple[Dataset, Point]] = {}
    for dataset in datasets:
        for point in dataset.points:
            if point.compound not in places:
                places[point.compound] = (dataset, point)
    for compound, place in places.items():
        if names.is_smiles(compound.name) or names.is_constants(compound.name):
            identities[compound] = _identify_written(*place)
        elif found := _identify(connection, compound):
            identities[compound] = found
    ids = fluids.add(connection, track(identities.values(), "Looking up constants"))
    stored = fluids.load(
        connection, {ids[each.inchikey] for each in identities.values() if each.inchikey in ids}
    )
    fluid_of = {}
    for compound, found in identities.items():
        if found.inchikey in ids:
            fluid_of[compound] = stored[ids[found.inchikey]]
    return fluid_of


def _row(point: Point, fluid: Fluid) -> dict[str, Any]:
    row = point._asdict()
    del row["compound"], row["is_phase_assumed"], row["scale"]
    factor = fluid.constants.molar_mass ** row.pop("molar_mass_power")
    uncertainty = None if point.uncertainty is None else point.uncertainty * factor
    row.update(fluid_id=fluid.id, value=point.value * factor, uncertainty=uncertainty)
    return row


def check_not_empty(connection: Connection) -> None:
    """Refuse to leave a property without points, since the scores need every one."""
    published = select(schema.points.c.id).join(schema.datasets).where(schema.IS_PUBLISHED)
    for property in PROPERTIES:
        if not connection.scalar(published.where(schema.points.c.property == property).limit(1)):
            raise WickbenchError("that would leave a property without data to score on")


def _point_rows(
    connection: Connection, dataset: Dataset, fluid_of: dict[Compound, Fluid], left_out: Counter[str]
) -> list[dict[str, Any]]:
    """Return the rows to store, and count the other points in `left_out`."""
    rows = []
    for point in dataset.points:
        fluid = fluid_of.get(point.compound)
        if fluid is None and dataset.is_typed:
            place = f"{dataset.name}, {point.locator}: "
            raise fluids.unknown_fluid_error(connection, point.compound.name, place)
        if fluid is None:
            left_out["compound not identified"] += 1
        elif fluid.constants.family == "salts":
            left_out["salt, ionic liquid or metal compound"] += 1
        else:
            rows.append(_row(point, fluid))
    return rows


def _add_row(connection: Connection, table: Table, **row: Any) -> int:
    return int(connection.execute(insert(table).returning(table.c.id), row).scalar_one())


def store(
    connection: Connection,
    datasets: list[Dataset],
    upload: int | None = None,
    fluid_of: dict[Compound, Fluid] | None = None,
) -> tuple[int, Counter[str]]:
    """Add the datasets that are new. Return the number of points added, and those left out by reason.

    `fluid_of` saves identifying the compounds, where they are stored fluids.
    """
    stored = set(connection.scalars(select(schema.datasets.c.fingerprint)))
    left_out: Counter[str] = Counter()
    new: dict[str, Dataset] = {}
    for dataset in datasets:
        left_out += dataset.left_out
        fingerprint = dataset.fingerprint()
        if fingerprint in stored or fingerprint in new:
            left_out[ALREADY_STORED] += len(dataset.points)
        elif dataset.points:
            new[fingerprint] = dataset
    if fluid_of is None:
        fluid_of = _fluids(connection, list(new.values())) if new else {}
    source_ids = {row.key: row.id for row in connection.execute(select(schema.sources))}
    now = datetime.now(UTC)
    added = 0
    for fingerprint, dataset in track(new.items(), "Storing points"):
        rows = _point_rows(connection, dataset, fluid_of, left_out)
        if not rows:
            continue
        if dataset.source not in source_ids:
            source_ids[dataset.source] = _add_row(
                connection, schema.sources, key=dataset.source, citation=dataset.citation, terms=dataset.terms
            )
        dataset_id = _add_row(
            connection,
            schema.datasets,
            source_id=source_ids[dataset.source],
            name=dataset.name,
            fingerprint=fingerprint,
            imported_at=now,
            upload_id=upload,
        )
        for row in rows:
            row["dataset_id"] = dataset_id
        connection.execute(insert(schema.points), rows)
        added += len(rows)
    return added, +left_out  # the plus drops the reasons with no point
