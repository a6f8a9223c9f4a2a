"""A pipe with an adiabatic wall of each material: the comparison, the sensitivities and the sweep."""

from dataclasses import asdict

import streamlit as st

from wickbench import Sweep
from wickbench.dashboard.cache import database, device_names, remembered
from wickbench.dashboard.widgets import selection, temperatures
from wickbench.dashboard.widgets.tables import downloads, number, table
from wickbench.display import charts
from wickbench.display.labels import COLOURS, label

_POWER = "Specific power [W/kg]"
_CONDUCTANCE = "Specific conductance [W m/(kg K)]"
_SYMBOLS = ("circle", "diamond", "x")


def _materials(device: str, kelvin: float, tilt: float) -> None:
    columns = {
        "material": "Adiabatic wall",
        "q_W": number("Q max [W]"),
        "low_W": number("Low [W]"),
        "high_W": number("High [W]"),
        "mass_kg": number("Mass [kg]"),
        "cost_USD": number("Bulk cost [USD]"),
        "specific_power_W_per_kg": number(_POWER),
        "specific_conductance_W_m_per_kg_K": number(_CONDUCTANCE),
        "conductivity_W_per_m_K": number("Conductivity [W/(m K)]"),
        "wall": "With the fluid",
    }
    table(
        remembered(database().studies().composites, device, kelvin, tilt=tilt).sort_values("mass_kg"),
        columns,
        tall=True,
    )
    st.caption("No limit depends on the adiabatic wall. Strength, permeation and joints are not modelled.")


def _sensitivities(device: str, kelvin: float, tilt: float) -> None:
    rows = remembered(database().studies().sensitivities, device, kelvin, tilt=tilt).set_index("dimension")
    if rows.q_max.isna().all():
        st.info("The pipe carries no heat at this tilt, so there is nothing to be sensitive to.")
        return
    chart = charts.figure("", "Change for 1% more of the dimension [%]")
    for colour, name in zip(COLOURS, rows, strict=False):
        chart.add_bar(x=rows.index.map(label), y=rows[name], name=label(name), marker_color=colour)
    st.plotly_chart(chart)


def _sweep(device: str, kelvin: float, tilt: float) -> None:
    with st.expander("Ranges"), st.container(horizontal=True):
        spans = [
            (
                selection.number(f"{label(name)} from [mm]", name, 1e3 * low) / 1e3,
                selection.number("to [mm]", f"{name}_to", 1e3 * high) / 1e3,
            )
            for name, (low, high) in asdict(Sweep()).items()
        ]
        seed = int(selection.number("Seed", "seed", 0))
    rows = remembered(database().studies().sweep, device, kelvin, tilt=tilt, ranges=Sweep(*spans), seed=seed)
    fronts = rows[rows.on_conductance_front | rows.on_cost_front]
    if fronts.empty:
        st.info("No design carries any heat at this tilt.")
        return
    views = (
        ("conductance", "specific_conductance_W_m_per_kg_K", _CONDUCTANCE),
        ("cost", "power_per_cost_W_per_USD", "Power per cost [W/USD]"),
    )
    for place, (front, column, title) in zip(st.columns(2), views, strict=True):
        chart = charts.figure(_POWER, title, log=front == "conductance")
        chart.update_xaxes(type=chart.layout.yaxis.type, minorloglabels="complete").update_yaxes(
            exponentformat="none"
        )
        for at, (name, own) in enumerate(rows[rows[f"on_{front}_front"]].groupby("material", sort=False)):
            own = own.sort_values(column)
            marker = {"color": COLOURS[at % len(COLOURS)], "symbol": _SYMBOLS[at // len(COLOURS)], "size": 9}
            chart.add_scatter(
                x=own.specific_power_W_per_kg,
                y=own[column],
                name=label(name),
                marker=marker,
                mode="lines+markers",
            )
        place.plotly_chart(chart)
    st.caption("Each material's Pareto front among 10,000 random sizes. Up and to the right is better.")
    downloads(fronts, "pareto-fronts")


def show() -> None:
    st.title("Composite pipes")
    with st.container(horizontal=True):
        device = selection.one("Device (cylindrical pipes only)", "device", device_names("cylindrical"), str)
        kelvin = temperatures.ask("Vapor temperature")
        tilt = selection.number("Tilt [degrees]", "tilt", 0, -90, 90)
    views = {"materials": _materials, "sensitivities": _sensitivities, "sweep": _sweep}
    views[selection.tabs("view", views)](device, kelvin, tilt)
