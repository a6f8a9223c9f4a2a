"""Every method's error for one property, as ranked bars."""

from typing import Any

import pandas as pd
import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import advice, bars, selection
from wickbench.dashboard.widgets.links import link
from wickbench.dashboard.widgets.tables import SCORES, table
from wickbench.display.advice import percent
from wickbench.display.labels import COLOURS, label, method_label
from wickbench.support.glossary import ALL, BANDS, CLASSES, MIN_FLUIDS, PROPERTIES, SCORED_EVIDENCE

_COLOURS = {"recommended": COLOURS[2], "ties": "#8FD3C0", "behind": "#9DB4C4", "narrow": "#CFD8DE"}
_MARKS = {"recommended": " ★ recommended", "ties": " ☆ ties"}
_HEADINGS = {
    "narrow": "These serve fewer fluids or temperatures, so each is set against ★ on the fluids they share.",
    "thin": f"These were scored on fewer than {MIN_FLUIDS} fluids, which proves little.",
}
_FIRST_TIER = "constants"


def _fluids(count: float) -> str:
    return "1 fluid" if count == 1 else f"{count:,.0f} fluids"


def _bar(row: Any) -> bars.Bar:
    text = f"{percent(row.error_pct)} on {_fluids(row.compared_fluids)}"
    if pd.notna(row.winner_error_pct):
        text += f" (★ {percent(row.winner_error_pct)})"
    if row.q_max_error_pct > 0:
        text += f" · Q max {percent(row.q_max_error_pct)}"
    name = method_label(row.method) + _MARKS.get(row.standing, "")
    return bars.Bar(name, row.error_pct, text, _COLOURS[row.standing], row.error_low_pct, row.error_high_pct)


def _tier(rows: pd.DataFrame, reach: float) -> None:
    is_narrow = rows.standing == "narrow"
    is_thin = is_narrow & (rows.compared_fluids < MIN_FLUIDS)
    shown: list[bars.Bar | str] = list(map(_bar, rows[~is_narrow].itertuples()))
    for kind, part in (("narrow", rows[is_narrow & ~is_thin]), ("thin", rows[is_thin])):
        if len(part) and shown:
            shown.append(_HEADINGS[kind])
        shown += map(_bar, part.itertuples())
    bars.show(shown, reach, "%")


def _conclusion(scores: pd.DataFrame) -> str:
    winners = scores[scores.standing == "recommended"]
    if winners.empty:
        return "Each metal has equations of its own, which these few points score."
    best = winners.iloc[(winners.inputs != _FIRST_TIER).argmin()]
    return (
        f"{label(best.inputs)}: {method_label(best.method)} does best, "
        f"with an error of {percent(best.error_pct)} on {_fluids(best.compared_fluids)}."
    )


def show() -> None:
    st.title("Scores")
    with st.container(horizontal=True):
        property = selection.one("Property", "property", PROPERTIES)
        fluid_class = selection.one("Fluid class", "class", (ALL, *CLASSES))
        band = selection.optional("Reduced temperature, T/Tc", "band", BANDS, str)
        evidence = selection.optional("Evidence", "evidence", SCORED_EVIDENCE, empty="Best available")
    with st.container(horizontal=True):
        published = selection.switch("Published methods only", "published")
        in_range = not selection.switch("Score outside the methods' stated ranges", "outside")
        as_table = selection.switch("Show every statistic", "table")
    chosen = {"fluid_class": fluid_class, "band": band, "evidence": evidence, "published": published}
    scores = remembered(database().scores, property, in_range=in_range, **chosen)
    scores = scores[scores.standing != ""]
    if scores.empty:
        st.info("No method was scored on any point of this selection.")
        return
    st.markdown(f"##### {_conclusion(scores)}")
    solid = scores[scores.compared_fluids >= min(MIN_FLUIDS, scores.compared_fluids.max())]
    reach = min(1.15 * solid.error_pct.max(), max(100, 1.15 * solid.error_pct.min()))
    for tier in sorted(scores.inputs.unique(), key=lambda name: name != _FIRST_TIER):
        rows = scores[scores.inputs == tier]
        st.subheader(label(tier), anchor=False)
        _tier(rows, reach)
        if as_table:
            table(rows, {"method": "Method"} | SCORES)
        with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall"):
            st.markdown("The points and papers behind:", width="content")
            selected = {"property": property, "evidence": evidence, "class": fluid_class}
            for name in rows.method:
                link("deviations", method_label(name), method=name, **selected)
    with st.expander("How this is worked out, and the caveats"):
        st.markdown(f"{advice.METHOD} A whisker is the error's 95% interval. All bars share one scale.")
        for note in scores.note[scores.note != ""].unique():
            st.markdown(f"A published fit {note}.")
