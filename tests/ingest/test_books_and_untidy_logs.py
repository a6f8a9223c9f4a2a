"""Tables as books print them, logs as labs leave them, and the way past every refusal."""

import io
import json
import re
import shlex
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from nptdms import ChannelObject, TdmsWriter
from openpyxl import Workbook
from streamlit.testing.v1 import AppTest

from wickbench import ColumnMap, File, WickbenchError, reduce_log
from wickbench.cli import main
from wickbench.dashboard.cache import database

LOG = "--evaporator Te --condenser Tc"
CHANNELS = {"Te": "evaporator", "Tc": "condenser", "Q": "power"}
WATER = {"fluid": "water"}


@pytest.fixture
def run(small_path, cases, capsys, monkeypatch):
    monkeypatch.chdir(cases)

    def command(line):
        status = main(["--db", str(small_path), *shlex.split(line), "--format", "json"])
        printed = capsys.readouterr()
        return json.loads(printed.out) if status == 0 else None, " ".join(printed.err.split())

    return command


@pytest.mark.parametrize(
    ("line", "powers", "notice"),
    [
        (f"lead_in.csv {LOG} --power 10W", [10], "the unsteady start"),
        (f"low_steps_lost.csv {LOG} --power Q", [2, 3, 50, 200], ""),
        (f"startup_burst.csv {LOG} --power Q", [10], ""),
        (f"minutes_clock.csv {LOG} --power Q", [], ""),
        ("gbk_degree.csv --evaporator 2 --condenser 3 --power 4", [10], "--encoding"),
        ("graphtec_japanese.csv --evaporator CH1 --condenser CH2 --power 10W", [10], "cp932"),
    ],
)
def test_untidy_logs(run, line, powers, notice):
    points, notices = run(f"reduce {line}")
    assert points and notice in notices, notices
    steady = [point for point in points if point["steady"]]
    assert [point["power_W"] for point in steady] == pytest.approx(powers)
    assert [point["resistance_K_per_W"] for point in steady] == pytest.approx([0.5] * len(powers), rel=0.03)


def settling(levels, samples=100):
    return pd.Series(np.repeat(levels, samples), dtype=float).ewm(alpha=0.12, adjust=False).mean()


def log_file(watts, sinks, meter=None):
    sink = settling(sinks)
    columns = {
        "Te [C]": sink + 0.5 * settling(watts),
        "Tc [C]": sink,
        "Q [W]": np.repeat(meter or watts, 100),
    }
    return File("log.csv", pd.DataFrame(columns).to_csv(index=False).encode())


@pytest.mark.parametrize("power", [{}, {"values": {"power": "10W"}}, {"powers": ("10W", "10W")}])
def test_two_plateaus_at_one_power_are_both_kept(power):
    channels = CHANNELS | ({"Q": "ignore"} if power else {})
    points = reduce_log(log_file([10, 10], [20, 40]), ColumnMap(columns=channels, **power)).points
    assert list(points.condenser_K) == pytest.approx([293.15, 313.15], abs=0.05) and points.steady.all()


def test_a_meters_offset_at_rest_is_no_step_and_is_named():
    found = reduce_log(log_file([0, 50], [20, 20], meter=[0.3, 50]), ColumnMap(columns=CHANNELS))
    assert list(found.points.power_W) == [50] and "taken for the heater off" in found.notices[0]


def test_a_tdms_clock_survives_a_missing_increment_and_a_last_digit():
    content = io.BytesIO()
    increments = {"Te": {"wf_increment": 0.1}, "Tc": {"wf_increment": 0.1 + 1e-16}, "Q": {}}
    with TdmsWriter(content) as writer:
        readings = zip(increments.items(), (25.0, 20.0, 10.0), strict=True)
        writer.write_segment(
            [ChannelObject("g", name, np.full(99, value), about) for (name, about), value in readings]
        )
    mapping = ColumnMap(columns=CHANNELS, units={"temperature": "degC"})
    assert reduce_log(File("a.tdms", content.getvalue()), mapping).trace.time_s.max() == pytest.approx(9.8)


