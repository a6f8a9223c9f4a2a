"""Writing datasets to the database."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, insert, select

from wickbench.db import fluids, schema
from wickbench.fluids import identity, names
from wickbench.ingest.records import Compound, Dataset, Point
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import PROPERTIES
from wickbench.support.progress import track

ALREADY_STORED = "already in the database"


def _identify(connection: Connection, compound: Compound) -> identity.Identity | None:
    found = identity.by_cas(compound.cas) or identity.by_structure(
        compound.inchikey, compound.inchi, compound.name
    )
    if found and names.is_refrigerant_number(compound.name):
        # A refrigerant goes by its number rather than by its systematic name.
        name = found.name if found.cas in names.NAMES else compound.name
        return replace(found, name=name, aliases=(*found.aliases, found.name, compound.name))
    if found or compound.cas or compound.inchikey:
        return found
    if (stored := fluids.find(connection, compound.name)) is not None:
        row = connection.execute(select(schema.fluids).where(schema.fluids.c.id == stored)).one()
        return identity.Identity(row.inchikey, row.name, row.cas, row.smiles)
    try:
        return identity.by_text(compound.name)
    except WickbenchError:  # a mixture or an ambiguous formula: reported as not identified
        return None


def _fluids(connection: Connection, datasets: list[Dataset]) -> dict[Compound, fluids.Fluid]:
    compounds = dict.fromkeys(point.compound for dataset in datasets for point in dataset.points)
    found = {compound: known for compound in compounds if (known := _identify(connection, compound))}
    ids = fluids.add(connection, track(found.values(), "Looking up constants"))
    stored = fluids.load(connection)
    return {
        compound: stored[ids[known.inchikey]] for compound, known in found.items() if known.inchikey in ids
    }


def _row(point: Point, fluid: fluids.Fluid) -> dict[str, Any]:
    row = point._asdict()
    del row["compound"]
    factor = fluid.constants.molar_mass ** row.pop("molar_mass_power")
    uncertainty = None if point.uncertainty is None else point.uncertainty * factor
    row.update(fluid_id=fluid.id, value=point.value * factor, uncertainty=uncertainty)
    return row


def check_not_empty(connection: Connection) -> None:
    """The scores need every property."""
    published = (
        select(schema.points.c.property).join(schema.datasets).where(~schema.datasets.c.retracted).distinct()
    )
    if len(connection.scalars(published).all()) < len(PROPERTIES):
        raise WickbenchError("that would leave a property without data to score on")


def store(
    connection: Connection, datasets: list[Dataset], upload: int | None = None
) -> tuple[int, Counter[str]]:
    """Add the datasets that are new. Returns the number of points added, and those left out by reason."""
    stored = set(connection.scalars(select(schema.datasets.c.fingerprint)))
    source_ids = {row.key: row.id for row in connection.execute(select(schema.sources))}
    left_out: Counter[str] = Counter()
    new: dict[str, Dataset] = {}
    for dataset in datasets:
        left_out += dataset.left_out
        if (fingerprint := dataset.fingerprint()) in stored or fingerprint in new:
            left_out[ALREADY_STORED] += len(dataset.points)
        elif dataset.points:
            new[fingerprint] = dataset
    fluid_of = _fluids(connection, list(new.values())) if new else {}

    def add(table: Any, **row: Any) -> int:
        return int(connection.execute(insert(table).returning(table.c.id), row).scalar_one())

    added, now = 0, datetime.now(UTC)
    for fingerprint, dataset in track(new.items(), "Storing points"):
        rows = []
        for point in dataset.points:
            if (fluid := fluid_of.get(point.compound)) is None:
                if dataset.is_typed:
                    raise fluids.unknown(
                        connection, point.compound.name, f"{dataset.name}, {point.locator}: "
                    )
                left_out["compound not identified"] += 1
            elif fluid.constants.family == "salts":
                left_out["salt, ionic liquid or metal compound"] += 1
            else:
                rows.append(_row(point, fluid))
        if not rows:
            continue
        if (key := dataset.source) not in source_ids:
            source_ids[key] = add(schema.sources, key=key, citation=dataset.citation, terms=dataset.terms)
        dataset_id = add(
            schema.datasets,
            source_id=source_ids[key],
            name=dataset.name,
            fingerprint=fingerprint,
            imported_at=now,
            upload_id=upload,
        )
        for row in rows:
            row["dataset_id"] = dataset_id
        connection.execute(insert(schema.points), rows)
        added += len(rows)
    return added, +left_out
