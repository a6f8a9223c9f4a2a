"""Sentences on a recommendation, which the command line, the pages and the report share."""

from collections.abc import Iterable, Mapping
from math import isfinite
from typing import Any

from wickbench.display.numbers import typeset


def percent(value: float | None) -> str:
    """Write an error with two digits. One of a thousand percent says no more than that it is useless."""
    if value is None or not isfinite(value):
        return ""
    if value >= 1000:
        return "over 1000%"
    return "0%" if value == 0 else f"{typeset(max(value, 0.001), 2)}%"


def cost_of_set(row: Mapping[str, Any], subject: str = "Together, as some errors cancel, they") -> str:
    """Say what a tier's recommended methods cost together, or nothing where that is not known."""
    merit = percent(row["set_merit_error_pct"])
    level = percent(row["set_q_max_error_pct"])
    if not merit:
        return ""
    sentence = f"{subject} typically miss the merit number by {merit}"
    if not level:
        return f"{sentence}."
    adverse = percent(row["set_q_max_against_gravity_error_pct"])
    return (
        f"{sentence}, and the Q_max of a sintered pipe by {level} when level and {adverse} against gravity."
    )


def weaknesses(rows: Iterable[Mapping[str, Any]]) -> list[str]:
    """Warn of the families on which a method that bears on the merit number does far worse."""
    sentences = []
    for row in rows:
        for prefix in ("", "published_"):
            families = row[f"{prefix}weak_families"]
            if row["recommended"] and row["merit_error_pct"] and isinstance(families, str) and families:
                sentences.append(f"The error of {row[f'{prefix}method']} in {row['property']} is {families}.")
    return list(dict.fromkeys(sentences))


def judged_on(row: Mapping[str, Any]) -> str:
    """Say in a few words what a recommendation's error rests on."""
    fluids = "1 fluid" if row["fluids"] == 1 else f"{row['fluids']:,} fluids"
    if not isinstance(row["fluid"], str) and row["judged_on"] == "class":
        return fluids
    return {
        "fluid": "This fluid's own data",
        "family": f"{fluids} of its family",
        "class": f"{fluids} of its class",
        "all": f"{fluids} of all classes",
        "curve": "Its distance from the evaluated curve",
        "assumed": "No data: the error is assumed",
        "nothing": "No independent data",
    }[row["judged_on"]]
