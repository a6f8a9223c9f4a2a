"""The calculator: one's own pipe, its Q_max and its margin."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from wickbench import File, WickbenchError
from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import device_form, drawing, selection, starting_pipes, temperatures
from wickbench.dashboard.widgets import pipe_results as results
from wickbench.dashboard.widgets.links import report_button
from wickbench.display import operation
from wickbench.display.labels import label
from wickbench.support.glossary import BEND_PLANES

# Each view's rows of parts.
_VIEWS: dict[str, list[tuple[Callable[[results.Case], None], ...]]] = {
    "overview": [
        (results.against_temperature, results.against_tilt),
        (results.pressure_budget, results.temperature_drop, results.what_to_measure),
    ],
    "limits": [(results.every_limit,)],
    "pressure_and_tilt": [(results.pressure_budget, results.against_tilt)],
    "uncertainty": [(results.against_temperature, results.what_to_measure)],
}
_PLANES = {"horizontal": "Horizontal", "vertical": "Vertical, upward", "downward": "Vertical, downward"}
_TWO_ABREAST = "<style>.st-key-sizes > *, .st-key-duty > * { flex: 1 1 40% !important }</style>"


def _duty(device: str | File, start: starting_pipes.Start, fluid: str) -> results.Case:
    working = remembered(database().working_range, fluid)
    usual = operation.usual_temperature(working)
    if start.kelvin and working[0] < start.kelvin < working[1]:
        usual = start.kelvin
    kelvin = temperatures.ask("Vapor temperature", default=usual)
    load = selection.number("Load [W]", "load", start.load, 1e-6, 1e9, step=5)
    attitude: dict[str, Any] = {"bend_plane": BEND_PLANES[0]}
    attitude["tilt"] = selection.number("Tilt, evaporator below [°]", "tilt", start.tilt, -90, 90, step=5)
    can_bend = remembered(database().heat_pipes().geometry, device)["can_bend"]
    attitude["bend"] = selection.number("Bend [°]", "bend", 0, 0, 180, step=15) if can_bend else 0
    if attitude["bend"]:
        attitude["bend_plane"] = selection.one("Plane of the bend", "plane", BEND_PLANES, _PLANES.__getitem__)
    return results.Case(device, fluid, kelvin, load, attitude)


def _answer(case: results.Case) -> None:
    pipes = database().heat_pipes()
    basis = remembered(pipes.basis, case.device)
    if basis["basis"] != "untested" and selection.switch(
        "Use its tests or its rating", "calibrated", default=True
    ):
        case = case._replace(basis=basis)
    results.headline(case)
    drawing.show(remembered(pipes.geometry, case.device))
    with st.container(horizontal=True, vertical_alignment="center"):
        view = selection.tabs("view", _VIEWS, lambda name: "Every limit" if name == "limits" else label(name))
        report_button(device=case.device, temperature=case.kelvin, load=case.load, **case.setting)
        content = remembered(pipes.device_file, case.device, {}).read()
        st.download_button(
            "Device file", content, "my-pipe.toml", on_click="ignore", icon=":material/download:"
        )
    for parts in _VIEWS[view]:
        for column, part in zip(st.columns(len(parts), gap="medium"), parts, strict=True):
            with column:
                part(case)
    if inferred := remembered(pipes.describe, case.device).get("inferred"):
        st.text(f"Inferred, not measured: {label(inferred).lower()}")
    st.caption("The bands are 95% intervals. This design lives in the page's address, and nothing is stored.")


def show() -> None:
    st.title("Design my pipe")
    st.html(_TWO_ABREAST)
    form, answer = st.columns([2, 5], gap="large")
    with form:
        start, usual = starting_pipes.choose()
        duty = st.container(horizontal=True, key="duty")
        try:
            device = device_form.changed_pipe(start)
            problem = ""
        except WickbenchError as error:
            device = start
            problem = str(error)
    with duty:
        case = _duty(device, usual, remembered(database().heat_pipes().describe, device)["fluid"])
    with answer:
        if problem:
            st.warning("These sizes do not make a pipe.")
            st.text(problem)
        else:
            _answer(case)
