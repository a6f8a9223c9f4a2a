"""Scoring the limit and resistance models."""
