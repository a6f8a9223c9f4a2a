"""Storing the heat pipe models' scores with the latest benchmark run."""

import hashlib
from io import BytesIO
from typing import Any

import pandas as pd
from sqlalchemy import Connection, Engine

from wickbench.benchmarks.pipes import designs, pipe_scores, pipe_tests, pipe_winners
from wickbench.capacity.evidence import Evidence
from wickbench.capacity.limits import models_of
from wickbench.capacity.uncertain_inputs import FLOW_PROPERTIES, is_estimated
from wickbench.db import benchmark_runs, pipes, provenance
from wickbench.db.connection import transaction
from wickbench.ingest.devices.geometry import Blueprint
from wickbench.properties.latest_run import LatestRun
from wickbench.properties.prediction import Predictor
from wickbench.support.progress import track


def _device_errors(
    evidence: Evidence, tests: pd.DataFrame, design_of: dict[str, str]
) -> list[dict[str, Any]]:
    """Return the default models' error on each device, from which the widths for others are measured."""
    records = []
    for name, errors in pipe_winners.log_errors(tests).iterrows():
        device = evidence.devices[name]
        blueprint = Blueprint(evidence.definitions[name])
        wick = device.wick
        fluid_class = tests.fluid_class[tests.device == name].iloc[0]
        main = [
            model.name
            for model in models_of(device, fluid_class, {}, all_models=False)
            if model.limit == device.main_limit
        ]
        has_estimate = any(is_estimated(each, blueprint, device) for each in FLOW_PROPERTIES)
        for quantity, models, estimated in (
            ("limit", main, has_estimate),
            ("resistance", list(device.resistance_models[:1]), wick and wick.measured_conductivity is None),
        ):
            for error in errors.reindex(models).dropna():
                about = {
                    "device": name,
                    "design": design_of[name],
                    "wick": device.wick_type,
                    "quantity": quantity,
                }
                records.append(about | {"is_estimated": bool(wick and estimated), "error": error})
    return records


def stored_tests(engine: Engine | Connection) -> pd.DataFrame:
    with transaction(engine) as connection:
        stored = pipes.stored_tests(connection)
    return pipe_tests.joined(pd.read_parquet(BytesIO(content)) for _, content in stored.values())


def _hash(*texts: str) -> str:
    return hashlib.sha256(" ".join(texts).encode()).hexdigest()


def _model_hashes(connection: Connection) -> dict[str, str]:
    """Return a hash for each described device, of all that its tests depend on but its runs."""
    run = LatestRun(connection)
    models = provenance.installed()[provenance.PIPE_MODELS]
    hashes = {}
    for name, definition in pipes.definitions(connection).items():
        if "fluid" in definition:
            curves = run.curves(run.fluid(definition["fluid"]))
            hashes[name] = _hash(models, curves.to_bytes().hex())
    return hashes


def _renew_tests(connection: Connection, evidence: Evidence, model_hashes: dict[str, str]) -> None:
    """Test the models on each device whose points, fluid or models have changed."""
    stored = {name: made_from for name, (made_from, _) in pipes.stored_tests(connection).items()}
    current = {}
    for name, points in evidence.reduced[evidence.reduced.device.isin(evidence.devices)].groupby("device"):
        current[name] = _hash(model_hashes[name], points.to_json(orient="values"))
    for name in stored.keys() - current.keys():
        pipes.replace_tests(connection, name)
    stale = [name for name in current if current[name] != stored.get(name)]
    for name in track(stale, "Testing the heat pipe models"):
        tests = pipe_tests.tests(evidence.of(name), evidence.source)
        pipes.replace_tests(connection, name, current[name], tests.to_parquet(compression="zstd"))


def rescore(connection: Connection) -> None:
    """Score the models on what this transaction sees, unless those scores are stored already."""
    model_hashes = _model_hashes(connection)
    made_from = _hash(pipes.data_hash(connection), *model_hashes.values())
    if benchmark_runs.keep_pipe_scores(connection, made_from):
        return
    evidence = Evidence.read(Predictor(LatestRun(connection)))
    _renew_tests(connection, evidence, model_hashes)
    tests = stored_tests(connection)
    run = LatestRun(connection)
    tested = {name: evidence.devices[name] for name in tests.device.unique()}
    design_of = designs.of_devices(tested, {name: run.fluid(each.fluid).id for name, each in tested.items()})
    content = {
        "scores": pipe_scores.scoreboard(tests[tests.evidence == "measured"], None).to_dict("records"),
        "recommendations": pipe_winners.recommendations(tests, design_of),
        "errors": _device_errors(evidence, tests, design_of),
    }
    benchmark_runs.store_pipe_scores(connection, made_from, content)
