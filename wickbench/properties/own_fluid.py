"""A fluid, or one known value, that the user supplies."""

from collections.abc import Mapping
from math import isfinite

import pandas as pd

from wickbench.correlations import Constants
from wickbench.fluids.fluid import Fluid
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import ALL, CONSTANT_UNITS
from wickbench.validation.series import Series


def from_constants(name: str, constants: Mapping[str, float]) -> Fluid:
    """Its class is not known, so it takes the methods and intervals of all fluids."""
    for constant, value in constants.items():
        require_choice("constant", constant, CONSTANT_UNITS)
        if not isfinite(value) or (value <= 0 and constant not in ("acentric_factor", "dipole_moment")):
            raise WickbenchError(f"{constant} cannot be {value}")
    return Fluid(0, name, ALL, Constants("", "", coefficient_sets={}, **constants), frozenset())


def known_point(temperature: float, value: float) -> Series:
    if not (temperature > 0 and value > 0):
        raise WickbenchError("a known point needs a temperature and a value above zero")
    point = {"id": 0, "temperature_K": float(temperature), "value": float(value), "source_id": 0}
    return Series.of(pd.DataFrame([point | {"evidence": "measured"}]))
