"""Sorting reduced points into power sweeps, and bracketing the power at which each dried out."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wickbench.heatpipes.device import Device
from wickbench.runs import dryout
from wickbench.support.glossary import OUTCOMES

SETTING = ["device", "rig", "tilt_deg", "bend_deg", "bend_radius_m", "bend_plane", "cooling"]
OWN_SWEEP_POWERS = 3  # a run with fewer joins the others of its setting
SINK_GAP_K = 5.0
SAME_POWER = 0.01
# What a point is taken for. An unclear one lies inside its sweep's bracket, or its signs belie its label.
SOUND = "sound"
UNCLEAR = "unclear"
DRY = "dry"
COLUMNS = [
    "sweep",
    *SETTING,
    *(
        "low_W",
        "high_W",
        "reason",
        "low_temperature_K",
        "high_temperature_K",
        "condenser_K",
        "sink_K",
        "points",
        "run",
        "source",
    ),
]


class Bracket(NamedTuple):
    low: float  # W; zero where no power was held
    high: float  # NaN where the sweep never dried out
    reason: str


def _profile(sensors: Any, section: str) -> np.ndarray:
    """Return a section's temperatures in order of position. Sensors without one are left out."""
    placed = [each for each in sensors or () if each["section"] == section and each["position_m"] is not None]
    placed.sort(key=lambda each: each["position_m"])
    return np.array([each["temperature_K"] for each in placed])


def _signs(sensors: pd.Series) -> dict[str, pd.Series]:
    """Return a column of booleans for each sign along the wall, and one with the signs in words."""
    found = [dryout.signs(_profile(each, "evaporator"), _profile(each, "condenser")) for each in sensors]
    texts = ["; ".join(map(dryout.SIGN_WORDS.__getitem__, shown)) for shown in found]
    columns = {"signs": pd.Series(texts, sensors.index, str)}
    for sign in dryout.SIGN_WORDS:
        columns[sign] = pd.Series([sign in shown for shown in found], sensors.index, bool)
    return columns


def _far_end(sweep: pd.DataFrame) -> pd.Series:
    """Return the reading at the evaporator's far end. Without positions, take the one that ends hottest."""
    last = [each for each in sweep.sensors.iloc[-1] or () if each["section"] == "evaporator"]
    if len(last) < 2:
        return pd.Series(np.nan, sweep.index)
    if all(each["position_m"] is not None for each in last):
        name = min(last, key=lambda each: each["position_m"])["name"]
    else:
        name = max(last, key=lambda each: each["temperature_K"])["name"]
    readings = []
    for sensors in sweep.sensors:
        by_name = {each["name"]: each["temperature_K"] for each in sensors or ()}
        readings.append(by_name.get(name, np.nan))
    return pd.Series(readings, sweep.index)


def _by_knee(sweep: pd.DataFrame, rise: pd.Series, what: str) -> Bracket | None:
    power = sweep.net_power_W[rise > 0]
    level = (np.log(power).diff() > SAME_POWER).cumsum()  # repeats of a power are averaged
    if level.nunique() < 2:
        return None
    powers = power.groupby(level)
    stated_noise = 2**0.5 * sweep.temperature_uncertainty_K.max()
    knee = dryout.find_knee(powers.mean().to_numpy(), rise.groupby(level).mean().to_numpy(), stated_noise)
    if knee is None:
        return None
    reason = f"{what} rises to {knee.growth:.1f} times its lowest"
    return Bracket(powers.max().iloc[knee.last_sound], powers.min().iloc[knee.first_dry], reason)


def _highest_below(power: pd.Series, high: float) -> float:
    return float(np.nan_to_num(power[power < high].max()))


def _by_far_end(sweep: pd.DataFrame) -> Bracket | None:
    """Return the bracket below the powers that all show a dry far end."""
    stays_dry = sweep.dry_end[::-1].cummin()[::-1]
    if not stays_dry.any():
        return None
    high = sweep.net_power_W[stays_dry].min()
    return Bracket(_highest_below(sweep.net_power_W, high), high, "the evaporator's far end is hot")


def _found(sweep: pd.DataFrame) -> Bracket | None:
    """Return the earliest bracket that the temperatures show."""
    if sweep.empty:
        return None
    rise = sweep.resistance_K_per_W * sweep.net_power_W
    candidates = [
        _by_knee(sweep, rise, "knee: the resistance"),
        _by_knee(sweep, _far_end(sweep) - sweep.condenser_K, "the resistance from the evaporator's far end"),
        _by_far_end(sweep),
    ]
    return min(filter(None, candidates), key=lambda each: (each.high, each.low), default=None)


