"""The deviations as they are stored: a compressed Arrow table for each fluid."""

from collections.abc import Collection

import numpy as np
import pandas as pd
import pyarrow as pa
from sqlalchemy import Connection, select

from wickbench.benchmarks.correlations.deviations import method_names
from wickbench.db import results, schema
from wickbench.support.glossary import BANDS
from wickbench.validation.evidence import band_of

_TEXT = pa.dictionary(pa.int16(), pa.string())
_DEVIATIONS = pa.schema(
    {
        "id": pa.int64(),
        "method": _TEXT,
        "deviation_pct": pa.float64(),
        "in_range": pa.bool_(),
        "best_evidence": pa.bool_(),
        "fluid_id": pa.int64(),
        "property": _TEXT,
        "temperature_K": pa.float64(),
        "source_id": pa.int64(),
        "evidence": _TEXT,
        "is_set": pa.bool_(),
        "reduced_temperature": pa.float64(),
        "own_width": pa.float64(),
    }
)


def _packed(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    options = pa.ipc.IpcWriteOptions(compression="zstd", use_threads=False)
    with pa.ipc.new_stream(sink, table.schema, options=options) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())


def _unpacked(content: bytes) -> pa.Table:
    return pa.ipc.open_stream(content, options=pa.ipc.IpcReadOptions(use_threads=False)).read_all()


def replace_deviations(
    connection: Connection, parts: Collection[pd.DataFrame], fluid_ids: Collection[int] | None
) -> None:
    """Store the deviations in place of these fluids', or of all. No fluid is in two of the parts."""
    contents = {}
    for rows in parts:
        if rows.empty:
            continue
        rows = rows.reindex(columns=_DEVIATIONS.names).sort_values("fluid_id", kind="stable")
        rows = rows.astype(dict.fromkeys(["method", "property", "evidence"], "category"))
        table = pa.Table.from_pandas(rows, _DEVIATIONS, preserve_index=False).replace_schema_metadata()
        owners, starts, counts = np.unique(rows.fluid_id, return_index=True, return_counts=True)
        for fluid_id, start, count in zip(owners.tolist(), starts, counts, strict=True):
            contents[fluid_id] = _packed(table.slice(start, count))
    results.deviations.replace(connection, contents, fluid_ids)


def load_deviations(connection: Connection, fluid_ids: Collection[int] | None = None) -> pd.DataFrame:
    """Return a row for each point and method, of these fluids or of all."""
    tables = map(_unpacked, results.deviations.load(connection, fluid_ids).values())
    rows = pa.concat_tables([_DEVIATIONS.empty_table(), *tables]).to_pandas()
    rows["method"] = rows.method.cat.set_categories(sorted({*method_names(), *rows.method.cat.categories}))
    rows["band"] = pd.Categorical.from_codes(band_of(rows.reduced_temperature.to_numpy()), BANDS)
    fluids = schema.fluids.c
    query = select(fluids.id, fluids.name, fluids.fluid_class, fluids.family).where(fluids.fluid_class != "")
    about = pd.DataFrame(connection.execute(query), columns=["id", "fluid", "fluid_class", "family"])
    return rows.join(about.set_index("id").astype("category"), on="fluid_id")
