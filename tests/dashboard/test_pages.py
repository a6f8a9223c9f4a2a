"""The pages without a browser."""

import base64
import re
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import plotly.io
import pytest
from streamlit.testing.v1 import AppTest

from wickbench import WickbenchError
from wickbench.dashboard.cache import database
from wickbench.dashboard.navigation import SECTIONS
from wickbench.support.glossary import USUAL_PIPES

MODULES = [show.__module__.rpartition(".")[2] for pages in SECTIONS.values() for _, _, show in pages]


@pytest.fixture(scope="module")
def page(built_in_path):
    def run(name, **query):
        shown = AppTest.from_string(
            f"from wickbench.dashboard.pages import {name}\n{name}.show()", default_timeout=120
        )
        shown.query_params.update(query)
        assert not shown.run().exception
        return shown

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WICKBENCH_DB", str(built_in_path))
        database.clear()
        yield run


@pytest.mark.parametrize("name", MODULES)
def test_nonsense_in_the_url_falls_back_to_the_defaults(page, name):
    nonsense = dict.fromkeys(
        "property class band method evidence device view T tilt source merit".split(), "nan"
    )
    assert page(name, **nonsense | {"source": ""}).title


def test_the_first_screen_answers_in_an_engineers_units(page):
    shown = page("answer", fluid="R718", T="373.15")
    values = dict(re.findall(r"\| ([\w ]+) \| \*\*([\d.]+)\*\*", shown.markdown[0].value))
    assert float(values["Surface tension"]) == pytest.approx(58.91, rel=0.003)  # mN/m, by IAPWS
    assert float(values["Vapor pressure"]) == pytest.approx(101.42, rel=0.001)  # kPa
    assert "Merit number" in shown.markdown[0].value and shown.get("plotly_chart")
    assert "handbook and reference data only" in shown.info[0].value
    assert not shown.button  # no download where the server is not known to be local
    assert "critical temperature" in shown.number_input[0].set_value(700).run().text[0].value


def test_an_extrapolated_value_is_called_so(page):
    table = page("answer", fluid="water", T="640").markdown[0].value
    assert re.search(r"Vapor pressure .* Extrapolated from the data", table) and "known value" not in table
    listed = page("fluid", fluid="water", view="property_table", T="350", to="640", rows="2")
    inside, beyond = listed.dataframe[0].value.extrapolated
    assert pd.isna(inside) and "Vapor pressure" in beyond


@pytest.mark.parametrize(
    ("fluid", "kelvin", "is_warned"),
    [
        ("water", "350", False),
        ("water", "640", True),
        ("squalene", "400", True),
        ("sodium", "900", True),
        ("HFE-7100", "300", True),
    ],
)
def test_the_first_screen_points_to_the_notes_of_weak_values(page, fluid, kelvin, is_warned):
    captions = page("answer", fluid=fluid, T=kelvin).caption
    assert any("see the notes" in caption.value for caption in captions) == is_warned


def test_the_leaderboard_explains_an_empty_selection(page):
    assert "Lee-Kesler" in list(page("leaderboard", table="1").dataframe[0].value.method)
    assert "No method was scored" in page("leaderboard", evidence="measured").info[0].value


def test_deviations_name_their_source(page):
    assert "VDI Heat Atlas" in set(page("deviations").dataframe[0].value.source)


@pytest.mark.parametrize("device", ["micro-triangle", "HP02"])
@pytest.mark.parametrize("view", ["limits", "pressure_and_tilt", "uncertainty"])
def test_limits_against_gravity_are_explained(page, device, view):
    shown = page("limits", device=device, view=view, tilt="-90", bend="45", calibrated="0")
    assert any(re.search("gravity|level pipe", text.value, re.I) for text in [*shown.markdown, *shown.text])


@pytest.mark.parametrize("view", ["data", "gaps", "property_table", "constants", "equations"])
@pytest.mark.parametrize("fluid", ["water", "nonanal"])
def test_a_fluid_with_data_and_one_without(page, fluid, view):
    shown = page("fluid", fluid=fluid, view=view)
    assert shown.dataframe or shown.get("plotly_chart") or "def latent_heat" in shown.code[0].value


def test_the_scoreboard_shows_a_refutation(page):
    assert "refuted" in page("pipe_evidence").dataframe[0].value.set_index("model").verdict["Dunbar-Cadell"]


@pytest.mark.parametrize("device", ["micro-triangle", "HP02", "coulson-copper"])
@pytest.mark.parametrize("view", ["against_tilt", "dry_outs", "calibration", "points"])
def test_a_devices_page_with_few_runs_or_none(page, device, view):
    shown = page("device", device=device, view=view)
    pipes = database().heat_pipes()
    runs = pipes.runs(device)
    rows = [len(table.value) for table in shown.dataframe]
    said = " ".join(each.value for each in [*shown.info, *shown.text, *shown.markdown])
    if view == "points":
        assert rows == [len(runs)]
    elif view == "against_tilt":
        has_power = runs.power_W[runs.evidence == "measured"].notna().any()
        assert bool(shown.get("plotly_chart")) == has_power != ("no run with a power" in said)
    elif view == "dry_outs":
        assert sum(rows) == len(pipes.dryouts(device)) and bool(rows) != ("No sweep" in said)
    elif device == "HP02":  # the only one with both a whole geometry and measured runs
        assert rows == [len(pipes.calibrate(device))] and "Next test" in said
    else:
        with pytest.raises(WickbenchError) as refusal:
            pipes.calibrate(device)
        assert str(refusal.value) in said and not rows


def test_merit_curves_and_their_calibration(page):
    shown = page("merit", coverage="1", fluid=["water", "gallium"])
    assert len(shown.get("plotly_chart")) == 2 and "metals" in shown.text[0].value
    assert "Liquid merit" in list(shown.dataframe[0].value.quantity)


