"""The most resistance that a working pipe of a given design may show."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wickbench.capacity import uncertain_inputs
from wickbench.capacity.brackets import Expected
from wickbench.capacity.fluid_state import PropertySource
from wickbench.capacity.track_record import TrackRecord
from wickbench.heatpipes.device import LIMIT_MODEL
from wickbench.heatpipes.resistance import RESISTANCE_MODELS
from wickbench.ingest.devices.geometry import Blueprint

# A sensor may sit on the heater's block, and the heater may touch only a part of the pipe.
BEYOND_THE_MODEL = 2
LEAST_SPAN = 4  # over the best estimate, for a model whose own interval is narrow


def of_sweep(sweep: pd.DataFrame, blueprints: Mapping[str, Blueprint], source: PropertySource) -> Expected:
    """Take the model at the sweep's lowest power, with its wick and its own error at their worst."""
    blueprint = blueprints.get(sweep.device.iloc[0])
    kelvin = sweep.vapor_K.fillna(sweep.condenser_K).fillna(sweep.sink_K).dropna().to_numpy()[:1]
    if blueprint is None or not len(kelvin):
        return Expected()
    device = blueprint.build()
    if not device.resistance_models:
        return Expected()
    fluid, _ = source.state(device.fluid, kelvin, device.properties, strict=False)
    inputs = uncertain_inputs.of_resistance(blueprint, fluid.liquid_conductivity, TrackRecord())
    worst = {each.name: np.exp(-each.down) for each in inputs if each.name == "wick_conductivity"}
    network = RESISTANCE_MODELS[device.resistance_models[0]]
    heat = sweep.net_power_W.to_numpy()[:1]
    with np.errstate(all="ignore"):
        estimate, highest = (
            network(each, fluid, heat).total.item() for each in (device, blueprint.build(worst))
        )
    if not np.isfinite(highest):
        return Expected()
    usual = LIMIT_MODEL.up * highest
    return Expected(usual, max(BEYOND_THE_MODEL * usual, LEAST_SPAN * estimate))
