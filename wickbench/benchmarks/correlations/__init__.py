"""Scoring the property correlations, and choosing the ones to recommend."""
