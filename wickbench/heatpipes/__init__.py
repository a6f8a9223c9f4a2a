"""Heat pipe models as array functions. Importing a module declares its models."""

from wickbench.heatpipes import capillary, other_limits, resistance, special_pipes  # noqa: F401
