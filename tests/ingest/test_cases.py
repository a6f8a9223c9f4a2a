"""Files in the layouts of labs and property programs. A log is of 0.5 K/W, as a rule."""

import json

import damage
import numpy as np
import pandas as pd
import pytest
from layouts import LOGS

from wickbench import ColumnMap, File, WickbenchError, inspect_file, reduce_log
from wickbench.cli import main

LOG = "--evaporator Te --condenser Tc"
THREE = "--power 10W --power 20W --power 30W"
CHANNELS = {"Te": "evaporator", "Tc": "condenser"}


@pytest.fixture
def run(small_path, cases, capsys, monkeypatch):
    monkeypatch.chdir(cases)

    def command(line):
        status = main(["--db", str(small_path), *line.split(), "--format", "json"])
        printed = capsys.readouterr()
        return json.loads(printed.out) if status == 0 else None, printed.err

    return command


@pytest.mark.parametrize(
    ("line", "powers"),
    [
        (f"steps_no_power.csv {LOG} {THREE}", [10, 20, 30]),
        (f"steps_no_power.csv {LOG} --power 10W,20W,30W", [10, 20, 30]),
        (f"steps_no_power.csv {LOG} {THREE} --window 45:60 --window 105:120 --window 165:180", [10, 20, 30]),
        (f"steps_no_power.csv {LOG} --power 20W --window 105:120", [20]),
        ("labview_degF.lvm --evaporator Temperature_0 --condenser Temperature_1 --power 10W", [10]),
        (f"strict.xlsx {LOG} --power Q", [10]),
        (f"volts_amps.csv {LOG} --voltage U --current I", [10, 20, 30]),
        (f"volts_amps.csv {LOG} --voltage U --heater-resistance 10ohm", [10, 20, 30]),
        (f"volts_amps.csv {LOG} --current I --heater-resistance 10ohm", [10, 20, 30]),
        ("graphtec_sign_space.csv --evaporator CH1 --condenser CH2 --power 10W", [10]),
        ("no_header.txt --evaporator 3 --condenser 4 --power 2 --temperature-unit degC", [10]),
        (f"arduino.txt {LOG} --voltage 5V --current 2A --temperature-unit degC", [10]),
    ],
)
def test_logs(run, line, powers):
    points, error = run(f"reduce {line}")
    assert points, error
    assert [point["power_W"] for point in points] == pytest.approx(powers, rel=0.001)
    assert [point["resistance_K_per_W"] for point in points] == pytest.approx([0.5] * len(powers), rel=0.01)
    assert all(point["steady"] for point in points)


@pytest.mark.parametrize("name", LOGS)
def test_loggers_layouts(name):
    content, hot, cold = LOGS[name]
    seen = inspect_file(File(name, content), ColumnMap("log"))
    assert seen.traces.max().isin([27.0, 22.0]).sum() == 2
    mapping = ColumnMap(columns={hot: "evaporator", cold: "condenser"}, values={"power": "10W"})
    (point,) = reduce_log(File(name, content), mapping).points.itertuples()
    assert point.steady and (point.evaporator_K, point.condenser_K) == pytest.approx(
        (300.15, 295.15), abs=0.01
    )


def test_one_power_for_three_plateaus_gives_no_resistance(run):
    points, notices = run(f"reduce steps_no_power.csv {LOG} --power 10W")
    assert "3 plateaus" in notices
    assert [(point["resistance_K_per_W"], point["steady"]) for point in points] == [(None, False)] * 3


@pytest.mark.parametrize("seed", range(5))
def test_plateaus_between_a_cold_start_and_a_cooling_down(seed):
    random = np.random.default_rng(seed)
    samples = int(random.integers(150, 2000))
    watts = np.repeat([0, 15, 40, 30, 0], samples).astype(float)
    felt = pd.Series(watts).ewm(alpha=random.uniform(7, 20) / samples, adjust=False).mean()
    noise = random.normal(0, 0.05, (2, len(watts)))
    text = pd.DataFrame({"Te [C]": 20 + 0.7 * felt + noise[0], "Tc [C]": 20 + 0.2 * felt + noise[1]}).to_csv()
    points = reduce_log(
        File("a.csv", text.encode()), ColumnMap(columns=CHANNELS, powers=("15W", "40W", "30W"))
    ).points
    assert list(points.resistance_K_per_W) == pytest.approx([0.5] * 3, rel=0.02)


