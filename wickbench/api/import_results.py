"""What an import and its preview hand back."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class ImportReport:
    """What an import did, or would do.

    Attributes
    ----------
    files : int
        The number of files read. An archive counts as its members.
    points_added : int
        The number of new property points and heat pipe points.
    left_out : dict of str to int
        The number of values left out, by reason.
    malformed : list of str
        A message for each file that could not be read.
    notices : list of str
        All that was assumed or passed over.
    devices_added : int
        The number of new devices.
    flagged : dict of str to int
        The number of new property points that validation flags, by rule.
    upload : int or None
        The upload's number, if anything was stored.
    changes : list of dict
        Each published figure that changed: its `subject`, `group` and `quantity`, and its text `before` and
        `after`.
    devices : list of str
        The devices that the files have runs of.
    warnings : list of str
        Those of the notices that tell of values far from their fluid's evaluated curve.
    sweeps : int
        The number of power sweeps that the new points are in.
    dry_outs : int
        The number of those that dried out.
    doubtful : int
        The number of new points that are neither shown to be held nor surely dry.
    effects : list of dict
        For up to twelve of its fluids' properties, the `fluid`, `property` and `temperature_K` in the middle
        of the new points, and the value and its interval [%] as they were (`before`, `before_pct`) and as
        they are (`after`, `after_pct`).
    """

    files: int
    points_added: int
    left_out: dict[str, int]
    malformed: list[str]
    notices: list[str] = field(default_factory=list)
    devices_added: int = 0
    flagged: dict[str, int] = field(default_factory=dict)
    upload: int | None = None
    changes: list[dict[str, str]] = field(default_factory=list)
    devices: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    sweeps: int = 0
    dry_outs: int = 0
    doubtful: int = 0
    effects: list[dict[str, Any]] = field(default_factory=list)


@dataclass(frozen=True)
class Preview:
    """An upload as it would stand among the stored data.

    Attributes
    ----------
    report : ImportReport
        What accepting it would add.
    points : DataFrame
        Its property points and the stored ones beside them, as `Database.data` lists them, marked `new` or
        not.
    runs : DataFrame
        Its heat pipe points and the stored ones of their devices, as `HeatPipes.runs` lists them, marked
        `new` or not.
    tests : DataFrame
        What each model predicts for its heat pipe points, as `HeatPipes.tests` lists it.
    """

    report: ImportReport
    points: "pd.DataFrame"
    runs: "pd.DataFrame"
    tests: "pd.DataFrame"
