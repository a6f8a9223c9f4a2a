"""Reading a pipe's route, as in "80 mm, 90 deg up, 40 mm, 45 deg left radius 20 mm"."""

import re
from math import nan, radians
from typing import Any

from wickbench.heatpipes.route import SIDES, Bend, Route, Straight
from wickbench.support import units
from wickbench.support.errors import WickbenchError

MOST_LEGS = 40
_BEND = re.compile(
    rf"(?P<angle>.+?)\s+(?P<side>{'|'.join(SIDES)})(\s+radius\s+(?P<radius>.+))?", re.IGNORECASE
)
_FORMS = f"write a length, or an angle and one of {', '.join(SIDES)}, as in 90 deg up radius 20 mm"


def _positive(text: str, unit: str, place: str) -> float:
    try:
        value = units.quantity(text, unit, place)
    except WickbenchError as error:
        raise WickbenchError(f"{error}; {_FORMS}") from None
    if value <= 0:
        raise WickbenchError(f"{place} must be above zero, not {text}")
    return value


def _leg(text: str, place: str) -> Straight | Bend:
    bend = _BEND.fullmatch(text)
    if bend is None:
        return Straight(_positive(text, "m", place))
    degrees = _positive(units.with_unit(bend["angle"], "deg"), "deg", place)
    if degrees > 180:
        raise WickbenchError(f"{place} turns by over 180 degrees; write it as two bends")
    radius = _positive(bend["radius"], "m", place) if bend["radius"] else nan
    return Bend(radians(degrees), SIDES[bend["side"].lower()], radius)


def read(given: Any, field: str) -> Route:
    """Take a list of legs, or one text with commas between them."""
    texts = ", ".join(map(str, given)) if isinstance(given, list) else str(given)
    legs = [text.strip() for text in texts.split(",") if text.strip()]
    if len(legs) > MOST_LEGS:
        raise WickbenchError(f"{field} has over {MOST_LEGS} legs")
    return tuple(_leg(text, f"leg {number} of {field}") for number, text in enumerate(legs, 1))
