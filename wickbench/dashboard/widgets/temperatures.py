"""Showing temperatures in kelvin or in degrees Celsius. A URL always holds kelvin."""

import re
from typing import Any

import streamlit as st

from wickbench.dashboard.widgets import selection
from wickbench.display.charts import SCALES, Scale
from wickbench.display.numbers import round_steps

USUAL = 313.15  # K


def choose_unit() -> None:
    """It outlasts a change of page, which clears the URL."""
    earlier = st.session_state.get("unit")
    st.session_state.unit = selection.tabs("unit", SCALES, lambda name: SCALES[name].symbol, earlier)


def scale() -> Scale:
    return SCALES[st.session_state.get("unit", "C")]


def shown(kelvin: Any) -> Any:
    return kelvin - scale().offset


def text(kelvin: float) -> str:
    return f"{shown(kelvin):.0f} {scale().symbol}"


def in_text(sentence: str) -> str:
    """Put the kelvins of one of our own messages in the visitor's unit."""
    return re.sub(
        r"\b(\d+\.?\d*) K\b(?!/)", lambda found: f"{shown(float(found[1])):.5g} {scale().symbol}", sentence
    )


def title(name: str = "Temperature") -> str:
    return scale().title(name)


def ask(name: str = "Temperature", key: str = "T", default: float = USUAL) -> float:
    return selection.number(title(name), key, default, 0.1, 5000, offset=scale().offset, step=5.0)


def ask_range(coldest: float, hottest: float) -> tuple[float, float]:
    """Ask for a range [K]. It starts at round numbers within this one."""
    offset = scale().offset
    steps = round_steps(coldest - offset, hottest - offset, 25)
    return ask("From", "T", steps[0] + offset), ask("To", "to", steps[-1] + offset)
