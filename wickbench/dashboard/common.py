"""What the pages share: the database, remembered results, links and selectors."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import streamlit as st

import wickbench
from wickbench import Database
from wickbench.dashboard import selection
from wickbench.glossary import PROPERTIES
from wickbench.labels import method_label

Result = TypeVar("Result")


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


def notices(messages: list[str]) -> None:
    """They may quote a file, so they are not rendered as Markdown."""
    if messages:
        st.container(border=True).text("\n".join(messages))


def link(page: str, title: str, **chosen: object) -> None:
    """To another page, within the session. The title is Markdown, so it is never a user's text."""
    query = {name: str(value) for name, value in chosen.items() if value is not None}
    st.page_link(
        st.Page(lambda: None, title=title, url_path=page), label=f":blue[{title}]", query_params=query
    )


def choose_fluid() -> str:
    """Any name may be typed. Those with the most data come first."""
    known = remembered(database().fluids).dropna(subset="fluid_class").sort_values("points", ascending=False)
    return selection.named("Fluid", "fluid", list(known.fluid), "water")


def choose_method() -> Any:
    """A property and one of its methods. Returns the declaration."""
    declared, property = remembered(wickbench.methods), selection.one("Property", "property", PROPERTIES)
    declared = declared[declared.property == property].set_index("method", drop=False)
    return declared.loc[selection.one("Method", "method", list(declared.index), method_label)]


def report_button(**subject: Any) -> None:
    unit, source = st.session_state.get("unit", "K"), database()

    def html() -> str:
        return wickbench.report(source, temperature_unit=unit, **subject).html

    st.download_button(
        "Report (HTML)", html, "wickbench-report.html", on_click="ignore", icon=":material/download:"
    )
