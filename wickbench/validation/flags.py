"""What a validation rule raises."""

from typing import NamedTuple


class Flag(NamedTuple):
    point_id: int
    rule: str
    reason: str