def test_the_one_sheet_with_the_named_columns_is_taken():
    book = Workbook()
    for row in [["Part", "Price"], [1, 2], [3, 4]]:
        book.active.append(row)
    sheet = book.create_sheet("Run")
    for row in [["Te [C]", "Tc [C]", "Q [W]"], *[[25, 20, 10]] * 40]:
        sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    points = reduce_log(File("a.xlsx", content.getvalue()), ColumnMap(columns=CHANNELS)).points
    assert list(points.resistance_K_per_W) == pytest.approx([0.5])


def previewed(database, file, **mapping):
    preview = database.curation().preview(file, mapping=ColumnMap(**{"values": WATER} | mapping))
    return preview.points[preview.points.new] if len(preview.points) else preview.points, preview.report


# Each table's mapping, its number of points, and the values of its coldest row.
TABLES = {
    "hyphen_unit.csv": ({}, 2, {"liquid_viscosity": 0.88e-3}),
    "percent_formats.xlsx": ({}, 5, {"surface_tension": 0.0717}),
    "saturated_with_pressure.csv": ({}, 20, {"vapor_pressure": 41680, "liquid_density": 973.7}),
    "critical_row.csv": ({}, 9, {"latent_heat": 2453.5e3}),
    "scaled_heading.csv": ({}, 6, {"liquid_viscosity": 854e-6, "surface_tension": 0.0717}),
    "plain_units.csv": ({}, 2, {"liquid_viscosity": 1.002e-3}),
    "specific_volume.csv": (
        {},
        9,
        {"liquid_density": 998.2, "vapor_density": 0.017314, "vapor_pressure": 2339},
    ),
    "kinematic.csv": ({"3": "liquid_viscosity"}, 4, {"liquid_viscosity": 1.0016e-3}),
    "units_above_symbols.xlsx": ({}, 9, {"vapor_density": 0.01731, "surface_tension": 0.07274}),
    "bare_units.csv": ({"1": "temperature", "2": "vapor_pressure"}, 3, {"vapor_pressure": 2339}),
    "grouped_digits.csv": ({}, 3, {"vapor_pressure": 2339.3}),
}


def check_table(points, name):
    _, count, expected = TABLES[name]
    coldest = points[points.temperature_K == points.temperature_K.min()].set_index("property").value
    assert len(points) == count and dict(coldest[list(expected)]) == pytest.approx(expected, rel=5e-5)
    assert set(points.evidence) == {"measured"} and not points["flags"].str.contains("compressed").any()


@pytest.mark.parametrize("name", TABLES)
def test_tables_from_books(small, cases, name):
    points, report = previewed(small, cases / name, columns=TABLES[name][0])
    check_table(points, name)
    assert not report.warnings
    if name.startswith("percent"):
        assert list(points.uncertainty / points.value) == pytest.approx([0.005] * 5)
    assert any("critical point" in each for each in report.notices) == name.startswith("critical")


@pytest.mark.parametrize(
    "text",
    [
        "T (K),Density (kg/m3),,sigma (mN/m)\n,Liquid,Vapor,\n303.15,995.61,0.030415,71.2",
        'T (C),"Density \u03c1, kg/m3",\n,Liquid,Vapor\n30,995.61,3.0415 x 10^-2',
        'T (C),"Specific volume, m3/kg",\n,vf·10^3,vg\n30,1.00441,32.8785',
        ',,"Density, kg/m3",\nTemp. °C,Pressure kPa,Liquid,Vapor\n30,4.247,995.61,0.030415',
        "t [°C],v' [m3/kg],v'' [m3/kg]\n30,0.00100441,32.8785",
    ],
)
def test_the_phases_under_one_heading(small, text):
    points, _ = previewed(small, File("book.csv", text.encode()))
    found = points.set_index("property").value
    assert [found.liquid_density, found.vapor_density] == pytest.approx([995.61, 0.030415], rel=1e-5)


@pytest.mark.parametrize("heading", ["Vapor pressure (psig)", "Psat [bar g]"])
def test_no_unit_makes_a_gauge_pressure_absolute(small, heading):
    with pytest.raises(WickbenchError, match="gauge pressure"):
        previewed(
            small, File("a.csv", f"T (C),{heading}\n130,24.5".encode()), units={"vapor_pressure": "psi"}
        )


