"""Reducing stored steady points with their own rig's calibrations."""

import numpy as np
import pandas as pd

from wickbench.heatpipes.device import Device
from wickbench.heatpipes.reduction import Uncertain, parasitic_loss, rod_conductance


def _conductance(points: pd.DataFrame, power: Uncertain) -> Uncertain:
    sensors = points.temperature_uncertainty_K
    found = power.over(Uncertain(points.evaporator_K, sensors).minus(Uncertain(points.condenser_K, sensors)))
    is_steady = points.outcome != "failed"
    return Uncertain(
        found.value.fillna(points.conductance_W_per_K).where(is_steady), found.uncertainty.where(is_steady)
    )


def reduce(points: pd.DataFrame, devices: dict[str, Device]) -> pd.DataFrame:
    """Adds net power, resistance, conductance, conductivity and copper equivalence, with uncertainties."""
    applied = Uncertain(points.power_W, points.power_uncertainty_W)
    loss, rod = (Uncertain(*(np.full(len(points), blank) for _ in range(2))) for blank in (0.0, np.nan))
    is_pipe = points.outcome.isin(["held", "limit", "failed"]) & (points.evidence == "measured")
    note = np.where(is_pipe & points.power_W.notna(), "no copper rod was run on this rig", "").astype(object)
    gross = _conductance(points, applied)
    for _, own in points.groupby("rig"):
        pipes, losses, rods = own[is_pipe[own.index]], own[own.outcome == "loss"], own[own.outcome == "rod"]
        if len(losses):
            known = pipes[pipes.evaporator_K.notna()]
            line = (column.to_numpy() for column in (known.evaporator_K, losses.evaporator_K, losses.power_W))
            loss.value[known.index], loss.uncertainty[known.index] = parasitic_loss(*line)
        if len(rods):
            measured = Uncertain(*(column[rods.index].to_numpy() for column in gross))
            found = rod_conductance(pipes.power_W.to_numpy(), rods.power_W.to_numpy(), measured)
            rod.value[pipes.index], rod.uncertainty[pipes.index] = found
            beyond = (pipes.power_W < rods.power_W.min()) | (pipes.power_W > rods.power_W.max())
            note[pipes.index] = np.where(beyond, "beyond the rod's powers: its nearest value is held", "")
    net = applied.minus(loss)
    note[net.value <= 0] = "the rig's loss exceeds the power"
    net = Uncertain(net.value.where(net.value > 0), net.uncertainty)
    conductance = _conductance(points, net)
    shape = {name: d.effective_length / (np.pi * d.outer_diameter**2 / 4) for name, d in devices.items()}
    results = {
        "net_power_W": net,
        "conductance_W_per_K": conductance,
        "resistance_K_per_W": Uncertain(1.0, 0.0).over(conductance),
        "conductivity_W_per_m_K": conductance.times(Uncertain(points.device.map(shape).astype(float), 0.0)),
        # Both uncorrected: the rod is there to cancel the rig's losses.
        "copper_equivalence": gross.over(rod),
    }
    for name, result in results.items():
        points = points.assign(**{name: result.value, f"u_{name}": result.uncertainty})
    note[points.outcome.isna()] = "its measurements were published only as figures"
    return points.assign(note=note)
