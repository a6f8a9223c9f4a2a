"""What the pages share: the database, readable names and the selectors."""

from typing import Any

import streamlit as st

from wickbench import Database
from wickbench.glossary import ALL, CLASSES, PROPERTIES

TIER_NAMES = {"constants": "Constants only", "one-point": "One known value", "fitted": "Fitted to the fluid"}
# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00")
_METHOD_NAMES = {
    "coolprop": "CoolProp",
    "corrected": "Wickbench, corrected",
    "costald": "COSTALD",
    "di_nicola": "Di Nicola",
    "gunn_yamada_anchored": "Gunn-Yamada, anchored",
    "ideal_gas": "Ideal gas",
    "lucas_short": "Lucas, short form",
    "reid_polynomial": "Reid, polynomial",
    "reid_power": "Reid, power law",
    "van_der_waals": "van der Waals",
    "water_equation": "Water equation",
}


@st.cache_resource
def database() -> Database:
    return Database()


def label(name: str) -> str:
    """For a property, a class or a family."""
    return name.replace("_", " ").replace("-", " ").capitalize()


def method_label(name: str) -> str:
    return _METHOD_NAMES.get(name, name.replace("_", "-").title())


def percent(title: str, explanation: str | None = None) -> Any:
    return st.column_config.NumberColumn(f"{title} [%]", format="%.2f", help=explanation)


def notices(messages: list[str]) -> None:
    """They may quote a file, so they are not rendered as Markdown."""
    if messages:
        st.container(border=True).text("\n".join(messages))


def changes(rows: list[dict[str, str]]) -> None:
    readable = [
        {
            label(name): label(text.replace("_pct", " [%]"))
            for name, text in row.items()
            if name in ("subject", "group", "quantity")
        }
        | {
            label(name): method_label(row[name]) if row["quantity"] == "method" else row[name]
            for name in ("before", "after")
        }
        for row in rows
    ]
    if readable:
        st.dataframe(readable, hide_index=True)


def choose_property_and_class() -> tuple[str, str]:
    left, right = st.columns(2)
    return (
        left.selectbox("Property", PROPERTIES, format_func=label),
        right.selectbox("Fluid class", (ALL, *CLASSES), format_func=label),
    )
