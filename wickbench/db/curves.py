"""The stored evaluated curves and trained estimators. Only those of the latest benchmark run are kept."""

from collections.abc import Mapping

from sqlalchemy import Connection, delete, insert, select

from wickbench.db.schema import curves, estimators


def replace(connection: Connection, by_fluid: Mapping[int, bytes], by_property: Mapping[str, bytes]) -> None:
    """Store the curves by the fluid's id, and the estimators by property."""
    for table, key, contents in ((curves, "fluid_id", by_fluid), (estimators, "property", by_property)):
        connection.execute(delete(table))
        rows = [{key: owner, "content": content} for owner, content in contents.items()]
        if rows:
            connection.execute(insert(table), rows)


def load(connection: Connection, fluid_id: int | None = None) -> dict[int, bytes]:
    """Return the curves of one fluid or of all, by id."""
    query = select(curves)
    if fluid_id is not None:
        query = query.where(curves.c.fluid_id == fluid_id)
    return {row.fluid_id: row.content for row in connection.execute(query)}


def load_estimators(connection: Connection) -> dict[str, bytes]:
    return {row.property: row.content for row in connection.execute(select(estimators))}
