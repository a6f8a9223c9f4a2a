"""What a unit means, however it is written. Headings, device files, options and forms all ask here."""

import re
import unicodedata
from functools import cache, lru_cache
from math import isclose
from typing import Any, NamedTuple

from wickbench.support.glossary import ZERO_CELSIUS


class Conversion(NamedTuple):
    """A value in SI is the value as written times the factor, plus the offset."""

    factor: float
    offset: float = 0.0


LONGEST_UNIT = 32  # characters
_TEMPERATURE_SCALES = {
    **dict.fromkeys(("k", "kelvin"), Conversion(1.0)),
    **dict.fromkeys(("c", "celsius"), Conversion(1.0, ZERO_CELSIUS)),
    **dict.fromkeys(("f", "fahrenheit"), Conversion(5 / 9, ZERO_CELSIUS - 160 / 9)),
    **dict.fromkeys(("r", "rankine"), Conversion(5 / 9)),
}
# With these and the temperature scales, most devices and questions need no Pint.
_COMMONEST = {("cm", "m"): 1e-2, ("mm", "m"): 1e-3, ("um", "m"): 1e-6, ("°", "deg"): 1.0}
_DEGREES = {"C": "K", "F": "degR", "R": "degR"}  # below the line, a degree is a difference
_SPELLINGS = (
    (r"(?<=/)(.*?)(?:°|º|deg(?:ree)?s?\.?)[\s_]*([KCFR])\b", r"\1 \2"),
    (r"^(psi|bar|[kM]?Pa)[\s_,]*\(?a(?:bs(?:olute)?)?\.?\)?$", r"\1"),
    (r"\blbm\b", "lb"),
    (r"\bhr\b", "h"),
    (r"\bcc\b", "cm3"),
    (r"^mm\.?\s+(?:of\s+)?(?:hg|mercury)$", "mmHg"),
    (r"^kg\s*/\s*cm\^?2$", "kgf/cm2"),  # older books weigh their forces
    (r"^lb\s*/\s*ft$", "lbf/ft"),
    (r"\bkp\b", "kgf"),
    (r"^(m?[VA])\s*(?:DC|AC|RMS)$", r"\1"),
    (r"^(?:Ωs?|ohms)$", "ohm"),
    (r"^volts$", "V"),
    (r"^amps?$", "A"),
)
# These are known in any letter case, and with any signs between their parts.
_USUAL = (
    "V mV A mA ohm W kW watt W/K deg degree rad m cm mm in s sec min h Pa kPa MPa bar mbar atm mmHg torr psi "
    "J/kg kJ/kg MJ/kg J/g J/mol kJ/mol kg/m^3 g/cm^3 g/mL g/L kg/L mol/L mol/m^3 N/m mN/m dyn/cm "
    "kg*m^-3 g*cm^-3 kg/(m*s) g/(cm*s) N*s/m^2 mN*s/m^2 uN*s/m^2 m^3/kg m^2/s mm^2/s cSt "
    "Pa*s mPa*s uPa*s cP W/(m*K) mW/(m*K) J/(kg*K) kJ/(kg*K) J/(g*K) J/(mol*K)"
).split()
_NAMES_AND_SIGNS = re.compile(r"(?:(?:[^\W\d]|°)[\w°/*^() -]*)?")
_MORE_THAN_A_DIGIT = re.compile(r"\d[\W_]*[\d^]")


@cache
def _registry() -> Any:
    import pint  # slow to load

    return pint.UnitRegistry()


def _in_plain_characters(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit)
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{GREEK SMALL LETTER MU}", "u")
    return text.replace("**", "^").replace("Ohm", "ohm")


def _as_written(unit: str) -> str:
    """Write m2 as m^2, and leave the rest to Pint."""
    return re.sub(r"(?<=[a-zA-Z])([23])\b", r"^\1", _in_plain_characters(unit))


def _as_one_fraction(unit: str) -> str:
    """Write a unit such as "W per m.K" as W/(m*K)."""
    text = _in_plain_characters(unit)
    for pattern, plain in _SPELLINGS:
        text = re.sub(pattern, plain, text, flags=re.IGNORECASE)
    text = re.sub(r"[\s_]+per[\s_]+", "/", text, flags=re.IGNORECASE)
    text = re.sub(r"[_·⋅.()*]|-(?!\d)", " ", text)  # every sign of a product
    text = re.sub(r"\^?(-?\d)", r"^\1", text)
    numerator, *denominators = ("*".join(part.split()) for part in text.split("/"))
    if not denominators:
        return numerator
    below = [_DEGREES.get(part, part) for part in "*".join(denominators).split("*")]
    return f"{numerator}/({'*'.join(below)})"


def spelling(unit: str) -> str:
    """Return a key that is the same for all the ways in which one unit is written."""
    return re.sub(r"[\s*^()]", "", _as_one_fraction(unit)).lower()


def temperature_scale(unit: str) -> Conversion | None:
    """Return what takes kelvin, Celsius, Fahrenheit or Rankine to kelvin, and None for any other unit."""
    name = re.sub(r"^(deg(rees?)?|[°o])\W*", "", spelling(unit))
    return _TEMPERATURE_SCALES.get(name)


def _readings(unit: str) -> list[str]:
    """Return what a unit may mean, in Pint's notation, the most literal first."""
    key = spelling(unit)
    usual = [name for name in _USUAL if spelling(name) == key]
    if unit in (unit.lower(), unit.upper()):  # written in one case, its case says little
        return [_as_written(unit), *usual, _as_one_fraction(unit)]
    return [_as_written(unit), _as_one_fraction(unit), *usual]


def _by_pint(reading: str, si: str) -> Conversion | None:
    # Pint works out any arithmetic, and would take hours over m^9^9^9.
    has_large_power = "^" in reading and _MORE_THAN_A_DIGIT.search(reading)
    if has_large_power or not _NAMES_AND_SIGNS.fullmatch(reading):
        return None
    try:
        zero, one, two = (float(_registry().Quantity(value, reading).m_as(si)) for value in (0.0, 1.0, 2.0))
    except Exception:  # Pint's parser raises errors of many kinds
        return None
    if not isclose(two - one, one - zero):  # a logarithmic unit, such as dBm
        return None
    return Conversion(one - zero, zero)


@lru_cache(maxsize=1024)
def parse(unit: str, si: str) -> Conversion | None:
    """Return what takes a value in `unit` to `si`, or None if it is no unit of that kind.

    The kind decides between readings: mK is a millikelvin in a temperature, and m K in a conductivity.
    """
    if len(unit) > LONGEST_UNIT:
        return None
    if _in_plain_characters(unit) == _in_plain_characters(si):
        return Conversion(1.0)
    if si == "K" and (scale := temperature_scale(unit)):
        return scale
    if factor := _COMMONEST.get((_in_plain_characters(unit), si)):
        return Conversion(factor)
    wanted = _as_one_fraction(si)
    for reading in dict.fromkeys(_readings(unit)):
        if found := _by_pint(reading, wanted):
            return found
    return None
