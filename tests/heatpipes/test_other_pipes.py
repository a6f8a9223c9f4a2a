"""Liquid-metal pipes, thermosyphons and oscillating pipes, on Wickbench's own properties."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import wickbench
from wickbench import Database, File, WickbenchError

ROOT = Path(__file__).parents[2]
POTASSIUM, THERMOSYPHON, OSCILLATING = (
    ROOT / "examples" / f"{name}.toml" for name in ("potassium", "thermosyphon", "oscillating")
)


@pytest.fixture(scope="module")
def pipes(built_in):
    return built_in.heat_pipes()


def changed(path, *pairs):
    text = path.read_text()
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return File(path.name, text.encode())


def by_model(pipes, device, kelvin, **options):
    return pipes.limits(device, kelvin, all_models=True, **options).set_index("model")


def test_the_potassium_pipe_meets_htpipes_calculated_limits(pipes):
    limits = pipes.limits(POTASSIUM, [800, 850, 900]).query("limit == 'capillary'")
    assert set(limits.model) == {"wet_point"}
    assert list(limits.q_W) == pytest.approx([15795, 21961, 28495], rel=0.1)


def test_the_thermosyphons_limits_meet_a_hand_calculation(pipes):
    expected = {"faghri": 3315, "tien_chung": 1628, "esdu": 3251, "esdu_boiling": 9685, "zuber": 12025}
    expected |= {"busse": 17907, "busse_viscous": 3.70e6}
    found = by_model(pipes, THERMOSYPHON, 333.15, tilt=90)
    assert found.q_W[list(expected)].to_dict() == pytest.approx(expected, rel=0.005)
    assert list(found.index[found.governing]) == ["esdu"]
    leaning = by_model(pipes, THERMOSYPHON, 333.15, tilt=60)
    assert leaning.q_W["esdu"] == pytest.approx(1.32 * 3251, rel=0.005)


def test_the_thermosyphons_resistances_meet_a_hand_calculation(built_in, pipes):
    bare = changed(THERMOSYPHON, ('"copper"', '"1e9 W/(m K)"'))
    found = pipes.resistance(bare, 333.15, 500, tilt=90).set_index("model").resistance_K_per_W
    assert found["esdu_network"] == pytest.approx(0.004842 + 0.007243, rel=0.005)
    assert found["imura_nusselt"] == pytest.approx(0.004842 + 0.01081, rel=0.005)
    merit = built_in.merit("water", 333.15).set_index("kind").value
    assert merit["thermosyphon"] == pytest.approx(6060, rel=0.005)


@pytest.mark.parametrize("options", [{"tilt": 0}, {"tilt": -30}, {"tilt": 90, "gravity": 0}])
def test_a_thermosyphon_needs_gravitys_help(pipes, options):
    (row,) = pipes.q_max(THERMOSYPHON, 333.15, **options).itertuples()
    assert (row.q_W, row.high_W) == (0, 0) and "gravity" in row.note


R134A = (("R123", "R134a"), ("63.19", "60.5"), ("757.69", "619.23"))


@pytest.mark.parametrize(
    ("changes", "vapor", "condenser", "expected"),
    [
        ((), 79.9, 59.3, 266.81),
        ((), 88, 69.8, 218.32),
        ((), 100.9, 83.9, 176.88),
        (R134A, 52.65, 35.9, 160.21),
        (R134A, 61.78, 46.2, 128.01),
        (R134A, 62, 52.6, 100.23),
    ],
)
def test_the_predictions_of_diaz_caraveo_et_al(pipes, changes, vapor, condenser, expected):
    device = changed(OSCILLATING, *changes)
    found = by_model(pipes, device, vapor + 273.15, condenser_temperature=condenser + 273.15)
    assert found.q_W["drolen_smoot"] == pytest.approx(expected, rel=0.03)


def test_the_oscillating_pipes_other_limits_meet_a_hand_calculation(pipes):
    found = by_model(pipes, OSCILLATING, 353.05)
    assert "2.32 mm" in found.note["largest_bore"]
    assert found.q_W["slug_viscous"] == pytest.approx(4715, rel=0.01)
    # 3287 W with the liquid's cv of 778 J/(kg K), where ours is with its cp of 1100 (CoolProp).
    assert found.q_W["slug_sonic"] == pytest.approx(3287 * (778 / 1100) ** 0.5, rel=0.03)


def test_too_wide_a_channel_carries_nothing_except_in_orbit(pipes):
    wide = changed(OSCILLATING, ('"1 mm"', '"3 mm"'))
    (row,) = pipes.q_max(wide, 353).itertuples()
    assert row.q_W == 0 and "too wide" in row.note
    assert pipes.q_max(wide, 353, gravity=0).q_W[0] > 0


@pytest.mark.parametrize(
    ("path", "change", "message"),
    [
        (THERMOSYPHON, ("fill_ratio = 0.5", ""), "wick.fill_ratio"),
        (THERMOSYPHON, ("0.5", "-1"), "fill_ratio"),
        (OSCILLATING, ("charge_density", "#"), "fill_ratio or"),
        (POTASSIUM, ('gap = "1 mm"', 'gap = "20 mm"'), "vapor"),
    ],
)
def test_an_impossible_device_is_refused(pipes, path, change, message):
    with pytest.raises(WickbenchError, match=message):
        pipes.limits(changed(path, change), 350)


@pytest.mark.parametrize(
    ("device", "kelvin", "tilt", "first"),
    [(POTASSIUM, 1000, 0, {"sodium", "potassium"}), (THERMOSYPHON, 333, 90, {"water"})],
)
def test_fluids_are_screened_for_them(built_in, device, kelvin, tilt, first):
    fluids = ["water", "acetone", "sodium", "potassium"]
    ranking = built_in.studies().screen(device, kelvin, tilt=tilt, fluids=fluids).ranking
    assert ranking.fluid[0] in first and len(ranking) == 2


def test_they_are_uploaded_scored_and_reported(own_path):
    database = Database(own_path)
    runs = "device,tilt [deg],power [W],T_evap [C],T_cond [C],T_vapor [C],outcome\n"
    runs += "thermosyphon,90,500,64,57,60,held\nthermosyphon,90,2500,90,50,60,limit\n"
    database.import_files(POTASSIUM, THERMOSYPHON, OSCILLATING, File("runs.csv", runs.encode()))
    scores = database.heat_pipes().scores(by="device").query("group == 'thermosyphon'").set_index("model")
    assert scores.bias_pct["esdu"] == pytest.approx(100 * (3251 / 2500 - 1), abs=0.5)
    assert scores.errors["esdu_network"] == 1
    for device, limit in (
        ("potassium-annular", "sonic"),
        ("thermosyphon", "flooding"),
        ("oscillating", "inertia"),
    ):
        assert limit in wickbench.report(database, device=device).html.lower()


def test_the_error_on_the_five_measured_onsets(built_in_path, shared_data, tmp_path):
    table = shared_data / "heatpipes" / "jpl-oscillating-2022" / "dryouts.csv"
    subprocess.run(
        [sys.executable, ROOT / "tools" / "oscillating_pipe.py", table, tmp_path / "files"], check=True
    )
    database = Database(shutil.copy(built_in_path, tmp_path))
    database.import_files(*(tmp_path / "files").iterdir())
    scores = database.heat_pipes().scores(by="device").query("model == 'drolen_smoot'").set_index("group")
    # The authors' own predictions are 28% low on each fluid.
    assert list(scores.bias_pct[["R-123-fitted", "R-134a-fitted"]]) == pytest.approx([-28, -28], abs=2.5)
    assert (scores.bias_pct[["R-123-plate", "R-134a-plate"]] > 0).all() and scores.errors.sum() == 10
