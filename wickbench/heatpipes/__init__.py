"""Heat pipe models as array functions. Importing a module declares its models, its wick or its kind."""

import pkgutil
from importlib import import_module

# In the order in which results list the limits.
from wickbench.heatpipes import (  # noqa: F401  # noqa: F401
    capillary,
    films,
    kinds,
    resistance,
    thermal_limits,
    vapor_limits,
    wet_point,
    wicks,
)

for _package in (wicks, kinds):
    for _module in pkgutil.iter_modules(_package.__path__):
        import_module(f"{_package.__name__}.{_module.name}")
