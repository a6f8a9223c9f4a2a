"""Quantities as users type them."""

import re
from functools import cache
from math import isfinite
from typing import Any

from wickbench.errors import WickbenchError

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_UNIT = r"(?:[^\W\d]|°)[\w°/*^() ]{0,30}?"
_QUANTITY = re.compile(rf"\s*({_NUMBER})\s*({_UNIT})?\s*(?:(?:\+-|\+/-|±)\s*{_NUMBER}\s*(?:%|{_UNIT})?\s*)?")


@cache
def _registry() -> Any:
    import pint  # slow to load

    return pint.UnitRegistry()


def quantity(text: str, unit: str, field: str) -> float:
    """The value in `unit`, without any tolerance such as "+- 10%". A bare number would be a guess."""
    refusal = WickbenchError(
        f"{field} is {text!r}; give a number" + (f" and a unit like {unit}" if unit else "")
    )
    if not (match := _QUANTITY.fullmatch(text)):
        raise refusal
    value, given = float(match[1]), re.sub(r"(?<=[a-zA-Z])([23])\b", r"**\1", match[2] or "")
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
