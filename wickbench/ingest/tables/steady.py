"""Reading a table of steady points or calibrations. docs/files.md describes its columns."""

from typing import Any

import numpy as np
import pandas as pd

from wickbench.db.pipes import Run
from wickbench.ingest.tables.fields import Fields, row_values
from wickbench.ingest.tables.vocabulary import identifier
from wickbench.support.glossary import BEND_PLANES, CALIBRATIONS, OUTCOMES, UNSTEADY

_TEXTS = ("run", "device", "rig", "bend_plane", "cooling", "flags", "source")
# The stored column of each field, and the range that it may have.
_QUANTITIES = {
    "tilt": ("tilt_deg", -90, 90),
    "bend": ("bend_deg", 0, 180),
    "bend_radius": ("bend_radius_m", 1e-6, 1e3),
    "power": ("power_W", 1e-9, 1e9),
    "power_uncertainty": ("power_uncertainty_W", 0, 1e9),
    "temperature_uncertainty": ("temperature_uncertainty_K", 0, 1e3),
    "conductance": ("conductance_W_per_K", 1e-9, 1e9),
    **{name: (f"{name}_K", 0.1, 4300) for name in ("sink", "evaporator", "vapor", "condenser")},
}
_SYNONYMS = {
    **dict.fromkeys(("steady", "ok"), "held"),
    **dict.fromkeys(("fail", "dryout", "dry_out", "runaway"), "failed"),
}
_OF_THE_RUN = (*_TEXTS, "tilt_deg", "bend_deg", "bend_radius_m", "sink_K")


def _check(points: pd.DataFrame, fields: Fields) -> None:
    def refuse(wrong: pd.Series, cause: str, field: str | None = None) -> None:
        fields.refuse((wrong & (points.outcome != UNSTEADY)).to_numpy(), cause, field)

    outcomes = (*OUTCOMES, *CALIBRATIONS)
    refuse(~points.outcome.isin(outcomes), f"choose from {', '.join(outcomes)}", "outcome")
    refuse(~points.bend_plane.isin(["", *BEND_PLANES]), f"choose {' or '.join(BEND_PLANES)}", "bend_plane")
    is_pipe = points.outcome.isin(OUTCOMES)
    needs_both = (points.outcome == "rod") & points.conductance_W_per_K.isna()
    missing = {
        "run": points.run == "",
        "power": points.power_W.isna(),
        "rig": ~is_pipe & (points.rig == ""),
        "device": is_pipe & (points.device == ""),
        "tilt": is_pipe & points.tilt_deg.isna(),
        "bend_plane": (points.bend_deg > 0) & (points.bend_plane == ""),
        "evaporator": (needs_both | (points.outcome == "loss")) & points.evaporator_K.isna(),
        "condenser": needs_both & points.condenser_K.isna(),
    }
    for field, wrong in missing.items():
        advice = "" if field in fields else "; map a column, or set its value"
        refuse(wrong, f"{field} is missing{advice}")
    refuse(points.evaporator_K <= points.condenser_K, "the evaporator is no warmer than the condenser")


def _columns(fields: Fields, reduced: pd.DataFrame) -> pd.DataFrame:
    """Return the stored columns, from the table and from any points of a log."""
    points = pd.DataFrame({name: fields.text(name) for name in (*_TEXTS, "outcome")})
    for field, (name, low, high) in _QUANTITIES.items():
        if field in fields and name not in reduced:
            points[name] = fields.quantity(field, low, high)
        else:
            points[name] = np.nan
    for name, values in reduced.reset_index(drop=True).items():
        if name == "flags":
            values = (points["flags"] + "; " + values).str.strip("; ")
        points[name] = values
    return points


def read(fields: Fields, file_name: str, reduced: pd.DataFrame | None = None) -> list[Run]:
    """Return the runs: rows that agree in all that describes a run are one. `reduced` is a log's points."""
    points = _columns(fields, pd.DataFrame() if reduced is None else reduced)
    if "run" not in fields:
        points["run"] = file_name
    if "outcome" not in fields and reduced is None:
        points["outcome"] = "held"
        fields.notices.append(f"{fields.table.name}: no outcome is given, so the pipe held each power")
    points["evidence"] = "measured"
    points["bend_deg"] = points.bend_deg.fillna(0.0)  # a table without bends is one of straight pipes
    points["outcome"] = points.outcome.map(identifier).replace(_SYNONYMS)
    points["bend_plane"] = points.bend_plane.str.lower()
    if "device" not in fields.columns:
        points.loc[points.outcome.isin(CALIBRATIONS), "device"] = ""
    _check(points, fields)
    is_unsteady = points.outcome == UNSTEADY
    if is_unsteady.any():
        fields.notices.append(f"{fields.table.name}: left out {is_unsteady.sum()} unsteady point(s)")
    runs: dict[tuple[Any, ...], Run] = {}
    for point in row_values(points[~is_unsteady]):
        setting = {name: point.pop(name) for name in _OF_THE_RUN}
        run = runs.setdefault(tuple(setting.values()), Run(setting, [], file_name))
        run.points.append(point)
    return list(runs.values())
