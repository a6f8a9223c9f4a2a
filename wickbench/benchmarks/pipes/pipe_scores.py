"""Scoring limit and resistance models on heat pipe runs, most of which are only bounds."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wickbench.capacity.fluid_state import PropertySource
from wickbench.capacity.limits import evaluate, operating_points
from wickbench.heatpipes.device import Attitude, Device, Saturation
from wickbench.heatpipes.model import LIMIT_MODELS, LimitModel
from wickbench.heatpipes.resistance import RESISTANCE_MODELS
from wickbench.support.glossary import ALL, OUTCOMES

GROUPS = ("device", "wick", "fluid_class", "tilt", "bend")
MIN_DEVICES = 3
LEAST_HEAT_W = 1e-6  # for a pipe that worked at an unknown power
TEST_COLUMNS = [
    *("run", *GROUPS, "limit", "model", "outcome", "evidence", "temperature_K"),
    *("power_W", "observed", "predicted", "error_pct", "miss_pct", "needed_pore_radius_m"),
]


def _temperatures(point: Any, device_points: pd.DataFrame) -> np.ndarray:
    """The vapor's, else the evaporator's, else the span from the sink to the device's hottest."""
    for kelvin in (point.vapor_K, point.evaporator_K):
        if kelvin > 0:
            return np.array([kelvin])
    span = np.linspace(point.sink_K, device_points.evaporator_K.max(), 20)
    return np.asarray(span[np.isfinite(span)])


def _needed_pore_radius(
    model: LimitModel, device: Device, fluid: Saturation, attitude: Attitude, heat: float
) -> float:
    """Return the largest pore radius with which the model would have carried the heat, all else unchanged."""
    from scipy.optimize import brentq  # slow to load

    def surplus(radius: float) -> float:
        finer = replace(device, wick=replace(device.wick, pore_radius=radius))
        with np.errstate(all="ignore"):
            carried = np.nanmax(model.function(finer, fluid, attitude).heat)
        return float(carried - max(heat, LEAST_HEAT_W))

    finest = device.wick.pore_radius / 10_000
    if device.shape == "triangular" or not surplus(finest) > 0:
        return np.nan
    return float(brentq(surplus, finest, device.wick.pore_radius, xtol=finest / 1000, rtol=1e-4))


def _limit_tests(
    point: Any, device: Device, fluid: Saturation, attitude: Attitude
) -> Iterator[dict[str, Any]]:
    # A pipe that worked at an unknown power says something only where gravity might have stopped it.
    power = (
        0.0
        if point.outcome == "held" and point.tilt_deg < 0 and np.isnan(point.net_power_W)
        else point.net_power_W
    )
    if np.isnan(power):
        return
    # Where the temperature is not known, each model gets the one that suits it best.
    favourable = np.nanargmax if point.outcome == "held" else np.nanargmin
    answers = [
        (m, limit.heat) for m, limit in evaluate(device, fluid, attitude) if np.isfinite(limit.heat).any()
    ]
    lowest = min(((np.nanmin(heat), m.limit) for m, heat in answers if m.recommended), default=(0, ""))[1]
    tested = "capillary" if point.evidence == "calculated" else lowest
    for model, heat in answers:
        if point.outcome != "held" and model.limit != tested:
            continue
        best = favourable(heat)
        test = {"limit": model.limit, "model": model.name, "observed": power, "predicted": heat[best]}
        if point.outcome == "limit":
            test["error_pct"] = 100 * (heat[best] / power - 1)
        else:
            low, high = (power, heat[best]) if point.outcome == "held" else (heat[best], power)
            test["miss_pct"] = 100.0 if high == 0 else 100 * (1 - high / low) if low > high else 0.0
            if test["miss_pct"] and point.outcome == "held" and model.limit == "capillary":
                test["needed_pore_radius_m"] = _needed_pore_radius(model, device, fluid, attitude, power)
        yield test | {"temperature_K": fluid.temperature[best]}


def _resistance_tests(point: Any, device: Device, fluid: Saturation) -> Iterator[dict[str, Any]]:
    observed = point.resistance_K_per_W
    if (
        point.outcome == "held"
        and observed > 0
        and device.shape == "cylindrical"
        and len(fluid.temperature) == 1
    ):
        for name, model in RESISTANCE_MODELS.items():
            predicted = model(device, fluid, np.array([point.net_power_W])).total[0]
            if np.isfinite(predicted):
                test = {"limit": "resistance", "model": name, "observed": observed, "predicted": predicted}
                yield test | {
                    "error_pct": 100 * (predicted / observed - 1),
                    "temperature_K": fluid.temperature[0],
                }


