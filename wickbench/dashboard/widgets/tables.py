"""Showing tables: readable names, units and formats."""

from functools import partial
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from wickbench.dashboard.widgets import temperatures
from wickbench.display.labels import READABLE, label, method_label
from wickbench.display.numbers import USUAL_UNITS, significant, typeset
from wickbench.support.saving import table_bytes

_FORMATS = {".csv": "CSV", ".xlsx": "Excel", ".parquet": "Parquet"}


class _Number(NamedTuple):
    title: str
    digits: int = 4
    explanation: str | None = None


def number(title: str) -> Any:
    return _Number(title)


def percent(title: str, explanation: str | None = None) -> Any:
    return _Number(f"{title} [%]", 3, explanation)


def _number_column(values: pd.Series, number: _Number) -> tuple[pd.Series, Any]:
    """Very large and very small numbers become text, since the grid has no legible format for them."""
    values = values.astype(float).map(partial(significant, digits=number.digits))
    size = values.abs()
    if ((size >= 1e6) | ((size > 0) & (size < 1e-3))).any():
        column = st.column_config.TextColumn(number.title, help=number.explanation, alignment="right")
        return values.map(typeset), column
    return values, st.column_config.NumberColumn(number.title, help=number.explanation, format="%.6g")


def _in_usual_units(rows: pd.DataFrame) -> pd.DataFrame:
    property = rows.property.astype(str)
    size = property.map({name: unit.size for name, unit in USUAL_UNITS.items()})
    return rows.assign(value=rows.value / size, unit=property.map(lambda name: USUAL_UNITS[name].symbol))


def table(rows: pd.DataFrame, columns: dict[str, Any], *, tall: bool = False) -> None:
    """Identifiers get their readable names. A title that ends in [T] is a temperature's."""
    if {"property", "value", "unit"} <= set(columns):
        rows = _in_usual_units(rows)
    shown = rows[list(columns)].copy()
    titles = dict(columns)
    for name, title in columns.items():
        if isinstance(title, _Number):
            shown[name], titles[name] = _number_column(shown[name], title)
        elif name in READABLE:
            shown[name] = shown[name].astype(object).map(READABLE[name], na_action="ignore")
        elif isinstance(title, str) and title.endswith(" [T]"):
            shown[name] = temperatures.shown(shown[name]).round(2)
            titles[name] = st.column_config.NumberColumn(temperatures.title(title[:-4]), format="%.6g")
    st.dataframe(
        shown, column_config=titles, hide_index=True, placeholder="", height="content" if tall else "auto"
    )


def downloads(rows: pd.DataFrame, name: str) -> None:
    """Each file is made only when it is asked for."""
    with st.container(horizontal=True):
        for suffix, title in _FORMATS.items():
            st.download_button(
                title,
                partial(table_bytes, rows, suffix),
                name + suffix,
                on_click="ignore",
                icon=":material/download:",
            )


def changes(rows: list[dict[str, str]]) -> None:
    def readable(row: dict[str, str]) -> dict[str, str]:
        values = method_label if row["quantity"] == "method" else str
        is_model = "," not in row["group"] and row["subject"] != "run"
        group = method_label(row["group"]) if is_model else ", ".join(map(label, row["group"].split(", ")))
        about = {"Property or limit": label(row["subject"]), "Fluids or model": group}
        about["Figure that changed"] = label(row["quantity"])
        return about | {"Before": values(row["before"]), "After": values(row["after"])}

    if rows:
        st.dataframe(list(map(readable, rows)), hide_index=True)


SCORES = {
    "error_pct": percent("Error", "The mean absolute deviation of the median fluid, by which methods rank"),
    "compared_fluids": number("Fluids compared"),
    "merit_error_pct": percent("In the merit number"),
    "q_max_error_pct": percent("In Q max, level"),
    "q_max_against_gravity_error_pct": percent("In Q max, against gravity"),
    "served_pct": percent("Serves", "The share of the class that the method can answer for"),
    "bias_pct": percent("Bias", "The mean deviation over all its points"),
    "p90_pct": percent("90th percentile", "Of the absolute deviations of all its points"),
    "papers": "Papers",
    "points": "Points",
    "evidence": "Evidence",
}
POINTS = {
    "fluid": "Fluid",
    "property": "Property",
    "temperature_K": "Temperature [T]",
    "value": number("Value"),
    "unit": "Unit",
    "evidence": "Evidence",
    "source": "Source",
    "flag_reasons": "Flagged",
}
