"""A run on the fluids that changed gives what a run on all of them gives."""

import shutil

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from wickbench import Database, File
from wickbench.benchmarks import rescoring
from wickbench.benchmarks.correlations import storage
from wickbench.db import results
from wickbench.db.connection import open_engine, transaction
from wickbench.properties.curves.curve import FluidCurves
from wickbench.support import progress

# Three that are stored, a new one, and a metal. Each has a temperature [K] at which it is liquid.
FLUIDS = {"water": 330, "acetone": 280, "heptane": 320, "nonanal": 320, "sodium": 600}
UNITS = {"liquid_density": "kg/m3", "liquid_viscosity": "Pa s", "vapor_pressure": "Pa"}
uploads = st.tuples(
    st.sampled_from(list(FLUIDS)), st.sampled_from(list(UNITS)), st.sampled_from([1.0, 1.01, 1.6])
)
acts = st.one_of(uploads, uploads, st.sampled_from(["retract", "reinstate", "overrule"]))


@pytest.fixture(scope="module")
def trained_path(small_path, built_in_path, tmp_path_factory):
    """Ten fluids with the estimators of a whole database, since so few train none."""
    path = shutil.copy(small_path, tmp_path_factory.mktemp("trained"))
    with transaction(open_engine(built_in_path)) as connection:
        estimators = results.estimators.load(connection)
    with transaction(open_engine(path), write=True) as connection:
        results.estimators.replace(connection, estimators)
    Database(path).rescore(train=False)
    return path


def table(database, fluid, property, factor=1.0, source="lab"):
    """Made-up points: the curve's own values times a factor."""
    kelvin = FLUIDS[fluid] + np.arange(0, 40, 8.0)
    values = factor * database.predict(fluid, property, kelvin).value
    rows = pd.DataFrame({"fluid": fluid, "T [K]": kelvin, f"{property} [{UNITS[property]}]": values})
    return File("lab.csv", rows.assign(source=source).to_csv(index=False).encode())


def carry_out(database, act, number):
    curation = database.curation()
    if act == "overrule":
        for point in database.data(evidence="measured").query("flags != ''").point_id[:1]:
            curation.overrule("checked", point=point)
    elif act in ("retract", "reinstate"):
        for upload in curation.uploads("accepted" if act == "retract" else "retracted").upload[:1]:
            curation.retract(upload, "in doubt", undo=act == "reinstate")
    else:
        curation.import_files(table(database, *act, source=f"lab {number}"))


def outcome(path):
    database = Database(path)
    with transaction(open_engine(path)) as connection:
        deviations = storage.load_deviations(connection)
        stored = {key: FluidCurves.from_bytes(each) for key, each in results.curves.load(connection).items()}
    deviations = deviations.astype(dict.fromkeys(deviations.select_dtypes("category"), str))
    curves = {
        (key, property): np.concatenate([curve.spline.coefficients, curve.widths])
        for key, own in stored.items()
        for property, curve in own.curves.items()
    }
    return {
        "flags": database.data()[["point_id", "flags", "flag_reasons"]],
        "deviations": deviations.sort_values(["id", "method"], ignore_index=True),
        "curves": pd.DataFrame(curves),
        "classes": database.recommend(),
        "all fluids": database.recommend(fluid_class="all", band="0.5-0.7"),
        "a family": database.recommend("acetone"),
        "heat pipes": database.heat_pipes().scores(),
    }


@pytest.mark.full
@settings(
    max_examples=3,
    deadline=None,
    derandomize=True,
    database=None,
    phases=[Phase.generate],
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(acts, min_size=3, max_size=5), st.permutations(list(FLUIDS)))
def test_any_series_of_changes_equals_a_full_rescoring(
    trained_path, tmp_path_factory, monkeypatch, series, order
):
    monkeypatch.setattr(rescoring, "RETRAINING_SHARE", np.inf)
    path = shutil.copy(trained_path, tmp_path_factory.mktemp("changed"))
    database = Database(path)
    first_acts = [(order[0], "liquid_density", 1.6), (order[-1], "liquid_viscosity", 1.01)]
    for number, act in enumerate([*first_acts, *series]):
        carry_out(database, act, number)
    assert set(database.benchmark_runs().training_run) == {1} and not database.status()["stale"]
    in_part = outcome(path)
    database.rescore(train=False)
    for name, in_full in outcome(path).items():
        pd.testing.assert_frame_equal(in_part[name], in_full, rtol=1e-7, atol=1e-9, obj=name)


def test_the_training_is_renewed_once_its_share_has_changed(own_path, monkeypatch):
    monkeypatch.setattr(rescoring, "RETRAINING_SHARE", 0.25)  # two of the ten fluids, and not three
    database = Database(own_path)
    stages = []
    with progress.reported_to(lambda stage, share: stages.append(stage)):
        for number, fluid in enumerate(["water", "acetone", "water"]):
            database.import_files(table(database, fluid, "liquid_density", source=f"lab {number}"))
    assert {"Validating", "Scoring", "Evaluating", "Ranking"} <= set(stages) and "Training" not in stages
    database.import_files(table(database, "heptane", "liquid_density"))
    assert list(database.benchmark_runs().training_run) == [1, 1, 1, 1, 5]
