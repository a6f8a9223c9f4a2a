"""The database and the remembered results that all visitors share."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import streamlit as st

from wickbench import Database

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
