"""The script that Streamlit runs."""

import streamlit as st

from wickbench import WickbenchError
from wickbench.dashboard import (
    composites,
    data,
    deviations,
    leaderboard,
    limits,
    merit,
    pipe_evidence,
    recommendations,
    replication,
    review,
    screening,
    thermal_control,
    upload,
)

st.set_page_config(page_title="Wickbench", layout="wide")
pages = [
    st.Page(recommendations.show, title="Recommendations", default=True),
    st.Page(leaderboard.show, title="Leaderboard", url_path="leaderboard"),
    st.Page(deviations.show, title="Deviations", url_path="deviations"),
    st.Page(merit.show, title="Merit numbers", url_path="merit"),
    st.Page(limits.show, title="Heat pipe limits", url_path="limits"),
    st.Page(pipe_evidence.show, title="Heat pipe evidence", url_path="evidence"),
    st.Page(replication.show, title="Replication", url_path="replication"),
    st.Page(data.show, title="Data", url_path="data"),
    st.Page(upload.show, title="Upload", url_path="upload"),
    st.Page(review.show, title="Review", url_path="review"),
    st.Page(screening.show, title="Fluid screening", url_path="screening"),
    st.Page(thermal_control.show, title="Thermal control", url_path="control"),
    st.Page(composites.show, title="Composite pipes", url_path="composites"),
]
try:
    st.navigation(pages, position="top").run()
except WickbenchError as error:
    st.error("That did not work, and nothing was changed.")
    st.text(str(error))  # may quote a file, so it is not rendered as Markdown
