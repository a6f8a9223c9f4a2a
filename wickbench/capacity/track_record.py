"""What the stored scores of the heat pipe models say of their errors, and of which one to use."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

ENOUGH_DESIGNS = 5  # to measure a width, or to change the recommended model


class MeasuredWidth(NamedTuple):
    span: float  # logarithmic, at 95%
    designs: int


@dataclass(frozen=True)
class TrackRecord:
    errors: Sequence[dict[str, Any]] = ()  # each device's RMS logarithmic error, in its limit and resistance
    recommendations: Sequence[dict[str, Any]] = ()

    @classmethod
    def of(cls, stored: dict[str, Any]) -> "TrackRecord":
        return cls(stored.get("errors", ()), stored.get("recommendations", ()))

    def width(self, quantity: str, wick: str, is_estimated: bool, besides: str) -> MeasuredWidth | None:
        """Return the span that the errors on like designs predict for a further one, if there are enough."""
        squares = defaultdict(list)  # units of one design err alike, so they count once
        for row in self.errors:
            is_alike = (row["quantity"], row["wick"], row["is_estimated"]) == (quantity, wick, is_estimated)
            if is_alike and row["device"] != besides:
                squares[row.get("design")].append(row["error"] ** 2)
        errors = [np.sqrt(np.mean(own)) for own in squares.values()]
        if len(errors) < ENOUGH_DESIGNS:
            return None
        from scipy.special import stdtrit  # slow to load

        span = stdtrit(len(errors), 0.975) * np.sqrt(np.mean(np.square(errors)))
        return MeasuredWidth(float(span), len(errors))

    def chosen(self, wick: str, fluid_class: str | None) -> dict[str, str]:
        """Return the models that the evidence recommends, by their limit."""
        return {
            row["limit"]: row["model"]
            for row in self.recommendations
            if (row["wick"], row["fluid_class"], row["basis"]) == (wick, fluid_class, "evidence")
        }
