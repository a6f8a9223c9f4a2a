import io
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from wickbench import ColumnMap, File, WickbenchError, inspect_file, reduce_log
from wickbench.cli import main
from wickbench.ingest import contents

CHANNELS = dict.fromkeys(("TC1", "TC2", "Open", "Stuck"), "evaporator") | {
    "TC3": "condenser",
    "Heater": "power",
}
RIG = ColumnMap("log", CHANNELS, {"device": "HP01", "tilt": "0"}, {"temperature": "degC"})


def reduce(text, **changes):
    return reduce_log(File("log.csv", text.encode()), replace(RIG, **changes))


def test_steps_windows_and_dropped_channels(log_text):
    found = reduce(log_text((0, 10, 20, 15)))
    assert list(found.points.power_W) == [10, 20, 15] and found.points.steady.all()
    assert list(found.points.resistance_K_per_W) == pytest.approx([0.5] * 3, rel=0.005)
    assert list(found.points.condenser_K) == pytest.approx([295.15, 297.15, 296.15], abs=0.02)
    # The mean of two sensors less a third, each with a scatter of 0.02 K, over 10 W.
    assert found.points.u_resistance_K_per_W[0] == pytest.approx(0.02 * 1.5**0.5 / 10, rel=0.25)
    assert "'Open' is open" in found.notices[0] and "'Stuck' is dead" in found.notices[1]


def test_stated_instrument_errors_are_added(log_text):
    values = {"temperature_uncertainty": "0.5 degC", "power_uncertainty": "1 W"}
    point = reduce(log_text((10,)), values=values).points.iloc[0]
    assert point.u_resistance_K_per_W == pytest.approx(0.5 * (0.5 / 25 + 0.01) ** 0.5, rel=0.01)


def test_a_runaway_is_offered_and_never_averaged(log_text):
    text = log_text(runaway=True)
    last = reduce(text).points.iloc[-1]
    assert (last.steady, last.outcome) == (False, "failed") and pd.isna(last.resistance_K_per_W)
    assert not reduce(text, windows=((700, 790),)).points.steady[1]
    for keep, outcomes in ((False, ["held"]), (True, ["held", "failed"])):
        (run,) = contents.read([File("log.csv", text.encode())], replace(RIG, keep_failed=keep)).runs
        assert [point["outcome"] for point in run.points] == outcomes


def test_a_window_by_hand_that_drifts_is_stored_flagged(log_text):
    mapping = replace(RIG, windows=((10, 60),))
    early, late = contents.read([File("log.csv", log_text().encode())], mapping).runs
    assert "by hand" in early.setting["flags"] and late.setting["flags"] is None
    assert list(reduce(log_text(), windows=((10, 60),)).points.window_by_hand) == [True, False]
    across_a_step = reduce(log_text(), windows=((301, 500),)).points.iloc[1]
    assert across_a_step.power_W == pytest.approx(15) and "the power changes" in across_a_step.note
    with pytest.raises(WickbenchError, match="within 1:800"):
        reduce(log_text(), windows=((700, 900),))


def test_a_log_without_its_powers_is_refused_for_that_reason_whatever_its_name(log_text):
    channels = CHANNELS | {"Heater": "ignore"}
    mapping = replace(RIG, columns=channels, values=RIG.values | {"power": "10 W"})
    file = File("plateaus.csv", log_text().encode())  # every notice quotes this name
    assert "2 plateaus" in reduce_log(file, mapping).why_no_power
    assert reduce(log_text()).why_no_power == ""
    with pytest.raises(WickbenchError, match="give a --power for each"):
        contents.read([file], mapping)


def test_the_newest_row_may_stand_first(log_text):
    header, *rows = log_text().splitlines()
    assert reduce("\n".join([header, *rows[::-1]])).points.equals(reduce(log_text()).points)


def test_a_temperature_unit_is_never_assumed(log_text):
    with pytest.raises(WickbenchError, match="no temperature unit"):
        reduce(log_text(), units={})
    with pytest.raises(WickbenchError, match="'K', but 'degC'"):
        reduce(log_text().replace("TC1", "TC1 [K]"))


