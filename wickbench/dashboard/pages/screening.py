"""Ranking fluids for a device, or by merit number."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import streamlit as st

from wickbench import Filters
from wickbench.dashboard.cache import database, device_names, remembered
from wickbench.dashboard.widgets import selection, temperatures
from wickbench.dashboard.widgets.messages import notices
from wickbench.dashboard.widgets.tables import downloads, number, percent, table
from wickbench.display import charts
from wickbench.display.labels import COLOURS, label, unit_label
from wickbench.support import units
from wickbench.support.glossary import CLASSES, EVIDENCE_LEVELS, MERIT_NAMES, PROPERTIES, RENAMED_LEVELS

if TYPE_CHECKING:
    from wickbench.api.studies import Screening

STEPS = 14
SHOWN = 200
_RANKINGS = {"safe": "Safe lower bound", "estimate": "Estimate"}


def _bound(title: str, name: str, unit: str, example: str) -> float | None:
    given = selection.text(title, name, hint=f"As in {example}")
    return units.quantity(given, unit, title) if given else None


def _filters(for_device: bool, shortlist: bool) -> Filters:
    if renamed := RENAMED_LEVELS.get(st.query_params.get("basis", "")):
        st.query_params["basis"] = renamed
    with st.expander("Filters"):
        with st.container(horizontal=True):
            bounds = [
                _bound("Liquid from", "liquid_from", "K", "-40 degC"),
                _bound("Liquid up to", "liquid_to", "K", "150 degC"),
                _bound("Least vapor pressure", "min_pressure", "Pa", "5 kPa"),
                _bound("Most vapor pressure", "max_pressure", "Pa", "10 bar"),
            ]
        with st.container(horizontal=True):
            unit, example = ("W", "0.06 W") if for_device else ("", "1e10")
            capacity = _bound("Least capacity", "min_capacity", unit, example)
            slopes = [
                _bound(f"{word} slope [%/K]", f"{end}_slope", "", "0")
                for word, end in (("Least", "min"), ("Most", "max"))
            ]
            fluid_class = selection.optional("Class", "class", CLASSES)
            basis = selection.optional("Weakest evidence allowed", "basis", EVIDENCE_LEVELS, empty="Any")
    return Filters(
        bounds[0],
        bounds[1],
        bounds[2],
        bounds[3],
        capacity,
        None,
        slopes[0],
        slopes[1],
        fluid_class,
        basis,
        shortlist,
    )


def _rests_on(row: pd.Series) -> str:
    bases = {name: row.get(f"{name}_basis") for name in PROPERTIES}
    return "; ".join(f"{label(name)}: {basis.capitalize()}" for name, basis in bases.items() if basis)


def _results(found: "Screening", figure: tuple[str, str, str], title: str) -> None:
    rows = found.ranking
    chart = charts.figure(temperatures.title(), title, log=True).update_yaxes(dtick="D2")
    for place, name in enumerate(rows.fluid[: len(COLOURS)]):
        curve = found.curves[found.curves.fluid == name]
        value, low, high = (curve[column] for column in figure)
        charts.add_line(chart, place, name, temperatures.shown(curve.temperature_K), value, (low, high))
    columns = {
        "rank": "Place",
        "fluid": "Fluid",
        **{name: number(text) for name, text in zip(figure, (title, "Low", "High"), strict=True)},
        "in_heat_pipes": "Record in heat pipes",
        **({"set_aside": "Not on the shortlist, because"} if rows.set_aside.any() else {}),
        "too_close_to_next": "Too close to the next to call",
        "governing": "Limit",
        "slope_pct_per_K": percent("Slope per K"),
        "basis": "Weakest evidence",
        "wall": "Wall",
        "flammability": "Flammability",
        "toxicity": "Toxicity",
        "rests_on": "Rests on",
        "note": "Note",
    }
    shown: pd.DataFrame = rows[:SHOWN]
    table(
        shown.assign(
            rests_on=shown.apply(_rests_on, axis=1),
            in_heat_pipes=shown.in_heat_pipes != "",
            flammability=shown.flammability.map(temperatures.in_text),
        ),
        {k: v for k, v in columns.items() if k in rows},
    )
    st.caption(
        f"The first {len(shown)} of {len(rows):,} fluids, each at its weakest temperature. Low and "
        "high bound a 95% interval. Unknown does not mean safe: stability is judged from a molecule's groups "
        "alone, and flammable fluids stay in. A download cites each record in heat pipes."
    )
    st.plotly_chart(chart)
    downloads(rows, "screening")


def show() -> None:
    st.title("Fluid screening")
    with st.container(horizontal=True):
        device = selection.optional("Device", "device", device_names(), str, "None: by merit number")
        merit = "liquid" if device else selection.one("Figure", "merit", MERIT_NAMES, MERIT_NAMES.__getitem__)
        tilt = selection.number("Tilt [degrees]", "tilt", 0, -90, 90) if device else 0
        low = temperatures.ask("From", "T")
        high = temperatures.ask("To", "to", 323.15)
        rank = selection.one("Rank by", "rank", _RANKINGS, _RANKINGS.__getitem__)
    everything = selection.switch(
        "Also rank fluids with weak evidence, a known hazard or an instability", "all"
    )
    filters = _filters(bool(device), shortlist=not everything)
    kelvin = np.linspace(low, high, STEPS)
    with st.spinner("Working out every fluid", show_time=True):
        found = remembered(
            database().studies().screen, device, kelvin, merit=merit, tilt=tilt, rank=rank, filters=filters
        )
    if found.ranking.empty:
        st.info("No fluid passes these filters.")
    elif device:
        _results(found, ("q_W", "low_W", "high_W"), "Capacity [W]")
    else:
        _results(
            found, ("merit", "low", "high"), f"{MERIT_NAMES[merit]} [{unit_label(found.ranking.unit[0])}]"
        )
    notices([f"{count:,} left out: {reason}" for reason, count in found.left_out.items()])
