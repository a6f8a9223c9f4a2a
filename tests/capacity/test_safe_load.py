"""Awkward sweeps. Their true limits are those of the models that made them up."""

import shutil

import pytest
import safety

import wickbench
from wickbench import Database, File, WickbenchError

WARM = 333.15


@pytest.fixture
def swept(own_path, cases):
    def load(name):
        database = Database(own_path)
        sheet = name if isinstance(name, File) else cases / "sweeps" / f"{name}.csv"
        report = database.import_files(cases / "sweeps" / "swept.toml", sheet)
        return database.heat_pipes(), report

    return load


def safe(pipes, tilt, device="swept"):
    return pipes.q_max(device, WARM, tilt=tilt, calibrated=True).safe_W[0]


@pytest.mark.parametrize(
    ("name", "dried_at", "limits"),
    [
        ("dry_throughout", [2.4], {-90: (0, 2.4)}),
        ("dry_from_the_first_step", [21.5, 8.5], {0: (0, 28), -90: (0, 12)}),
        ("one_step_past", [50], {0: (40, 62)}),
        ("two_sinks", [41, 81], {}),
        ("three_tilts", [21.5, 11.8, 8.5], {0: (20, 28.3), -90: (7, 12)}),
    ],
)
def test_the_brackets_hold_and_the_safe_load_is_below_the_limit(swept, name, dried_at, limits):
    pipes, report = swept(name)
    brackets = pipes.dryouts("swept")
    assert report.sweeps == report.dry_outs == len(brackets) == len(dried_at)
    assert (brackets.low_W < dried_at).all() and (brackets.high_W > dried_at).all()
    for tilt, (least, limit) in limits.items():
        assert least <= safe(pipes, tilt) <= limit


def test_an_offset_is_no_dry_out_and_no_resistance(swept):
    pipes, _ = swept("sensor_offset")
    assert set(pipes.runs("swept").state) == {"sound"}
    assert pipes.calibrate("swept").set_index("input").value["resistance"] == pytest.approx(0.1, rel=0.1)


def test_notes_of_failure_are_read(swept):
    pipes, _ = swept("noted")
    runs = pipes.runs("swept").set_index("power_W")
    assert set(runs.index[runs.state == "dry"]) == {90, 60, 40} and runs.state[10] == "sound"
    assert "no label" in runs.doubt[20]


@pytest.mark.parametrize(
    ("note", "outcome"),
    [
        ("Dry after 3 min", "dry"),
        ("thermal runaway; stopped", "dry"),
        ("did not dry out", "sound"),
        ("OK", "sound"),
        ("close to dry-out", "unclear"),
        ("dry-out?", "unclear"),
        ("TC3 failed", "unclear"),
        ("trocken", "unclear"),
    ],
)
def test_a_note_that_is_passed_over_is_named(small, cases, note, outcome):
    sheet = File("sheet.csv", f'tilt,Q [W],notes\n0,20,"{note}"\n'.encode())
    preview = small.curation().preview(cases / "sweeps" / "swept.toml", sheet)
    assert preview.runs.state.item() == outcome
    assert any(repr(note) in notice for notice in preview.report.notices) == (outcome == "unclear")


def sheet(*rows, tilt=0):
    lines = [f"{tilt},{power},{60 + rise},60,{label}" for power, rise, label in rows]
    return File("sheet.csv", "\n".join(["tilt,Q [W],T_evap [degC],T_cond [degC],outcome", *lines]).encode())


def test_doubtful_points_leave_the_pipe_untested(swept):
    pipes, report = swept(File("sheet.csv", b"tilt,Q [W],T_evap [degC]\n0,80,60\n0,90,62\n"))
    assert report.doubtful == 2 and pipes.basis("swept")["basis"] == "untested"
    assert safe(pipes, 0) == pipes.q_max("swept", WARM).safe_W[0]


def test_a_label_overrules_a_high_resistance(swept):
    pipes, _ = swept(sheet((10, 20, "held"), (20, 40, "held"), (30, 60, "held")))
    assert pipes.dryouts("swept").empty and safe(pipes, 0) > 20


def test_an_impossible_wick_is_named(swept):
    """Lifting 200 mm with 300 W to spare takes far more than powder of 100 um has."""
    pipes, _ = swept(sheet((300, 30, "limit"), tilt=-90))
    assert "impossible" in pipes.calibrate("swept").warning[0] and pipes.basis("swept")["warning"]


