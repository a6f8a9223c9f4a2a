"""Which fluids' points have changed since the latest benchmark run."""

from sqlalchemy import Connection, select

from wickbench.db import results
from wickbench.db.schema import IS_PUBLISHED, datasets, overruled_flags, points

_SCORED = "scored data"
_IDS_IN_QUERY = 10_000  # a statement takes a limited number of parameters


def _present(connection: Connection) -> dict[str, list[str]]:
    published = connection.scalars(select(datasets.c.id).where(IS_PUBLISHED))
    overruled = connection.execute(select(overruled_flags))
    return {
        "datasets": list(map(str, published)),
        "overruled": [f"{point}:{rule}" for point, rule in overruled],
    }


def mark_all_scored(connection: Connection) -> None:
    results.state.replace(connection, {_SCORED: _present(connection)}, [_SCORED])


def fluid_ids(connection: Connection) -> set[int]:
    """Return the fluids of the datasets that came or went, and of the flags overruled or restored."""
    scored = results.state.load(connection, [_SCORED])[_SCORED]
    present = _present(connection)
    found: set[int] = set()
    for name, column in (("datasets", points.c.dataset_id), ("overruled", points.c.id)):
        changed = [int(entry.partition(":")[0]) for entry in set(scored[name]) ^ set(present[name])]
        for start in range(0, len(changed), _IDS_IN_QUERY):
            is_changed = column.in_(changed[start : start + _IDS_IN_QUERY])
            found.update(connection.scalars(select(points.c.fluid_id).where(is_changed).distinct()))
    return found
