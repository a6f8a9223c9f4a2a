"""Reading a table of fluid, property and temperature to predict."""

from dataclasses import replace
from math import inf
from pathlib import Path

import pandas as pd

from wickbench.ingest.files import File
from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.tables import reader
from wickbench.ingest.tables.fields import Fields
from wickbench.ingest.tables.vocabulary import identifier
from wickbench.support.glossary import IGNORE

_HEADINGS = ("fluid", "property", "temperature_k")


def read(path: Path) -> pd.DataFrame:
    """Return the queries. A cell that cannot be used is passed on, to be answered with a note."""
    table = reader.read(File.of(path), ColumnMap(), keep_remarks=True, may_be_empty=True)
    if not table.marks.decimal:  # 373.150 K is no thousands
        table = replace(table, marks=table.marks._replace(decimal="."))
    ignored = {}
    # Beside the documented headings, no other column can make the table unclear.
    if set(_HEADINGS) <= set(map(identifier, table.headings)):
        ignored = {name: IGNORE for name in table.headings if name and identifier(name) not in _HEADINGS}
    fields = Fields(table, "properties", ColumnMap(columns=ignored))
    fields.require("fluid", "property", "temperature")
    return pd.DataFrame(
        {
            "fluid": fields.text("fluid"),
            "property": list(map(identifier, fields.text("property"))),
            "temperature_K": fields.quantity("temperature", -inf, inf, lenient=True),
        }
    )
