"""A device's thermal resistance with its interval, by the models or from its own runs."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from wickbench.capacity import resistance_fit, uncertain_inputs
from wickbench.capacity.propagation import UncertainPipe
from wickbench.capacity.track_record import TrackRecord
from wickbench.correlations import FloatArray
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.envelope import SECTIONS
from wickbench.heatpipes.fields import Size
from wickbench.heatpipes.resistance import RESISTANCE_MODELS
from wickbench.support.errors import WickbenchError

DRAWS = 4000


def uncertain(pipe: UncertainPipe, record: TrackRecord) -> UncertainPipe:
    """Return the pipe with the inputs that bear on its resistance."""
    inputs = uncertain_inputs.of_resistance(pipe.blueprint, pipe.fluid.liquid_conductivity, record)
    return replace(pipe, inputs=inputs, posterior={})


def _total(
    pipe: UncertainPipe, model: str, heat: FloatArray, factors: Mapping[str, Size], fluid: Saturation
) -> FloatArray:
    device = pipe.build(factors)
    with np.errstate(all="ignore"):
        total = RESISTANCE_MODELS[model](device, fluid, heat).total
    return np.asarray(device.error("resistance_model") * total)


def interval(pipe: UncertainPipe, model: str, heat: FloatArray, draws: int = DRAWS) -> FloatArray:
    """Return the resistance [K/W] at each point, and the low and high end of its 95% interval."""
    low, high = np.percentile(
        pipe.simulate(draws, 0, partial(_total, pipe, model, heat)), [2.5, 97.5], axis=0
    )
    return np.array([_total(pipe, model, heat, {}, pipe.fluid), low, high])


def _rivals(pipe: UncertainPipe, model: str, heat: FloatArray) -> list[str]:
    """Give the resistance with each rival conductivity of the wick, at each point."""
    wick = pipe.device.wick
    if wick is None or wick.measured_conductivity is not None:
        return [""] * len(heat)
    texts: list[list[str]] = [[] for _ in heat]
    for name in wick.conductivity_rivals():
        device = replace(pipe.device, wick=replace(wick, conductivity_model=name))
        for text, total in zip(texts, RESISTANCE_MODELS[model](device, pipe.fluid, heat).total, strict=True):
            text.append(f"{name} {total:.2g} K/W")
    return [", ".join(text) for text in texts]


def _row(
    model: str, kelvin: FloatArray, resistance: FloatArray, walls: list[FloatArray], heat: FloatArray
) -> pd.DataFrame:
    value, low, high = resistance
    columns = {"model": model, "temperature_K": kelvin, "resistance_K_per_W": value}
    columns |= {"low_K_per_W": low, "high_K_per_W": high}
    with np.errstate(all="ignore"):
        columns |= {
            "evaporator_K_per_W": (walls[0] - kelvin) / heat,
            "condenser_K_per_W": (kelvin - walls[2]) / heat,
        }
    return pd.DataFrame(
        columns | {f"{section}_K": wall for section, wall in zip(SECTIONS, walls, strict=True)}
    )


def modelled(pipe: UncertainPipe, heat: FloatArray) -> pd.DataFrame:
    """Return a row for each model and point. The pipe is one that `uncertain` gave."""
    kelvin = pipe.fluid.temperature
    tables = []
    for model in pipe.device.resistance_models:
        with np.errstate(all="ignore"):
            walls = RESISTANCE_MODELS[model](pipe.device, pipe.fluid, heat).wall_temperatures(kelvin, heat)
        rows = _row(model, kelvin, interval(pipe, model, heat), walls, heat)
        tables.append(rows.assign(rivals=_rivals(pipe, model, heat)))
    return pd.concat(tables, ignore_index=True).assign(rests_on=uncertain_inputs.rests_on(pipe.inputs))


def calibrated(pipe: UncertainPipe, heat: FloatArray, points: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each point, from the sound points of the device's own runs."""
    whole = resistance_fit.fit(points)
    if whole is None:
        raise WickbenchError(f"{pipe.device.name} has no sound run with a resistance to calibrate on")
    tilt = np.degrees(pipe.attitude.tilt)
    bend = np.degrees(pipe.attitude.bend)
    resistance = whole.at(tilt, bend)
    inward = resistance_fit.fit(points, "evaporator_resistance")
    outward = resistance_fit.fit(points, "condenser_resistance")
    shares = [1 / pipe.device.evaporator_length, 1 / pipe.device.condenser_length]
    if inward and outward:
        shares = [inward.at(tilt, bend)[0], outward.at(tilt, bend)[0]]
    drop = heat * resistance[0]
    kelvin = pipe.fluid.temperature
    evaporator = kelvin + drop * shares[0] / sum(shares)
    rests_on = "calibrated: its own runs, at their temperatures and powers"
    if bend.any() and not whole.has_bend:
        rests_on += "; they do not show what a bend does"
    rows = _row("calibrated", kelvin, resistance, [evaporator, kelvin, evaporator - drop], heat)
    return rows.assign(rivals="", rests_on=rests_on)
