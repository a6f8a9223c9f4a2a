"""Trying an upload in a transaction that is rolled back."""

from dataclasses import replace

import pandas as pd
from sqlalchemy import Connection, Engine

from wickbench.api import imports
from wickbench.api.reports import Preview
from wickbench.benchmarks import operating, pipe_runs, pipe_scores, validation
from wickbench.benchmarks.prediction import Predictor
from wickbench.db import fluids, pipes, points
from wickbench.db.connection import transaction
from wickbench.ingest import devices
from wickbench.ingest.contents import Contents
from wickbench.ingest.mapping import ColumnMap


def validate(connection: Connection, upload: int) -> dict[str, int]:
    """Flag the points of the upload's fluids. Returns the count of its own, by rule."""
    touched = points.for_analysis(connection, beside_upload=upload)
    if len(touched):
        points.replace_flags(connection, validation.validate(touched, fluids.load(connection)))
    return points.flag_counts(connection, upload)


def _marked(rows: pd.DataFrame, upload: int, keys: list[str]) -> pd.DataFrame:
    """The upload's rows, and the stored ones that agree with one of them in the keys."""
    rows = rows.assign(new=rows.upload == upload).drop(columns="upload")
    return rows[rows.new | rows.groupby(keys).new.transform("any").eq(True)].reset_index(drop=True)


def preview(engine: Engine, contents: Contents, predictor: Predictor) -> Preview:
    with transaction(engine, write=True) as connection:
        upload = imports.register(connection, "", contents, ColumnMap())
        report = replace(imports.take_in(connection, upload, contents), flagged=validate(connection, upload))
        of_fluids = points.for_display(connection, beside_upload=upload)
        of_pipes, complete = pipes.points(connection), devices.complete(pipes.definitions(connection))
        connection.rollback()
    runs = _marked(pipe_runs.reduce(of_pipes, complete), upload, ["device"])
    tests = pipe_scores.tests(runs[runs.new], complete, operating.PropertySource(predictor, {}))
    return Preview(report, _marked(of_fluids, upload, ["fluid", "property"]), runs, tests)
