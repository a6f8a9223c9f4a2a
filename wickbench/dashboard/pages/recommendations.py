"""A class's recommended correlations, what they cost, and their code."""

import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import advice, equations, evidence_notice, selection
from wickbench.dashboard.widgets.links import link, report_button
from wickbench.display.advice import cost_of_set
from wickbench.display.labels import label
from wickbench.support.glossary import ALL, BANDS, CLASSES, LIQUID_METAL, TIERS

_EXAMPLES = {
    "polar-inorganic": "water, ammonia",
    "polar-organic": "alcohols, acetone, HFCs",
    "nonpolar": "hydrocarbons, siloxanes, cryogens",
    LIQUID_METAL: "sodium, potassium",
}


def _of_metals() -> None:
    fluids = remembered(database().fluids)
    metals = sorted(fluids.fluid[fluids.fluid_class == LIQUID_METAL])
    if not metals:
        st.info("This database has no liquid metal.")
        return
    st.markdown("No correlation from constants serves a metal. Each has published equations of its own.")
    advice.for_fluid(selection.one("Metal", "fluid", metals, label, "sodium"))


def _of_class(fluid_class: str, inputs: str, band: str | None) -> None:
    with st.container(horizontal=True):
        published = selection.switch("Published methods only", "published")
        is_ranked = selection.switch("Show every method, in the order to try them", "ranked")
    chosen = {"fluid_class": fluid_class, "inputs": inputs, "band": band or ALL}
    rows = remembered(database().recommend, **chosen, published=published, ranked=is_ranked)
    if rows.empty:
        st.info("No method of this kind was scored on this class.")
        return
    cost = cost_of_set(rows.iloc[0].to_dict())
    st.markdown(f"##### Use these methods for {label(fluid_class).lower()} fluids. {cost}")
    if not rows.published.all():
        others = remembered(database().recommend, **chosen, published=True)
        cost = cost_of_set(others.iloc[0].to_dict()) if len(others) else ""
        st.markdown(f"Wickbench's own methods run only in Wickbench. The published ones can be coded. {cost}")
    advice.table(rows, is_ranked=is_ranked)
    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall"):
        st.markdown("The scores behind:", width="content")
        for row in rows[rows.recommended].itertuples():
            scored = {
                "class": ALL if row.judged_on == ALL else fluid_class,
                "published": int(published) or None,
            }
            link("leaderboard", label(row.property), property=row.property, band=band, **scored)
    advice.notes(rows)
    if inputs == "constants" and not band:
        st.subheader("The published set as code", anchor=False)
        equations.show_class(fluid_class)
    elif inputs == "fitted":
        link("fluid", "Fitted coefficients belong to one fluid: choose it for its code", view="correlations")


def show() -> None:
    st.title("Correlations by class")
    with st.container(horizontal=True):
        fluid_class = selection.one(
            "Fluid class",
            "class",
            CLASSES,
            lambda name: f"{label(name)} ({_EXAMPLES[name]})",
            "polar-organic",
        )
        if fluid_class != LIQUID_METAL:
            inputs = selection.one("What you know of the fluid", "inputs", TIERS, default="constants")
            band = selection.optional("Reduced temperature, T/Tc", "band", BANDS, str)
    if fluid_class == LIQUID_METAL:
        _of_metals()
    else:
        _of_class(fluid_class, inputs, band)
    report_button()
    evidence_notice.show()
