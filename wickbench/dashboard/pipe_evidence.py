"""The scoreboard of the heat pipe models, and copper equivalence by rig."""

from html import escape

import pandas as pd
import plotly.express as px
import streamlit as st

from wickbench.dashboard.common import database, percent
from wickbench.glossary import ALL
from wickbench.labels import COLOURS, label

AXES = {
    "power_W": "Power [W]",
    "conductance_W_per_K": "Rod conductance [W/K]",
    "copper_equivalence": "Copper equivalence",
}


def _scoreboard(scores: pd.DataFrame) -> None:
    columns = {
        "group": "Group",
        "limit": "Limit",
        "model": "Model",
        "verdict": "Verdict",
        "devices": "Devices",
        "needed_pore_radius_m": st.column_config.NumberColumn("Pore radius needed [µm]", format="%.1f"),
        "bound_score_pct": percent(
            "Bound score", "Mean miss, with both sides weighing the same; lower is better"
        ),
        "held": "Held",
        "held_broken_pct": percent("Held, broken"),
        "failed": "Failed",
        "failed_broken_pct": percent("Failed, broken"),
        "aad_pct": percent("Error"),
    }
    readable = {name: scores[name].map(label) for name in ("limit", "model")}
    shown = scores.assign(needed_pore_radius_m=scores.needed_pore_radius_m * 1e6, **readable)
    st.dataframe(shown[list(columns)], column_config=columns, hide_index=True, placeholder="")


def _by_rig(runs: pd.DataFrame, column: str) -> None:
    rows = runs.assign(Rig=runs.rig.map(escape))
    st.plotly_chart(
        px.scatter(rows, "power_W", column, color="Rig", labels=AXES, color_discrete_sequence=COLOURS)
    )


def show() -> None:
    st.title("Heat pipe evidence")
    pipes = database().heat_pipes()
    st.caption(
        "A pipe that held a power puts every limit above it; one that failed puts the lowest limit below it. "
        "The pore radius needed is the largest with which the model would carry every power held."
    )
    by = st.selectbox("Break down by", ("device", "wick", "fluid_class", "tilt", "bend", ALL), 0, label)
    _scoreboard(scores := pipes.scores(by=None if by == ALL else by))
    if by == "device":
        st.text("Scored on " + ", ".join(scores.group.unique()))
    st.subheader("Copper equivalence by rig", anchor=False)
    runs = pipes.runs()
    left, right = st.columns(2)
    with left:
        _by_rig(runs[runs.outcome == "rod"], "conductance_W_per_K")
    with right:
        if (compared := runs.dropna(subset="copper_equivalence")).empty:
            st.info(
                "No pipe has a conductance on a rig with a copper rod. Import steady points to compare them."
            )
        else:
            _by_rig(compared, "copper_equivalence")
