"""What the scores rest on, and the offer to add measured data."""

import streamlit as st

from wickbench.dashboard import sign_in
from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import stages
from wickbench.support.glossary import PAPER_TERMS


def show() -> None:
    status = remembered(database().status)
    if status["stale"]:
        st.warning("The data has changed since it was scored. Run `wickbench score --rescore`.")
    if status["outdated"]:
        parts = ", ".join(status["outdated"])
        st.warning(
            f"The database is read-only, so its results are still those of another version of: {parts}."
        )
    if measured := status["points"].get("measured"):
        st.caption(f"The database holds {measured:,} measured points. Data hash {status['data_hash'][:12]}.")
    if (remembered(database().sources).terms == PAPER_TERMS).any():
        return
    st.info(
        "These answers rest on handbook and reference data"
        + (" and on uploads." if measured else " only.")
        + " NIST's ThermoML Archive adds measured points for hundreds of fluids."
        " If you have a copy, run `wickbench import FILE.tgz`."
    )
    if sign_in.user().is_at_least("curator") and st.button("Download and import the archive (189 MB)"):
        stages.run(sign_in.curation().sync_thermoml)
        st.rerun()
