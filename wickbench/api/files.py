"""The public API for files, which needs no database."""

from __future__ import annotations

from dataclasses import dataclass, replace
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from wickbench.ingest.files import File as File
from wickbench.ingest.mapping import ColumnMap
from wickbench.support.errors import require_choice
from wickbench.support.glossary import EXAMPLES, IGNORE, TEMPLATES, USUAL_PIPES

if TYPE_CHECKING:
    import pandas as pd

    from wickbench.ingest.logs.log_points import Reduction as Reduction


@dataclass(frozen=True)
class Inspection:
    """What a table seems to hold.

    Attributes
    ----------
    kind : str
        `properties`, `steady` or `log`.
    columns : DataFrame
        A row for each `heading`: the `field` proposed for it, its stated `unit`, and its `first` cell.
    fields : dict
        The fields that a column of this kind of table can give, with their SI units.
    traces : DataFrame or None
        For a log, each column of numbers as it is written, by sample from 1. A long log is thinned.
    """

    kind: str
    columns: pd.DataFrame
    fields: dict[str, str | None]
    traces: pd.DataFrame | None = None


def inspect_file(file: str | Path | File, mapping: ColumnMap | None = None) -> Inspection:
    """Tell what a table seems to hold, for a user to confirm.

    Parameters
    ----------
    file : str, Path or File
        A text table or a workbook.
    mapping : ColumnMap, optional
        What is already known of it.

    Returns
    -------
    Inspection
        Its kind, and the field proposed for each column.

    Examples
    --------
    >>> seen = wickbench.inspect_file("log.csv")
    """
    import pandas as pd

    from wickbench.ingest.logs import channels, traces
    from wickbench.ingest.tables import columns, reader
    from wickbench.ingest.tables.vocabulary import FIELDS

    mapping = mapping or ColumnMap()
    table = reader.read_unchecked(File.of(file), mapping)
    kind = columns.kind_of(table, mapping)
    proposed = traces.proposed(table, mapping) if kind == "log" else columns.proposed(table, kind, mapping)
    first_cells = dict(enumerate(table.body.row(0))) if len(table) else {}
    rows = []
    for position, heading in enumerate(table.headings):
        if heading:
            column = columns.column(table, position, kind, proposed.get(position))
            unit = column.unit or (channels.unit_behind_numbers(table, column) if kind == "log" else "")
            rows.append((heading, proposed.get(position, IGNORE), unit, first_cells.get(position, "")))
    fields = {name: field.unit for name, field in FIELDS[kind].items()}
    described = pd.DataFrame(rows, columns=["heading", "field", "unit", "first"])
    return Inspection(kind, described, fields, traces.thinned(table, mapping) if kind == "log" else None)


def reduce_log(file: str | Path | File, mapping: ColumnMap) -> Reduction:
    """Find the power steps in a logger's time series, and the steady point of each.

    Parameters
    ----------
    file : str, Path or File
        A text table or a workbook.
    mapping : ColumnMap
        Which columns are the evaporator, the condenser and the power.

    Returns
    -------
    Reduction
        The points, the trace and the notices.

    Examples
    --------
    >>> channels = {"TC1": "evaporator", "TC3": "condenser", "Heater": "power"}
    >>> mapping = wickbench.ColumnMap(columns=channels, units={"temperature": "degC"})
    >>> points = wickbench.reduce_log("log.csv", mapping).points
    """
    from wickbench.ingest.logs import log_points
    from wickbench.ingest.tables import reader

    mapping = replace(mapping, kind="log")
    with reader.with_ways_past(File.of(file), mapping):
        return log_points.reduce(reader.read(File.of(file), mapping, keep_remarks=True), mapping)


def template(kind: str) -> File:
    """Give a file to fill in.

    Parameters
    ----------
    kind : str
        What the file is to hold: `properties`, `properties-wide`, `steady`, `calibration` or `device`. Or a
        usual pipe: `sintered`, `flattened`, `grooved`, `screen`, `thermosyphon` or `sodium`. Or `example`, a
        made-up test sheet, and `example-device`, its pipe.

    Returns
    -------
    File
        Its name and its content.

    Examples
    --------
    >>> text = wickbench.template("device").read().decode()
    """
    require_choice("template", kind, (*TEMPLATES, *USUAL_PIPES, *EXAMPLES))
    name = kind + (".toml" if kind in ("device", "example-device", *USUAL_PIPES) else ".csv")
    return File(name, (files("wickbench.ingest") / "templates" / name).read_bytes())
