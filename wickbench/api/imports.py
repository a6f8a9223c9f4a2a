"""Taking the contents of files into an open transaction."""

from collections import Counter
from dataclasses import asdict, replace

from sqlalchemy import Connection

from wickbench.api.import_results import ImportReport
from wickbench.capacity.evidence import Evidence
from wickbench.db import uploads
from wickbench.ingest import store
from wickbench.ingest.contents import Contents
from wickbench.ingest.devices import store_pipes
from wickbench.ingest.mapping import ColumnMap
from wickbench.properties import upload_checks
from wickbench.properties.latest_run import LatestRun
from wickbench.properties.prediction import Predictor


def register(connection: Connection, who: str, contents: Contents, mapping: ColumnMap) -> int:
    names = [file.base_name for file in contents.files]
    name = ", ".join(names[:3])
    if len(names) > 3:
        name += f" and {len(names) - 3} more"
    return uploads.add(connection, who, name, asdict(mapping))


def keep_files(connection: Connection, upload: int, contents: Contents) -> None:
    uploads.keep_files(connection, upload, ((file.base_name, file.read()) for file in contents.files))


def _with_sweeps(report: ImportReport, predictor: Predictor, upload: int) -> ImportReport:
    """Count the sweeps that the upload has points in."""
    evidence = Evidence.read(predictor)
    evidence = replace(evidence, reduced=evidence.reduced[evidence.reduced.device.isin(report.devices)])
    own = evidence.points[evidence.points.upload == upload]
    found = evidence.sweeps[evidence.sweeps.sweep.isin(own.sweep)]
    doubtful = int((own.doubt != "").sum())
    return replace(report, sweeps=len(found), dry_outs=int(found.high_W.notna().sum()), doubtful=doubtful)


def take_in(connection: Connection, upload: int, contents: Contents) -> ImportReport:
    """Store the points as this upload's, without scoring them."""
    new_devices, steady, notices = store_pipes.store(connection, contents, upload)
    predictor = Predictor(LatestRun(connection), None, None)
    checked = [upload_checks.check(dataset, predictor) for dataset in contents.datasets]
    notices += [notice for each in checked for notice in each.notices]
    warnings = [warning for each in checked for warning in each.warnings]
    added, left_out = store.store(connection, [each.dataset for each in checked], upload)
    left_out += Counter({store.ALREADY_STORED: sum(len(run.points) for run in contents.runs) - steady})
    if left_out[store.ALREADY_STORED] and uploads.has_retractions(connection):
        notices.append("retracted data counts as stored too; `retract --undo` reinstates it")
    report = ImportReport(
        contents.documents,
        added + steady,
        dict(left_out.most_common()),
        contents.malformed,
        contents.notices + notices + warnings,
        new_devices,
        warnings=warnings,
        devices=sorted({run.setting["device"] for run in contents.runs} - {None}),
    )
    return _with_sweeps(report, predictor, upload) if steady else report
