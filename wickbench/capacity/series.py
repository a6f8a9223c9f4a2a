"""A device's results by bend and tilt: as measured, and as the models have them."""

from typing import Any

import numpy as np
import pandas as pd

from wickbench.capacity import resistance_fit, resistances
from wickbench.capacity.evidence import Evidence
from wickbench.capacity.propagation import UncertainPipe
from wickbench.capacity.sweeps import SOUND
from wickbench.capacity.track_record import TrackRecord
from wickbench.capacity.uncertain_inputs import COVERAGE_FACTOR

COLUMNS = ["quantity", "tilt_deg", "bend_deg", "value", "low", "high", "points", "basis"]
DRAWS = 1000
_MEASURED = {"copper_equivalence": "copper_equivalence", "resistance": "resistance_K_per_W"}


def _mean_with_bar(values: pd.Series, uncertainties: pd.Series) -> dict[str, Any]:
    """The bar holds every power's value, and the stated uncertainty at 95%."""
    mean = values.mean()
    reach = COVERAGE_FACTOR * np.nan_to_num(uncertainties.mean())
    basis = "the range over the powers" + (" and the stated uncertainty" if reach else "")
    low = min(values.min(), mean - reach)
    high = max(values.max(), mean + reach)
    return {"value": mean, "low": low, "high": high, "points": len(values), "basis": basis}


def measured(evidence: Evidence) -> pd.DataFrame:
    """Return a row for each quantity and setting, from one device's sound points and its brackets."""
    points = evidence.points
    points = points.assign(
        resistance_K_per_W=points.resistance_K_per_W - points.offset_K / points.net_power_W
    )
    records = []
    for (tilt, bend), sound in points[(points.state == SOUND) & points.sweep.notna()].groupby(
        ["tilt_deg", "bend_deg"]
    ):
        for quantity, column in _MEASURED.items():
            known = sound.dropna(subset=column)
            if len(known):
                setting = {"quantity": quantity, "tilt_deg": tilt, "bend_deg": bend}
                records.append(setting | _mean_with_bar(known[column], known[f"u_{column}"]))
    for sweep in evidence.sweeps.query("low_W > 0 or high_W > 0").itertuples():
        record = {"quantity": "q_max", "tilt_deg": sweep.tilt_deg, "bend_deg": sweep.bend_deg}
        record |= {"value": (sweep.low_W + sweep.high_W) / 2, "low": sweep.low_W, "high": sweep.high_W}
        records.append(record | {"points": sweep.points, "basis": sweep.reason or "held; it never dried out"})
    return pd.DataFrame(records, columns=COLUMNS).sort_values(COLUMNS[:3], ignore_index=True)


def modelled(pipe: UncertainPipe, evidence: Evidence, record: TrackRecord) -> pd.DataFrame:
    """Return the same quantities at the pipe's points, at the runs' usual power and beside their rod."""
    sound = evidence.points[evidence.points.state == SOUND]
    heat = np.full_like(pipe.fluid.temperature, np.nan_to_num(sound.net_power_W.median(), nan=1.0))
    low, high = np.percentile(pipe.capacity(pipe.monte_carlo(DRAWS, 0)), [2.5, 97.5], axis=0)
    bands = {"q_max": np.array([pipe.nominal(), low, high])}
    models = pipe.device.resistance_models
    if pipe.posterior and resistance_fit.fit(evidence.points):
        rows = resistances.calibrated(pipe, heat, evidence.points)
        bands["resistance"] = rows[["resistance_K_per_W", "low_K_per_W", "high_K_per_W"]].to_numpy().T
    elif models:
        bands["resistance"] = resistances.interval(
            resistances.uncertain(pipe, record), models[0], heat, DRAWS
        )
    rod = sound.rod_conductance_W_per_K.median()
    if "resistance" in bands and rod > 0:
        bands["copper_equivalence"] = 1 / (rod * bands["resistance"][[0, 2, 1]])
    setting = {
        "tilt_deg": np.degrees(pipe.attitude.tilt).round(9),
        "bend_deg": np.degrees(pipe.attitude.bend).round(9),
    }
    setting["temperature_K"] = pipe.fluid.temperature
    tables = [
        pd.DataFrame(
            {"quantity": quantity} | setting | dict(zip(("value", "low", "high"), band, strict=True))
        )
        for quantity, band in bands.items()
    ]
    return pd.concat(tables, ignore_index=True)
