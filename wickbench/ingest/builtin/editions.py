"""Replacing built-in datasets by a later edition. The earlier points stay stored, and no longer count."""

from collections.abc import Collection

from sqlalchemy import Connection, and_, insert, select, update

from wickbench.db.schema import datasets, overruled_flags, points
from wickbench.fluids.fluid import Fluid
from wickbench.ingest import store
from wickbench.ingest.records import Compound, Dataset

IS_CURRENT = datasets.c.upload_id.is_(None) & ~datasets.c.superseded


def _keep_overrulings(connection: Connection, earlier_ids: Collection[int], later_id: int) -> None:
    """Overrule the same flags on the later edition's points, where those are unchanged."""
    later = points.alias()
    same_columns = ("fluid_id", "property", "temperature_K", "value")
    is_same = and_(*(later.c[name] == points.c[name] for name in same_columns))
    carried = (
        select(later.c.id, overruled_flags.c.rule)
        .select_from(overruled_flags.join(points).join(later, is_same))
        .where(points.c.dataset_id.in_(earlier_ids), later.c.dataset_id == later_id)
        .except_(select(overruled_flags))
    )
    connection.execute(insert(overruled_flags).from_select(["point_id", "rule"], carried))


def supersede(
    connection: Connection,
    earlier_ids: Collection[int],
    later: Dataset,
    fluid_of: dict[Compound, Fluid] | None = None,
) -> None:
    """Store the later edition in place of the earlier ones. What a curator decided of them holds for it."""
    is_earlier = datasets.c.id.in_(earlier_ids)
    was_retracted = any(connection.scalars(select(datasets.c.retracted).where(is_earlier)))
    connection.execute(update(datasets).where(is_earlier).values(superseded=True))
    store.store(connection, [later], fluid_of=fluid_of)
    # It was stored before, if a library has gone back to an earlier version.
    later_id = connection.scalar(select(datasets.c.id).where(datasets.c.fingerprint == later.fingerprint()))
    if later_id is None:
        return
    is_later = datasets.c.id == later_id
    connection.execute(update(datasets).where(is_later).values(superseded=False, retracted=was_retracted))
    _keep_overrulings(connection, earlier_ids, later_id)


def store_current(connection: Connection, current: list[Dataset]) -> None:
    """Add the datasets that are new, and supersede each stored one of the same name that differs."""
    stored = {row.name: row for row in connection.execute(select(datasets).where(IS_CURRENT))}
    store.store(connection, [dataset for dataset in current if dataset.name not in stored])
    for dataset in current:
        earlier = stored.get(dataset.name)
        if earlier and earlier.fingerprint != dataset.fingerprint():
            supersede(connection, [earlier.id], dataset)
