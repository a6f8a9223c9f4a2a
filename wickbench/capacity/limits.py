"""Applying the limit models to a device, with its fluid's properties."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wickbench.correlations import FloatArray
from wickbench.heatpipes.device import Device, Saturation
from wickbench.heatpipes.envelope import KEPT_AT_RIGHT_ANGLE, USUAL_BEND_DIAMETERS
from wickbench.heatpipes.fields import Size
from wickbench.heatpipes.model import LIMIT_MODELS, Limit, LimitModel
from wickbench.heatpipes.route import GRAVITY, SIDE_OF_PLANE, Attitude, bends
from wickbench.heatpipes.thermal_limits import boiling_onset
from wickbench.heatpipes.wick import Wick
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import BEND_PLANES, LIQUID_METAL, PRESSURE_BUDGET

STRONGEST_GRAVITY = 1e5  # m/s2
# The vapor's inertia governs such pipes, and a metal takes a great superheat before it boils.
FOR_METALS = {"capillary": "wet_point", "boiling": "nucleation"}
LEAST_KEPT_IN_BENDS = 0.05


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
    kelvin, tilts, angles = (array.ravel() for array in arrays)
    if not (np.abs(tilts) <= 90).all():
        raise WickbenchError("tilt must be from -90 to 90 degrees")
    if not ((angles >= 0) & (angles <= 180)).all():
        raise WickbenchError("bend must be from 0 to 180 degrees")
    if not 0 <= gravity <= STRONGEST_GRAVITY:
        raise WickbenchError(
            f"gravity must be from 0 to {STRONGEST_GRAVITY:g} m/s2; the tilt gives its direction"
        )
    attitude = Attitude(np.radians(tilts), np.radians(angles), SIDE_OF_PLANE[plane], gravity)
    if condenser is not None:
        if not (device.takes_condenser_temperature and condenser > 0):
            raise WickbenchError(
                "a condenser temperature must be above 0 K, and serves an oscillating pipe only"
            )
        attitude = attitude._replace(condenser_temperature=condenser)
    radius = attitude.radius_of_bend(device)
    if angles.any() and device.route:
        raise WickbenchError(f"{device.name} has a route, so a further bend belongs in envelope.route")
    if angles.any() and np.isnan(radius):
        raise WickbenchError(f"a bend needs envelope.bend_radius, which {device.name} lacks")
    if (attitude.bend * radius > device.length).any():
        raise WickbenchError("at this envelope.bend_radius the bend is longer than the pipe")
    return kelvin, attitude


def default_choice(kind: type[Device], wick: type[Wick] | None, fluid_class: str | None) -> dict[str, str]:
    """Return the models that take the place of the usual ones, by their limit."""
    of_fluid = FOR_METALS if fluid_class == LIQUID_METAL else {}
    of_wick = dict(wick.preferred_models) if wick else {}
    if wick and wick.critical_flux is None:
        of_wick.setdefault("boiling", "nucleation")
    return {**of_wick, **of_fluid, **kind.preferred_models}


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


def kept_at_right_angle(device: Device, model: LimitModel) -> Size:
    """Return the share of the capillary limit that such a bend leaves. The theses' models keep it all."""
    usual = KEPT_AT_RIGHT_ANGLE if model.follows_route else 1.0
    return np.minimum(usual * device.error("bend_loss"), 1.0)


def _damaged_by_bends(limit: Limit, model: LimitModel, device: Device, attitude: Attitude) -> Limit:
    """Each degree costs the same. What the smaller flow no longer uses of the head goes to the bends."""
    right_angles = sum(bend.angle for bend in bends(device, attitude)) / (np.pi / 2)
    if not (device.wick and np.any(right_angles)):
        return limit
    kept = np.maximum(1 - (1 - kept_at_right_angle(device, model)) * right_angles, LEAST_KEPT_IN_BENDS)
    budget = dict(limit.budget)
    if model.follows_route and np.ndim(limit.heat) == 1:  # a Monte Carlo run has no use for it
        for part in budget.keys() & {"liquid", "vapor", "shear"}:
            budget["bend"] = budget.get("bend", 0) + (1 - kept) * budget[part]
            budget[part] = kept * budget[part]
    return replace(limit, heat=kept * limit.heat, budget=budget)


def evaluate(model: LimitModel, device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Return the model's limit, times the factors that stand for its error in a draw."""
    with np.errstate(all="ignore"):
        limit = model.function(device, fluid, attitude)
    if model.limit == device.main_limit:
        limit = _damaged_by_bends(limit, model, device, attitude)
        return replace(limit, heat=limit.heat * device.error("limit_model") * device.error("changed_design"))
    if model.is_exact:
        return limit
    return replace(limit, heat=limit.heat * device.error(model.error_name))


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
    lacks_radius = any(np.isnan(getattr(leg, "radius", 0)) for leg in device.route)
    if (attitude.bend.any() or lacks_radius) and np.isnan(device.bend_radius):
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
    onset = boiling_onset(device, fluid, attitude)
    columns["onset_W"] = np.concatenate([onset if model.limit == "boiling" else blank for model in models])
    columns["note"] = _notes(models, limits)
    columns["inputs_note"] = pd.Categorical([inputs_note(device, attitude)]).repeat(heat.size)
    return pd.DataFrame(columns, copy=False)
