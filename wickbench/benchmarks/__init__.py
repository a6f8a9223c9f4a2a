"""Validation, scoring, recommendations and predictions."""