def test_a_window_set_by_hand_gives_its_mean_and_is_stored_flagged(run, cases):
    rows = pd.read_csv(cases / "hand_window_lost.csv")[99:150]
    options = f"hand_window_lost.csv {LOG} --power 40W --window 100:150"
    (point,), _ = run(f"reduce {options}")
    assert point["resistance_K_per_W"] == pytest.approx((rows["Te (degC)"].mean() - 30) / 40)
    _, notices = run(f"import {options} --set device=HP02 --set tilt=0 --dry-run")
    assert "is flagged: window set by hand" in notices


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"import steps_no_power.csv {LOG} --power 10W --set device=HP02 --set tilt=0", "3 plateaus"),
        (
            f"reduce steps_no_power.csv {LOG} --power 10W --power 20W",
            "2 powers are given, but the temperatures show 3",
        ),
        (f"reduce volts_amps.csv {LOG} --voltage U", "only with current or heater_resistance"),
        (
            "reduce volts_as_degC.csv --evaporator Ch1 --condenser Ch2 --power 10W --temperature-unit degC",
            "'V', but 'degC'",
        ),
        (
            "reduce labview_degF.lvm --evaporator 2 --condenser 3 --power 10W --temperature-unit degC",
            "'Deg F', but 'degC'",
        ),
        ("import unit_degree_K.csv --set fluid=water --temperature-unit K", "'°C', but 'K'"),
        ("import long_property_table.csv", '--map "Density Value (g / ml)=liquid_density"'),
        ("import thermoml.json", "ThermoML as JSON is not read"),
        ("reduce 1001_columns.csv --evaporator c1 --condenser c2 --power c3", "more than 1,000 columns"),
        ("import damaged.xls", "damaged.xls: damaged"),
    ],
)
def test_a_refusal_names_its_cause(run, line, message):
    records, error = run(line + " --dry-run" * line.startswith("import"))
    assert records is None and message in error


@pytest.mark.parametrize("heading", ["Te_degF", "Te/mV", "Te (Volts)"])
def test_a_unit_behind_a_name_is_not_overruled(heading):
    file = File("a.csv", f"{heading},Tc\n".encode() + b"30,25\n" * 50)
    mapping = ColumnMap(
        columns={heading: "evaporator", "Tc": "condenser"},
        values={"power": "1W"},
        units={"temperature": "degC"},
    )
    with pytest.raises(WickbenchError, match="but 'degC' is given"):
        reduce_log(file, mapping)


def new_points(database, file, **values):
    preview = database.curation().preview(file, mapping=ColumnMap(values=values))
    return preview.points[preview.points.new], preview.report


