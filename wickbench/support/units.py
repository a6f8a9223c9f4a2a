"""Quantities as users type them."""

import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from math import isfinite
from typing import Any

from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import CONSTANT_UNITS, UNITS, ZERO_CELSIUS

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_UNIT = r"(?:[^\W\d]|°)[\w°/*^() ]{0,30}?"
_QUANTITY = re.compile(rf"\s*({_NUMBER})\s*({_UNIT})?\s*(?:(?:\+-|\+/-|±)\s*({_NUMBER})\s*(%|{_UNIT})?\s*)?")
_METRES = {"cm": 1e-2, "mm": 1e-3, "um": 1e-6}
_KELVIN, _CELSIUS, _FAHRENHEIT = (1.0, 0.0), (1.0, ZERO_CELSIUS), (5 / 9, ZERO_CELSIUS - 160 / 9)
_TEMPERATURE_SCALES = {
    **dict.fromkeys(("k", "kelvin"), _KELVIN),
    **dict.fromkeys(("c", "celsius"), _CELSIUS),
    **dict.fromkeys(("f", "fahrenheit"), _FAHRENHEIT),
}
# These are known in any letter case. MW is not: in capitals it may be mW.
_USUAL = (
    "W kW watt W/K deg degree rad m cm mm in s sec min h Pa kPa MPa bar mbar atm mmHg torr psi "
    "J/kg kJ/kg MJ/kg J/g J/mol kJ/mol kg/m^3 g/cm^3 g/mL g/L kg/L mol/L mol/m^3 N/m mN/m dyn/cm "
    "Pa*s mPa*s uPa*s cP W/(m*K) mW/(m*K) J/(kg*K) kJ/(kg*K) J/(g*K) J/(mol*K)"
).split()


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
        raise WickbenchError(f"{refusal}, with a decimal point") if re.search(r"\d,\d", text) else refusal
    value = float(match[1])
    given, unit = (re.sub(r"(?<=[a-zA-Z])([23])\b", r"**\1", name) for name in (match[2] or "", unit))
    if unit == "K":
        given = {"c": "degC", "f": "degF", "k": "K"}.get(given.lower().removeprefix("deg"), given)
    if unit == "m" and given in _METRES:  # most devices then need no Pint
        value *= _METRES[given]
    elif given != unit:
        try:
            value = float(_registry().Quantity(value, given).to(unit).magnitude)
        except Exception:  # Pint's parser raises errors of many kinds
            raise refusal from None
    if not isfinite(value):
        raise refusal
    return value


def is_quantity(text: str) -> bool:
    return bool(_QUANTITY.fullmatch(text))


def kelvin(text: str) -> float:
    """A temperature such as 350K, 40degC or 104F."""
    if (value := quantity(text, "K", "the temperature")) <= 0:
        raise WickbenchError(f"the temperature {text!r} is not above absolute zero")
    return value


def span(text: str, unit: str, field: str) -> tuple[float, float]:
    """From LOW:HIGH, or from one quantity that is both."""
    low, _, high = text.partition(":")
    return quantity(low, unit, field), quantity(high or low, unit, field)


def tolerance(text: str, unit: str, field: str) -> float:
    """Relative; zero where none is stated. A tolerance without a unit takes the value's."""
    match, value = _QUANTITY.fullmatch(text), quantity(text, unit, field)
    if not match or not match[3] or not value:
        return 0.0
    if match[4] == "%":
        return abs(float(match[3])) / 100
    return abs(difference(match[3] + (match[4] or match[2] or ""), unit, field) / value)


def difference(text: str, unit: str, field: str) -> float:
    """Without the offset of a temperature scale."""
    return quantity(text, unit, field) - quantity(re.sub(_NUMBER, "0", text, count=1), unit, field)


def spelling(unit: str) -> str:
    """The same for the ways in which one unit is written, letter case aside."""
    return re.sub(r"[\s*^()]", "", _for_pint(unit)).lower()


def _for_pint(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit).replace("\u2212", "-").replace("\u03bc", "u")
    text = re.sub(r"[\s_]+per[\s_]+", "/", text.replace("**", "^"), flags=re.IGNORECASE)
    text = re.sub(r"\^?(-?\d)", r"^\1", re.sub(r"[_·⋅.()*]|-(?!\d)", " ", text))
    above, *below = ("*".join(part.split()) for part in text.split("/"))
    return f"{above}/({'*'.join(below)})" if below else above


@lru_cache(maxsize=1024)
def scale(unit: str, si: str) -> tuple[float, float] | None:
    """The factor and the offset that take a column in this unit to SI. None if it is no such unit."""
    if si == "K":
        return _TEMPERATURE_SCALES.get(re.sub(r"^(deg(rees?)?|[°o])\W*", "", spelling(unit)))
    if unit == si or (si, unit) == ("deg", "°"):
        return 1.0, 0.0
    if len(unit) > 30 or spelling(unit) in ("", "%") or unit in ("MW", "mw"):
        return None
    usual = [name for name in _USUAL if spelling(name) == spelling(unit)]
    is_one_case = unit in (unit.lower(), unit.upper())
    for name in [*usual, _for_pint(unit)] if is_one_case else [_for_pint(unit), *usual]:
        if re.fullmatch(r"([^\W\d]+(\^-?\d)?(\*|/\(?|\)?$))+", name):
            with suppress(Exception):  # Pint's parser raises errors of many kinds
                return float(_registry().Quantity(1.0, name).to(_for_pint(si)).magnitude), 0.0
    return None


def per_mass(unit: str, si: str) -> tuple[float, int] | None:
    """The factor to SI, and the power of the molar mass that turns a molar unit into `si`."""
    if found := scale(unit, si):
        return found[0], 0
    if "kg" in si and (found := scale(unit, si.replace("kg", "mol"))):
        return found[0], 1 if si.startswith("kg") else -1
    return None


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
