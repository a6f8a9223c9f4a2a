"""The Streamlit dashboard: one module a page."""
