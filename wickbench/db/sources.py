"""The sources of points, and which of them are kin."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import Connection, select

from wickbench.correlations.published_sets import COMPILATIONS, REFERENCE_KIN
from wickbench.db import schema
from wickbench.support.glossary import ESTIMATED_MODELS

_SET_NAMES = {compilation.title: name for name, compilation in COMPILATIONS.items()}
REFERENCE_KIN_ID = 0  # every other kin has the id of its first source


class Source(NamedTuple):
    key: str
    kin: int  # the same for sources that were made from each other, and so cannot confirm each other
    set_name: str | None = None  # if its points are samples of a coefficient set

    @property
    def is_estimated_model(self) -> bool:
        return self.kin == REFERENCE_KIN_ID and self.key.endswith(ESTIMATED_MODELS)


def _kin_name(key: str) -> str:
    if key in _SET_NAMES:
        return COMPILATIONS[_SET_NAMES[key]].kin
    if key.startswith("CoolProp "):
        return REFERENCE_KIN
    if key == "VDI Heat Atlas":
        return COMPILATIONS["vdi_ppds"].kin
    return f"source {key}"


def load(connection: Connection) -> dict[int, Source]:
    """Return every source, by id."""
    kin_ids = {REFERENCE_KIN: REFERENCE_KIN_ID}
    found = {}
    columns = schema.sources.c
    for source_id, key in connection.execute(select(columns.id, columns.key).order_by(columns.id)):
        kin = kin_ids.setdefault(_kin_name(key), source_id)
        found[source_id] = Source(key, kin, _SET_NAMES.get(key))
    return found


def kin_of_each_set(sources: Mapping[int, Source]) -> dict[str, int]:
    """Return the kin of each coefficient set that has any among these sources, by the set's name."""
    kin_ids = {_kin_name(source.key): source.kin for source in sources.values()}
    return {name: kin_ids[each.kin] for name, each in COMPILATIONS.items() if each.kin in kin_ids}