@pytest.mark.parametrize(
    ("name", "fluid", "first_row"),
    [
        (
            "webbook_saturation.txt",
            "water",
            {
                "vapor_pressure": 3750,
                "liquid_density": 996.2,
                "liquid_heat_capacity": 4181,
                "liquid_viscosity": 835e-6,
            }
            | {
                "liquid_conductivity": 0.611,
                "surface_tension": 0.0715,
                "vapor_density": 0.027,
                "vapor_viscosity": 9.79e-6,
            },
        ),
        (
            "refprop.txt",
            "R134a",
            {
                "vapor_pressure": 590e3,
                "liquid_density": 1222,
                "vapor_density": 28.7,
                "liquid_viscosity": 205e-6,
            }
            | {"vapor_viscosity": 11.5e-6, "surface_tension": 0.0086},
        ),
        (
            "refprop_one_line.txt",
            "R134a",
            {
                "vapor_pressure": 590e3,
                "liquid_density": 1222,
                "vapor_density": 28.7,
                "liquid_viscosity": 205e-6,
            }
            | {
                "liquid_heat_capacity": 1410,
                "liquid_conductivity": 0.083,
                "surface_tension": 0.0086,
                "latent_heat": 181e3,
            },
        ),
        ("refprop_vapor_only.txt", "R134a", {"vapor_density": 28.7, "vapor_viscosity": 11.5e-6}),
        ("unit_degree_K.csv", "water", {"liquid_heat_capacity": 4183, "vapor_pressure": 0.361 * 6894.757}),
        ("mole_fraction.csv", "ethanol", {"liquid_density": 785.2}),
    ],
)
def test_property_tables(small, cases, name, fluid, first_row):
    points, report = new_points(small, cases / name, fluid=fluid)
    first = points[points.temperature_K == points.temperature_K.min()]
    assert len(first) == len(first_row) and dict(
        zip(first.property, first.value, strict=True)
    ) == pytest.approx(first_row)
    assert set(points.property[points["flags"] != ""]) <= {"vapor_viscosity"}  # which is the dilute gas's
    assert report.warnings == []
    assert set(points.evidence) == {"reference" if name.endswith(".txt") else "measured"}


@pytest.mark.parametrize(
    ("name", "fluid"), [("gas_near_critical.txt", "argon"), ("webbook_gas_isobar.txt", "acetone")]
)
@pytest.mark.parametrize("states_it", [True, False])
def test_gas_is_never_stored_as_liquid(small, cases, name, fluid, states_it):
    text = (cases / name).read_text()
    if not states_it:
        text = text.replace("\tPhase", "").replace("\tvapor", "")
    points, report = new_points(small, File(name, text.encode()), fluid=fluid)
    assert points.empty and all("gas" in reason for reason in report.left_out) and report.left_out


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("T [K],p [kPa],cp [J/(kg K)]\n350,101,4194\n400,101,2010", {("liquid_heat_capacity", 4194)}),
        (
            "T [K],density [kg/m3],state\n373.15,958.4,liquid\n373.15,0.598,vapour",
            {("liquid_density", 958.4), ("vapor_density", 0.598)},
        ),
        (
            "T,Density,Density\n,Liquid,Vapor\nK,kg/m3,kg/m3\n373.15,958.4,0.598",
            {("liquid_density", 958.4), ("vapor_density", 0.598)},
        ),
        ("T [K],density [kg/m3],molality\n298,997,0\n298,1036,1", {("liquid_density", 997)}),
        ("T [K],density [kg/m3],wt% glycol\n298,997,0\n298,1110,100", set()),
    ],
)
def test_phases_and_compositions_in_other_words(small, text, expected):
    points, _ = new_points(small, File("a.csv", text.encode()), fluid="water")
    assert set(zip(points.property, points.value, strict=True)) == expected


def test_values_far_from_the_curve_are_named_before_they_are_stored(small):
    _, report = new_points(
        small, File("a.csv", b"T [K],sigma [mN/m]\n293.15,72.7\n303.15,21.5"), fluid="water"
    )
    (warning,) = report.warnings
    assert "1 of 2 values of water's surface tension" in warning and "line 3 is 0.30" in warning


def test_steady_points_by_voltage_and_current(small, cases):
    mapping = ColumnMap(values={"device": "HP01", "tilt": "0"})
    runs = small.curation().preview(cases / "steady_volts_amps.csv", mapping=mapping).runs
    assert list(runs.power_W[runs.new]) == pytest.approx([10, 20], rel=0.001)


@pytest.mark.full
def test_damaged_files_end_in_a_result_or_our_own_error():
    assert set(map(damage.trial, range(100))) == {"read", "refused"}


def test_a_gap_in_the_first_row_does_not_make_it_the_header():
    content, _, _ = LOGS["pico6.csv"]
    seen = inspect_file(File("a.csv", content.replace(b'"21.27"', b'"NaN"')))
    assert list(seen.columns.heading) == ["Channel 1 Ave. (C)", "Channel 2 Ave. (C)"]
