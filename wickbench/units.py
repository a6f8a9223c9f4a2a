"""Quantities as users type them."""

import re
from functools import cache, lru_cache
from math import isfinite
from typing import Any

from wickbench.errors import WickbenchError, require_choice
from wickbench.glossary import CONSTANT_UNITS, UNITS

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_UNIT = r"(?:[^\W\d]|°)[\w°/*^() ]{0,30}?"
_QUANTITY = re.compile(rf"\s*({_NUMBER})\s*({_UNIT})?\s*(?:(?:\+-|\+/-|±)\s*({_NUMBER})\s*(%|{_UNIT})?\s*)?")


@cache
def _registry() -> Any:
    import pint  # slow to load

    return pint.UnitRegistry()


@lru_cache(maxsize=1024)  # a Monte Carlo run rebuilds one device hundreds of times
def quantity(text: str, unit: str, field: str) -> float:
    """The value in `unit`, without any tolerance such as "+- 10%". A bare number would be a guess."""
    refusal = WickbenchError(
        f"{field} is {text!r}; give a number" + (f" and a unit like {unit}" if unit else "")
    )
    if not (match := _QUANTITY.fullmatch(text)):
        raise refusal
    value = float(match[1])
    given, unit = (re.sub(r"(?<=[a-zA-Z])([23])\b", r"**\1", name) for name in (match[2] or "", unit))
    if unit == "K":
        given = {"c": "degC", "f": "degF", "k": "K"}.get(given.lower().removeprefix("deg"), given)
    if given != unit:
        try:
            value = float(_registry().Quantity(value, given).to(unit).magnitude)
        except Exception:  # Pint's parser raises errors of many kinds
            raise refusal from None
    if not isfinite(value):
        raise refusal
    return value


def kelvin(text: str) -> float:
    """A temperature such as 350K, 40degC or 104F."""
    if (value := quantity(text, "K", "the temperature")) <= 0:
        raise WickbenchError(f"the temperature {text!r} is not above absolute zero")
    return value


def tolerance(text: str, unit: str, field: str) -> float:
    """Relative; zero where none is stated. A tolerance without a unit takes the value's."""
    match, value = _QUANTITY.fullmatch(text), quantity(text, unit, field)
    if not match or not match[3] or not value:
        return 0.0
    if match[4] == "%":
        return abs(float(match[3])) / 100
    own_unit = match[4] or match[2] or ""
    # As a difference, for the sake of temperature scales.
    return abs((quantity(match[3] + own_unit, unit, field) - quantity("0" + own_unit, unit, field)) / value)


def constant(text: str) -> tuple[str, float]:
    """From NAME=QUANTITY."""
    name, _, value = text.partition("=")
    require_choice("constant", name, CONSTANT_UNITS)
    return name, quantity(value, CONSTANT_UNITS[name], name)


def known_point(text: str, property: str) -> tuple[float, float]:
    """From TEMPERATURE=QUANTITY."""
    require_choice("property", property, UNITS)
    temperature, _, value = text.partition("=")
    return kelvin(temperature), quantity(value, UNITS[property], "the known value")
