"""What an import and its preview hand back."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class ImportReport:
    files: int
    points_added: int
    left_out: dict[str, int]  # values, by reason
    malformed: list[str]  # a message for each file
    notices: list[str] = field(default_factory=list)  # all that was assumed or passed over
    devices_added: int = 0
    flagged: dict[str, int] = field(default_factory=dict)  # new property points, by rule
    upload: int | None = None  # its number, if anything was stored
    changes: list[dict[str, str]] = field(default_factory=list)  # to the published scores


@dataclass(frozen=True)
class Preview:
    report: ImportReport
    points: "pd.DataFrame"  # the new property points with their flags, and the stored ones beside them
    runs: "pd.DataFrame"  # the new heat pipe points, reduced, and the stored ones of their devices
    tests: "pd.DataFrame"  # what each model predicts for the new heat pipe points
