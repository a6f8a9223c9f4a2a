"""The device form, as the design page and the Upload page show it."""

import re
import runpy
import tomllib
from pathlib import Path

import pytest
import tomli_w
from streamlit.testing.v1 import AppTest

from wickbench import Database, File, template
from wickbench.api.device_forms import form_for
from wickbench.dashboard.cache import database
from wickbench.dashboard.widgets.device_form import parameter
from wickbench.heatpipes.wick import WICKS

ROOT = Path(__file__).parents[2]
STARTS = {
    "loop": (ROOT / "tests/cases/loop.toml").read_bytes(),
    "oscillating": (ROOT / "examples/oscillating.toml").read_bytes(),
}
STARTS |= {
    name: template(name).read() for name in ("sintered", "screen", "grooved", "sodium", "thermosyphon")
}
ENVELOPE = {
    "name": "mine",
    "fluid": "water",
    "material": "237 W/mK",
    "outer_diameter": "0.375 inch",
    "wall_thickness": "0.5 +- 5%",
    "evaporator_length": "50",
    "adiabatic_length": "10 cm",
    "condenser_length": "50",
}


def _script(start):
    import streamlit as st

    from wickbench import File, WickbenchError
    from wickbench.dashboard.widgets import device_form

    try:
        if start is None:
            st.session_state.pipe = device_form.new_pipe()
        else:
            st.session_state.pipe = device_form.changed_pipe(
                File("start.toml", start) if isinstance(start, bytes) else start
            )
    except WickbenchError as error:
        st.session_state.pipe = error


@pytest.fixture(scope="module")
def described(built_in_path):
    """Gives the content of the form's file, the name of a pipe that it leaves as stored, or its refusal."""

    def run(start, **query):
        shown = AppTest.from_function(_script, args=(STARTS.get(start, start),), default_timeout=120)
        shown.query_params.update(query)
        assert not shown.run().exception
        pipe = shown.session_state.pipe
        return str(pipe) if isinstance(pipe, str | Exception) else tomllib.loads(pipe.read().decode())

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WICKBENCH_DB", str(built_in_path))
        database.clear()
        yield run
    database.clear()


@pytest.mark.parametrize(
    ("start", "key", "typed", "field", "written"),
    [
        ("sintered", "material", "nickel", "envelope.material", "nickel"),
        ("sintered", "outer_diameter", "8", "envelope.outer_diameter", "8 mm"),
        ("sintered", "flattened_to", "3", "envelope.thickness", "3 mm"),
        ("sintered", "wick_thickness", "0.4", "wick.thickness", "0.4 mm"),
        ("sintered", "wick_particle_diameter", "80", "wick.particle_diameter", "80 µm"),
        ("sintered", "wick_porosity", "0.6", "wick.porosity", 0.6),
        ("sintered", "wick_pore_radius", "30", "wick.pore_radius", "30 µm"),
        ("sintered", "wick_permeability", "2e1", "wick.permeability", "2e1 µm²"),
        ("sintered", "wick_conductivity", "40", "wick.conductivity", "40 W/(m K)"),
        ("screen", "wick_layers", "4", "wick.layers", 4),
        ("screen", "wick_crimping", "1.1", "wick.crimping", 1.1),
        ("grooved", "wick_grooves", "20", "wick.grooves", 20),
        ("sodium", "wick_gap", "1", "wick.gap", "1 mm"),
        ("sodium", "wick_pore_radius", "30", "wick.pore_radius", "30 µm"),
        ("thermosyphon", "wick_fill_ratio", "0.6", "wick.fill_ratio", 0.6),
        ("HP02", "wick_fiber_diameter", "30", "wick.fiber_diameter", "30 µm"),
        ("micro-triangle", "height", "2", "envelope.height", "2 mm"),
        ("loop", "loop_line_length", "500", "loop.line_length", "500 mm"),
        ("oscillating", "oscillating_channels", "20", "oscillating.channels", 20),
        (
            "oscillating",
            "oscillating_condenser_temperature",
            "300",
            "oscillating.condenser_temperature",
            "300 K",
        ),
    ],
)
def test_an_address_changes_its_field(described, start, key, typed, field, written):
    table, name = field.split(".")
    assert described(start, **{key: typed})[table][name] == written


