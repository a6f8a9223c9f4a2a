"""Readers that turn files and built-in tables into datasets."""
