"""The sources of points, and which of them are kin."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import Connection, select

from wickbench.correlations.published_sets import COMPILATIONS, REFERENCE_KIN
from wickbench.db import schema
from wickbench.support.glossary import ESTIMATED_MODELS

_SET_NAMES = {compilation.title: name for name, compilation in COMPILATIONS.items()}
REFERENCE_KIN_ID = 0  # every other kin has the id of its first source
TABLE_TERMS = "Uploaded; the contributor's terms apply"
# Where a source came from. One that agrees with those of the earlier origins does not widen their interval.
BUILT_IN, THERMOML, CITED_TABLE, UNCITED_TABLE = range(4)
_DOI = re.compile(r"\b10\.\d{4,9}/\S")


class Source(NamedTuple):
    key: str
    kin: int  # the same for sources that were made from each other, and so cannot confirm each other
    set_name: str | None = None  # if its points are samples of a coefficient set
    origin: int = BUILT_IN

    @property
    def is_cited(self) -> bool:
        return self.origin != UNCITED_TABLE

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


def _imported_origin(key: str, citation: str, terms: str) -> int:
    if terms != TABLE_TERMS:
        return THERMOML
    # A table without a citation repeats the key in its place.
    if citation == key and not _DOI.search(key):
        return UNCITED_TABLE
    return CITED_TABLE


def load(connection: Connection) -> dict[int, Source]:
    """Return every source, by id."""
    kin_ids = {REFERENCE_KIN: REFERENCE_KIN_ID}
    found = {}
    columns = schema.sources.c
    datasets = schema.datasets.c
    of_built_in_data = select(datasets.source_id).where(datasets.upload_id.is_(None))
    imported = set(connection.scalars(select(datasets.source_id).except_(of_built_in_data)))
    query = select(columns.id, columns.key, columns.citation, columns.terms).order_by(columns.id)
    for source_id, key, citation, terms in connection.execute(query):
        kin = kin_ids.setdefault(_kin_name(key), source_id)
        origin = _imported_origin(key, citation, terms) if source_id in imported else BUILT_IN
        found[source_id] = Source(key, kin, _SET_NAMES.get(key), origin)
    return found


def kin_of_each_set(sources: Mapping[int, Source]) -> dict[str, int]:
    """Return the kin of each coefficient set that has any among these sources, by the set's name."""
    kin_ids = {_kin_name(source.key): source.kin for source in sources.values()}
    return {name: kin_ids[each.kin] for name, each in COMPILATIONS.items() if each.kin in kin_ids}
