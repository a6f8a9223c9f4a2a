"""An upload's validation report, and its points over the stored data and the models."""

from html import escape
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from wickbench.dashboard.common import database, notices
from wickbench.glossary import UNITS
from wickbench.labels import COLOURS, label

if TYPE_CHECKING:
    from wickbench.api.reports import Preview


def _markers(
    figure: go.Figure, rows: pd.DataFrame, x: pd.Series, y: str, crossed: pd.Series, cross: str
) -> None:
    for (new, is_crossed), part in rows.groupby([rows.new, crossed]):
        figure.add_scatter(
            x=x[part.index],
            y=part[y],
            mode="markers",
            name=("New" if new else "Stored") + (f", {cross}" if is_crossed else ""),
            marker={
                "color": COLOURS[5] if new else "grey",
                "size": 11 if new else 5,
                "symbol": "x" if is_crossed else "circle",
            },
            text=part.source.map(escape),
        )


def _properties(points: pd.DataFrame) -> None:
    pairs = list(dict.fromkeys(zip(points.fluid[points.new], points.property[points.new], strict=True)))
    fluid, property = st.selectbox("Show", pairs, format_func=lambda pair: f"{pair[0]}: {label(pair[1])}")
    rows, figure = points[(points.fluid == fluid) & (points.property == property)], go.Figure()
    kelvin = np.linspace(rows.temperature_K.min() - 5, rows.temperature_K.max() + 5, 100).clip(1)
    for inputs, title, colour in (
        (None, "Best method", COLOURS[0]),
        ("constants", "From constants", COLOURS[2]),
    ):
        if len(line := database().predict(fluid, property, kelvin, inputs=inputs).dropna(subset="value")):
            figure.add_scatter(
                x=line.temperature_K, y=line.value, name=title, mode="lines", line_color=colour
            )
    _markers(figure, rows, rows.temperature_K, "value", rows["flags"] != "", "flagged")
    scale = "log" if rows.value.max() > 30 * rows.value.min() else "linear"
    figure.update_yaxes(title=f"{label(property)} [{UNITS[property]}]", type=scale, exponentformat="power")
    st.plotly_chart(figure.update_xaxes(title="Temperature [K]"))
    if len(flagged := points[points.new & (points["flags"] != "")]):
        columns = {
            "locator": "Place",
            "fluid": "Fluid",
            "temperature_K": "Temperature [K]",
            "flag_reasons": "Flagged",
        }
        st.dataframe(flagged[list(columns)], column_config=columns, hide_index=True)


def _pipe_figure(
    runs: pd.DataFrame, x: pd.Series, y: str, tests: pd.DataFrame, along: pd.Series
) -> go.Figure:
    figure = go.Figure()
    for colour, (model, rows) in zip(2 * COLOURS[:5], tests.assign(x=along).groupby("model"), strict=False):
        rows = rows.sort_values("x")
        figure.add_scatter(
            x=rows.x, y=rows.predicted, name=label(model), line_color=colour, marker_symbol="diamond-open"
        )
    _markers(figure, runs, x, y, runs.outcome == "failed", "failed")
    return figure.update_layout(showlegend=True)


def _pipes(runs: pd.DataFrame, tests: pd.DataFrame) -> None:
    runs = runs[runs.evidence == "measured"]
    left, right = st.columns(2)
    limits, resistances = tests[tests.limit == "capillary"], tests[tests.limit == "resistance"]
    heat = _pipe_figure(runs, runs.vapor_K.fillna(runs.evaporator_K), "power_W", limits, limits.temperature_K)
    left.plotly_chart(
        heat.update_layout(
            xaxis_title="Vapor temperature [K]",
            yaxis={"title": "Power and capillary limit [W]", "type": "log"},
        )
    )
    if runs.resistance_K_per_W.notna().any():
        figure = _pipe_figure(runs, runs.net_power_W, "resistance_K_per_W", resistances, resistances.power_W)
        right.plotly_chart(figure.update_layout(xaxis_title="Power [W]", yaxis_title="Resistance [K/W]"))
    st.caption(
        "A model whose limit lies below a power that the pipe held is refuted."
        if len(tests)
        else "No model applies: these are calibrations or flagged runs, or they have no temperature."
    )


def show(preview: "Preview") -> None:
    report = preview.report
    st.subheader("Validation report", anchor=False)
    st.markdown(f"**{report.points_added} new points** and {report.devices_added} new devices.")
    notices(
        report.malformed
        + report.notices
        + [f"{count} values left out: {reason}" for reason, count in report.left_out.items()]
        + [f"{count} points flagged: {label(rule).lower()}" for rule, count in report.flagged.items()]
    )
    if preview.points.new.any():
        _properties(preview.points)
    if preview.runs.new.any():
        _pipes(preview.runs, preview.tests)
