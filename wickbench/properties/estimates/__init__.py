"""Estimates of a fluid's properties that need none of its own data."""