def test_the_same_size_in_other_words_changes_nothing(described):
    assert (
        described("HP02", outer_diameter="0.25 inch", wall_thickness="0.7610", adiabatic_length="") == "HP02"
    )


def test_another_wick_keeps_nothing_of_the_first(described):
    sizes = {"wick_thickness": "0.3175", "wick_particle_diameter": "100", "wick_porosity": "0.5"}
    pipe = described("HP02", wick_type="sintered", **sizes)
    assert set(pipe["wick"]) == {"type", "thickness", "particle_diameter", "porosity"}
    assert pipe["inferred"] == ["envelope.wall_thickness"]


@pytest.mark.parametrize("wick_type", form_for({}).wicks)
def test_a_new_pipe_has_what_was_typed_and_no_more(described, wick_type):
    asked = [field for field in form_for({}).wicks[wick_type].fields if field.example]
    examples = {parameter(field): field.example for field in asked}
    pipe = described(None, wick_type=wick_type, **ENVELOPE, **examples)
    assert {f"wick.{name}" for name in pipe["wick"]} == {"wick.type", *(field.name for field in asked)}
    assert pipe["envelope"]["wall_thickness"] == "0.5 mm +- 5%"
    assert pipe["envelope"]["outer_diameter"] == "0.375 inch"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"name": ""}, "name is missing"),
        ({"material": ""}, "envelope material is missing"),
        ({"condenser_length": ""}, "envelope condenser length is missing"),
        ({"outer_diameter": "9,5"}, "envelope outer diameter is '9,5'; give a number .* decimal point"),
        ({"wick_fill_ratio": "nan"}, "wick fill ratio is 'nan'"),
    ],
)
def test_a_refusal_names_the_field(described, changes, cause):
    query = ENVELOPE | {"wick_type": "none", "wick_fill_ratio": "0.5"}
    assert re.match(cause, described(None, **query | changes))


@pytest.mark.parametrize("name", ['6" pipe \\n', "a\x7fb", 'x" [wick] #', "Wärmerohr 🔥"])
def test_a_name_stays_text(described, name):
    assert described("sintered", name=name)["name"] == name


@pytest.fixture
def foam(cases):
    runpy.run_path(str(cases / "foam_wick.py"))
    yield
    del WICKS["foam"]


def test_a_new_wick_is_one_module(foam, described, own_path):
    sizes = {"wick_thickness": "0.6", "wick_cell_diameter": "400", "wick_porosity": "0.5"}
    definition = described("sintered", name="foamy", wick_type="foam", **sizes)
    assert definition["wick"]["cell_diameter"] == "400 µm"
    device = File("foamy.toml", tomli_w.dumps(definition).encode())
    runs = b"device,tilt_deg,power_W,evaporator_C,vapor_C,condenser_C,outcome\nfoamy,0,50,62,60,58,limit\n"
    lab = Database(own_path)
    lab.import_files(device, File("runs.csv", runs))
    pipes = lab.heat_pipes()
    capillary = pipes.limits("foamy", 333.15).set_index("limit").loc["capillary"]
    # Water at 60 C: the head of pores of 100 um, and Darcy's law with 200 um2 on 9.05 mm2 over 155 mm.
    assert capillary.capillary_Pa == pytest.approx(2 * 0.0662 / 100e-6, rel=0.005)
    friction = 4.66e-4 * 0.155 / (983 * 2.358e6 * 200e-12 * 9.05e-6)
    assert capillary.liquid_Pa / capillary.q_W == pytest.approx(friction, rel=0.005)
    assert pipes.scores(by="wick").query("group == 'foam' and model == 'full_balance'").errors.item() == 1
    assert "critical_flux" in set(pipes.recommend().query("wick == 'foam'").model)


def test_a_route_and_a_strip_of_wick_are_typed_in(described):
    pipe = described("sintered", route="60 mm, 90 deg up", flattened_to="2", wick_layout="center")
    assert (pipe["envelope"]["route"], pipe["wick"]["layout"]) == ("60 mm, 90 deg up", "center")
