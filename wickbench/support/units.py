"""Quantities as users type them, and the units of a table's columns."""

import re
from collections.abc import Iterable
from contextlib import suppress
from math import ceil, floor, isfinite, log10

from wickbench.support import unit_parser
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import CONSTANT_UNITS, CONSTANTS_PREFIX, STANDARD_GRAVITY, UNITS
from wickbench.support.unit_parser import Conversion as Conversion
from wickbench.support.unit_parser import spelling as spelling

MOST_TEMPERATURES = 500
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_UNIT = r"(?:[^\W\d]|[°℃℉])[\w°℃℉/*^().·⋅⁻\N{MINUS SIGN}\s-]{0,30}?"
_QUANTITY = re.compile(
    rf"\s*(?P<value>{_NUMBER})\s*(?P<unit>{_UNIT})?\s*"
    rf"(?:(?:\+-|\+/-|±)\s*(?P<tolerance>{_NUMBER})\s*(?P<tolerance_unit>%|{_UNIT})?\s*)?"
)
_MEGA_OR_MILLI = ("MW", "MV", "MA")  # many loggers write in capitals


def quantity(text: str, unit: str, field: str) -> float:
    """Return the value in `unit`, without any tolerance such as "+- 10%". A bare number would be a guess."""
    refusal = f"{field} is {text!r}; give a number"
    if unit:
        refusal += f" and a unit like {unit}"
    match = _QUANTITY.fullmatch(text)
    if not match:
        if re.search(r"\d,\d", text):
            refusal += ", with a decimal point"
        raise WickbenchError(refusal)
    found = unit_parser.parse(match["unit"] or "", unit)
    if found is None:
        raise WickbenchError(refusal)
    value = float(match["value"]) * found.factor + found.offset
    if not isfinite(value):
        raise WickbenchError(refusal)
    return value


def is_quantity(text: str) -> bool:
    """Tell a heater's setting, such as 12V, from the name of a column, such as "2 Heater-A"."""
    match = _QUANTITY.fullmatch(text)
    return match is not None and not re.search(r"[-.]", match["unit"] or "")


def with_unit(text: str, unit: str) -> str:
    """Put the unit behind a number that has none, and leave any other text as it is."""
    match = _QUANTITY.fullmatch(text)
    if not match or match["unit"]:
        return text
    return f"{match['value']} {unit}{text[match.end('value') :]}"


def without_unit(text: str, unit: str) -> str:
    """Take the unit from behind a number that is in that unit, and leave any other text as it is."""
    match = _QUANTITY.fullmatch(text)
    if not match or not match["unit"] or unit_parser.parse(match["unit"], unit) != Conversion(1.0):
        return text
    return match["value"] + text[match.end("unit") :]


def kelvin(text: str) -> float:
    """Read a temperature such as 350K, 40degC or 104F."""
    value = quantity(text, "K", "the temperature")
    if value <= 0:
        raise WickbenchError(f"the temperature {text!r} is not above absolute zero")
    return value


def _range_of_kelvins(text: str) -> list[float]:
    parts = text.split(":")
    if len(parts) > 3:
        raise WickbenchError(f"the range {text!r} is not LOW:HIGH or LOW:HIGH:STEP")
    low, high = map(kelvin, parts[:2])
    if high < low:
        raise WickbenchError(f"the range {text!r} runs backwards")
    step = difference(parts[2], "K", "the step") if parts[2:] else round_step((high - low) / 10)
    if not step > 0 or (high - low) / step > MOST_TEMPERATURES:
        raise WickbenchError(
            f"the range {text!r} needs a step above zero, and at most {MOST_TEMPERATURES} of them"
        )
    return [low + number * step for number in range(ceil((high - low) / step - 1e-6))] + [high]


def round_step(least: float) -> float:
    """Return the smallest of 1, 2, 5, 10, 20 and so on that is no less than this."""
    decade = 10.0 ** floor(log10(least)) if least > 0 else 1.0
    return next(decade * multiple for multiple in (1, 2, 5, 10) if decade * multiple >= least * (1 - 1e-9))


def kelvins(texts: Iterable[str]) -> list[float]:
    """Read temperatures, lists of them such as 20degC,40degC, and ranges such as 20degC:80degC:10K."""
    values = []
    for text in texts:
        for part in re.split(r"(?<!\d),", text):  # after a digit it is a decimal comma, which is refused
            values += _range_of_kelvins(part) if ":" in part else [kelvin(part)]
    return values


def gravity(text: str) -> float:
    """Read an acceleration [m/s2] such as 0, 1.62, 0.38g or 9.81m/s2."""
    if match := re.fullmatch(rf"\s*({_NUMBER})\s*(g?)\s*", text):
        return float(match[1]) * (STANDARD_GRAVITY if match[2] else 1)
    return quantity(text, "m/s2", "gravity")


