"""Ranking made-up deviations, whose right order can be seen by eye."""

import numpy as np
import pandas as pd
import pytest

from wickbench.benchmarks.ranking import comparison, costs
from wickbench.benchmarks.ranking.cells import Cells


def cells_of(by_method, **columns):
    """By default each value is a point of another fluid."""
    count = len(next(iter(by_method.values())))
    shared = {"id": range(count), "fluid_id": range(count), "reduced_temperature": 0.6, "source_id": 1}
    shared |= {"evidence": "measured"} | columns
    rows = pd.concat(
        pd.DataFrame(shared | {"method": name, "deviation_pct": each}) for name, each in by_method.items()
    )
    return Cells.of(rows, list(by_method))


def ranked(by_method, property="vapor_pressure", served=None, **columns):
    cells = cells_of(by_method, **columns)
    shares = costs.Shares(np.zeros(len(cells.fluid)), np.zeros(len(cells.fluid)))
    return comparison.rank(property, cells, shares, served or dict.fromkeys(by_method, 100))


def test_neither_a_paper_nor_a_crowded_bin_rules_a_fluid():
    # In the first bin, three points of 1% from one paper and one of 5% from another: 3%. The second has 9%.
    columns = {"fluid_id": 1, "source_id": [1, 1, 1, 2, 1], "reduced_temperature": [0.51] * 4 + [0.81]}
    (entry,) = ranked({"lee_kesler": [1, -1, 1, 5, 9]}, **columns)
    assert (entry["error_pct"], entry["fluids"], entry["papers"], entry["points"]) == (6, 1, 2, 5)


def test_methods_are_compared_on_shared_fluids():
    # One method skips the two hard fluids, which must not make it the winner.
    best, other = ranked({"lee_kesler": [1.0] * 8 + [90, 90], "ambrose_walton": [2.0] * 8 + [np.nan] * 2})
    assert (best["method"], best["expected_error_pct"], best["fluids"]) == ("lee_kesler", 1, 8)
    assert (other["standing"], other["error_pct"], other["fluids"]) == ("behind", 2, 8)


def test_a_lucky_winner_ties_and_gets_no_credit():
    # Leaving out any fluid hands the contest to the method that is bad for it.
    best, other = ranked({"lee_kesler": [1.0, 9.0] * 5, "ambrose_walton": [9.0, 1.0] * 5})
    assert other["standing"] == "ties" and best["expected_error_pct"] == 9


def test_too_few_fluids_give_no_expected_error():
    assert "expected_error_pct" not in ranked({"lee_kesler": [1.0] * 3})[0]


def test_a_method_of_few_fluids_is_tried_first_but_is_not_the_classs_recommendation():
    errors = {"coolprop": [0.1] * 10, "antoine_landolt": [1.0] * 6 + [np.nan] * 4, "dippr_perry": [2.0] * 10}
    entries = ranked(errors, served={"coolprop": 3, "antoine_landolt": 60, "dippr_perry": 12})
    assert [(each["method"], each["standing"], each["served_pct"]) for each in entries] == [
        ("coolprop", "narrow", 3),
        ("antoine_landolt", "recommended", 60),
        ("dippr_perry", "narrow", 12),
    ]
    assert (entries[0]["fluids"], entries[0]["winner_error_pct"]) == (6, 1)


@pytest.mark.parametrize(
    ("property", "expected"),
    [
        # A tenth too much. Level, gravity takes a tenth of the head, and the vapor a fifth of the friction.
        ("surface_tension", [10, 100 * (1.0 / 0.9 - 1), 30]),
        ("latent_heat", [10, 10, 10]),
        ("liquid_viscosity", [100 / 11, 100 * (1 - 1 / 1.08), 100 * (1 - 1 / 1.08)]),
        (
            "liquid_density",
            [10, 100 * (0.89 / 0.9 / (0.8 / 1.1 + 0.2) - 1), 100 * (1 - 0.8 / (0.8 / 1.1 + 0.2))],
        ),
        ("vapor_viscosity", [0, 100 * (1 - 1 / 1.02), 100 * (1 - 1 / 1.02)]),
    ],
)
def test_costs_by_hand(property, expected):
    found = costs.errors({property: np.array([10.0])}, costs.Shares(np.array([0.1]), np.array([0.2])))
    assert [found[name].item() for name in costs.FIELDS] == pytest.approx(expected)
