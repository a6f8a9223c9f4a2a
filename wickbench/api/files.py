"""The public API for files, which needs no database."""

from __future__ import annotations

from dataclasses import dataclass, replace
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from wickbench.ingest.files import File
from wickbench.ingest.mapping import ColumnMap
from wickbench.support.errors import require_choice
from wickbench.support.glossary import IGNORE, TEMPLATES

if TYPE_CHECKING:
    import pandas as pd

    from wickbench.ingest.logs.log_points import Reduction as Reduction


@dataclass(frozen=True)
class Inspection:
    kind: str  # properties, steady or log
    columns: pd.DataFrame  # heading, the field proposed for it, its stated unit and a first value
    fields: dict[str, str | None]  # that a column of this kind of table can give, with their SI units


def inspect_file(file: str | Path | File, mapping: ColumnMap | None = None) -> Inspection:
    """What a table seems to hold, for a user to confirm."""
    import pandas as pd

    from wickbench.ingest.logs import traces
    from wickbench.ingest.tables import columns, reader
    from wickbench.ingest.tables.vocabulary import FIELDS

    file, mapping = File.of(file), mapping or ColumnMap()
    table = reader.read_unchecked(file, mapping)
    kind = columns.kind_of(table, mapping)
    proposed = (traces.proposed(table, mapping)) if kind == "log" else columns.proposed(table, kind, mapping)
    first = table.body.row(0) if len(table) else []
    rows = [
        (heading, proposed.get(at, IGNORE), columns.column(table, at, kind).unit, "".join(first[at : at + 1]))
        for at, heading in enumerate(table.headings)
        if heading
    ]
    fields = {name: field.unit for name, field in FIELDS[kind].items()}
    return Inspection(kind, pd.DataFrame(rows, columns=["heading", "field", "unit", "first"]), fields)


def reduce_log(file: str | Path | File, mapping: ColumnMap) -> Reduction:
    """A logger's time series as `points`, one for each power step, with its `trace` and `notices`."""
    from wickbench.ingest.logs import log_points
    from wickbench.ingest.tables import reader

    mapping = replace(mapping, kind="log")
    return log_points.reduce(reader.read(File.of(file), mapping, keep_remarks=True), mapping)


def template(kind: str) -> File:
    """A file to fill in."""
    require_choice("template", kind, TEMPLATES)
    name = kind + (".toml" if kind == "device" else ".csv")
    return File(name, (files("wickbench.ingest") / "templates" / name).read_bytes())
