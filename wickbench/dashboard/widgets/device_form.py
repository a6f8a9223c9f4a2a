"""The form that describes a cylindrical pipe, and writes its device file."""

import json

import streamlit as st

from wickbench import File
from wickbench.display.labels import label

_ENVELOPE = {
    "material": "copper, or 237 W/(m K)",
    "outer_diameter": "8 mm",
    "wall_thickness": "0.5 mm +- 5%",
    "evaporator_length": "50 mm",
    "adiabatic_length": "100 mm",
    "condenser_length": "50 mm",
}
_WICKS = {
    "screen": {"wire_diameter": "50 um", "opening": "100 um"},
    "sintered": {"particle_diameter": "100 um", "porosity": "0.5"},
    "felt": {"fiber_diameter": "35 um", "porosity": "0.85"},
    "grooves": {"groove_width": "0.4 mm", "grooves": "30"},
}


def _ask(examples: dict[str, str]) -> dict[str, str]:
    row = st.container(horizontal=True)
    return {name: row.text_input(label(name), placeholder=f"As in {text}") for name, text in examples.items()}


def _toml(fields: dict[str, str]) -> str:
    return "".join(
        f"{name} = {json.dumps(text.strip(), ensure_ascii=False)}\n" for name, text in fields.items() if text
    )


def describe() -> File:
    top = _ask({"name": "my-pipe", "fluid": "water"})
    envelope = _ask(_ENVELOPE)
    kind = st.radio("Wick", _WICKS, format_func=label, horizontal=True)
    wick = {"type": kind} | _ask({"thickness": "0.7 mm"} | _WICKS[kind])
    st.caption("For a loop, a bend or a composite wall, upload a device file with the table.")
    text = f"{_toml(top)}\n[envelope]\n{_toml(envelope)}\n[wick]\n{_toml(wick)}"
    return File("described-device.toml", text.encode())