def span(text: str, unit: str, field: str) -> tuple[float, float]:
    """Read LOW:HIGH, or one quantity that is both."""
    low, _, high = text.partition(":")
    return quantity(low, unit, field), quantity(high or low, unit, field)


def tolerance(text: str, unit: str, field: str) -> float:
    """Return the relative tolerance, or zero where none is stated. Without a unit it takes the value's."""
    value = quantity(text, unit, field)
    match = _QUANTITY.fullmatch(text)
    if not match or not match["tolerance"] or value == 0:
        return 0.0
    if match["tolerance_unit"] == "%":
        return abs(float(match["tolerance"])) / 100
    tolerance_unit = match["tolerance_unit"] or match["unit"] or ""
    return abs(difference(match["tolerance"] + tolerance_unit, unit, field) / value)


def difference(text: str, unit: str, field: str) -> float:
    """Read a difference, to which the offset of a temperature scale does not apply."""
    zero = re.sub(_NUMBER, "0", text, count=1)
    return quantity(text, unit, field) - quantity(zero, unit, field)


def conversion(unit: str, si: str) -> Conversion | None:
    """Return what takes a column in this unit to SI, or None if it is no such unit.

    The user did not type a heading for Wickbench, so what may as well mean something else is not taken.
    """
    if not spelling(unit) or unit in _MEGA_OR_MILLI:
        return None
    if si == "K" and unit != "mK":  # the PK behind a sensor's name is its peak, and no petakelvin
        return unit_parser.temperature_scale(unit)
    return unit_parser.parse(unit, si)


def is_electrical(unit: str) -> bool:
    """Tell whether this is the unit of a raw signal, which no temperature scale can overrule."""
    return spelling(unit) in ("v", "mv", "uv", "ma", "ohm", "kohm", "hz", "%", "counts", "adc", "raw", "bits")


def per_mass(unit: str, si: str) -> tuple[float, int] | None:
    """Return the factor to SI, and the power of the molar mass that turns a molar unit into `si`."""
    if found := conversion(unit, si):
        return found.factor, 0
    if "kg" not in si:
        return None
    if found := conversion(unit, si.replace("kg", "mol")):
        molar_mass_power = 1 if si.startswith("kg") else -1
        return found.factor, molar_mass_power
    return None


def are_alike(one: str, other: str, si: str) -> bool:
    """Tell whether two spellings are the same unit of this kind."""
    return conversion(one, si) == conversion(other, si) and per_mass(one, si) == per_mass(other, si)


def constant(text: str) -> tuple[str, float]:
    """Read NAME=QUANTITY."""
    name, _, value = text.partition("=")
    name = name.strip()
    require_choice("constant", name, CONSTANT_UNITS)
    return name, quantity(value, CONSTANT_UNITS[name], name)


def fluid_text(name: str | None, constants: Iterable[str] | None) -> str | None:
    """Return the text of the fluid that these NAME=QUANTITY options describe, or without any the name."""
    return CONSTANTS_PREFIX + ",".join(constants) if constants else name


def known_point(text: str, property: str) -> tuple[float, float]:
    """Read TEMPERATURE=QUANTITY."""
    require_choice("property", property, UNITS)
    temperature, _, value = text.partition("=")
    return kelvin(temperature), quantity(value, UNITS[property], "the known value")


def lines(texts: Iterable[str]) -> tuple[tuple[int, int], ...]:
    """Read numbers of lines, such as 5,7:9."""
    spans = []
    for part in filter(str.strip, ",".join(texts).split(",")):
        match = re.fullmatch(r"\s*(\d{1,12})(?:[:-](\d{1,12}))?\s*", part)
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise WickbenchError(f"the lines to leave out are {part!r}; give them as in 5,7:9")
        spans.append((int(match[1]), int(match[2] or match[1])))
    return tuple(spans)


def sink(text: str) -> dict[str, float]:
    """Read a sink's resistance or temperature, or a radiator's area, under its name in `Duty`."""
    for name, unit in (("sink_resistance", "K/W"), ("sink_temperature", "K"), ("radiator_area", "m**2")):
        with suppress(WickbenchError):
            return {name: quantity(text, unit, "the sink")}
    raise WickbenchError(f"the sink is {text!r}; give it as in 0.8K/W, 20degC or, for a radiator, 0.5m2")


def source(text: str) -> tuple[float, float, float]:
    """Read POWER@POSITION:LENGTH."""
    match = re.fullmatch(r"(.+)@(.+):(.+)", text.strip())
    if not match:
        raise WickbenchError(f"a source is {text!r}; give its power, middle and length, as in 20W@15mm:30mm")
    power, position, length = match.groups()
    return (
        quantity(power, "W", "a source's power"),
        quantity(position, "m", "a source's position"),
        quantity(length, "m", "a source's length"),
    )
