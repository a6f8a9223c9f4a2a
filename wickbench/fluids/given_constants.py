"""A fluid that a user gives by its constants, and the constants that follow from them."""

from collections.abc import Mapping
from math import isfinite

from chemicals.acentric import LK_omega

from wickbench.correlations import Constants
from wickbench.correlations.inputs import ATMOSPHERE, GAS_CONSTANT, is_absurd_acentric_factor
from wickbench.fluids.constants import Constant
from wickbench.fluids.fluid import Fluid, unstored_id
from wickbench.support import units
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import ALL, CONSTANT_UNITS, CONSTANTS_PREFIX

_ESSENTIAL = ("molar_mass", "critical_temperature", "critical_pressure")
_LOWEST_BOILING = 0.2  # of Tc


def with_acentric_factor(values: dict[str, float]) -> dict[str, float] | None:
    """Add Lee and Kesler's. Return None where the boiling point does not lie below the critical point."""
    boiling = values["boiling_temperature"]
    critical = values["critical_temperature"]
    pressure = values["critical_pressure"]
    if not (0 < boiling < critical and pressure > ATMOSPHERE):
        return None
    return values | {"acentric_factor": float(LK_omega(boiling, critical, pressure))}


def _boiling_point(omega: float, critical: float, pressure: float) -> float:
    from scipy.optimize import brentq

    def excess(boiling: float) -> float:
        return float(LK_omega(boiling, critical, pressure) - omega)

    coldest = _LOWEST_BOILING * critical
    hottest = 0.99 * critical
    if not excess(coldest) < 0 < excess(hottest):
        raise WickbenchError(f"no boiling point fits the acentric factor {omega:g} and this critical point")
    return float(brentq(excess, coldest, hottest))


def _require_enough(given: Mapping[str, float]) -> None:
    lacking = [name for name in _ESSENTIAL if name not in given]
    if "boiling_temperature" not in given and "acentric_factor" not in given:
        lacking.append("either boiling_temperature or acentric_factor")
    if lacking:
        raise WickbenchError(f"a fluid given by its constants also needs {' and '.join(lacking)}")
    if given["critical_pressure"] <= ATMOSPHERE:
        raise WickbenchError("the critical_pressure must lie above 1 atm")
    for name in ("boiling_temperature", "melting_temperature"):
        if given.get(name, 0) >= given["critical_temperature"]:
            raise WickbenchError(f"the {name} must lie below the critical_temperature")


def _derived(given: Mapping[str, float]) -> list[Constant]:
    """Return the constants that were not given and follow from those that were."""
    _require_enough(given)
    critical = given["critical_temperature"]
    pressure = given["critical_pressure"]
    boiling = given.get("boiling_temperature") or _boiling_point(given["acentric_factor"], critical, pressure)
    omega = float(LK_omega(boiling, critical, pressure))
    if is_absurd_acentric_factor(omega, critical, given["molar_mass"]):
        raise WickbenchError(
            f"these constants mean an acentric factor of {omega:.2g}, which no such fluid has"
        )
    volume = (0.291 - 0.080 * omega) * GAS_CONSTANT * critical / pressure
    derived = [
        Constant("boiling_temperature", boiling, "Lee-Kesler, from the acentric factor", estimated=True),
        Constant("acentric_factor", omega, "Lee-Kesler, from the boiling point", estimated=True),
        Constant("critical_volume", volume, "Pitzer's Zc, from the acentric factor", estimated=True),
    ]
    return [constant for constant in derived if constant.name not in given]


def fluid(name: str, given: Mapping[str, float], *, may_lack: bool = False) -> Fluid:
    """Its class is not known, so it takes the methods and intervals of all fluids.

    With `may_lack`, constants that do not describe a whole fluid give one with the id 0, which has no curves.
    """
    for constant, value in given.items():
        require_choice("constant", constant, CONSTANT_UNITS)
        if not isfinite(value) or (value <= 0 and constant not in ("acentric_factor", "dipole_moment")):
            raise WickbenchError(f"{constant} cannot be {value}")
    listed = [Constant(constant, value, "as given", estimated=False) for constant, value in given.items()]
    try:
        listed += _derived(given)
        fluid_id = unstored_id(repr(sorted(given.items())))
    except WickbenchError:
        if not may_lack:
            raise
        fluid_id = 0
    values = {constant.name: constant.value for constant in listed}
    constants = Constants("", "", coefficient_sets={}, **values)
    estimated = frozenset(constant.name for constant in listed if constant.estimated)
    return Fluid(fluid_id, name, ALL, constants, estimated, listed=tuple(listed), given_by="constants")


def read(text: str) -> Fluid:
    """Read `constants:NAME=QUANTITY,NAME=QUANTITY`."""
    text = text.strip()
    given: dict[str, float] = {}
    pairs = (pair.strip() for pair in text[len(CONSTANTS_PREFIX) :].split(","))
    for name, value in map(units.constant, filter(None, pairs)):
        if name in given:
            raise WickbenchError(f"{name} is given twice")
        given[name] = value
    return fluid(text, given)
