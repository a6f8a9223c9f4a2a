"""The script that Streamlit runs.

It stands apart because Streamlit takes the files of a `pages` folder beside its script for pages of its own.
"""
