"""Reading any set of files into what they hold."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from wickbench.db.pipes import Run
from wickbench.ingest.devices import device_files
from wickbench.ingest.files import File, is_thermoml
from wickbench.ingest.logs import log_points
from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.records import Dataset
from wickbench.ingest.tables import columns, property_points, reader, steady
from wickbench.ingest.tables.fields import Fields
from wickbench.ingest.tables.table import Table
from wickbench.ingest.thermoml import archive
from wickbench.support.errors import WickbenchError


@dataclass
class Contents:
    files: list[File]
    devices: list[dict[str, Any]] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    samples: set[str] = field(default_factory=set)  # devices that a sheet names, which need no description
    datasets: list[Dataset] = field(default_factory=list)
    malformed: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    documents: int = 0  # an archive counts as its members


def _expanded(source: str | Path | File) -> list[File]:
    if isinstance(source, File) or not Path(source).is_dir():
        return [File.of(source)]
    found = sorted(path for path in Path(source).rglob("*") if is_thermoml(path.name) and path.is_file())
    if not found:
        raise WickbenchError(f"no ThermoML file in {source}")
    return list(map(File.of, found))


def _add_log(contents: Contents, file: File, table: Table, mapping: ColumnMap) -> None:
    reduction = log_points.reduce(table, mapping)
    if reduction.why_no_power:
        raise WickbenchError(reduction.why_no_power)
    points = log_points.to_store(reduction, mapping.keep_failed)
    if not points.outcome.isin(["held", "failed"]).any():
        raise WickbenchError(
            f"{file.name}: no step is steady; set a --window, or store a runaway with --keep-failed"
        )
    # What describes the run comes from the mapping's values alone.
    fields = Fields(table.without_columns(len(points)), "log", replace(mapping, columns={}))
    contents.runs += steady.read(fields, file.base_name, points)
    contents.notices += [*reduction.notices, *fields.notices]


def _add_table(contents: Contents, file: File, mapping: ColumnMap) -> None:
    table = reader.read(file, mapping)
    kind = columns.kind_of(table, mapping)
    if kind != "properties" and len(contents.devices) == 1:
        names_devices = "device" in columns.proposed(table, kind, mapping).values()
        if not names_devices:  # then the runs are of the device that came with them
            mapping = replace(mapping, values={"device": str(contents.devices[0]["name"])} | mapping.values)
    if kind == "log":
        _add_log(contents, file, table, mapping)
        return
    fields = Fields(table, kind, mapping)
    if kind == "properties":
        contents.datasets += property_points.read(fields, file.base_name)
    else:
        runs = steady.read(fields, file.base_name)
        contents.runs += runs
        if "sample" in fields.columns and "device" not in fields:
            contents.samples |= {run.setting["device"] for run in runs} - {None}
    contents.notices += [*table.notices, *fields.notices]


def read(sources: Iterable[str | Path | File], mapping: ColumnMap) -> Contents:
    files = []
    for source in sources:
        files += _expanded(source)
    by_format: dict[str, list[File]] = {"device": [], "table": [], "thermoml": []}
    for file in files:
        by_format[file.format()].append(file)
    contents = Contents(files, documents=len(by_format["device"]) + len(by_format["table"]))
    contents.devices = [device_files.read(file) for file in by_format["device"]]
    for file in by_format["table"]:
        with reader.with_ways_past(file, mapping):
            _add_table(contents, file, mapping)
    if by_format["thermoml"]:
        datasets, contents.malformed = archive.read_all(by_format["thermoml"])
        contents.datasets += datasets
        contents.documents += len(datasets)
    return contents