def _bracket(sweep: pd.DataFrame) -> Bracket:
    """The user's labels go first. The temperatures decide only among the points that have none."""
    power = sweep.net_power_W
    is_held = sweep.outcome == "held"
    if (sweep.outcome == "limit").any():
        limits = power[sweep.outcome == "limit"]
        return Bracket(limits.min(), limits.max(), "labelled as the limit")
    if (sweep.outcome == "failed").any():
        high = power[sweep.outcome == "failed"].min()
        return Bracket(_highest_below(power[is_held], high), high, "labelled as a dry-out")
    vouched = float(np.nan_to_num(power[sweep.labelled].max()))
    found = _found(sweep)
    if found is None or vouched == power.max():
        return Bracket(power.max(), np.nan, "")
    low = max(found.low, vouched)
    high = max(found.high, power[power > low].min())
    return Bracket(low, high, found.reason if low else f"{found.reason}, even at the lowest power")


def _by_sink(points: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Part sweeps that repeat their powers, or find a limit again, at another sink temperature."""
    sinks = points.sink_K.sort_values()
    if not points.power_W.duplicated().any() and (points.outcome == "limit").sum() < 2:
        yield points
        return
    for _, own in points.groupby((sinks.diff() > SINK_GAP_K).cumsum()):
        yield own


def _sweeps(points: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield each sweep in order of power."""
    for _, alike in points.groupby(SETTING, dropna=False, sort=False):
        run = alike.groupby(["run", "upload"], dropna=False).ngroup()
        has_enough = alike.power_W.groupby(run).transform("nunique") >= OWN_SWEEP_POWERS
        for _, of_run in alike.groupby(run.where(has_enough, -1)):
            for sweep in _by_sink(of_run):
                yield sweep.sort_values("net_power_W", kind="stable")


def _vapor_temperatures(sweep: pd.DataFrame, state: pd.Series, device: Device | None) -> pd.Series:
    """Return the vapor's temperature as measured, or else inferred from the walls'.

    The sections' resistances are taken to go inversely as their lengths. A dry evaporator says nothing of
    the vapor, so there the sound points' resistance is used.
    """
    share = 0.5
    if device and np.isfinite(device.length):
        share = device.evaporator_length / (device.evaporator_length + device.condenser_length)
    rise = sweep.evaporator_K - sweep.condenser_K
    is_sound = state == SOUND
    usual_rise = (rise / sweep.net_power_W)[is_sound].median() * sweep.net_power_W
    inferred = sweep.condenser_K + share * rise.where(is_sound, usual_rise.fillna(0))
    kelvin = sweep.vapor_K.fillna(inferred).fillna(sweep.evaporator_K.where(is_sound))
    return kelvin.ffill().fillna(sweep.evaporator_K)


def _states(sweep: pd.DataFrame, bracket: Bracket) -> pd.Series:
    power = sweep.net_power_W
    is_dry = (sweep.outcome == "failed") | ((power >= bracket.high) & ~sweep.labelled)
    is_sound = ((power <= bracket.low) | sweep.labelled) & (sweep.outcome == "held") & ~sweep.dry_end
    return pd.Series(np.select([is_dry, is_sound], [DRY, SOUND], UNCLEAR), sweep.index)


def _record(number: int, sweep: pd.DataFrame, bracket: Bracket, kelvin: pd.Series) -> dict[str, Any]:
    return dict(sweep[SETTING].iloc[0]) | {
        "sweep": number,
        "low_W": bracket.low,
        "high_W": bracket.high,
        "reason": bracket.reason,
        "low_temperature_K": kelvin[sweep.net_power_W == bracket.low].mean(),
        "high_temperature_K": kelvin[sweep.net_power_W == bracket.high].mean(),
        "condenser_K": sweep.condenser_K[sweep.net_power_W.isin([bracket.low, bracket.high])].mean(),
        "sink_K": sweep.sink_K.mean(),
        "points": len(sweep),
        "run": ", ".join(sweep.run.unique()),
        "source": ", ".join(sweep.source.unique()),
    }


def assess(points: pd.DataFrame, devices: dict[str, Device]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the points with their sweep, state, signs and vapor temperature, and a row for each sweep."""
    points = points.assign(
        **_signs(points.sensors),
        sweep=np.nan,
        state=points.outcome.map({"held": SOUND, "failed": DRY}).astype(object),
        operating_K=points.vapor_K.fillna(points.evaporator_K),
    )
    is_measured = points.outcome.isin(OUTCOMES) & (points.evidence == "measured")
    usable = points[is_measured & points.device.notna() & points["flags"].isna() & points.net_power_W.notna()]
    records = []
    for number, sweep in enumerate(_sweeps(usable), 1):
        bracket = _bracket(sweep)
        state = _states(sweep, bracket)
        kelvin = _vapor_temperatures(sweep, state, devices.get(sweep.device.iloc[0]))
        points.loc[sweep.index, "sweep"] = number
        points.loc[sweep.index, "state"] = state
        points.loc[sweep.index, "operating_K"] = kelvin
        records.append(_record(number, sweep, bracket, kelvin))
    return points, pd.DataFrame(records, columns=COLUMNS)