def upload_form(path, small_path, monkeypatch):
    monkeypatch.setenv("WICKBENCH_DB", str(small_path))
    database.clear()
    script = f"""
import streamlit as st
from wickbench import File
from wickbench.dashboard.widgets import mapping_form
st.session_state.mapping = mapping_form.confirm(File({str(path)!r}))
"""
    form = AppTest.from_string(script, default_timeout=60).run()
    assert not form.exception
    return form


def box(widgets, label):
    return next(each for each in widgets if each.label == label)


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.full
def test_the_upload_form_reads_them_too(small, small_path, cases, monkeypatch, name):
    form = upload_form(cases / name, small_path, monkeypatch)
    if box(form.radio, "The file holds").value != "properties":
        box(form.radio, "The file holds").set_value("properties").run()
    for number, field in TABLES[name][0].items():
        box(form.selectbox, f"Field of column {number}").set_value(field).run()
    mapping = vars(form.session_state.mapping) | {"values": WATER}
    check_table(previewed(small, cases / name, **mapping)[0], name)


@pytest.mark.parametrize(
    ("name", "hot", "power", "powers"),
    [
        ("lead_in.csv", 1, "10 W", [10]),
        ("low_steps_lost.csv", 1, 3, [2, 3, 50, 200]),
        ("startup_burst.csv", 1, 3, [10]),
        ("minutes_clock.csv", 2, 1, []),
        ("gbk_degree.csv", 1, 3, [10]),
        ("graphtec_japanese.csv", 3, "10 W", [10]),
    ],
)
def test_the_upload_form_reads_the_logs_too(small_path, cases, monkeypatch, name, hot, power, powers):
    form = upload_form(cases / name, small_path, monkeypatch)
    box(form.radio, "The file holds").set_value("log").run()
    headings = box(form.multiselect, "Evaporator columns").options
    box(form.multiselect, "Evaporator columns").set_value([headings[hot]]).run()
    box(form.multiselect, "Condenser columns").set_value([headings[hot + 1]]).run()
    if isinstance(power, str):
        box(form.text_input, "Or a fixed power").set_value(power).run()
    else:
        box(form.selectbox, "Power column").set_value(headings[power]).run()
    points = reduce_log(cases / name, form.session_state.mapping).points
    assert list(points.power_W[points.steady]) == pytest.approx(powers)


def test_the_upload_form_takes_the_supply_that_the_user_names(small, small_path, cases, monkeypatch):
    form = upload_form(cases / "p_is_pressure.csv", small_path, monkeypatch)
    for number, field in enumerate(("voltage", "current", "ignore"), 1):
        box(form.selectbox, f"Field of column {number}").set_value(field).run()
    for number, unit in enumerate("VA", 1):
        box(form.text_input, f"Unit of column {number}").set_value(unit).run()
    mapping = replace(form.session_state.mapping, values={"device": "HP02", "tilt": "0"})
    runs = small.curation().preview(cases / "p_is_pressure.csv", mapping=mapping).runs
    assert sorted(runs[runs.new].power_W) == pytest.approx([10, 30])


def test_the_upload_form_asks_for_a_unit_that_it_does_not_know(small_path, cases, monkeypatch):
    form = upload_form(cases / "foreign_unit.csv", small_path, monkeypatch)
    box(form.selectbox, "Field of column 1").set_value("tilt").run()
    box(form.text_input, "Unit of column 1").set_value("deg").run()
    box(form.text_input, "Lines to skip").set_value("3").run()
    assert (form.session_state.mapping.units, form.session_state.mapping.skip) == ({"tilt": "deg"}, ((3, 3),))


def test_a_stated_liquid_that_pressure_and_density_both_deny_is_left_out(small, cases):
    _, report = previewed(small, cases / "coded_phase.txt", values={"fluid": "argon"})
    assert report.points_added == 0 and sum(report.left_out.values()) == 2


@pytest.mark.parametrize(
    ("name", "mapping", "column", "expected"),
    [
        (
            "p_is_pressure.csv",
            {"columns": {"V": "voltage", "I": "current"}, "units": {"voltage": "V", "current": "A"}},
            "power_W",
            [10, 30],
        ),
        ("foreign_unit.csv", {"columns": {"1": "tilt"}, "units": {"tilt": "deg"}}, "tilt_deg", [0, 30]),
    ],
)
def test_what_the_user_says_goes_before_a_guess(small, cases, name, mapping, column, expected):
    mapping = ColumnMap(**mapping, values={"device": "HP02", "tilt": "0"})
    runs = small.curation().preview(cases / name, mapping=mapping).runs
    assert sorted(runs[runs.new][column]) == pytest.approx(expected)


