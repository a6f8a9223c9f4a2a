"""Scoring correlations and heat pipe models against the data."""
