"""A device's limit envelope, its pressure budget, and the effect of tilt and bend."""

from html import escape

import numpy as np
import pandas as pd
import plotly.express as px
import streamlit as st

from wickbench.dashboard.common import database
from wickbench.glossary import BEND_PLANES
from wickbench.labels import COLOURS, label

AXES = {
    "temperature_K": "Vapor temperature [K]",
    "q_W": "Heat [W]",
    "tilt_deg": "Tilt [degrees]",
    "limit": "Limit",
}
PARTS = ("capillary", "gravity", "liquid", "vapor", "bend")


def _envelope(limits: pd.DataFrame, runs: pd.DataFrame) -> None:
    shown = limits[limits.q_W > 0].assign(limit=lambda rows: rows.limit.astype(str).map(label))
    figure = px.line(
        shown, "temperature_K", "q_W", color="limit", log_y=True, labels=AXES, color_discrete_sequence=COLOURS
    )
    runs = runs.assign(kelvin=runs.vapor_K.fillna(runs.evaporator_K)).dropna(subset=["kelvin", "net_power_W"])
    for (outcome, evidence), rows in runs.groupby(["outcome", "evidence"]):
        symbol = "x" if outcome == "failed" else "circle" if evidence == "measured" else "diamond-open"
        figure.add_scatter(
            x=rows.kelvin,
            y=rows.net_power_W,
            mode="markers",
            marker={"symbol": symbol, "color": "grey"},
            name=f"{label(outcome)}, {evidence}",
            text=rows.run.map(escape),
        )
    st.plotly_chart(figure.update_yaxes(dtick=1))
    if runs.empty:
        st.caption("No run at this tilt and bend has both a power and a temperature.")
    for row in limits[limits.note != ""].drop_duplicates("note").itertuples():
        st.caption(f"{label(row.limit)}: {row.note}.")


def _budget(capillary: pd.Series) -> None:
    parts = {label(part): capillary[f"{part}_Pa"] for part in PARTS if np.isfinite(capillary[f"{part}_Pa"])}
    if not parts:
        st.info("This device's model has no single pressure budget.")
        return
    figure = px.bar(
        x=list(parts), y=list(parts.values()), labels={"x": "", "y": "Pressure [Pa]"}, text_auto=".3s"
    )
    st.plotly_chart(figure.update_traces(marker_color=COLOURS[0]))
    st.caption(f"At the capillary limit, {capillary.q_W:.3g} W. A negative gravity term helps the wick.")


def _uncertainty(band: pd.DataFrame, budget: pd.DataFrame) -> None:
    st.subheader("Q_max with its 95% interval", anchor=False)
    left, right = st.columns(2)
    names = {"high_W": "High", "q_W": "Q_max", "safe_W": "Safe load", "low_W": "Low"}
    axes = AXES | {"value": "Heat [W]", "variable": "", "share_pct": "Share of the variance [%]", "input": ""}
    lines = px.line(
        band.rename(columns=names),
        "temperature_K",
        list(names.values()),
        labels=axes,
        color_discrete_sequence=COLOURS,
    )
    left.plotly_chart(lines)
    budget = budget[budget.share_pct.abs() > 0.05]
    if budget.empty:
        right.info("There is no budget where Q_max is zero or unknown.")
        return
    budget = budget.assign(input=budget.input.str.replace(".", " ").map(label))
    right.plotly_chart(
        px.bar(budget[::-1], "share_pct", "input", labels=axes, color_discrete_sequence=COLOURS)
    )
    st.caption(
        "Dimensions without a stated tolerance count as exact, and the model's own error is not included."
    )


def show() -> None:
    st.title("Heat pipe limits")
    pipes = database().heat_pipes()
    devices = pipes.devices().set_index("device")
    columns = st.columns(4)
    name = columns[0].selectbox("Device", devices.index)
    device = devices.loc[name]
    can_bend = bool(device.bend_radius_m > 0)
    tilt = columns[1].slider("Tilt, evaporator below [degrees]", -90, 90, 0)
    bend = columns[2].slider("Bend [degrees]", 0, 90, 0, disabled=not can_bend) * can_bend
    plane = columns[3].selectbox("Plane of the bend", BEND_PLANES, format_func=label)
    if device.inferred:
        st.text(f"Inferred, not measured: {device.inferred.replace('_', ' ').replace('.', ' ')}")

    constants = database().constants(device.fluid).set_index("name").value
    if "critical_temperature" not in constants:
        st.info("The critical temperature of this device's fluid is not known.")
        return
    hottest = 0.9 * constants["critical_temperature"]
    coldest = min(constants.get("melting_temperature", hottest / 2) + 1, hottest - 1)
    limits = pipes.limits(name, np.linspace(coldest, hottest, 80), tilt=tilt, bend=bend, bend_plane=plane)
    runs = pipes.runs(name)
    _envelope(
        limits,
        runs[(runs.tilt_deg == tilt) & (runs.bend_deg == bend) & (runs.bend_plane.fillna(plane) == plane)],
    )

    kelvin = st.slider(
        AXES["temperature_K"], coldest, hottest, coldest + 0.2 * (hottest - coldest), format="%.0f"
    )
    left, right = st.columns(2)
    with left:
        st.subheader("Pressure budget", anchor=False)
        at_point = pipes.limits(name, kelvin, tilt=tilt, bend=bend, bend_plane=plane)
        _budget(at_point[at_point.limit == "capillary"].iloc[0])
    with right:
        st.subheader("Capillary limit by tilt and bend", anchor=False)
        bends = [[0], [45], [90]] if can_bend else 0
        sweep = pipes.limits(name, kelvin, tilt=np.arange(-90, 91, 3), bend=bends, bend_plane=plane)
        sweep = sweep[sweep.limit == "capillary"].assign(
            Bend=lambda rows: rows.bend_deg.map("{:g} degrees".format)
        )
        st.plotly_chart(
            px.line(sweep, "tilt_deg", "q_W", color="Bend", labels=AXES, color_discrete_sequence=COLOURS)
        )
        if sweep.q_W.isna().any():
            st.caption("The model does not cover every tilt.")
    band = pipes.q_max(
        name, np.linspace(coldest, hottest, 25), tilt=tilt, bend=bend, bend_plane=plane, draws=2000
    )
    _uncertainty(band, pipes.budget(name, kelvin, tilt=tilt, bend=bend, bend_plane=plane))
