"""Recommended methods with their errors and costs, for a class or for one fluid."""

from typing import Any

import pandas as pd
import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection, temperatures
from wickbench.dashboard.widgets.links import link
from wickbench.display.advice import cost_of_set, judged_on, percent, weaknesses
from wickbench.display.labels import in_words, label, method_label
from wickbench.support.glossary import TIERS

_COSTS = ("error_pct", "merit_error_pct", "q_max_error_pct", "q_max_against_gravity_error_pct")
_TITLES = (
    "Property",
    "Method",
    "Error",
    "In the merit number",
    "In Q max, level",
    "In Q max, against gravity",
)
METHOD = (
    "A method's error is the mean absolute deviation from a fluid's data, for the median fluid: half of the "
    "fluids do worse. The costs are what that error alone does to the liquid merit number, and to the "
    "capillary limit of a 6 mm sintered pipe between 1 kPa and 20 bar. Against gravity, the pipe is tilted "
    "until gravity takes two thirds of its wick's head."
)


def _line(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def _serves(row: dict[str, Any], prefix: str = "") -> str:
    share, low, high = (row[prefix + name] for name in ("served_pct", "reduced_low", "reduced_high"))
    if pd.isna(low):
        return f"{share:.0f}% of the class"
    return f"{share:.0f}% of the class, T/Tc {low:.2f} to {high:.2f}"


def table(rows: pd.DataFrame, *, is_ranked: bool) -> None:
    """Show the methods. Beneath one of Wickbench's own stands the best published one."""
    is_fluid = rows.fluid.notna().all()
    titles = (*_TITLES, "Judged on", *(() if is_fluid else ("Serves",)))
    lines = [_line(*titles), _line(*["---"] * len(titles))]
    for row in rows.to_dict("records"):
        name = method_label(row["method"]) + (" ★" if is_ranked and row["recommended"] else "")
        title = "" if is_ranked and row["rank"] > 1 else label(row["property"])
        cells = [
            title,
            f"**{name}**" if row["recommended"] else name,
            *(percent(row[each]) for each in _COSTS),
        ]
        lines.append(_line(*cells, judged_on(row), *(() if is_fluid else (_serves(row),))))
        if not (is_ranked or row["published"]) and pd.notna(row["published_method"]):
            published = f"Best published: {method_label(row['published_method'])}"
            cells = ["", published, *(percent(row[f"published_{each}"]) for each in _COSTS)]
            lines.append(_line(*cells, *(() if is_fluid else ("", _serves(row, "published_")))))
    st.markdown("\n".join(lines))
    if sentences := weaknesses(rows.to_dict("records")):
        st.warning("\n\n".join(map(in_words, sentences)))


def notes(rows: pd.DataFrame) -> None:
    with st.expander("How this is worked out, and the caveats"):
        st.markdown(METHOD)
        remarks = [
            f"{label(row.property)}, {method_label(row.method)}: {temperatures.in_text(in_words(row.note))}."
            for row in rows[rows.note != ""].itertuples()
        ]
        st.text("\n".join(remarks))


def for_fluid(fluid: str) -> None:
    """Rank the methods that answer for a fluid over the user's range."""
    with st.container(horizontal=True):
        span = temperatures.ask_range(*remembered(database().working_range, fluid))
        present = set(remembered(database().recommend, fluid, temperature=span).inputs)
        tiers = [tier for tier in ("fitted", "constants", *TIERS) if tier in present]
        if not tiers:
            st.info("No method answers for this fluid over the whole of this range.")
            return
        tier = selection.one("What the method needs", "inputs", dict.fromkeys(tiers))
    with st.container(horizontal=True):
        published = selection.switch("Published methods only", "published")
        is_ranked = selection.switch("Show every method, the best first", "ranked")
    rows = remembered(
        database().recommend, fluid, inputs=tier, temperature=span, published=published, ranked=is_ranked
    )
    if rows.empty:
        st.info("No published method of this kind answers for this fluid.")
        return
    st.markdown(f"##### Use these methods for this range. {cost_of_set(rows.iloc[0].to_dict())}")
    table(rows, is_ranked=is_ranked)
    with st.container(horizontal=True):
        same_range = {"T": f"{span[0]:.10g}", "to": f"{span[1]:.10g}", "fluid": fluid, "view": "equations"}
        link("fluid", "**Get the published ones as code**", inputs=tier, published=1, **same_range)
        link("fluid", "Get Wickbench's best values as code", **same_range)
    notes(rows)
