"""The script that Streamlit runs."""

import streamlit as st

from wickbench import WickbenchError
from wickbench.dashboard import deviations, leaderboard, limits, pipe_evidence, recommendations

st.set_page_config(page_title="Wickbench", layout="wide")
pages = [
    st.Page(recommendations.show, title="Recommendations", default=True),
    st.Page(leaderboard.show, title="Leaderboard", url_path="leaderboard"),
    st.Page(deviations.show, title="Deviations", url_path="deviations"),
    st.Page(limits.show, title="Heat pipe limits", url_path="limits"),
    st.Page(pipe_evidence.show, title="Heat pipe evidence", url_path="evidence"),
]
try:
    st.navigation(pages, position="top").run()
except WickbenchError as error:
    st.error("That did not work, and nothing was changed.")
    st.text(str(error))  # may quote a file, so it is not rendered as Markdown
