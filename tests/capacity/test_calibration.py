"""Sweeps from the hand model of tools/benchmarks, whose part `pipes` repeats this over 200 seeds."""

import shutil
from types import SimpleNamespace

import hand_pipe
import numpy as np
import pandas as pd
import pytest

from wickbench import Database, File, WickbenchError

SEEDS = range(6)
TRUTH = hand_pipe.ESTIMATES * [0.82, 0.7]


def close_sweeps(name, settings):
    """Each bend costs 0.3% of the limit for each degree."""
    random = np.random.default_rng(1)
    for tilt, bend in settings:
        limit = hand_pipe.limit(*TRUTH, tilt) * (1 - 0.003 * bend)
        yield hand_pipe.sweep(limit, np.arange(4.0, 1.4 * limit, 2), random).assign(
            device=name, tilt=tilt, bend=bend
        )


def device(name, walls=1):
    """A thicker wall makes another design with the same limit."""
    text = hand_pipe.DEVICE.format(name=name).replace('"0.3 mm"', f'"{0.3 * walls:g} mm"')
    return File(f"{name}.toml", text.replace('"6 mm"', f'"{5.4 + 0.6 * walls:g} mm"').encode())


@pytest.fixture(scope="module")
def lab(small_path, tmp_path_factory):
    tests = {f"pipe-{seed}": hand_pipe.tilt_test(f"pipe-{seed}", seed) for seed in SEEDS}
    tables = [points.assign(bend=0) for _, points in tests.values()]
    tables += close_sweeps("level-only", [(0, 0)])
    tables += close_sweeps("bent", [(0, 0), (0, 45), (0, 90), (-60, 0)])
    points = pd.concat(tables).drop(columns="true_limit")
    files = [device(name, walls=int(name[5:]) + 1 if name in tests else 1) for name in points.device.unique()]
    database = Database(shutil.copy(small_path, tmp_path_factory.mktemp("lab")))
    database.import_files(*files, File("sweeps.csv", points.to_csv(index=False).encode()))
    return SimpleNamespace(pipes=database.heat_pipes(), tests=tests, database=database)


@pytest.mark.parametrize("seed", SEEDS)
def test_four_tilts_find_the_wick_and_narrow_q_max(lab, small, seed):
    name = f"pipe-{seed}"
    (pore_radius, permeability), points = lab.tests[name]
    brackets = lab.pipes.dryouts(name).set_index("tilt_deg").sort_index()
    limits = points.groupby("tilt").true_limit.first()
    assert limits.between(brackets.low_W, brackets.high_W).all()
    found = lab.pipes.calibrate(name).set_index("input")
    truths = {
        "pore_radius": pore_radius,
        "permeability": permeability,
        "resistance": 0.25,
        "evaporator_resistance": 0.15,
    }
    for input, truth in truths.items():
        assert found.low[input] < truth < found.high[input], input
    before = (
        small.heat_pipes()
        .q_max(File("a.toml", hand_pipe.DEVICE.format(name=name).encode()), hand_pipe.KELVIN)
        .iloc[0]
    )
    after = lab.pipes.q_max(name, hand_pipe.KELVIN, calibrated=True).iloc[0]
    assert after.low_W < hand_pipe.limit(pore_radius, permeability, 0) < after.high_W
    assert np.log(before.high_W / before.low_W) > 3 * np.log(after.high_W / after.low_W)
    assert "calibrated" in after.rests_on


def test_one_tilt_gives_only_a_ratio_and_asks_for_another(lab):
    found = lab.pipes.calibrate("level-only").set_index("input")
    assert "cannot tell the pore radius from the permeability" in found.note["pore_radius"]
    assert found.value["permeability_over_pore_radius"] == pytest.approx(TRUTH[1] / TRUTH[0], rel=0.1)
    assert "at a tilt of -" in found.next_test.iloc[0]


def test_the_loss_for_each_degree_of_bend(lab):
    loss = lab.pipes.calibrate("bent").set_index("input").loc["bend_loss"]
    assert 0.0004 < loss.low < 0.003 < loss.high < 0.005
    bent = lab.pipes.limits("bent", hand_pipe.KELVIN, bend=60, calibrated=True).query("governing")
    assert bent.q_W.item() == pytest.approx(0.82 * hand_pipe.limit(*TRUTH, 0), rel=0.08)
    assert "3 diameters" in bent.inputs_note.item()
    assert lab.pipes.resistance(
        "bent", hand_pipe.KELVIN, 20, calibrated=True
    ).resistance_K_per_W.item() == pytest.approx(0.25, rel=0.03)


def test_each_tilt_is_predicted_from_the_others(lab):
    checks = lab.pipes.check_calibration("pipe-0")
    assert list(checks.left_out.unique()) == ["tilt -60", "tilt -30", "tilt 0", "tilt 45"]
    assert checks.agrees.all() and set(checks.quantity) == {"q_max", "resistance"}
    with pytest.raises(WickbenchError, match="two tilts or two bends"):
        lab.pipes.check_calibration("level-only")


def test_only_a_stored_device_with_runs_is_calibrated(lab, cases):
    with pytest.raises(WickbenchError, match="no stored device is this HP-6mm"):
        lab.pipes.q_max(cases / "HP-6mm.toml", 333, calibrated=True)
    with pytest.raises(WickbenchError, match="no unflagged run"):
        lab.pipes.calibrate("HP01")


def test_units_of_one_design_count_once(own_path, cases):
    names = [f"serial-{number}" for number in range(5)]
    points = pd.concat(table for name in names for table in close_sweeps(name, [(0, 0)]))
    database = Database(own_path)
    database.import_files(*map(device, names), File("sweeps.csv", points.to_csv(index=False).encode()))
    pipes = database.heat_pipes()
    assert set(pipes.budget(cases / "porous.toml", 333).basis) == {"assumed", "evaluated"}
    assert set(pipes.recommend().basis) == {"default"}


def test_enough_designs_replace_the_assumed_width_and_the_default(lab, cases):
    budget = lab.pipes.budget(cases / "HP-6mm.toml", hand_pipe.KELVIN).set_index("input")
    assert (
        budget.basis["pore_radius"] == "measured from runs"
        and "6 like designs" in budget.source["pore_radius"]
    )
    assert budget.basis["limit_model"] == "assumed"  # no wick was measured
    chosen = lab.pipes.recommend().query("limit == 'capillary'").set_index(["wick", "fluid_class"]).basis
    assert (
        chosen["sintered", "polar-inorganic"] == "evidence"
        and chosen["screen", "polar-inorganic"] == "default"
    )


def test_the_scores_on_the_brackets_are_stored_and_uncalibrated(lab):
    assert lab.pipes.scores().set_index("model").brackets["full_balance"] == 4 * len(SEEDS) + 5
    test = lab.pipes.tests().query(
        "device == 'level-only' and outcome == 'bracket' and model == 'full_balance'"
    )
    assert test.predicted.item() == pytest.approx(hand_pipe.limit(*hand_pipe.ESTIMATES, 0), rel=0.03)
