"""The powers of ten by which books scale a column, as in `mu x 10^6` or `10^-3 N/m`."""

import re

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺\N{MINUS SIGN}\N{EN DASH}", "0123456789-+--")
_TIMES = r"[x\N{MULTIPLICATION SIGN}*·⋅]\s*"
_POWER = r"10\s*(?:\^|\*\*)\s*(?:[({][-+]?\d\d?[)}]|[-+]?\d\d?)|10-\d\d?|1e[-+]?\d\d?"
# A superscript that was pasted as plain text, or a round number, is a scale only behind a sign for times.
_SCALE = re.compile(rf"(?:(?:{_TIMES})?(?<![\d.])({_POWER})|{_TIMES}(10[1-9]|10+))(?!\d)\s*[·⋅*]?", re.I)


def _leads_a_unit(text: str) -> bool:
    return bool(re.match(rf"(?:{_POWER})\s+[^\W\d]", text))


def split(text: str) -> tuple[str, int]:
    """Return a heading without its scale, and the power of ten that takes a printed number to its unit.

    A scale on the name says what was done to the value, and one on the unit what is to be done. Books mix the
    two up, so the direction is checked against the fluid's curve before anything is stored.
    """
    plain = re.sub("10(?=[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])", "10^", text).translate(_SUPERSCRIPTS)
    match = _SCALE.search(plain)
    if not match:
        return text, 0
    written = match[1] or match[2]
    if re.fullmatch("10+", written):
        exponent = written.count("0")
    else:
        exponent = int(re.sub(r"^(10|1e)|[^-\d]", "", written.lower()))
    before = plain[: match.start()]
    is_on_the_unit = bool(re.search(r"[(\[/,\uff08]", before))
    is_on_the_unit |= bool(before.strip()) and before[-1].isspace() and _leads_a_unit(plain[match.start() :])
    rest = re.sub(r"\(\s*\)|\[\s*]", "", f"{before} {plain[match.end() :]}")
    return " ".join(rest.split()), exponent if is_on_the_unit else -exponent


def of_unit(unit: str) -> tuple[str, int]:
    """Split a unit that stands in a cell of its own."""
    bare, exponent = split(f"/{unit}")
    return bare[1:].strip(), exponent