def test_a_given_unit_does_not_swallow_a_trailing_minus(small):
    file = File("a.csv", b"tilt,Q [W],outcome\n30-,10,held\n")
    with pytest.raises(WickbenchError, match="'30-'"):
        previewed(small, file, values={"device": "HP02"}, units={"tilt": "deg"})


def test_a_limit_is_named_and_can_be_passed(small):
    file = File("a.csv", b"a remark\n" * 450 + b"T [K],density [kg/m3]\n300,996.5\n")
    with pytest.raises(WickbenchError, match=r"first 200 rows.*--skip"):
        previewed(small, file)
    assert list(previewed(small, file, skip=((1, 450),))[0].value) == [996.5]
    with pytest.raises(WickbenchError, match="depth of 256"):
        previewed(small, File("deep.xml", b"<a>" * 3000 + b"</a>" * 3000))


# Water at 20, 60 and 100 degC, and at its critical point, from the IAPWS tables.
KELVIN = np.array([293.15, 333.15, 373.15, 647.096])
TRUE = {
    "vapor_pressure": np.array([2339.3, 19946, 101420, 22.064e6]),
    "liquid_density": np.array([998.16, 983.16, 958.35, 322]),
    "vapor_density": np.array([0.017314, 0.13043, 0.59817, 322]),
    "liquid_viscosity": np.array([1001.6e-6, 466.0e-6, 281.6e-6, 45e-6]),
    "surface_tension": np.array([0.07274, 0.06624, 0.05891, 0]),
    "latent_heat": np.array([2453.5e3, 2357.7e3, 2256.4e3, 0]),
}
OF_THE_LIQUID = np.array([83.9e3, 251.2e3, 419.2e3, 2084.3e3])
PRESSURE, LIQUID, VAPOR, VISCOSITY, SIGMA, LATENT = TRUE.values()
# The ways to print each: its columns' names, units and numbers.
HABITS = {
    "temperature": [
        [("T", "K", KELVIN)],
        [("Temp.", "°C", KELVIN - 273.15)],
        [("T", "grados", KELVIN - 273.15)],
    ],
    "vapor_pressure": [
        [("Psat", "MPa", PRESSURE / 1e6)],
        [("Psat", "mm of Hg", PRESSURE / 133.322387)],
        [("P", "kg/cm2", PRESSURE / 98066.5)],
        [("p x 10^-5", "Pa", PRESSURE / 1e5)],
        [("p x 10^5", "Pa", PRESSURE / 1e5)],
    ],
    "liquid_density": [
        [("rho_f", "kg/m3", LIQUID)],
        [("vf·10³", "m³/kg", 1e3 / LIQUID)],
        [("v_f", "10^3 m3/kg", 1e3 / LIQUID)],
    ],
    "vapor_density": [[("rho_g", "kg/m3", VAPOR)], [("vg", "m^3/kg", 1 / VAPOR)]],
    "liquid_viscosity": [
        [("mu_f x 10^6", "Ns/m2", VISCOSITY * 1e6)],
        [("μ \N{MULTIPLICATION SIGN} 10⁻³", "kg/ms", VISCOSITY * 1e3)],
        [("Kinematic viscosity", "mm2/s", VISCOSITY / LIQUID * 1e6)],
        [("Viscosity", "centipoises (20)", VISCOSITY * 1e3)],
    ],
    "surface_tension": [[("sigma", "10^-3 N/m", SIGMA * 1e3)], [("sigma", "dyn/cm", SIGMA * 1e3)]],
    "latent_heat": [
        [("hfg", "kJ/kg", LATENT / 1e3)],
        [("hf", "kJ/kg", OF_THE_LIQUID / 1e3), ("hg", "kJ/kg", (OF_THE_LIQUID + LATENT) / 1e3)],
    ],
}
TRUE_UNITS = {"temperature": "degC", "liquid_viscosity": "cP", "power": "W"}


