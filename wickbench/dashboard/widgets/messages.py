"""Showing the notices of an import or a study."""

import streamlit as st


def notices(messages: list[str]) -> None:
    """They may quote a file, so they are not rendered as Markdown."""
    if messages:
        st.container(border=True).text("\n".join(messages))
