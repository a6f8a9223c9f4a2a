import tomllib

import pytest

from wickbench import Database, WickbenchError
from wickbench.ingest.devices import device_files

DEVICE = """name = "test"
fluid = "water"
[envelope]
material = "copper"
adiabatic_material = "pvc"
outer_diameter = "10 mm"
wall_thickness = "1 mm +- 5%"
evaporator_length = "5 cm"
adiabatic_length = "0.1 m"
condenser_length = "5 cm"
[wick]
type = "sintered"
thickness = "1 mm"
particle_diameter = "100 um"
porosity = 0.5
"""
SINTERED = DEVICE.partition("[wick]\n")[2]
POINTS = """run,device,rig,tilt_deg,power_W,power_uncertainty_W,\
evaporator_C,condenser_C,temperature_uncertainty_K,outcome
rod,,ours,,2,0.02,40,20,0,rod
rod,,ours,,6,0.06,50,20,0,rod
loss,,ours,,1,,30,,,loss
loss,,ours,,2,,50,,,loss
loss,,ours,,3,,70,,,loss
a,test,ours,0,4,0.04,30,29,0.1,held
a,test,ours,0,20,0.2,50,48,0.1,held
b,test,theirs,0,4,,30,29,,held
c,test,theirs,0,90,,60,40,,limit
"""


def test_units_and_composite_walls():
    device = device_files.build(tomllib.loads(DEVICE))
    assert (device.vapor_radius, device.effective_length) == pytest.approx((0.003, 0.15))
    assert device.wall_conductivity == (397, 0.19, 397)  # Coulson 2018, Table 3.1


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [
        ("1 mm +- 5%", "6 mm", "envelope.wall_thickness"),
        ('\nthickness = "1 mm"', '\nthickness = "4 mm"', "wick.thickness"),
        ("0.5", "50", "wick.porosity"),
        ('"10 mm"', "10", "envelope.outer_diameter"),
        ("0.1 m", "-1 m", "envelope.adiabatic_length"),
        ("100 um", "100 W", "wick.particle_diameter"),
        ("pvc", "wood", "envelope.adiabatic_material"),
        ("porosity = 0.5", 'porosity = 0.5\npore_raduis = "1 um"', "pore_raduis"),
        (
            SINTERED,
            'type = "grooves"\nthickness = "1 mm"\ngroove_width = "1 mm"\ngrooves = 40',
            "wick.grooves",
        ),
        ('\nthickness = "1 mm"', "", "wick.thickness is missing"),
        ('condenser_length = "5 cm"', "", "envelope.condenser_length is missing"),
        ('"sintered"', '"foam"', "wick.type"),
        ('fluid = "water"', 'fluid = "water"\ncooling = 5', "cooling must be a table"),
        ('fluid = "water"', 'fluid = "water"\ncharge = "1 mm"', "^charge is '1 mm'"),
    ],
)
def test_impossible_devices_name_the_field(old, new, field):
    with pytest.raises(WickbenchError, match=field):
        device_files.build(tomllib.loads(DEVICE.replace(old, new)))


def test_a_loop_from_a_file_is_held_back_by_its_condenser(built_in, cases):
    limits = built_in.heat_pipes().limits(cases / "loop.toml", 293.15).set_index("model")
    assert set(limits.index) == {"mishkinis", "heat_sink"}
    assert limits.q_W[limits.governing].item() == pytest.approx(5 * 10)


@pytest.fixture
def load(own_path, tmp_path):
    def write_and_import(points):
        (tmp_path / "points.csv").write_text(points)
        (tmp_path / "device.toml").write_text(DEVICE)
        return Database(own_path).import_files(tmp_path / "points.csv", tmp_path / "device.toml")

    return write_and_import


def test_reduction_with_the_same_rigs_calibrations(load, own_path):
    assert (load(POINTS).points_added, load(POINTS).points_added) == (9, 0)
    pipes = Database(own_path).heat_pipes()
    inside, beyond, elsewhere, _ = pipes.runs("test").itertuples()
    # 4 W less a loss of 1 W, over 1 K. The rod has 0.1 W/K at 2 W and 0.2 W/K at 6 W.
    assert (inside.conductance_W_per_K, inside.copper_equivalence) == pytest.approx((3, 4 / 0.15))
    assert inside.u_conductance_W_per_K == pytest.approx((0.04**2 + 9 * 2 * 0.1**2) ** 0.5)
    assert inside.conductivity_W_per_m_K == pytest.approx(3 * 0.15 / 7.853982e-5)
    assert beyond.copper_equivalence == pytest.approx(10 / 0.2) and "beyond" in beyond.note
    assert not elsewhere.copper_equivalence > 0 and "no copper rod" in elsewhere.note
    assert (inside.beyond_rod, beyond.beyond_rod, elsewhere.beyond_rod) == (False, True, False)

    tests = pipes.tests().query("device == 'test'")
    assert set(tests.limit[tests.outcome == "limit"]) == {"capillary"}
    assert sorted(tests.observed[tests.model == "coulson_network"]) == pytest.approx([1 / 9, 1 / 4, 1 / 3])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0,20,0.2", "0,twenty,0.2", "line 8: power_W"),
        ("50,48", "48,50", "line 8: the evaporator is no warmer"),
        ("limit", "fine", "line 10"),
        ("b,test", "b,other", "unknown device"),
        ("evaporator_C", "evaporator", "no unit is stated"),
    ],
)
def test_a_bad_table_stores_nothing(load, own_path, old, new, message):
    with pytest.raises(WickbenchError, match=message):
        load(POINTS.replace(old, new))
    assert "test" not in set(Database(own_path).heat_pipes().devices().device)
