"""Every method's scores for one property."""

import streamlit as st

from wickbench.dashboard.common import choose_property_and_class, database, percent
from wickbench.glossary import ALL, BANDS, SCORED_EVIDENCE
from wickbench.labels import label, method_label


def show() -> None:
    st.title("Leaderboard")
    property, fluid_class = choose_property_and_class()
    left, right = st.columns(2)
    band = left.selectbox("Reduced temperature, T/Tc", (ALL, *BANDS), format_func=str.capitalize)
    evidence = right.selectbox(
        "Evidence", SCORED_EVIDENCE, None, str.capitalize, placeholder="Best available"
    )
    in_range = not st.toggle("Score outside the methods' stated ranges")
    scores = database().scores(
        property, fluid_class=fluid_class, band=band, evidence=evidence, in_range=in_range
    )
    if scores.empty:
        st.info("No method was scored on any point of this selection.")
        return
    st.caption(
        "Each fluid weighs the same. Here every method is scored on all the fluids that it can serve; "
        "the recommendations compare methods on the points they share."
    )
    columns = {
        "method": "Method",
        "median_pct": percent("Median", "Median absolute deviation"),
        "aad_pct": percent("Mean", "Mean absolute deviation"),
        "bias_pct": percent("Bias"),
        "rms_pct": percent("RMS"),
        "p90_pct": percent("90th percentile"),
        "max_pct": percent("Maximum"),
        "fluids": "Fluids",
        "coverage_pct": percent("Served", "Share of the fluids with data that the method can serve"),
        "papers": "Papers",
        "points": "Points",
        "evidence": "Evidence",
    }
    for tier, rows in scores.assign(method=scores.method.map(method_label)).groupby("inputs", sort=False):
        st.subheader(label(tier), anchor=False)
        st.dataframe(rows[list(columns)], column_config=columns, hide_index=True)
        for row in rows[rows.note != ""].itertuples():
            st.caption(f"{row.method} {row.note}.")
