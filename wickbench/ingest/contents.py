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
from wickbench.ingest.tables.columns import Fields
from wickbench.ingest.thermoml import archive
from wickbench.support.errors import WickbenchError


@dataclass
class Contents:
    files: list[File]
    devices: list[dict[str, Any]] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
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


def _add_table(contents: Contents, file: File, mapping: ColumnMap) -> None:
    table = reader.read(file, mapping)
    table.drop_remarks()
    table.require_rows()
    kind = columns.kind_of(table, mapping)
    if (
        kind != "properties"
        and len(contents.devices) == 1
        and "device" not in columns.proposed(table, kind, mapping).values()
    ):
        mapping = replace(mapping, values={"device": str(contents.devices[0]["name"])} | mapping.values)
    if kind == "properties":
        contents.datasets += property_points.read(Fields(table, kind, mapping), file.base_name)
    elif kind == "steady":
        contents.runs += steady.read(Fields(table, kind, mapping), file.base_name)
    else:
        points = log_points.to_store(log_points.reduce(table, mapping), mapping.keep_failed)
        if points.outcome.isin(["held", "failed"]).sum() == 0:
            raise WickbenchError(f"{file.name}: no step is steady; set a window, or keep a runaway as failed")
        about = Fields(table.blank(len(points)), kind, replace(mapping, columns={}))
        contents.runs += steady.read(about, file.base_name, points)
    contents.notices += table.notices


def read(sources: Iterable[str | Path | File], mapping: ColumnMap) -> Contents:
    contents = Contents([file for source in sources for file in _expanded(source)])
    formats = [(file, file.format()) for file in contents.files]
    papers = [file for file, format in formats if format == "thermoml"]
    contents.devices = [device_files.read(file) for file, format in formats if format == "device"]
    contents.documents = len(formats) - len(papers)
    for file in (file for file, format in formats if format == "table"):
        _add_table(contents, file, mapping)
    if papers:
        datasets, contents.malformed = archive.read_all(papers)
        contents.datasets += datasets
        contents.documents += len(datasets)
    return contents
