"""Showing the stages of long work."""

from collections.abc import Callable
from time import monotonic

import streamlit as st

from wickbench.dashboard.jobs import Job, Result

REDRAW_SECONDS = 0.25


def follow(job: Job[Result]) -> Result:
    """Show the job's stage until it ends, and return its result."""
    start = monotonic()
    bar = st.empty()
    while not job.has_ended.wait(REDRAW_SECONDS):
        bar.progress(job.share, f"{job.stage} ({monotonic() - start:.0f} s)")
    bar.empty()
    return job.result()


def run(work: Callable[[], Result]) -> Result:
    """Do work that calls nothing of Streamlit's, and show its stages."""
    return follow(Job(work))