def tests(points: pd.DataFrame, devices: dict[str, Device], source: PropertySource) -> pd.DataFrame:
    """A row for each point and each model that it tests. Flagged runs test nothing."""
    records = []
    usable = points[points.outcome.isin(OUTCOMES) & points.device.isin(devices) & points["flags"].isna()]
    for name, own in usable.groupby("device"):
        spans = [_temperatures(point, own) for point in own.itertuples()]
        kelvin = np.concatenate(spans)
        if not kelvin.size:
            continue
        everything = source.state(devices[name].fluid, kelvin, strict=False)[0]
        fluid_class = source.predictor.stored.fluid(devices[name].fluid).fluid_class
        for point, span, end in zip(own.itertuples(), spans, np.cumsum([len(s) for s in spans]), strict=True):
            fluid = Saturation._make(x[end - len(span) : end] if np.ndim(x) else x for x in everything)  # type: ignore[index]
            device = (
                replace(devices[name], bend_radius=point.bend_radius_m)
                if point.bend_radius_m > 0
                else devices[name]
            )
            plane = "vertical" if point.bend_plane == "vertical" else "horizontal"
            attitude = operating_points(device, span, point.tilt_deg, point.bend_deg, plane)[1]
            about = {key: getattr(point, key) for key in ("device", "run", "outcome", "evidence")}
            about |= {
                "power_W": point.net_power_W,
                "wick": device.wick.type,
                "fluid_class": fluid_class,
                "bend": "bent" if point.bend_deg else "straight",
            }
            about["tilt"] = ("against gravity", "level", "gravity assisted")[int(np.sign(point.tilt_deg)) + 1]
            found = (*_limit_tests(point, device, fluid, attitude), *_resistance_tests(point, device, fluid))
            records += [about | test for test in found]
    return pd.DataFrame(records, columns=TEST_COLUMNS).astype(dict.fromkeys(TEST_COLUMNS[-7:], float))


def _verdict(score: dict[str, Any]) -> str:
    if not score["points"]:
        return "no evidence"
    broken = [side for side in ("held", "failed") if score[f"{side}_broken_pct"] > 0]
    parts = [{"held": "refuted: too low", "failed": "refuted: too high"}[side] for side in broken]
    if not score["errors"] and not (score["held"] and score["failed"]):
        parts.append("bounded from one side only, so not ranked")
    if score["devices"] < MIN_DEVICES:
        parts.append(f"only {score['devices']} device{'s' * (score['devices'] > 1)}")
    return "; ".join(parts) or ("scored by its error" if score["errors"] else "no bound broken")


def _score(rows: pd.DataFrame) -> dict[str, Any]:
    def mean(values: pd.Series) -> float:
        """Each device weighs the same."""
        return float(values.groupby(rows.device).mean().mean())

    errors = rows.error_pct.dropna()
    score: dict[str, Any] = {"devices": rows.device.nunique(), "points": len(rows), "errors": len(errors)}
    score |= {"aad_pct": mean(errors.abs()), "bias_pct": mean(errors), "max_pct": errors.abs().max()}
    for side in ("held", "failed"):
        miss = rows.miss_pct[rows.outcome == side].dropna()
        score |= {side: len(miss), f"{side}_broken_pct": 100 * mean(miss > 0), f"{side}_miss_pct": mean(miss)}
    # Both sides weigh the same, and one alone gives no score: an extreme model breaks all of the other.
    score["bound_score_pct"] = (score["held_miss_pct"] + score["failed_miss_pct"]) / 2
    score["needed_pore_radius_m"] = rows.needed_pore_radius_m.min()
    return score | {"verdict": _verdict(score)}


def scoreboard(found: pd.DataFrame, by: str | None) -> pd.DataFrame:
    models = [(m.limit, m.name) for m in LIMIT_MODELS] + [("resistance", name) for name in RESISTANCE_MODELS]
    return pd.DataFrame(
        {"group": group, "limit": limit, "model": name} | _score(rows[rows.model == name])
        for group, rows in (found.groupby(by) if by and len(found) else [(ALL, found)])
        for limit, name in models
    )
