"""Showing temperatures in kelvin or in degrees Celsius. A URL always holds kelvin."""

from typing import Any

import streamlit as st

from wickbench.dashboard import selection
from wickbench.glossary import ZERO_CELSIUS

_SYMBOLS = {"K": "K", "C": "°C"}


def unit() -> str:
    return str(st.session_state.get("unit", "K"))


def choose_unit() -> None:
    """It outlasts a change of page, which clears the URL."""
    st.query_params["unit"] = st.query_params.get("unit", unit())
    st.session_state.unit = selection.tabs("unit", _SYMBOLS, _SYMBOLS.__getitem__)


def _offset() -> float:
    return ZERO_CELSIUS if unit() == "C" else 0.0


def shown(kelvin: Any) -> Any:
    return kelvin - _offset()


def title(name: str = "Temperature") -> str:
    return f"{name} [{_SYMBOLS[unit()]}]"


def text(kelvin: float) -> str:
    return f"{shown(kelvin):.5g} {_SYMBOLS[unit()]}"


def ask(name: str = "Temperature", key: str = "T", default: float = 313.15) -> float:
    return selection.number(title(name), key, default, 0.1, 5000, offset=_offset(), step=5.0)
