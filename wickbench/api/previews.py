"""Trying an upload in a transaction that is rolled back."""

from dataclasses import replace

import pandas as pd
from sqlalchemy import Connection, Engine

from wickbench.api import imports
from wickbench.api.import_results import Preview
from wickbench.benchmarks.correlations import fluid_scoring
from wickbench.benchmarks.pipes import pipe_tests
from wickbench.capacity.evidence import Evidence
from wickbench.capacity.fluid_state import PropertySource
from wickbench.db import points
from wickbench.db.connection import transaction
from wickbench.ingest.contents import Contents
from wickbench.ingest.mapping import ColumnMap
from wickbench.properties.latest_run import LatestRun
from wickbench.properties.prediction import Predictor
from wickbench.support import workers


def validate(connection: Connection, upload: int) -> dict[str, int]:
    """Flag the points of the upload's fluids. Returns the count of its own, by rule."""
    touched = points.fluids_of_upload(connection, upload)
    if touched:
        with workers.unless_few(len(touched)):
            fluid_scoring.validate(connection, touched)
    return points.flag_counts(connection, upload)


def _marked(rows: pd.DataFrame, upload: int, keys: list[str]) -> pd.DataFrame:
    """Return the upload's rows, and the stored ones that agree with one of them in the keys."""
    rows = rows.assign(new=rows.upload == upload).drop(columns="upload")
    return rows[rows.new | rows.groupby(keys).new.transform("any").eq(True)].reset_index(drop=True)


def preview(engine: Engine, contents: Contents, predictor: Predictor) -> Preview:
    with transaction(engine, write=True) as connection:
        upload = imports.register(connection, "", contents, ColumnMap())
        report = replace(imports.take_in(connection, upload, contents), flagged=validate(connection, upload))
        of_fluids = points.for_display(connection, points.fluids_of_upload(connection, upload))
        evidence = replace(
            Evidence.read(Predictor(LatestRun(connection))), source=PropertySource(predictor, {})
        )
        connection.rollback()
    reduced = evidence.reduced
    is_new = reduced.upload == upload
    beside = replace(evidence, reduced=reduced[is_new | reduced.device.isin(report.devices)])
    runs = _marked(beside.points.drop(columns="sensors"), upload, ["device"])
    own = replace(evidence, reduced=reduced[is_new])
    tests = pipe_tests.tests(own, evidence.source)
    return Preview(report, _marked(of_fluids, upload, ["fluid", "property"]), runs, tests)
