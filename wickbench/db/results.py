"""The results of the latest benchmark run, each stored under its fluid's id or its name."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, delete, insert, select

from wickbench.db import schema


class Results(NamedTuple):
    """A table with a key and a `content`."""

    table: Table

    def load(self, connection: Connection, keys: Collection[Any] | None = None) -> dict[Any, Any]:
        """Return the contents under these keys, or all."""
        (key,) = self.table.primary_key
        query = select(key, self.table.c.content).order_by(key)
        if keys is not None:
            query = query.where(key.in_(keys))
        return {row[0]: row.content for row in connection.execute(query)}

    def replace(
        self, connection: Connection, contents: Mapping[Any, Any], keys: Collection[Any] | None = None
    ) -> None:
        """Store the contents in place of those under these keys, or of all."""
        (key,) = self.table.primary_key
        outdated = delete(self.table)
        if keys is not None:
            outdated = outdated.where(key.in_(keys))
        connection.execute(outdated)
        if contents:
            rows = [{key.name: owner, "content": content} for owner, content in contents.items()]
            connection.execute(insert(self.table), rows)


curves = Results(schema.curves)
deviations = Results(schema.fluid_deviations)
estimators = Results(schema.estimators)
ranking_cells = Results(schema.ranking_cells)
recommendations = Results(schema.recommendations)
state = Results(schema.state)
