"""The first screen: what to use for this fluid at this temperature, and how far off it may be."""

import re
from typing import Any

import pandas as pd
import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import evidence_notice, temperatures
from wickbench.dashboard.widgets.links import link
from wickbench.dashboard.widgets.pickers import choose_fluid
from wickbench.display.labels import in_words, label, method_label, unit_label

WIDTHS = (2, 4, 4, 1)


def _cell(row: Any) -> None:
    if pd.isna(row.value):
        st.text(f"No answer: {in_words(row.note)}")
        return
    up, down = 100 * (row.high / row.value - 1), 100 * (1 - row.low / row.value)
    span = (
        f"±{up:.2g}%"
        if up < 10
        else f"\N{MINUS SIGN}{down:.0f}% to +{up:.0f}%"
        if up >= 10
        else "error unknown"
    )
    # A note that comes with a value holds none of the user's text.
    note = f"  \n:small[:grey[{in_words(row.note)}]]" if row.note else ""
    value = re.sub(r"e\+?(-?)0*", r"e\1", f"{row.value:.4g}")
    st.markdown(f"**{method_label(row.method)}** · {value} {unit_label(row.unit)} ({span}){note}")


def show() -> None:
    st.title("Which correlation should I use?")
    with st.container(horizontal=True):
        fluid, kelvin = choose_fluid(), temperatures.ask()
    with st.spinner("Loading the property library"):
        best, simple = (
            remembered(database().property_table, fluid, kelvin, inputs=tier) for tier in (None, "constants")
        )
    if best.value[best.property != "vapor_viscosity"].isna().all():
        st.info("There is no answer for this fluid at this temperature.")
        st.text(in_words(best.note[0]))
        return
    about = remembered(database().constants, fluid).iloc[0]
    for place, title in zip(
        st.columns(WIDTHS)[1:], ("The best available", "From constants only"), strict=False
    ):
        place.markdown(f"**{title}**")
    for first, second in zip(best.itertuples(), simple.itertuples(), strict=True):
        name, left, right, more = st.columns(WIDTHS, vertical_alignment="center")
        name.markdown(label(first.property))
        for place, row in ((left, first), (right, second)):
            with place:
                _cell(row)
        with more:
            link("leaderboard", "Scores", property=first.property, **{"class": about.fluid_class})
    st.caption(
        "The percentages bound a 95% interval. The second column uses none of this fluid's own points."
    )
    link("fluid", "This fluid's data, gaps and property table", fluid=fluid)
    evidence_notice.show()
