"""The equations' widgets without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from wickbench import Database
from wickbench.dashboard.cache import database


@pytest.fixture
def code(built_in_path, monkeypatch):
    def shown_code(call, **query):
        script = f"from wickbench.dashboard.widgets import equations\nequations.{call}"
        shown = AppTest.from_string(script, default_timeout=120)
        shown.query_params.update(query)
        assert not shown.run().exception
        return "".join(block.value for block in shown.code)

    ranking = [{"property": "latent_heat", "method": "pitzer", "recommended": True}]
    monkeypatch.setattr(Database, "_published_ranking", lambda *arguments, **selection: ranking)
    monkeypatch.setenv("WICKBENCH_DB", str(built_in_path))
    database.clear()
    return shown_code


def test_the_address_says_what_to_write(code):
    assert "predict --inputs constants" in code("show('acetone')", inputs="constants", property="latent_heat")
    assert "The method pitzer" in code("show('acetone')", published="1")


def test_a_classs_set_is_shown_in_the_chosen_language(code):
    assert "double latent_heat(double T, double molar_mass" in code("show_class('nonpolar')", language="c")
    assert code("show_class('liquid-metal')") == ""
