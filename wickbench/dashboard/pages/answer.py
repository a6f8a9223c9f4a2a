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


def _span(row: Any) -> str:
    up = 100 * (row.high / row.value - 1)
    down = 100 * (1 - row.low / row.value)
    if pd.isna(up):
        return "error unknown"
    if up < 10:
        return f"±{up:.2g}%"
    return f"\N{MINUS SIGN}{down:.0f}% to +{up:.0f}%"


def _cell(row: Any) -> None:
    if pd.isna(row.value):
        st.text(f"No answer: {in_words(row.note)}")
        return
    # A note that comes with a value holds none of the user's text.
    note = f"  \n:small[:grey[{in_words(row.note)}]]" if row.note else ""
    value = re.sub(r"e\+?(-?)0*", r"e\1", f"{row.value:.4g}")
    st.markdown(f"**{method_label(row.method)}** · {value} {unit_label(row.unit)} ({_span(row)}){note}")


def _sources(evaluated: pd.DataFrame) -> None:
    with st.expander("The sources behind the evaluated values, with their weights"):
        for row in evaluated[evaluated.sources != ""].itertuples():
            st.text(f"{label(row.property)}: {row.sources}")


def show() -> None:
    st.title("Which correlation should I use?")
    with st.container(horizontal=True):
        fluid = choose_fluid()
        kelvin = temperatures.ask()
    evaluated = remembered(database().property_table, fluid, kelvin, inputs=None)
    estimated = remembered(database().property_table, fluid, kelvin, inputs="constants")
    if evaluated.value[evaluated.property != "vapor_viscosity"].isna().all():
        st.info("There is no answer for this fluid at this temperature.")
        st.text(in_words(evaluated.note[0]))
        return
    about = remembered(database().constants, fluid).iloc[0]
    _, left, right, _ = st.columns(WIDTHS)
    left.markdown("**The best available**")
    right.markdown("**From constants only**")
    for first, second in zip(evaluated.itertuples(), estimated.itertuples(), strict=True):
        name, left, right, more = st.columns(WIDTHS, vertical_alignment="center")
        name.markdown(label(first.property))
        with left:
            _cell(first)
        with right:
            _cell(second)
        with more:
            link("leaderboard", "Scores", property=first.property, **{"class": about.fluid_class})
    st.caption(
        "The percentages bound the true value at 95%. The second column uses none of this fluid's own points."
    )
    _sources(evaluated)
    link("fluid", "This fluid's data, gaps and property table", fluid=fluid)
    evidence_notice.show()
