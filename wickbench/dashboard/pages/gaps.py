"""A map of where data is missing."""

from html import escape

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection
from wickbench.display.labels import COLOURS, label
from wickbench.support.glossary import BANDS, PROPERTIES, SCORED_EVIDENCE

WORKING_FLUIDS = (
    "water",
    "ammonia",
    "methanol",
    "ethanol",
    "acetone",
    "pentane",
    "toluene",
    "ethane",
    "propene",
    "R134a",
    "nitrogen",
)
_LEVELS = ("none", *reversed(SCORED_EVIDENCE))


def _heatmap(values: pd.DataFrame, text: pd.DataFrame, top: float, across: str) -> go.Figure:
    """Each cell says its value, so that nothing depends on colour."""
    cells = go.Heatmap(
        z=values,
        x=list(values.columns),
        y=list(values.index),
        text=text.to_numpy(),
        texttemplate="%{text}",
        colorscale=["#EEEEEE", COLOURS[4]],
        textfont={"color": "black"},
        zmin=0,
        zmax=top,
        showscale=False,
        xgap=2,
        ygap=2,
        hoverinfo="x+y+text",
    )
    layout = {
        "xaxis": {"title": across, "side": "top", "type": "category"},
        "yaxis": {"autorange": "reversed"},
    }
    return go.Figure(cells, layout | {"height": 140 + 30 * len(values), "margin": {"t": 20}})


def evidence_map(rows: pd.DataFrame, by: str, across: str) -> go.Figure:
    best = rows.assign(level=rows.evidence.map(_LEVELS.index)).pivot_table(
        "level", "property", by, "max", sort=False
    )
    best = best.rename(index=label, columns=escape)
    return _heatmap(best, best.map(lambda level: label(_LEVELS[int(level)])), len(_LEVELS) - 1, across)


def _of_fluids(fluids: list[str]) -> pd.DataFrame:
    return pd.concat(map(database().data_map, fluids))


def _shares(band: str | None, measured: bool) -> pd.DataFrame:
    rows = database().data_map()
    rows = rows[rows.band == band] if band else rows
    covered = (
        (rows.evidence == "measured" if measured else rows.evidence != "none")
        .groupby([rows.family, rows.property, rows.fluid])
        .any()
    )
    counts = rows.groupby("family").fluid.nunique()
    shares = 100 * covered.groupby(["family", "property"]).mean().unstack()[list(PROPERTIES)]
    return shares.rename(index=lambda family: f"{label(family)} ({counts[family]})", columns=label)


def show() -> None:
    st.title("Missing data")
    band = selection.optional("Reduced temperature, T/Tc", "band", BANDS, str, "Anywhere")
    st.subheader("The best evidence for working fluids", anchor=False)
    fluids = selection.several(
        "Fluids (type any name)", "fluid", WORKING_FLUIDS, WORKING_FLUIDS, open_ended=True
    )
    if fluids and len(rows := remembered(_of_fluids, fluids)):
        st.plotly_chart(evidence_map(rows[rows.band == band] if band else rows, "fluid", ""))
    else:
        st.info("Choose a fluid with a known critical temperature.")
    st.subheader("The share of each family's fluids that have data", anchor=False)
    shares = remembered(_shares, band, selection.switch("Count measured points only", "measured"))
    st.plotly_chart(_heatmap(shares, shares.map("{:.0f}%".format), 100, ""))
    st.caption("Of the fluids with a known critical point, counted in brackets. Flagged points are left out.")
