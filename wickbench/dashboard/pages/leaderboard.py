"""Every method's scores for one property."""

import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection
from wickbench.dashboard.widgets.links import link
from wickbench.dashboard.widgets.tables import SCORES, table
from wickbench.display.labels import label, method_label
from wickbench.support.glossary import ALL, BANDS, CLASSES, PROPERTIES, SCORED_EVIDENCE


def show() -> None:
    st.title("Scores")
    with st.container(horizontal=True):
        property = selection.one("Property", "property", PROPERTIES)
        fluid_class = selection.one("Fluid class", "class", (ALL, *CLASSES))
        band = selection.optional("Reduced temperature, T/Tc", "band", BANDS, str)
        evidence = selection.optional("Evidence", "evidence", SCORED_EVIDENCE, empty="Best available")
    in_range = not selection.switch("Score outside the methods' stated ranges", "outside")
    scores = remembered(
        database().scores, property, fluid_class=fluid_class, band=band, evidence=evidence, in_range=in_range
    )
    if scores.empty:
        st.info("No method was scored on any point of this selection.")
        return
    st.caption(
        "Each fluid weighs the same. Here every method is scored on all the fluids that it can serve; "
        "the recommendations compare methods on the points they share. A few fluids can rule a mean, "
        "so methods rank by the median."
    )
    for tier, rows in scores.groupby("inputs", sort=False):
        st.subheader(label(tier), anchor=False)
        table(rows, {"method": "Method"} | SCORES)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("The points behind:", width="content")
            for name in rows.method:
                link(
                    "deviations",
                    method_label(name),
                    property=property,
                    method=name,
                    evidence=evidence,
                    **{"class": fluid_class},
                )
        for row in rows[rows.note != ""].itertuples():
            st.caption(f"{method_label(row.method)} {row.note}.")
