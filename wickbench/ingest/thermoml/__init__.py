"""Downloading and reading ThermoML."""