def test_the_replication_gives_verdicts(page):
    verdicts = set(page("replication").dataframe[0].value.his_recommendation)
    assert "confirmed" in verdicts and any(re.match("overturned by [A-Z]", text) for text in verdicts)


@pytest.mark.parametrize("view", ["sensitivities", "sweep"])
def test_composite_charts_or_the_reason_for_none(page, view):
    assert page("composites", view=view).get("plotly_chart")
    assert view == "sweep" or "no heat" in page("composites", view=view, tilt="-90").info[0].value


def html_of(shown):
    return [element.proto.body for element in shown.get("html")]


def test_the_leaderboard_marks_the_recommendation_and_sets_thin_evidence_apart(page):
    shown = page("leaderboard", property="surface_tension")
    first, *others = html_of(shown)
    assert "recommended" in re.findall("<span>(.*?)</span>", first)[0] and "whisker" in first
    assert "Water equation" in "".join(others).partition("fewer than 5 fluids")[2]
    assert len({re.search('class="scale">(.*)', each)[1] for each in (first, *others)}) == 1


def test_constants_alone_reach_the_chart_and_the_equations(page):
    shown = page("answer", fluid="methanol", constants="1")
    listed = float(re.search(r"Surface tension \| \*\*([\d.]+)", shown.markdown[0].value)[1])
    curves = plotly.io.from_json(shown.get("plotly_chart")[0].proto.spec).to_dict()["data"]
    *_, curve = (each for each in curves if each.get("name") == "Constants only")  # after its band
    celsius, values = (np.frombuffer(base64.b64decode(curve[axis]["bdata"])) for axis in "xy")
    assert np.interp(40, celsius, values) == pytest.approx(listed, rel=0.01)
    assert "inputs=constants" in shown.get("page_link")[0].proto.query_string


@pytest.mark.parametrize("fluid", ["acetone", "sodium", "smiles:FC(F)(F)COCC1CC1"])
def test_a_fluids_correlations_lead_to_their_code(page, fluid):
    shown = page("fluid", fluid=fluid, view="correlations")
    assert "Q_max of a sintered pipe" in shown.markdown[0].value
    query = dict(parse_qsl(shown.get("page_link")[0].proto.query_string))
    assert "def latent_heat" in page("fluid", **query).code[0].value


@pytest.mark.parametrize("start", USUAL_PIPES)
def test_each_usual_pipe_has_a_margin_and_a_drawing(page, start):
    shown = page("limits", device=start)
    assert re.search(r"Q max [\d,]+ W \(95% interval .*\).*Margin \+", shown.markdown[0].value)
    assert len(shown.get("plotly_chart")) == 2 and (shown.get("imgs") or shown.get("image"))


def test_the_calculator_reads_its_design_from_the_address(page):
    def q_max(**sizes):
        return float(re.search(r"Q max (\d+) W", page("limits", ask="limits", **sizes).markdown[0].value)[1])

    # By hand, for the liquid alone: 2 sigma / r = 3974 Pa, K = 3.33e-11 m2, Aw = 9.05 mm2 and Leff = 155 mm.
    by_hand = 3974 * 3.33e-11 * 9.05e-6 / 0.155 * 983.2 * 2.358e6 / 4.66e-4
    assert q_max() == pytest.approx(by_hand, rel=0.03)
    assert q_max(adiabatic_length="265") == pytest.approx(by_hand / 2, rel=0.03)
    assert q_max(flattened_to="3") == q_max(device="flattened") < q_max()
    assert q_max(device="flattened", flattened_to="") == q_max()
    assert "incompatible with copper" in page("limits", fluid="ammonia").markdown[1].value
    assert "do not make a pipe" in page("limits", flattened_to="1").warning[0].value


def test_the_design_page_starts_from_the_load_and_the_sink(page):
    found = "\n".join(each.value for each in page("limits").markdown)
    assert "Take " in found and re.search(r"green\[It has a chance of (9\d|over 99)% to carry 35 W", found)
    assert "The sink is in the way" in page("limits", ask="find", max_temperature="60").error[0].value
    assert "heated share" in page("limits", ask="find", heated_share="33").text[0].value
    checked = page("limits", ask="check", sources="20W@15mm:30mm, 10W@70mm:20mm", attitude="orbit")
    assert "to carry 30 W" in checked.markdown[0].value and checked.get("plotly_chart")


def test_screening_starts_from_the_shortlist(page):
    first = page("screening").dataframe[0].value
    assert first.fluid[0] == "water" and first.in_heat_pipes[0]
    assert not {"hydrogen peroxide", "hydrazine", "benzene", "mercury"} & set(first.fluid)
    assert {"ammonia", "methanol", "acetone"} <= set(first.fluid)
    assert "hydrazine" in set(page("screening", all="1").dataframe[0].value.fluid)


def test_a_released_address_that_filters_on_one_point_still_selects(page):
    shown = page("screening", basis="one-point", T="630", to="640", all="1")
    rows = shown.dataframe[0].value.set_index("fluid")
    assert shown.selectbox(key="url basis").value == "extrapolated"
    assert set(rows.basis) <= {"Fitted to the fluid", "Extrapolated from the data"}
    assert "Latent heat: Extrapolated" in rows.rests_on["water"]


@pytest.mark.parametrize(
    ("method", "is_traced"), [("rackett", True), ("yen_woods", False), ("corrected", False)]
)
def test_only_a_traced_equation_is_shown_as_mathematics(page, method, is_traced):
    shown = page("method", property="liquid_density", method=method)
    assert shown.code[0].value.startswith(("rho = M /", "The value of gunn_yamada"))
    assert any(text.value.startswith("$") for text in shown.markdown[:1]) is is_traced
