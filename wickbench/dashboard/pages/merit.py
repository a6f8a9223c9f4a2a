"""Merit curves with their bands, and how often such bands hold."""

import numpy as np
import pandas as pd
import streamlit as st

from wickbench import WickbenchError
from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection, temperatures
from wickbench.dashboard.widgets.tables import percent, table
from wickbench.display import charts
from wickbench.display.labels import COLOURS, in_words, label, unit_label
from wickbench.support.glossary import MERIT_NAMES

USUAL = ("water", "ammonia", "methanol", "ethane")


def _curve(name: str, kind: str, inputs: str | None) -> pd.DataFrame:
    rows = remembered(database().merit, name, np.linspace(*database().liquid_range(name), 66), inputs=inputs)
    rows = rows[rows.kind == kind]
    if rows.value.isna().all():
        raise WickbenchError(in_words(rows.note.iloc[-1]))
    return rows.dropna(subset="value")


def _curves(names: list[str], kind: str, inputs: str | None) -> None:
    chart = charts.figure(temperatures.title(), "", log=True)
    for number, name in enumerate(names):
        try:
            rows = _curve(name, kind, inputs)
        except WickbenchError as error:  # the other fluids are still drawn
            st.text(f"No curve: {error}")
            continue
        charts.add_line(
            chart, number, name, temperatures.shown(rows.temperature_K), rows.value, (rows.low, rows.high)
        )
        chart.update_yaxes(title=f"{MERIT_NAMES[kind]} [{unit_label(rows.unit.iloc[0])}]", dtick=1)
    if chart.data:
        st.plotly_chart(chart)
    st.caption("The bands are 95% intervals." if chart.data else "Choose a fluid.")


def _coverage() -> None:
    with st.spinner("Checking the intervals on fluids left out"):
        found = pd.concat(remembered(database().coverage, level) for level in (0.5, 0.8, 0.95))
    chart = charts.figure("Stated [%]", "Held [%]")
    for number, (name, rows) in enumerate(found.groupby("quantity", sort=False)):
        charts.add_line(chart, number, label(name), rows.level_pct, rows.coverage_pct)
    st.plotly_chart(
        chart.add_scatter(x=[50, 95], y=[50, 95], name="Ideal", line={"dash": "dot", "color": "grey"})
    )
    columns = {
        "quantity": "From constants",
        "fluids": "Fluids",
        "coverage_pct": percent("Within the 95% interval"),
        "median_width_pct": percent("Median width"),
        "dhingra_coverage_pct": percent("Within Dhingra's scatter"),
    }
    table(found[found.level_pct == 95], columns)


def show() -> None:
    st.title("Merit numbers")
    with st.container(horizontal=True):
        names = selection.several(
            "Fluids (type any name)", "fluid", USUAL, USUAL, open_ended=True, most=len(COLOURS)
        )
        kind = selection.one("Figure", "merit", MERIT_NAMES, MERIT_NAMES.__getitem__)
    _curves(names, kind, "constants" if selection.switch("From constants only", "constants") else None)
    if selection.switch("Show how often the intervals hold", "coverage"):
        _coverage()
