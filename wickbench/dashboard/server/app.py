"""The script that Streamlit runs."""

import logging
from pathlib import Path

import streamlit as st

from wickbench import WickbenchError
from wickbench.dashboard import jobs
from wickbench.dashboard.navigation import SECTIONS
from wickbench.dashboard.widgets import address, stages, temperatures
from wickbench.support.glossary import PROPERTIES


def _picture(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _wait_for_database() -> None:
    if jobs.opening is None or jobs.opening.has_ended.is_set():
        return
    waiting = st.empty()
    with waiting.container():
        st.subheader("Wickbench is preparing its database", anchor=False)
        st.markdown(
            "This takes about a minute, at the first start and after an upgrade. The page then opens."
        )
        stages.follow(jobs.opening)
    waiting.empty()


st.set_page_config(layout="wide", page_icon=_picture("icon.svg"))
st.logo(_picture("logo.svg"), size="large")
st.html("<style>.stMainBlockContainer { padding: 4rem 2.5rem 3rem; max-width: 1500px }</style>")
page = st.navigation(
    {
        section: [
            st.Page(show, title=title, url_path=path or None, default=not path) for path, title, show in pages
        ]
        for section, pages in SECTIONS.items()
    },
    position="top",
)
st.set_page_config(page_title=f"{page.title} · Wickbench")
address.start_run()
with st.container(horizontal=True, horizontal_alignment="right"):
    temperatures.choose_unit()
notices = st.container()
try:
    _wait_for_database()
    page.run()
    with notices:
        address.show_notices()
except WickbenchError as error:
    message = str(error)
    writes = page.url_path in ("upload", "review")
    for name in () if writes else PROPERTIES:  # an upload's own headings are quoted as they are
        message = message.replace(name, name.replace("_", " "))
    if not writes:
        message = temperatures.in_text(message)
    st.error(
        "That did not work, and nothing was changed." if writes else "There is no answer for this selection."
    )
    st.text(message)  # may quote a file, so it is not rendered as Markdown
except Exception:
    logging.getLogger("wickbench").exception("the page /%s failed", page.url_path)
    st.error("This page met a fault in Wickbench. The server's log has the details.")
