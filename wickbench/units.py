"""Quantities as users type them."""

import re

from wickbench.errors import WickbenchError


def kelvin(text: str) -> float:
    """A temperature such as 350K, 40degC or 104F. A bare number would be a guess, so it is refused."""
    match = re.fullmatch(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([°A-Za-z_]+)\s*", text)
    refusal = WickbenchError(f"{text!r} is no temperature; give a number and a unit, as in 350K or 40degC")
    if not match:
        raise refusal
    value, unit = float(match[1]), match[2]
    if unit not in ("K", "k"):
        import pint  # slow to load

        unit = {"c": "degC", "f": "degF"}.get(unit.lower().removeprefix("deg"), unit)
        try:
            value = float(pint.UnitRegistry().Quantity(value, unit).to("K").magnitude)
        except pint.PintError:
            raise refusal from None
    if not 0 < value < float("inf"):
        raise WickbenchError(f"the temperature {text!r} is not a finite one above absolute zero")
    return value
