"""The stored points and runs, to filter and to export with their citations."""

import pandas as pd
import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection
from wickbench.dashboard.widgets.tables import POINTS, downloads, number, table
from wickbench.support.glossary import EVIDENCE, PROPERTIES

SHOWN_ROWS = 2000
_RUNS = {
    "device": "Device",
    "run": "Run",
    "tilt_deg": "Tilt [degrees]",
    "power_W": number("Power [W]"),
    "evaporator_K": "Evaporator [T]",
    "resistance_K_per_W": number("Resistance [K/W]"),
    "outcome": "Outcome",
    "evidence": "Evidence",
    "source": "Source",
}


def _points() -> pd.DataFrame:
    with st.container(horizontal=True):
        fluid = selection.text("Fluid", "fluid", "water", "All")
        property = selection.optional("Property", "property", PROPERTIES)
        evidence = selection.optional("Evidence", "evidence", EVIDENCE)
        source = selection.text("Source", "source", hint="A DOI or a source's name")
    return remembered(database().data, fluid or None, property, source=source or None, evidence=evidence)


def _runs() -> pd.DataFrame:
    rows = remembered(database().heat_pipes().runs)
    device = selection.optional("Device", "device", sorted(rows.device.dropna().unique()), str)
    return rows[rows.device == device] if device else rows


def show() -> None:
    st.title("Export")
    of_pipes = selection.switch("Heat pipe runs", "runs")
    rows = _runs() if of_pipes else _points()
    if rows.empty:
        st.info("Nothing matches this selection.")
        return
    table(shown := rows[:SHOWN_ROWS], _RUNS if of_pipes else POINTS)
    st.caption(f"{len(shown):,} of {len(rows):,} rows. A download has them all, in SI, with their citations.")
    downloads(rows, "wickbench")
