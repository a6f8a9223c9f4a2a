"""Reading a table of steady points. docs/heat-pipes.md describes its columns."""

from math import isfinite
from pathlib import Path
from typing import Any

from wickbench.db.pipes import Run
from wickbench.errors import WickbenchError, require_choice
from wickbench.glossary import BEND_PLANES, CALIBRATIONS, OUTCOMES
from wickbench.ingest.tables import Row, read_rows

ZERO_CELSIUS = 273.15
_TEXTS = ("run", "device", "rig", "bend_plane", "cooling", "flags", "source")
_RANGES = {
    "tilt_deg": (-90, 90),
    "bend_deg": (0, 180),
    "bend_radius_m": (1e-6, 1e3),
    "power_W": (1e-9, 1e9),
    "power_uncertainty_W": (0, 1e9),
    "temperature_uncertainty_K": (0, 1e3),
    "conductance_W_per_K": (1e-9, 1e9),
}
_TEMPERATURES = ("sink", "evaporator", "vapor", "condenser")
_OF_THE_RUN = (*_TEXTS, "tilt_deg", "bend_deg", "bend_radius_m", "sink_K")
_KNOWN = {
    *_TEXTS,
    "outcome",
    "",
    *map(str.lower, _RANGES),
    *(f"{name}_{u}" for name in _TEMPERATURES for u in "kc"),
}


def _number(row: Row, column: str, low: float, high: float) -> float | None:
    value = row.number(column.lower())
    if value is not None and not (isfinite(value) and low <= value <= high):
        raise WickbenchError(
            f"{row.place}: {column} is {row.cells[column.lower()]!r}; it must be from {low:g} to {high:g}"
        )
    return value


def _values(row: Row) -> dict[str, Any]:
    if unknown := sorted(set(row.cells) - _KNOWN):
        raise WickbenchError(f"{row.place}: unknown column {unknown[0]}; see docs/heat-pipes.md")
    values: dict[str, Any] = {name: row.cells.get(name) or None for name in _TEXTS}
    values |= {name: _number(row, name, *bounds) for name, bounds in _RANGES.items()}
    for name in _TEMPERATURES:
        celsius = _number(row, f"{name}_C", -273, 4000)
        values[f"{name}_K"] = (
            _number(row, f"{name}_K", 0.1, 4000) if celsius is None else celsius + ZERO_CELSIUS
        )
    outcome = row.cells.get("outcome", "").lower()
    values["bend_plane"] = values["bend_plane"] and values["bend_plane"].lower()
    require_choice(f"outcome at {row.place}:", outcome, (*OUTCOMES, *CALIBRATIONS))
    require_choice(f"bend_plane at {row.place}:", values["bend_plane"], BEND_PLANES)
    needed = ["run", "power_W", *(["rig"] if outcome in CALIBRATIONS else ["device", "tilt_deg"])]
    needed += ["bend_plane"] if values["bend_deg"] else []
    needed += ["evaporator_K"] if outcome == "loss" else []
    needed += (
        ["evaporator_K", "condenser_K"] if outcome == "rod" and not values["conductance_W_per_K"] else []
    )
    if missing := [name for name in needed if values[name] is None]:
        raise WickbenchError(f"{row.place}: {missing[0]} is missing")
    if values["evaporator_K"] and values["condenser_K"] and values["evaporator_K"] <= values["condenser_K"]:
        raise WickbenchError(f"{row.place}: the evaporator is no warmer than the condenser")
    # A table without bends is one of straight pipes.
    return values | {"outcome": outcome, "evidence": "measured", "bend_deg": values["bend_deg"] or 0.0}


def read(path: Path) -> list[Run]:
    """Rows that agree in all that describes a run are that run's points."""
    runs: dict[tuple[Any, ...], Run] = {}
    for row in read_rows(path, ("run", "power_W", "outcome")):
        values = _values(row)
        setting = {name: values.pop(name) for name in _OF_THE_RUN}
        runs.setdefault(tuple(setting.values()), Run(setting, [], path.name)).points.append(values)
    return list(runs.values())
