"""What the pages share: the database, remembered results and tables."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import pandas as pd
import streamlit as st

from wickbench import Database
from wickbench.dashboard import temperatures
from wickbench.glossary import ALL, CLASSES, PROPERTIES
from wickbench.labels import in_words, label, method_label, methods_label
from wickbench.saving import table_bytes

Result = TypeVar("Result")
_FORMATS = {".csv": "CSV", ".xlsx": "Excel", ".parquet": "Parquet"}
_READABLE: dict[str, Callable[[str], str]] = {
    **dict.fromkeys(("property", "fluid_class", "family", "inputs", "basis", "limit", "governing"), label),
    **dict.fromkeys(("material", "outcome", "kind", "quantity", "name"), label),
    **dict.fromkeys(("method", "model"), method_label),
    **dict.fromkeys(("ties", "methods"), methods_label),
    "note": in_words,
}


@st.cache_resource
def database() -> Database:
    return Database()


@st.cache_data(max_entries=100, show_spinner=False)
def _remembered(key: object, _call: Callable[[], Any]) -> Any:
    return _call()


def remembered(call: Callable[..., Result], *arguments: Any, **options: Any) -> Result:
    """The call's result, kept for all visitors until the published data changes."""
    key = database().edition(), call.__qualname__, arguments, options
    return cast(Result, _remembered(key, partial(call, *arguments, **options)))


def device_names(shape: str | None = None) -> list[str]:
    devices = remembered(database().heat_pipes().devices)
    return list(devices.device[devices["shape"] == shape] if shape else devices.device)


def table(rows: pd.DataFrame, columns: dict[str, Any], *, tall: bool = False) -> None:
    """Identifiers get their readable names. A title that ends in [T] is a temperature's."""
    shown, titles = rows[list(columns)].copy(), dict(columns)
    for name, title in columns.items():
        if name in _READABLE:
            shown[name] = shown[name].astype(object).map(_READABLE[name], na_action="ignore")
        elif isinstance(title, str) and title.endswith(" [T]"):
            shown[name] = temperatures.shown(shown[name])
            titles[name] = st.column_config.NumberColumn(temperatures.title(title[:-4]), format="%.2f")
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


def number(title: str) -> Any:
    return st.column_config.NumberColumn(title, format="%.4g")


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
