"""The stored points and runs, to filter and to export with their citations."""

from typing import Any

import pandas as pd
import streamlit as st

from wickbench.dashboard.common import database, downloads
from wickbench.glossary import EVIDENCE, PROPERTIES
from wickbench.labels import label

SHOWN_ROWS = 2000
_POINTS: dict[str, Any] = {
    "fluid": "Fluid",
    "property": "Property",
    "temperature_K": "Temperature [K]",
    "value": st.column_config.NumberColumn("Value", format="%.5g"),
    "unit": "Unit",
    "evidence": "Evidence",
    "source": "Source",
    "flag_reasons": "Flagged",
}
_RUNS: dict[str, Any] = {
    "device": "Device",
    "run": "Run",
    "tilt_deg": "Tilt [degrees]",
    "power_W": "Power [W]",
    "evaporator_K": "Evaporator [K]",
    "resistance_K_per_W": "Resistance [K/W]",
    "outcome": "Outcome",
    "evidence": "Evidence",
    "source": "Source",
}


def _points() -> pd.DataFrame:
    row = st.container(horizontal=True)
    fluid = row.text_input("Fluid", "water", placeholder="All")
    property = row.selectbox("Property", PROPERTIES, None, label, placeholder="All")
    evidence = row.selectbox("Evidence", EVIDENCE, None, label, placeholder="All")
    source = row.text_input("Source", placeholder="A DOI or a source's name")
    return database().data(fluid or None, property, source=source or None, evidence=evidence)


def show() -> None:
    st.title("Data")
    if st.toggle("Heat pipe runs"):
        rows, columns = database().heat_pipes().runs(), _RUNS
        if devices := st.multiselect("Devices", sorted(rows.device.dropna().unique()), placeholder="All"):
            rows = rows[rows.device.isin(devices)]
        shown = rows[:SHOWN_ROWS]
    else:
        rows, columns = _points(), _POINTS
        shown = rows[:SHOWN_ROWS].assign(property=lambda part: part.property.map(label))
    if rows.empty:
        st.info("Nothing matches this selection.")
        return
    st.dataframe(shown[list(columns)], column_config=columns, hide_index=True, placeholder="")
    st.caption(f"{len(shown):,} of {len(rows):,} rows. A download has them all, in SI, with their citations.")
    downloads(rows, "wickbench")
