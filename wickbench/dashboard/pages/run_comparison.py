"""The stored benchmark runs, and what differs between two of them."""

import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection
from wickbench.dashboard.widgets.tables import changes, table


def show() -> None:
    st.title("Benchmark runs")
    runs = remembered(database().benchmark_runs)
    table(runs[::-1], {"run": "Run", "created_at": "Made", "data_hash": "Data hash", "versions": "Versions"})
    numbers = list(map(str, runs.run))
    if len(numbers) < 2:
        st.info("There is only one run. Each change to the property data adds one to compare it with.")
        return
    with st.container(horizontal=True):
        pair = [
            selection.one(name.title(), name, numbers, "Run {}".format, numbers[at])
            for name, at in (("before", -2), ("after", -1))
        ]
    found = remembered(database().compare_runs, *map(int, pair))
    st.caption(
        f"{len(found)} differences in the data, the settings, the versions and the recommendations by class."
    )
    changes(found.to_dict("records"))
