"""A fluid's equations over the user's range, or a class's for any fluid, to read and to paste."""

import pandas as pd
import streamlit as st

import wickbench
from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection, temperatures
from wickbench.dashboard.widgets.links import link
from wickbench.display.labels import in_words, label, method_label, methods_label, unit_label
from wickbench.display.numbers import round_steps, typeset
from wickbench.support.glossary import EVALUATED, LANGUAGES, LIQUID_METAL, PROPERTIES, TIERS

_LANGUAGES = {"python": "Python", "excel": "Excel", "matlab": "MATLAB", "fortran": "Fortran", "c": "C"}
_LANGUAGES["text"] = "Plain text"


def _choose_method(property: str | None, inputs: str | None) -> str | None:
    declared = remembered(wickbench.methods)
    if property:
        declared = declared[declared.property == property]
    if inputs:
        declared = declared[declared.inputs == inputs]
    names = sorted(set(declared.method) - {EVALUATED}, key=method_label)
    return selection.optional("Published method", "method", names, method_label, "None: fit the best values")


def _choose_language() -> str:
    return selection.one("Language", "language", _LANGUAGES, _LANGUAGES.__getitem__)


def _code(code: str, language: str) -> None:
    name = f"fluid_properties.{LANGUAGES[language]}"
    st.download_button("Code file", code, name, on_click="ignore", icon=":material/download:")
    st.code(code, None if language in ("excel", "text") else language, height=760)


def show(fluid: str) -> None:
    offset = temperatures.scale().offset
    coldest, hottest = remembered(database().working_range, fluid)
    steps = round_steps(coldest - offset, hottest - offset, 25)
    with st.container(horizontal=True):
        low = temperatures.ask("From", "T", steps[0] + offset)
        high = temperatures.ask("To", "to", steps[-1] + offset)
        property = selection.optional("Property", "property", PROPERTIES)
        language = _choose_language()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs = selection.optional("Inputs", "inputs", TIERS, empty="The best available")
        published = selection.switch("The best published methods, as published", "published")
        method = None if published else _choose_method(property, inputs)
    options = {"property": property, "method": method, "inputs": inputs, "published": published}
    found = remembered(database().equations, fluid, low, high, language=language, **options)
    column, right = st.columns(2)
    left = column.container(height=815, border=False)  # it scrolls, so no formula runs under the code
    for row in found.table.itertuples():
        errors = f"within {typeset(row.fit_error_pct)}% of the curve" if row.coefficients else "as published"
        if row.method != EVALUATED:
            errors = f"{methods_label(row.method)}, {errors}"
        if pd.notna(row.interval_pct):
            errors += f"; the true value within {typeset(row.interval_pct, 2)}%"
        formulas = "  \n".join(f"${formula}$" for formula in row.latex.split(r", \quad "))
        left.markdown(f"**{label(row.property)}** [{unit_label(row.unit)}] :grey[{errors}]  \n{formulas}")
    for reason in found.left_out:
        left.text(f"Left out: {in_words(reason)}")
    left.caption("T is in kelvin. Use these inside this range only. The code cites the sources.")
    with right:
        _code(found.code, language)


def show_class(fluid_class: str) -> None:
    if fluid_class == LIQUID_METAL:
        st.info("No method from constants serves the liquid metals. Each has equations of its own.")
        link("fluid", "Sodium's published equations", fluid="sodium", view="equations", published=1)
        return
    language = _choose_language()
    found = remembered(database().class_equations, fluid_class, language=language)
    for reason in found.left_out:
        st.text(f"Left out: {in_words(reason)}")
    st.caption("Each function takes the temperature in kelvin, and then a fluid's constants.")
    _code(found.code, language)