def test_a_changed_design_inherits_the_wick_with_a_wider_interval(swept):
    pipes, _ = swept("three_tilts")
    tested = pipes.q_max("swept", WARM, calibrated=True).iloc[0]
    widths = [tested.high_W / tested.low_W]
    longer = {"name": "mine", "based_on": "swept", "envelope.adiabatic_length": "265 mm"}
    for changes, words in (({}, "another pipe"), ({"envelope.outer_diameter": "8 mm"}, "another size")):
        design = pipes.device_file("swept", longer | changes)
        row = pipes.q_max(design, WARM, calibrated=True).iloc[0]
        widths.append(row.high_W / row.low_W)
        assert words in pipes.basis(design)["no_longer_holds"] and "inherited" in row.rests_on
        assert changes or row.q_W == pytest.approx(tested.q_W / 2, rel=0.01)  # Leff doubles
    assert widths == sorted(widths)
    with pytest.raises(WickbenchError, match="its wick is not that of swept"):
        safe(pipes, 0, pipes.device_file("swept", longer | {"wick.particle_diameter": "200 um"}))
    other_fluid = pipes.q_max("swept", WARM, fluid="methanol", calibrated=True).iloc[0]
    assert other_fluid.high_W / other_fluid.low_W > 3


def test_a_rating_is_weak_evidence_and_never_measured(small, cases):
    pipes = small.heat_pipes()
    rating = {"rating.power": "45 W", "rating.temperature": "60 degC", "rating.tilt": 0}
    rated = pipes.device_file(cases / "HP-6mm.toml", rating)
    before, after = (pipes.q_max(rated, WARM, calibrated=each).iloc[0] for each in (False, True))
    assert before.safe_W < after.safe_W < 45 / 1.3 and after.high_W > 45 * 1.3
    assert "rated" in after.rests_on and not {"calibrated", "measured"} & set(
        after.rests_on.replace(":", "").split()
    )
    assert "vendor&#39;s rating" in wickbench.report(small, device=rated).html
    assert pipes.basis(pipes.device_file(rated, {"envelope.outer_diameter": "8 mm"}))["basis"] == "untested"
    with pytest.raises(WickbenchError, match=r"rating\.tilt is missing"):
        pipes.device_file(rated, {"rating.tilt": None})


def test_the_example_is_made_up_and_scores_nothing(own_path):
    database = Database(own_path)
    before = database.heat_pipes().scores()
    report = database.import_files(wickbench.template("example"), wickbench.template("example-device"))
    pipes = database.heat_pipes()
    assert (report.sweeps, report.dry_outs, report.changes) == (9, 9, [])
    assert pipes.scores().equals(before) and set(pipes.runs("made-up-example").evidence) == {"made up"}
    first_line = (
        wickbench.report(database, device="made-up-example").html.partition("<tr>")[2].partition("</tr>")[0]
    )
    assert "Q max" in first_line and "calibrated on its own runs, which are made up" in first_line


def test_an_upload_says_what_changed_for_its_fluid(own_path):
    points = File("points.csv", b"fluid,T [K],Visc (cP),source\nacetone,295,0.33,lab\nacetone,305,0.30,lab\n")
    (effect,) = Database(own_path).import_files(points).effects
    assert (effect["fluid"], effect["property"], effect["temperature_K"]) == (
        "acetone",
        "liquid_viscosity",
        300,
    )
    assert effect["before"] < effect["after"] < 0.315e-3


@pytest.mark.parametrize("seeds", [range(18), pytest.param(range(18, 90), marks=pytest.mark.full)], ids=str)
def test_made_up_labs_are_seldom_told_an_unsafe_load(small_path, tmp_path, seeds):
    """The benchmark `safety` runs 500 of these."""
    found = safety.trials(shutil.copy(small_path, tmp_path), seeds)
    assert (found.share > 1).mean() <= 0.06
    assert found.share[found.kind == "clean"].median() > 0.7


@pytest.mark.parametrize("column", ["notes", "outcome"])
def test_an_ok_beyond_a_plain_knee_raises_no_safe_load(swept, column):
    rows = [f"0,{power},{60 + 0.2 * power + max(power - 25, 0)},60,OK" for power in range(10, 80, 10)]
    pipes, _ = swept(
        File("sheet.csv", "\n".join([f"tilt,Q [W],T_evap [degC],T_cond [degC],{column}", *rows]).encode())
    )
    assert safe(pipes, 0) < 25
    assert ("labelled held at 30 W" in pipes.basis("swept")["warning"]) == (column == "outcome")
