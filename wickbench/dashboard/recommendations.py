"""The recommended method for each class and property."""

from math import isnan
from typing import Any

import streamlit as st

from wickbench.dashboard import sign_in
from wickbench.dashboard.common import database
from wickbench.glossary import ALL, BANDS, CLASSES, PROPERTIES, TIERS
from wickbench.labels import label, method_label


def _evidence_notice() -> None:
    status = database().status()
    if status["stale"]:
        st.warning("The data has changed since it was scored. Run `wickbench score --rescore`.")
    if measured := status["points"].get("measured"):
        st.caption(f"The database holds {measured:,} measured points. Data hash {status['data_hash'][:12]}.")
        return
    st.info(
        "These recommendations rest on handbook and reference data only. NIST's ThermoML Archive adds "
        "measured points for hundreds of fluids. If you have a copy, run `wickbench import FILE.tgz`."
    )
    if sign_in.user().is_at_least("curator") and st.button("Download and import the archive (189 MB)"):
        with st.spinner(
            "Downloading, importing and scoring. The terminal shows the progress.", show_time=True
        ):
            sign_in.curation().sync_thermoml()
        st.rerun()


def _cell(row: Any) -> None:
    headline = f"**{method_label(row.method)}**"
    if row.expected_error_pct is not None and not isnan(row.expected_error_pct):
        headline += f" · {row.expected_error_pct:.2g}% ({row.error_low_pct:.2g} to {row.error_high_pct:.2g})"
    lines = [f"Tr {row.reduced_low:.2f} to {row.reduced_high:.2f} · {row.fluids} fluids · {row.evidence}"]
    if row.ties:
        lines.append("Ties with " + "; ".join(map(method_label, row.ties.split(", "))))
    if row.note:
        lines.append(f"Note: {row.note}")
    st.markdown("  \n".join([headline, *(f":small[{line}]" for line in lines)]))


def show() -> None:
    st.title("Which correlation should I use?")
    _evidence_notice()
    left, right = st.columns(2)
    inputs = left.radio("What you know of the fluid", TIERS, format_func=label, horizontal=True)
    band = right.radio(
        "Reduced temperature, Tr = T/Tc", (ALL, *BANDS), format_func=str.capitalize, horizontal=True
    )
    st.caption(
        "The error is that of the median fluid among those left out of the choice, with its 95% interval. "
        "Half of the fluids do worse."
    )
    rows = database().recommend(inputs=inputs, band=band)
    found = {(row.property, row.fluid_class): row for row in rows.itertuples()}
    widths = (1, 2, 2, 2)
    for column, fluid_class in zip(st.columns(widths)[1:], CLASSES, strict=True):
        column.subheader(label(fluid_class), anchor=False)
    for property in PROPERTIES:
        title, *cells = st.container(border=True).columns(widths)
        title.markdown(f"**{label(property)}**")
        for cell, fluid_class in zip(cells, CLASSES, strict=True):
            with cell:
                if row := found.get((property, fluid_class)):
                    _cell(row)
                else:
                    st.caption("No method of this kind, or no evidence")
