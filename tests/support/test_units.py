"""A unit means the same in a table's heading, in a device file and in an option."""

import json
import subprocess
import sys

import pytest

from wickbench import ColumnMap, File, WickbenchError, template
from wickbench.cli import main
from wickbench.ingest import contents
from wickbench.ingest.devices import device_files
from wickbench.support import units

BTU_PER_HOUR_FOOT_DEGREE = 1.730735  # W/(m K); NIST Special Publication 811, Appendix B
# Each is 0.6 W/(m K).
CONDUCTIVITIES = [
    (0.6, "W/mK"),
    (0.6, "W/MK"),
    (0.6, "w/mk"),
    (0.6, "W/(m K)"),
    (0.6, "W/(m*K)"),
    (0.6, "W/m/K"),
    (0.6, "W/m K"),
    (0.6, "W/m-K"),
    (0.6, "W/m.K"),
    (0.6, "W/(m·K)"),
    (0.6, "W m-1 K-1"),
    (0.6, "W m⁻¹ K⁻¹"),
    (0.6, "W/m°C"),
    (0.6, "W/(m*degC)"),
    (0.6, "W/(m*delta_degC)"),
    (0.6, "watt per meter per kelvin"),
    (600, "mW/mK"),
    (0.006, "W/(cm K)"),
    (0.6 / BTU_PER_HOUR_FOOT_DEGREE, "Btu/hr-ft-F"),
    (0.6 / BTU_PER_HOUR_FOOT_DEGREE, "Btu/(hr*ft*degF)"),
]
# Each is 313.15 K.
TEMPERATURES = [
    *((40, unit) for unit in ("C", "degC", "DEGC", "deg C", "°C", "ºC", "℃", "celsius", "degree_Celsius")),
    *((104, unit) for unit in ("F", "degF", "°F", "fahrenheit")),
    *((313.15, unit) for unit in ("K", "k", "degK", "kelvin")),
    (563.67, "R"),
    (563.67, "degR"),
    (313150, "mK"),
]


def in_a_table(temperature, conductivity):
    text = f"fluid,T [{temperature[1]}],k [{conductivity[1]}]\nwater,{temperature[0]},{conductivity[0]}\n"
    (point,) = contents.read([File("points.csv", text.encode())], ColumnMap()).datasets[0].points
    return point.temperature_K, point.value


def in_a_device_file(temperature, conductivity):
    more = 'conductivity = "{} {}"\n[cooling]\nsink_temperature = "{} {}"\n'
    content = template("device").read() + more.format(*conductivity, *temperature).encode()
    device = device_files.build(device_files.read(File("pipe.toml", content)))
    return device.sink_temperature, device.wick.measured_conductivity


def in_an_option(temperature, conductivity):
    return units.known_point("{}{}={}{}".format(*temperature, *conductivity), "liquid_conductivity")


PLACES = [in_a_table, in_a_device_file, in_an_option]


@pytest.mark.parametrize("read", PLACES)
@pytest.mark.parametrize(
    ("temperature", "conductivity"),
    [(TEMPERATURES[0], each) for each in CONDUCTIVITIES]
    + [(each, CONDUCTIVITIES[0]) for each in TEMPERATURES],
    ids=lambda pair: pair[1],
)
def test_a_spelling_means_the_same_everywhere(read, temperature, conductivity):
    assert read(temperature, conductivity) == pytest.approx((313.15, 0.6), rel=1e-6)


@pytest.mark.parametrize("read", PLACES)
@pytest.mark.parametrize("unit", ["W/K", "W/m2K", "furlongs", "W^9^9^9", "W**99999999"])
def test_what_is_no_conductivity_is_refused_everywhere(read, unit):
    with pytest.raises(WickbenchError, match="like W/"):
        read((40, "degC"), (0.6, unit))


def test_the_command_line_takes_a_headings_spelling(built_in_path, capsys):
    question = ["predict", "ethanol", "liquid_viscosity", "-T", "40℃", "--known", "104°F=0.8mPa.s"]
    options = ["--method", "lewis_squires", "--format", "json"]
    assert main(["--db", str(built_in_path), *question, *options]) == 0
    assert json.loads(capsys.readouterr().out)[0]["value"] == pytest.approx(0.8e-3)


@pytest.mark.parametrize(("unit", "si", "factor"), [("MW", "W", 1e6), ("MV", "V", 1e6), ("kK", "K", 1e3)])
def test_what_is_doubtful_in_a_heading_is_literal_when_typed(unit, si, factor):
    assert units.conversion(unit, si) is None
    assert units.quantity(f"1 {unit}", si, "it") == pytest.approx(factor)


def test_a_logarithmic_unit_has_no_factor():
    assert units.conversion("dBm", "W") is None


def test_a_tolerance_follows_a_unit_with_dashes():
    assert units.tolerance("200 W/m-K +- 10 W m-1 K-1", "W/(m*K)", "it") == pytest.approx(0.05)


@pytest.mark.parametrize(("text", "expected"), [("12V", True), ("1.5e-1 kW", True), ("2 Heater-A", False)])
def test_a_heaters_setting_is_told_from_a_column(text, expected):
    assert units.is_quantity(text) is expected


def test_a_usual_device_needs_no_pint():
    script = """
import sys, wickbench
from wickbench.ingest.devices import device_files
device_files.read(wickbench.template("device"))
assert "pint" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
