"""Applying the limit models to a device, with its fluid's properties."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wickbench.correlations import FloatArray
from wickbench.heatpipes.capillary import kept_in_bend
from wickbench.heatpipes.device import Device, Saturation
from wickbench.heatpipes.envelope import USUAL_BEND_DIAMETERS
from wickbench.heatpipes.model import LIMIT_MODELS, Limit, LimitModel
from wickbench.heatpipes.route import GRAVITY, Attitude
from wickbench.heatpipes.wick import Wick
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import BEND_PLANES, LIQUID_METAL, PRESSURE_BUDGET

STRONGEST_GRAVITY = 1e5  # m/s2
FOR_METALS = {"capillary": "wet_point"}  # the vapor's inertia governs such pipes


def operating_points(
    device: Device,
    temperature: ArrayLike,
    tilt: ArrayLike = 0.0,
    bend: ArrayLike = 0.0,
    plane: str = "horizontal",
    gravity: float = GRAVITY,
    condenser: float | None = None,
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
    if not 0 <= gravity <= STRONGEST_GRAVITY:
        raise WickbenchError(
            f"gravity must be from 0 to {STRONGEST_GRAVITY:g} m/s2; the tilt gives its direction"
        )
    attitude = Attitude(np.radians(tilts), np.radians(bends), plane == "vertical", gravity)
    if condenser is not None:
        if not (device.takes_condenser_temperature and condenser > 0):
            raise WickbenchError(
                "a condenser temperature must be above 0 K, and serves an oscillating pipe only"
            )
        attitude = attitude._replace(condenser_temperature=condenser)
    radius = attitude.radius_of_bend(device)
    if bends.any() and np.isnan(radius):
        raise WickbenchError(f"a bend needs envelope.bend_radius, which {device.name} lacks")
    if (attitude.bend * radius > device.length).any():
        raise WickbenchError("at this envelope.bend_radius the bend is longer than the pipe")
    return kelvin, attitude


def default_choice(kind: type[Device], wick: type[Wick] | None, fluid_class: str | None) -> dict[str, str]:
    """Return the models that take the place of the usual ones, by their limit."""
    of_fluid = FOR_METALS if fluid_class == LIQUID_METAL else {}
    return {**(wick.preferred_models if wick else {}), **of_fluid, **kind.preferred_models}


def models_of(
    device: Device, fluid_class: str | None, chosen: Mapping[str, str], *, all_models: bool
) -> list[LimitModel]:
    """Return the device's models. `chosen` names the recommended model of a limit where evidence decides."""
    wick = type(device.wick) if device.wick else None
    return models_for(type(device), wick, fluid_class, chosen, all_models=all_models)


def models_for(
    kind: type[Device],
    wick: type[Wick] | None,
    fluid_class: str | None,
    chosen: Mapping[str, str],
    *,
    all_models: bool,
) -> list[LimitModel]:
    """Return the same for any device of this kind and wick. Its main limit's come first."""
    models = [model for model in LIMIT_MODELS if model.applies(kind, wick)]
    models.sort(key=lambda model: model.limit != kind.main_limit)
    chosen = {**default_choice(kind, wick, fluid_class), **chosen}
    decided = {model.limit for model in models if chosen.get(model.limit) == model.name}
    models = [
        replace(model, recommended=chosen[model.limit] == model.name) if model.limit in decided else model
        for model in models
    ]
    return [model for model in models if all_models or model.recommended]


def evaluate(model: LimitModel, device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Return the model's limit, times the factors that stand for its error in a draw."""
    with np.errstate(all="ignore"):
        limit = model.function(device, fluid, attitude)
    if model.limit == device.main_limit:
        return replace(
            limit, heat=limit.heat * (device.error("limit_model") * kept_in_bend(device, attitude))
        )
    if model.limit == "condenser":  # it follows from the user's own figures
        return limit
    return replace(limit, heat=limit.heat * device.error("other_limit_models"))


def _governing(models: Sequence[LimitModel], heat: FloatArray, main_limit: str) -> np.ndarray:
    """Mark the lowest recommended limit at each point. `heat` has a row for each model."""
    is_recommended = np.array([model.recommended for model in models])
    is_main = np.array([model.limit == main_limit for model in models])
    contends = is_recommended[:, None] & np.isfinite(heat)
    lowest = np.where(contends, heat, np.inf).argmin(axis=0)
    is_lowest = np.arange(len(models))[:, None] == lowest
    return np.asarray(is_lowest & contends[is_main].any(axis=0))


def _notes(models: Sequence[LimitModel], limits: Sequence[Limit]) -> pd.Categorical:
    """Return each model's note at each point, or the reason why its limit is zero or unknown."""
    texts: list[str] = []
    positions = []
    for model, limit in zip(models, limits, strict=True):
        why_zero = limit.why_zero or "no driving difference"
        if model.limit == "capillary":
            why_zero = "gravity exceeds the wick's capillary head"
        why_unknown = limit.note or "a property of the fluid is not known"
        positions.append(len(texts) + np.select([limit.heat == 0, np.isnan(limit.heat)], [1, 2], default=0))
        texts += [limit.note, why_zero, why_unknown]
    return pd.Categorical(texts).take(np.concatenate(positions))


def inputs_note(device: Device, attitude: Attitude) -> str:
    """Name the inputs that were inferred or assumed."""
    notes = []
    if device.inferred:
        notes.append("inferred: " + ", ".join(device.inferred))
    if attitude.bend.any() and np.isnan(device.bend_radius):
        notes.append(f"bend radius assumed to be {USUAL_BEND_DIAMETERS} diameters")
    return "; ".join(notes)


def limit_table(
    models: Sequence[LimitModel], device: Device, fluid: Saturation, attitude: Attitude
) -> pd.DataFrame:
    """Return a row for each model and operating point."""
    limits = [evaluate(model, device, fluid, attitude) for model in models]
    heat = np.array(np.broadcast_arrays(*(limit.heat for limit in limits)))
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
        "governing": _governing(models, heat, device.main_limit).ravel(),
    }
    blank = np.full(point_count, np.nan)
    for part in PRESSURE_BUDGET:
        columns[f"{part}_Pa"] = np.concatenate([limit.budget.get(part, blank) for limit in limits])
    columns["note"] = _notes(models, limits)
    columns["inputs_note"] = pd.Categorical([inputs_note(device, attitude)]).repeat(heat.size)
    return pd.DataFrame(columns, copy=False)
