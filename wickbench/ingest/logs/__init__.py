"""Reducing a logger's time series to steady points."""
