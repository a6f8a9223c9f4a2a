import pytest
from playwright.sync_api import expect
from streamlit.testing.v1 import AppTest

from wickbench.dashboard.common import database


@pytest.fixture
def page(built_in_path, monkeypatch):
    monkeypatch.setenv("WICKBENCH_DB", str(built_in_path))
    database.clear()
    script = "from wickbench.dashboard import {0}\n{0}.show()"
    return lambda name: AppTest.from_string(script.format(name), default_timeout=60).run()


def test_recommendations_say_what_they_rest_on(page):
    shown = page("recommendations")
    assert "handbook and reference data only" in shown.info[0].value
    assert not shown.button  # no download where the server is not known to be local
    assert any("Ambrose-Walton" in text.value for text in shown.markdown)
    assert not shown.radio[0].set_value("fitted").run().exception


def test_the_leaderboard_explains_an_empty_selection(page):
    shown = page("leaderboard")
    assert "Lee-Kesler" in list(shown.dataframe[0].value.method)
    assert "No method was scored" in shown.selectbox[3].set_value("measured").run().info[0].value


def test_deviations_name_their_source(page):
    assert "VDI Heat Atlas" in set(page("deviations").dataframe[0].value.source)


def test_limits_for_every_device_and_a_pipe_against_gravity(page):
    shown = page("limits")
    for device in ("micro-triangle", "HP02"):
        assert not shown.selectbox[0].set_value(device).run().exception
        assert not shown.slider[0].set_value(-90).run().exception
    assert any("gravity exceeds" in caption.value for caption in shown.caption)


def test_the_scoreboard_shows_a_refutation(page):
    board = page("pipe_evidence").dataframe[0].value.set_index("model")
    assert "refuted" in board.verdict["Odhekar"]


def test_merit_curves_and_their_calibration(page):
    shown = page("merit").toggle[1].set_value(True).run()
    assert len(shown.get("plotly_chart")) == 2
    assert "Liquid merit" in list(shown.dataframe[0].value.quantity)


def test_the_replication_gives_verdicts(page):
    assert "Confirmed" in set(page("replication").dataframe[0].value.his_recommendation)


def test_every_page_in_a_browser_without_outside_requests(serve, tab, built_in_path):
    served, requests = serve(built_in_path), []
    tab.on("request", lambda request: requests.append(request.url))
    for path, text in (
        ("", "Download and import"),
        ("leaderboard", "Constants only"),
        ("deviations", "farthest"),
        ("limits", "At the capillary limit"),
        ("evidence", "No pipe has"),
        ("merit", "The bands are"),
        ("replication", "He puts"),
        ("screening", "left out: metal"),
        ("control", "No design can keep"),
        ("composites", "No limit depends"),
        ("composites?view=sweep", "Up and to the right"),
        ("data", "with their citations"),
    ):
        tab.goto(f"{served}/{path}")
        expect(tab.get_by_text(text).first).to_be_visible()
        expect(tab.get_by_test_id("stException")).to_have_count(0)
    assert [url for url in requests if url.startswith("http") and not url.startswith(served)] == []
