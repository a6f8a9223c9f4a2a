import numpy as np
import pandas as pd
import pytest

from wickbench import Database
from wickbench.benchmarks.correlations import deviations, scores
from wickbench.correlations import METHODS, Constants
from wickbench.fluids.fluid import Fluid
from wickbench.validation.weights import weights


def test_weights_by_hand():
    # The first fluid has two bins of Tr, and two papers share the crowded one.
    found = weights(
        np.array([1, 1, 1, 1, 2]), np.array([0.51, 0.51, 0.51, 0.81, 0.51]), np.array([1, 1, 2, 1, 1])
    )
    assert found == pytest.approx([1 / 8, 1 / 8, 1 / 4, 1 / 2, 1])


def frame(by_method, fluids):
    """Made-up deviations of vapor pressure methods; `fluids` names each point's fluid."""
    shared = {"property": "vapor_pressure", "fluid_class": "nonpolar", "family": "alkanes", "band": "0.5-0.7"}
    shared |= {"reduced_temperature": 0.6, "source_id": 1, "evidence": "measured"}
    shared |= {
        "in_range": True,
        "best_evidence": True,
        "is_set": False,
        "id": range(len(fluids)),
        "fluid_id": fluids,
    }
    return pd.concat(
        pd.DataFrame(shared | {"method": name, "deviation_pct": by_method.get(name, np.nan)})
        for name in METHODS["vapor_pressure"]
    )


def test_each_fluid_weighs_the_same():
    rows = frame({"lee_kesler": [2, 2, 2, -10, np.nan]}, [1, 1, 1, 2, 3])
    (score,) = scores.table(rows, ["all"], in_range=True).itertuples()
    assert (score.aad_pct, score.bias_pct, score.rms_pct, score.max_pct) == pytest.approx(
        (6, -4, 52**0.5, 10)
    )
    assert (score.fluids, score.papers, score.points, score.coverage_pct) == pytest.approx((2, 1, 4, 200 / 3))
    assert scores.table(rows, ["all"], in_range=False).empty


def scored(evidence):
    """Two sources on one Andrade curve, the second 10% above the first."""
    kelvin = np.tile(np.linspace(280, 340, 7), 2)
    points = pd.DataFrame(
        {"id": range(14), "fluid_id": 1, "property": "liquid_viscosity", "temperature_K": kelvin}
    )
    points["value"] = np.exp(1000 / kelvin - 10) * np.repeat([1, 1.1], 7)
    points["source_id"], points["evidence"] = np.repeat([1, 2], 7), np.repeat(evidence, 7)
    fluid = Fluid(
        1, "made up", "nonpolar", Constants(critical_temperature=500, critical_pressure=3e6), frozenset()
    )
    return deviations.compute(points, {1: fluid}, {}).query("method == 'andrade'").sort_values("id")


def test_a_fit_is_scored_on_the_paper_that_it_did_not_see():
    assert list(scored(["measured", "measured"]).deviation_pct) == pytest.approx([10] * 7 + [-100 / 11] * 7)


def test_a_reference_yields_to_a_paper_and_does_not_predict_it():
    rows = scored(["measured", "reference"])
    assert list(rows.best_evidence) == [True] * 7 + [False] * 7
    assert rows.deviation_pct[:7].isna().all()


def test_coolprop_is_neither_scored_on_itself_nor_sampled_where_it_estimates(built_in):
    assert "coolprop" in set(built_in.scores("vapor_pressure").method)
    assert "coolprop" not in set(built_in.scores(evidence="reference").method)
    assert built_in.data("R11", "liquid_viscosity", evidence="reference").empty


def test_a_run_is_repeatable(small, own_path):
    database = Database(own_path)
    database.rescore()
    assert database.status()["id"] == small.status()["id"] + 1
    pd.testing.assert_frame_equal(database.recommend(), small.recommend())
