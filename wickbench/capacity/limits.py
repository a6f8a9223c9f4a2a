"""Applying the limit models to a device, with its fluid's properties."""

from collections.abc import Iterator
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
    return kelvin, Attitude(np.radians(tilts), np.radians(bends), plane == "vertical")


def models_of(device: Device, *, all_models: bool) -> list[LimitModel]:
    return [model for model in LIMIT_MODELS if model.applies(device) and (all_models or model.recommended)]


def evaluate(
    device: Device, fluid: Saturation, attitude: Attitude, *, all_models: bool = True
) -> Iterator[tuple[LimitModel, Limit]]:
    for model in models_of(device, all_models=all_models):
        with np.errstate(all="ignore"):
            limit = model.function(device, fluid, attitude)
        yield model, limit


def limit_table(device: Device, fluid: Saturation, attitude: Attitude, *, all_models: bool) -> pd.DataFrame:
    """A row for each model and operating point. The lowest recommended limit governs."""
    models, limits = zip(*evaluate(device, fluid, attitude, all_models=all_models), strict=True)
    heat, count = np.array([limit.heat for limit in limits]), len(fluid.temperature)
    which = np.repeat(np.arange(len(models)), count)
    contending = np.where(
        np.array([[model.recommended] for model in models]) & np.isfinite(heat), heat, np.inf
    )
    governing = (np.arange(len(models))[:, None] == contending.argmin(axis=0)) & np.isfinite(contending)
    # Without the capillary limit, the lowest of the others would be taken for the pipe's capacity.
    governing &= np.isfinite(contending[[model.limit == "capillary" for model in models]]).any(axis=0)

    inferred = "inferred: " + ", ".join(device.inferred) if device.inferred else ""
    notes = []
    for model, limit in zip(models, limits, strict=True):
        zero = (
            "gravity exceeds the wick's capillary head"
            if model.limit == "capillary"
            else "no driving difference"
        )
        notes += [limit.note, zero, limit.note or "a property of the fluid is not known"]
    case = 3 * which + ((heat == 0) + 2 * np.isnan(heat)).ravel()

    def labels(texts: list[str], codes: np.ndarray) -> pd.Categorical:
        return pd.Categorical(texts).take(codes)

    blank = np.full(count, np.nan)
    return pd.DataFrame(
        {
            "temperature_K": np.tile(fluid.temperature, len(models)),
            "tilt_deg": np.tile(np.degrees(attitude.tilt).round(9), len(models)),
            "bend_deg": np.tile(np.degrees(attitude.bend).round(9), len(models)),
            "limit": labels([model.limit for model in models], which),
            "model": labels([model.name for model in models], which),
            "q_W": heat.ravel(),
            "low_W": np.nan,
            "high_W": np.nan,
            "governing": governing.ravel(),
            **{
                f"{part}_Pa": np.concatenate([limit.budget.get(part, blank) for limit in limits])
                for part in PRESSURE_BUDGET
            },
            "note": labels(notes, case),
            "inputs_note": labels([inferred], np.zeros_like(which)),
        },
        copy=False,
    )
