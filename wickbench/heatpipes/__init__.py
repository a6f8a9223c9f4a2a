"""Heat pipe models as array functions. Importing a module declares its models, its wick or its kind."""

import pkgutil
from importlib import import_module

# In the order in which results list the limits.
_MODELS = ("capillary", "wet_point", "vapor_limits", "thermal_limits", "resistance", "films")

for _name in _MODELS:
    import_module(f"{__name__}.{_name}")
for _package in (import_module(f"{__name__}.wicks"), import_module(f"{__name__}.kinds")):
    for _module in pkgutil.iter_modules(_package.__path__):
        import_module(f"{_package.__name__}.{_module.name}")
