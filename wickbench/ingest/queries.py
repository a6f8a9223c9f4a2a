"""Reading a CSV file of fluid, property and temperature_K to predict."""

from pathlib import Path

import pandas as pd

from wickbench.ingest.tables import identifier, read_rows

COLUMNS = ("fluid", "property", "temperature_K")


def read(path: Path) -> pd.DataFrame:
    """A cell that cannot be used is passed on, to be answered with a note while the other rows get values."""
    records = [
        (row.cells.get("fluid", ""), identifier(row.cells.get("property", "")), row.number("temperature_k"))
        for row in read_rows(path, COLUMNS)
    ]
    return pd.DataFrame(records, columns=COLUMNS)