def in_groups(number):
    whole, _, fraction = f"{number:,.9f}".rstrip("0").replace(",", " ").partition(".")
    return f"{whole}.{' '.join(re.findall('.{1,3}', fraction))}".rstrip(".")


def book_table(random):
    columns = [column for ways in HABITS.values() for column in ways[random.integers(len(ways))]]
    names, units, numbers = zip(*columns, strict=True)
    layouts = [[[f"{name} [{unit}]" for name, unit, _ in columns]], [names, units], [units, names]]
    printed = in_groups if random.random() < 0.5 else "{:.9g}".format
    rows = [list(map(printed, row)) for row in np.transpose(numbers)[: random.integers(3, 5)]]
    if random.random() < 0.3:
        rows.insert(1, ["see", "the", "note"])
    header = layouts[random.integers(1 if "grados" in units else 3)]
    return "\n".join(",".join(row) for row in [["Table A-2"], *header, *rows]).encode()


def following_hints(read, **mapping):
    """Do as each refusal says, as a user who knows the true units would."""
    for _ in range(5):
        try:
            return read(mapping)
        except WickbenchError as error:
            hint = re.search(r'--unit "(\w+)=UNIT"|--skip (\d+)', str(error))
            assert hint, error
        if field := hint[1]:
            mapping["units"] = mapping.get("units", {}) | {field: TRUE_UNITS[field]}
        else:
            mapping["skip"] = (*mapping.get("skip", ()), (int(hint[2]),) * 2)
    pytest.fail("the hints lead nowhere")


@pytest.mark.parametrize("seed", range(16))
def test_one_true_table_in_any_mix_of_habits(small, seed):
    file = File("book.csv", book_table(np.random.default_rng(seed)))
    points, _ = following_hints(lambda mapping: previewed(small, file, **mapping))
    found = points.pivot(index="temperature_K", columns="property", values="value")
    assert list(found.index) == pytest.approx(KELVIN[:3]), file.content.decode()
    for name, values in TRUE.items():
        assert list(found[name]) == pytest.approx(values[:3], rel=1e-5), file.content.decode()


@pytest.mark.parametrize("seed", range(30))
def test_one_true_log_in_any_mix_of_habits(seed):
    random = np.random.default_rng(seed)
    watts = [2, 3, 50, 200]
    felt = settling(watts)
    power = np.repeat(watts, 100) * random.normal(1, 0.001, 400)
    if random.random() < 0.5:
        power[:8] = 900
    seconds = 3000 + 5 * np.arange(400)
    clocks = [seconds, [f"{each // 60 % 60:02}:{each % 60:02}.0" for each in seconds]]
    scale, encoding = [
        ("°C", "cp1252"),
        ("℃", "gbk"),
        ("\uff9fC", "cp932"),
        ("℃", "big5"),
        ("graus", "utf-8"),
    ][seed % 5]
    columns = {
        "Time": clocks[random.integers(2)],
        f"Te [{scale}]": 20 + 0.5 * felt + random.normal(0, 0.01, 400),
    }
    columns |= {f"Tc [{scale}]": 20.0, f"Q [{random.choice(['W', 'vatios'])}]": power}
    rows = pd.DataFrame(columns)[seed % 4 :]  # so that the steps begin anywhere in a block
    file = File("log.csv", rows.to_csv(index=False).encode(encoding))
    points = following_hints(lambda mapping: reduce_log(file, ColumnMap(**mapping)).points, columns=CHANNELS)
    assert list(points.power_W[points.steady]) == pytest.approx(watts, rel=0.002)
    assert list(points.resistance_K_per_W[points.steady]) == pytest.approx([0.5] * 4, rel=0.01)


@pytest.mark.parametrize(
    "line",
    [
        "reduce volts_as_degC.csv --evaporator Ch1 --condenser Ch2 --power 10W --temperature-unit degC",
        "import unit_degree_K.csv --set fluid=water --temperature-unit K --dry-run",
    ],
)
def test_the_hint_to_overrule_a_files_unit_works(run, line):
    unit = re.search(r"--temperature-unit (\w+)", line)[1]
    records, error = run(line)
    assert records is None
    for _ in range(2):
        if hint := re.search(r'--heading ".*?"', error):
            line += " " + hint[0].replace("UNIT", unit)
            records, error = run(line)
    assert records, error
