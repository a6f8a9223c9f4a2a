"""Reading a table of fluid, property and temperature to predict."""

from math import inf
from pathlib import Path

import pandas as pd

from wickbench.ingest.files import File
from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.tables import reader
from wickbench.ingest.tables.columns import Fields
from wickbench.ingest.tables.vocabulary import identifier
from wickbench.support.glossary import IGNORE

_HEADINGS = ("fluid", "property", "temperature_k")


def read(path: Path) -> pd.DataFrame:
    """A cell that cannot be used is passed on, to be answered with a note while the other rows get values."""
    table = reader.read(File.of(path), ColumnMap())
    table.marks = table.marks._replace(decimal=table.marks.decimal or ".")  # 373.150 K is no thousands
    # Beside the documented headings, no other column can make the table unclear.
    others = [name for name in table.headings if name and identifier(name) not in _HEADINGS]
    is_documented = set(_HEADINGS) <= set(map(identifier, table.headings))
    fields = Fields(table, "properties", ColumnMap(columns=dict.fromkeys(others * is_documented, IGNORE)))
    fields.require("fluid", "property", "temperature")
    return pd.DataFrame(
        {
            "fluid": fields.text("fluid"),
            "property": list(map(identifier, fields.text("property"))),
            "temperature_K": fields.quantity("temperature", -inf, inf, lenient=True),
        }
    )
