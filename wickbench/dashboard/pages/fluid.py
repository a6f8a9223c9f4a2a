"""One fluid: its data, the methods on it, its gaps, and a table of its properties."""

import numpy as np
import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.pages import gaps
from wickbench.dashboard.widgets import advice, equations, selection, temperatures
from wickbench.dashboard.widgets.links import link, report_button
from wickbench.dashboard.widgets.pickers import choose_fluid
from wickbench.dashboard.widgets.tables import SCORES, downloads, number, table
from wickbench.display import charts
from wickbench.display.labels import in_words, label
from wickbench.display.numbers import USUAL_UNITS, property_title, round_steps
from wickbench.support.glossary import CONSTANT_UNITS, PROPERTIES


def _data(fluid: str) -> None:
    property = selection.one("Property", "property", PROPERTIES)
    points = remembered(database().data, fluid, property)
    kelvin = np.linspace(*database().liquid_range(fluid), 80)
    curves = {
        title: remembered(database().predict, fluid, property, kelvin, inputs=tier)
        for title, tier in (("Evaluated", None), ("From constants only", "constants"))
    }
    if points.empty and curves["Evaluated"].value.isna().all():
        st.info("There are no points, and no method has an answer.")
        st.text(in_words(curves["Evaluated"].note.iloc[-1]))
        return
    st.plotly_chart(charts.of_property(property, points, curves, temperatures.scale()))
    st.caption(f"{len(points):,} points from {points.source.nunique()} sources. The bands are 95% intervals.")
    scores = remembered(database().scores, property, fluid=fluid)
    if len(scores):
        st.subheader("The methods on this fluid", anchor=False)
        shown = {
            name: SCORES[name]
            for name in ("error_pct", "bias_pct", "p90_pct", "papers", "points", "evidence")
        }
        table(scores, {"method": "Method", "inputs": "Inputs"} | shown | {"note": "Note"})
        link(
            "deviations",
            "The points and their papers",
            property=property,
            method=scores.method[0],
            fluid=points.fluid[0],
        )


def _gaps(fluid: str) -> None:
    database().liquid_range(fluid)  # without it there are no bands
    st.plotly_chart(
        gaps.evidence_map(remembered(database().data_map, fluid), "band", "Reduced temperature, T/Tc")
    )
    st.caption("The best evidence among the unflagged points. Without any, a correlation answers alone.")


def _table(fluid: str) -> None:
    offset = temperatures.scale().offset
    coldest, hottest = database().liquid_range(fluid)
    usual = np.array(round_steps(coldest - offset, hottest - offset, 25)) + offset
    with st.container(horizontal=True):
        span = (
            temperatures.ask("From", "T", usual[0]),
            temperatures.ask("To", "to", usual[-1]),
        )
        steps = int(selection.number("Rows", "rows", len(usual), 2, 1000))
    rows = remembered(database().property_table, fluid, np.linspace(*span, steps))
    wide = rows.drop_duplicates(["temperature_K", "property"]).pivot(
        index="temperature_K", columns="property", values="value"
    )
    wide /= [USUAL_UNITS[name].size for name in wide]
    titles = {name: number(property_title(name)) for name in PROPERTIES}
    beyond = rows[rows.extrapolated].drop_duplicates(["temperature_K", "property"])
    if len(beyond):
        wide["extrapolated"] = beyond.property.map(label).groupby(beyond.temperature_K).agg(", ".join)
        titles["extrapolated"] = label("extrapolated")
    table(wide.reset_index(), {"temperature_K": "Temperature [T]"} | titles)
    st.caption("From the evaluated curves. A download is in SI, and adds each value's intervals and sources.")
    if len(beyond):
        st.caption("Some values are extrapolated from the data. The last column names them.")
    downloads(rows, "properties")


def _constants(fluid: str) -> None:
    rows = remembered(database().constants, fluid)
    rows = rows[rows["name"].isin(CONSTANT_UNITS)].assign(unit=rows["name"].map(CONSTANT_UNITS))
    rows = rows.fillna({"confirmed_by": "", "contradicted_by": ""})
    table(
        rows,
        {
            "name": "Constant",
            "value": number("Value"),
            "unit": "Unit",
            "origin": "Origin",
            "estimated": "Estimated",
            "confirmed_by": "Confirmed by",
            "contradicted_by": "Not used, because of",
        },
    )


def show() -> None:
    st.title("Fluids")
    fluid = choose_fluid()
    about = remembered(database().constants, fluid).iloc[0]
    st.text(f"{about.fluid}: {label(about.fluid_class or 'no class').lower()}, {label(about.family).lower()}")
    views = {
        "data": _data,
        "correlations": advice.for_fluid,
        "equations": equations.show,
        "gaps": _gaps,
        "property_table": _table,
        "constants": _constants,
    }
    views[selection.tabs("view", views, lambda name: name.replace("_", " ").capitalize())](fluid)
    report_button(fluid=fluid)