@pytest.fixture
def real(shared_data, capsys):
    def run(name, evaporator, condenser, power):
        options = ["--evaporator", evaporator, "--condenser", condenser, "--power", power]
        (path,) = (shared_data / "heatpipes").rglob(name)
        assert main(["reduce", str(path), *options, "--temperature-unit", "degC", "--format", "json"]) == 0
        return pd.DataFrame(json.loads(capsys.readouterr().out))

    return run


def test_the_teaching_pipe(real):
    found = real(
        "3watt*", "heat A,heat B,heat C", "Temperature,Temperature_0,Temperature_1,Temperature_2", "3W"
    )
    assert found.steady.item() and found.resistance_K_per_W.item() == pytest.approx(0.282, rel=0.05)


@pytest.mark.parametrize("run", [2, 7, 9, 24, 27])
def test_the_screen_pipe(real, shared_data, run):
    found = real(f"*_{run:02}.txt", "Cond 1,Cond 2,Cond 3,Cond 4", "Cond 7,Cond 8,Cond 9,Cond 10", "Potencia")
    authors = pd.read_csv(shared_data / "heatpipes/screen-pipe-2017/steady-points.csv").query("run == @run")
    assert list(found.power_W) == pytest.approx(list(authors.power_W), rel=0.01)
    if run == 7:
        assert (found.steady.item(), found.outcome.item()) == (False, "failed")
    else:
        assert found.steady.all()
        assert list(found.resistance_K_per_W) == pytest.approx(list(authors.derived_R_K_per_W), rel=0.1)


@pytest.mark.parametrize(("name", "power"), [("MAGNET_1930*", "Heater Power (W)"), ("MAGNET_155*", "100W")])
def test_transients_are_unsteady(real, name, power):
    assert not real(name, "Heat Pipe TC-07,Heat Pipe TC-08", "Heat Pipe TC-01", power).steady.any()


def test_the_pulsating_pipes_workbook(real):
    assert real("di_60w.xlsx", "Te - AVG", "Tc - AVG", "Q").power_W.item() == 60


def changed(text, **columns):
    return pd.read_csv(io.StringIO(text)).assign(**columns).to_csv(index=False)


@pytest.mark.parametrize("seed", range(5))
def test_a_noisy_power_does_not_split_a_step(log_text, seed):
    rows = pd.read_csv(io.StringIO(log_text((0, 10, 20, 30, 0))))
    rows["Heater [W]"] *= np.random.default_rng(seed).normal(1, 0.02, len(rows))
    assert list(reduce(rows.to_csv(index=False)).points.power_W) == pytest.approx([10, 20, 30], rel=0.01)


def test_a_step_cut_off_while_it_warms_up_is_unsteady():
    watts = np.repeat([0.0, 10, 20, 30], 600)
    felt = pd.Series(watts).ewm(alpha=1 / 400, adjust=False).mean()
    rows = pd.DataFrame({"Heater [W]": watts, "TC1": 20 + 0.7 * felt, "TC3": 20 + 0.2 * felt})
    columns = {"Heater": "power", "TC1": "evaporator", "TC3": "condenser"}
    assert not reduce(rows.to_csv(index=False), columns=columns).points.steady.any()


def test_a_loose_sensor_and_error_codes(log_text):
    loose = np.random.default_rng(0).normal(22, 0.05, 800)
    found = reduce(
        changed(log_text(), TC2=loose, TC1=lambda rows: rows.TC1.mask(rows.index % 40 == 7, 999.9))
    )
    assert list(found.points.resistance_K_per_W) == pytest.approx([0.5, 0.5], rel=0.005)
    assert "'TC2' is dead" in " ".join(found.notices) and "20 row(s)" in " ".join(found.notices)


def test_a_preamble_that_looks_like_a_header_and_a_clock_without_a_heading(log_text):
    stamps = pd.date_range("2020-01-01 23:59:59", periods=800, freq="100ms")
    text = "X_Dimension,Time,Time,Time,Time\nDelta_X,1,1,1,1\n***End_of_Header***\n"
    text += changed(log_text(), **{"Time [s]": stamps}).replace("Time [s]", "")
    assert "TC1" in set(inspect_file(File("log.csv", text.encode())).columns.heading)
    assert list(reduce(text).points.note) == ["shorter than 120 s"] * 2
