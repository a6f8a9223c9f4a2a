import numpy as np
import pandas as pd
import pytest

from wickbench import Database
from wickbench.benchmarks.correlations import cells, deviations, scores, winners
from wickbench.correlations import METHODS, Constants
from wickbench.fluids.fluid import Fluid
from wickbench.properties.recommendations import Recommendations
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
    shared |= {"in_range": True, "best_evidence": True, "id": range(len(fluids)), "fluid_id": fluids}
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


def recommend(by_method, fluid_class="nonpolar"):
    fluids = range(len(by_method["lee_kesler"]))
    stored = Recommendations(winners.choose_all(cells.of(frame(by_method, list(fluids)))))
    return stored.find("vapor_pressure", "constants", fluid_class, "all", "all")


@pytest.mark.parametrize(
    ("fluids", "fluid_class", "too_few"),
    [(8, "nonpolar", False), (3, "nonpolar", True), (8, "polar-organic", True)],
)
def test_a_group_with_too_few_fluids_of_its_own_is_marked(fluids, fluid_class, too_few):
    assert recommend({"lee_kesler": [1.0] * fluids}, fluid_class)["too_few_fluids"] is too_few


def test_methods_are_compared_on_shared_fluids():
    # One method skips the two hard fluids, which must not make it the winner.
    found = recommend({"lee_kesler": [1.0] * 8 + [90, 90], "ambrose_walton": [2.0] * 8 + [np.nan] * 2})
    assert (found["method"], found["expected_error_pct"], found["fluids"], found["ties"]) == (
        "lee_kesler",
        1,
        8,
        "",
    )


def test_a_lucky_winner_ties_and_gets_no_credit():
    # Leaving out any fluid hands the contest to the method that is bad for it.
    found = recommend({"lee_kesler": [1.0, 9.0] * 5, "ambrose_walton": [9.0, 1.0] * 5})
    assert {found["method"], found["ties"]} == {"lee_kesler", "ambrose_walton"}
    assert found["expected_error_pct"] == 9


def test_too_few_fluids():
    assert recommend({"lee_kesler": [1.0] * 3})["expected_error_pct"] is None
    assert "this is for all fluids" in recommend({"lee_kesler": [1.0] * 6}, "polar-organic")["note"]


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
