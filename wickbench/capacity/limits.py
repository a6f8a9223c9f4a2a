"""Applying the limit models to a device, with its fluid's properties."""

from collections.abc import Iterator, Sequence
from math import isnan

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wickbench.correlations import FloatArray
from wickbench.heatpipes.device import Attitude, Device, Saturation
from wickbench.heatpipes.model import LIMIT_MODELS, Limit, LimitModel
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import BEND_PLANES, PRESSURE_BUDGET


def operating_points(
    device: Device, temperature: ArrayLike, tilt: ArrayLike, bend: ArrayLike, plane: str
) -> tuple[FloatArray, Attitude]:
    """Check what a user asked for, and return it as flat arrays of one length, with angles in radians."""
    require_choice("bend plane", plane, BEND_PLANES)
    try:
        arrays = np.broadcast_arrays(*(np.asarray(x, dtype=float) for x in (temperature, tilt, bend)))
    except ValueError:
        raise WickbenchError("temperature, tilt and bend must be numbers, or arrays that broadcast") from None
    kelvin, tilts, bends = (array.ravel() for array in arrays)
    if not (np.abs(tilts) <= 90).all():
        raise WickbenchError("tilt must be from -90 to 90 degrees")
    if not ((bends >= 0) & (bends <= 180)).all():
        raise WickbenchError("bend must be from 0 to 180 degrees")
    if bends.any() and isnan(device.bend_radius):
        raise WickbenchError(f"a bend needs envelope.bend_radius, which {device.name} lacks")
    if (np.radians(bends) * device.bend_radius > device.length).any():
        raise WickbenchError("at this envelope.bend_radius the bend is longer than the pipe")
    return kelvin, Attitude(np.radians(tilts), np.radians(bends), bend_is_vertical=plane == "vertical")


def models_of(device: Device, *, all_models: bool) -> list[LimitModel]:
    return [model for model in LIMIT_MODELS if model.applies(device) and (all_models or model.recommended)]


def evaluate(
    device: Device, fluid: Saturation, attitude: Attitude, *, all_models: bool = True
) -> Iterator[tuple[LimitModel, Limit]]:
    for model in models_of(device, all_models=all_models):
        with np.errstate(all="ignore"):
            limit = model.function(device, fluid, attitude)
        yield model, limit


def _governing(models: Sequence[LimitModel], heat: FloatArray) -> np.ndarray:
    """Mark the lowest recommended limit at each point. `heat` has a row for each model."""
    is_recommended = np.array([model.recommended for model in models])
    is_capillary = np.array([model.limit == "capillary" for model in models])
    contends = is_recommended[:, None] & np.isfinite(heat)
    lowest = np.where(contends, heat, np.inf).argmin(axis=0)
    is_lowest = np.arange(len(models))[:, None] == lowest
    # Without the capillary limit, the lowest of the others would be taken for the pipe's capacity.
    return np.asarray(is_lowest & contends[is_capillary].any(axis=0))


def _notes(models: Sequence[LimitModel], limits: Sequence[Limit]) -> pd.Categorical:
    """Return each model's note at each point, or the reason why its limit is zero or unknown."""
    texts: list[str] = []
    positions = []
    for model, limit in zip(models, limits, strict=True):
        why_zero = "no driving difference"
        if model.limit == "capillary":
            why_zero = "gravity exceeds the wick's capillary head"
        why_unknown = limit.note or "a property of the fluid is not known"
        positions.append(len(texts) + np.select([limit.heat == 0, np.isnan(limit.heat)], [1, 2], default=0))
        texts += [limit.note, why_zero, why_unknown]
    return pd.Categorical(texts).take(np.concatenate(positions))


def limit_table(device: Device, fluid: Saturation, attitude: Attitude, *, all_models: bool) -> pd.DataFrame:
    """Return a row for each model and operating point."""
    models, limits = zip(*evaluate(device, fluid, attitude, all_models=all_models), strict=True)
    heat = np.array([limit.heat for limit in limits])
    point_count = len(fluid.temperature)
    columns = {
        "temperature_K": np.tile(fluid.temperature, len(models)),
        "tilt_deg": np.tile(np.degrees(attitude.tilt).round(9), len(models)),
        "bend_deg": np.tile(np.degrees(attitude.bend).round(9), len(models)),
        "limit": pd.Categorical([model.limit for model in models]).repeat(point_count),
        "model": pd.Categorical([model.name for model in models]).repeat(point_count),
        "q_W": heat.ravel(),
        "low_W": np.nan,
        "high_W": np.nan,
        "governing": _governing(models, heat).ravel(),
    }
    blank = np.full(point_count, np.nan)
    for part in PRESSURE_BUDGET:
        columns[f"{part}_Pa"] = np.concatenate([limit.budget.get(part, blank) for limit in limits])
    columns["note"] = _notes(models, limits)
    inferred = "inferred: " + ", ".join(device.inferred) if device.inferred else ""
    columns["inputs_note"] = pd.Categorical([inferred]).repeat(heat.size)
    return pd.DataFrame(columns, copy=False)
