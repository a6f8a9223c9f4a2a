"""Dhingra's (2014) results beside ours."""

import pandas as pd
import streamlit as st

import wickbench
from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets.tables import percent, table
from wickbench.display.labels import method_label


def _with_method_labels(texts: pd.Series) -> pd.Series:
    """Make each method's name readable, wherever in a text it stands."""
    names = "|".join(remembered(wickbench.methods).method)
    return texts.str.replace(rf"\b({names})\b", lambda name: method_label(name[0]), regex=True)


def show() -> None:
    st.title("Dhingra 2014, replicated")
    with st.spinner("Comparing"):
        methods = remembered(database().replication)
        merits = remembered(database().replication, merit=True)
    st.caption(
        "His recommendation is confirmed where it wins or ties in its tier of inputs on the whole class."
    )
    columns = {
        "property": "Property",
        "method": "Method",
        "fluid_class": "Class",
        "stated_pct": percent("His bound"),
        "his_fluids_pct": percent("On his fluids"),
        "class_pct": percent("On the class", "The median fluid's mean absolute deviation"),
        "fluids": "Fluids",
        "his_recommendation": "His recommendation",
    }
    verdicts = _with_method_labels(methods.his_recommendation)
    table(methods.assign(his_recommendation=verdicts), columns)
    st.subheader("Merit numbers from the mean of his methods", anchor=False)
    st.caption(
        "He puts both the error and the scatter within 20%. By his Eq. 6 the liquid's error is that of Q max."
    )
    columns = {
        "fluid": "Fluid",
        "kind": "Merit number",
        "max_error_pct": percent("Largest error against CoolProp"),
    }
    table(merits, columns | {"max_scatter_pct": percent("Largest scatter")})
