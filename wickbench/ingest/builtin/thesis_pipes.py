"""The heat pipe tests in the theses' text. Their measured curves are figures, and stay missing."""

import tomllib
from collections.abc import Iterator
from typing import Any

from wickbench.db import data
from wickbench.db.pipes import Run
from wickbench.support.glossary import ZERO_CELSIUS

BENDS = (0, 15, 30, 45, 60, 90)
CHILLER = {"cooling": "chilled water", "sink_K": 20 + ZERO_CELSIUS}
ODHEKAR = "Odhekar 2005"
_TILTS = {"horizontal": 0, "gravity assisted": 90, "against gravity": -90}


def devices() -> list[dict[str, Any]]:
    paths = sorted(data.FOLDER.joinpath("devices").iterdir(), key=str)
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


def _measured(outcome: str, **values: float) -> dict[str, Any]:
    return {"outcome": outcome, "evidence": "measured", **values}


def _hp02_points(orientation: str, bend: int) -> Iterator[dict[str, Any]]:
    if orientation == "horizontal":
        for row in data.table("odhekar2005_table5_1"):
            if int(row["bend_deg"]) == bend:
                held = _measured("held", evaporator_K=float(row["evaporator_C"]) + ZERO_CELSIUS)
                yield held
                yield held | {
                    "outcome": "limit",
                    "evidence": "calculated",
                    "power_W": float(row["capillary_limit_W"]),
                }
    elif (orientation, bend) == ("gravity assisted", 90):
        yield _measured("failed", power_W=40)
    elif (orientation, bend) == ("against gravity", 0):  # one observation, at no stated power
        yield _measured("held")


def _bent_pipe(device: str, rig: str, orientation: str, bend: int) -> Run:
    doubts = []
    points = []
    if device == "HP02":
        points = list(_hp02_points(orientation, bend))
    else:
        doubts.append("the author traced an anomaly in maximum power to faulty recording")
        if bend in (45, 90):
            doubts.append("the author doubts the high conductance")
    setting: dict[str, Any] = {
        "run": f"{orientation}, {bend} degrees",
        "device": device,
        "rig": rig,
        "tilt_deg": _TILTS[orientation],
        "bend_deg": bend,
        "bend_radius_m": None,
        "bend_plane": None,
        "flags": "; ".join(doubts) or None,
    }
    if bend:
        setting["bend_radius_m"] = 0.01818
        setting["bend_plane"] = "horizontal" if orientation == "horizontal" else "vertical"
    return Run(setting | CHILLER, points, ODHEKAR)


def _copper_rod(rig: str) -> Run:
    points = []
    for row in data.table("odhekar2005_table4_1"):
        if row.pop("rig") == rig:
            values = {name: float(text) for name, text in row.items()}
            points.append(_measured("rod", **values))
    return Run({"run": "copper rod", "rig": rig} | CHILLER, points, ODHEKAR)


def runs() -> Iterator[Run]:
    yield _bent_pipe("HP01", "block 01", "horizontal", 0)
    for bend in BENDS:
        yield _bent_pipe("HP01", "block 01", "gravity assisted", bend)
        for orientation in _TILTS:
            yield _bent_pipe("HP02", "block 02", orientation, bend)
    yield _copper_rod("block 01")
    yield _copper_rod("block 02")
    example = {"run": "unnamed pipe", "flags": "12 W over 0.72 K; the thesis prints 16.8 W/K"}
    yield Run(example | CHILLER, [_measured("held", power_W=12, conductance_W_per_K=12 / 0.72)], ODHEKAR)
    preliminary = {"run": "preliminary test", "device": "coulson-copper"}
    yield Run(preliminary | CHILLER, [_measured("held", power_W=62.76)], "Coulson 2018")
