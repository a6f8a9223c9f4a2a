"""Merit curves with their bands, and how often such bands hold."""

from html import escape

import numpy as np
import pandas as pd
import plotly.express as px
import plotly.graph_objects as go
import streamlit as st

from wickbench.dashboard.common import database, percent
from wickbench.glossary import MERIT_NAMES
from wickbench.labels import COLOURS, label


@st.cache_data(show_spinner="Checking the intervals on fluids left out")
def _coverage(run: int) -> pd.DataFrame:
    """`run` keys the cache."""
    return pd.concat(database().coverage(level) for level in (0.5, 0.8, 0.95))


def _curves(names: list[str], kind: str, inputs: str | None) -> None:
    figure = go.Figure()
    for name, colour in zip(names, COLOURS, strict=False):
        critical = database().constants(name).set_index("name").value.get("critical_temperature", np.nan)
        rows = database().merit(name, np.linspace(0.3, 0.95, 66) * critical, inputs=inputs)
        if (rows := rows[rows.kind == kind].dropna(subset="value")).empty:
            st.text(f"No answer for {name}.")
            continue
        outline = {"x": [*rows.temperature_K, *rows.temperature_K[::-1]], "y": [*rows.high, *rows.low[::-1]]}
        figure.add_scatter(
            **outline, fill="toself", fillcolor=colour, opacity=0.2, mode="none", showlegend=False
        )
        figure.add_scatter(
            x=rows.temperature_K, y=rows.value, name=escape(name), mode="lines", line_color=colour
        )
        figure.update_yaxes(
            title=f"{MERIT_NAMES[kind]} [{rows.unit.iloc[0]}]", type="log", exponentformat="power", dtick=1
        )
    if figure.data:
        st.plotly_chart(figure.update_xaxes(title="Temperature [K]"))


def show() -> None:
    st.title("Merit numbers")
    left, right = st.columns(2)
    usual = ["water", "ammonia", "methanol", "ethane"]
    names = left.multiselect(
        "Fluids (type any name)", usual, usual, max_selections=len(COLOURS), accept_new_options=True
    )
    kind = right.selectbox("Figure", MERIT_NAMES, format_func=MERIT_NAMES.__getitem__)
    _curves(names, kind, "constants" if st.toggle("From constants only") else None)
    st.caption("The bands are 95% intervals.")
    if not st.toggle("Show how often the intervals hold"):
        return
    found = _coverage(database().status()["id"])
    found = found.assign(quantity=found.quantity.map(label))
    axes = {"level_pct": "Stated [%]", "coverage_pct": "Held [%]", "quantity": "From constants"}
    figure = px.line(found, "level_pct", "coverage_pct", color="quantity", symbol="quantity", labels=axes)
    st.plotly_chart(
        figure.add_scatter(x=[50, 95], y=[50, 95], name="Ideal", line={"dash": "dot", "color": "grey"})
    )
    columns = {
        "quantity": "Quantity",
        "fluids": "Fluids",
        "coverage_pct": percent("Within the 95% interval"),
        "median_width_pct": percent("Median width"),
        "dhingra_coverage_pct": percent("Within Dhingra's scatter"),
    }
    st.dataframe(
        found[found.level_pct == 95][list(columns)], column_config=columns, hide_index=True, placeholder=""
    )
