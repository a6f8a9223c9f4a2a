"""Fluid identity, constants with their origin, and classes."""
