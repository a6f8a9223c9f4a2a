"""One method's deviation from each point, against reduced temperature."""

from html import escape

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from wickbench.dashboard.common import choose_property_and_class, database, percent
from wickbench.glossary import SCORED_EVIDENCE
from wickbench.labels import COLOURS, method_label

SHOWN_SHARE = 0.95


def _figure(rows: pd.DataFrame) -> go.Figure:
    figure = go.Figure()
    for (evidence, in_range), part in rows.groupby(["evidence", "in_range"], observed=True):
        colour = COLOURS[SCORED_EVIDENCE.index(evidence)]
        figure.add_scattergl(
            x=part.reduced_temperature,
            y=part.deviation_pct,
            mode="markers",
            name=evidence.capitalize() + ("" if in_range else ", outside the method's range"),
            marker={"color": colour, "size": 5, "opacity": 0.6, "symbol": "circle" if in_range else "x"},
            # Plotly renders tags in hover text.
            text=[
                f"{escape(fluid)}<br>{escape(source)}"
                for fluid, source in zip(part.fluid, part.source, strict=True)
            ],
            hovertemplate="%{text}<br>Tr %{x:.3f}: %{y:+.2f}%<extra></extra>",
        )
    reach = 1.5 * rows.deviation_pct.abs().quantile(SHOWN_SHARE)
    return figure.update_layout(
        xaxis_title="Reduced temperature, T/Tc",
        yaxis={"title": "Deviation of the method from the data [%]", "range": [-min(reach, 105), reach]},
        legend={"orientation": "h", "y": 1.1},
        showlegend=True,
        height=520,
    )


def show() -> None:
    st.title("Deviations")
    property, fluid_class = choose_property_and_class()
    rows = database().deviations(property, fluid_class=fluid_class)
    if rows.empty:
        st.info("The database has no scored point for this selection.")
        return
    left, right = st.columns(2)
    method = left.selectbox("Method", sorted(rows.method.unique()), format_func=method_label)
    rows = rows[rows.method == method]
    if fluids := right.multiselect("Fluids", sorted(rows.fluid.unique()), placeholder="All"):
        rows = rows[rows.fluid.isin(fluids)]
    st.plotly_chart(_figure(rows))
    st.caption(
        "Point at a marker for its fluid and source. The farthest points may be off the scale: use Autoscale."
    )
    columns = {
        "fluid": "Fluid",
        "temperature_K": "Temperature [K]",
        "deviation_pct": percent("Deviation"),
        "evidence": "Evidence",
        "source": "Source",
        "citation": "Citation",
    }
    st.subheader("The farthest points", anchor=False)
    farthest = rows.loc[rows.deviation_pct.abs().nlargest(200).index, list(columns)]
    st.dataframe(farthest, column_config=columns, hide_index=True)
