"""Setting each uncalibrated model's prediction beside each point and each bracket that tests it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wickbench.capacity import resistances
from wickbench.capacity.evidence import Evidence, attitude_of
from wickbench.capacity.fluid_state import PropertySource
from wickbench.capacity.limits import evaluate
from wickbench.capacity.propagation import UncertainPipe
from wickbench.capacity.sweeps import DRY, SOUND
from wickbench.heatpipes.model import LimitModel
from wickbench.heatpipes.roots import bracketed_root
from wickbench.support.glossary import MADE_UP, OUTCOMES

GROUPS = ("device", "wick", "fluid_class", "tilt", "bend")
LEAST_HEAT_W = 1e-6  # for a pipe that worked at an unknown power
UNHEALTHY = 0.5  # the share of a pipe's points before any knee that have a hot patch or no plausible line
DRAWS = 400
TRIED_TEMPERATURES = 20
_NUMBERS = [
    *("temperature_K", "power_W", "observed", "observed_low", "observed_high", "predicted", "predicted_low"),
    *("predicted_high", "error_pct", "miss_pct", "needed_pore_radius_m"),
]
TEST_COLUMNS = ["run", *GROUPS, "limit", "model", "outcome", "evidence", *_NUMBERS, "refutes"]


def _can_test_a_model(points: pd.DataFrame, sweeps: pd.DataFrame) -> pd.Series:
    """A sweep that never worked says nothing of a model, and nor does a pipe that is mostly unwell."""
    never_worked = points.sweep.isin(sweeps.sweep[sweeps.dry_by_W.notna()])
    should_be_sound = never_worked | (points.state != DRY)
    is_unwell = (never_worked | points.hot_patch | points.dry_end)[should_be_sound]
    return ~never_worked & (is_unwell.sum() <= UNHEALTHY * len(is_unwell))


def _observations(points: pd.DataFrame, sweeps: pd.DataFrame) -> pd.DataFrame:
    """Return what one device's runs say of its limit, each with a least and a most power."""
    points = points[points.outcome.isin(OUTCOMES) & points["flags"].isna() & (points.evidence != MADE_UP)]
    points = points[_can_test_a_model(points, sweeps)]
    sweeps = sweeps[sweeps.sweep.isin(points.sweep)]
    # A pipe that worked at an unknown power says something only where gravity might have stopped it.
    is_bare = (points.outcome == "held") & (points.tilt_deg < 0) & points.power_W.isna()
    points = points.assign(observed=points.net_power_W.mask(is_bare, 0.0)).dropna(subset="observed")
    first_dry = points.sweep.map(sweeps.set_index("sweep").high_W)
    held = points[points.state == SOUND]
    failed = points[(points.state == DRY) & (points.outcome != "limit") & ~(points.observed > first_dry)]
    limits = points[points.outcome == "limit"]
    closed = sweeps[(sweeps.low_W > 0) & (sweeps.high_W > sweeps.low_W) & ~sweeps.sweep.isin(limits.sweep)]
    brackets = closed.assign(
        outcome="bracket",
        evidence="measured",
        observed=np.sqrt(closed.low_W.astype(float) * closed.high_W.astype(float)),
        observed_low=closed.low_W,
        observed_high=closed.high_W,
        operating_K=closed[["low_temperature_K", "high_temperature_K"]].astype(float).mean(axis=1),
    )
    parts = [
        held.assign(observed_low=held.observed, observed_high=np.inf),
        failed.assign(outcome="failed", observed_low=0.0, observed_high=failed.observed),
        limits.assign(observed_low=limits.observed, observed_high=limits.observed),
        brackets,
    ]
    filled = [part for part in parts if len(part)]
    return pd.concat(filled, ignore_index=True).reindex(columns=parts[0].columns) if filled else parts[0]


def _at_each_temperature(rows: pd.DataFrame, hottest: float) -> pd.DataFrame:
    """Repeat a row without a temperature from its sink's to the device's hottest. It keeps its index."""
    unknown = rows[rows.operating_K.isna()]
    tried = unknown.loc[unknown.index.repeat(TRIED_TEMPERATURES)]
    shares = np.tile(np.linspace(0, 1, TRIED_TEMPERATURES), len(unknown))
    tried = tried.assign(operating_K=tried.sink_K + shares * (hottest - tried.sink_K))
    return pd.concat([rows, tried]).dropna(subset="operating_K")


def _needed_pore_radius(model: LimitModel, pipe: UncertainPipe, heat: np.ndarray) -> np.ndarray:
    """Return the largest pore radius with which the model would carry each heat, all else unchanged."""
    wick = pipe.device.wick
    assert wick is not None

    def surplus(radius: np.ndarray, points: np.ndarray) -> np.ndarray:
        radii = np.full(len(heat), wick.pore_radius)
        radii[points] = radius
        finer = replace(pipe.device, wick=replace(wick, pore_radius=radii))
        carried = evaluate(model, finer, pipe.fluid, pipe.attitude).heat
        return np.asarray((carried - np.maximum(heat, LEAST_HEAT_W))[points])

    return bracketed_root(surplus, wick.pore_radius / 10_000, wick.pore_radius, np.arange(len(heat)))


def _judged(rows: pd.DataFrame) -> pd.DataFrame:
    """Add the error or the miss, and whether it is more than the uncertainty of the inputs explains."""
    nearest = rows.predicted.clip(rows.observed_low, rows.observed_high)
    is_bound = rows.outcome.isin(["held", "failed"])
    larger = np.maximum(rows.predicted, nearest)
    miss = (100 * (rows.predicted - nearest).abs() / larger).where(larger > 0, 100.0)
    least = np.where(rows.outcome == "held", LEAST_HEAT_W, 0)
    too_low = rows.predicted_high < np.maximum(rows.observed_low, least)
    too_high = rows.predicted_low > rows.observed_high
    return rows.assign(
        error_pct=(100 * (rows.predicted / nearest - 1)).mask(is_bound),
        miss_pct=miss.mask((rows.outcome == "failed") & (rows.predicted == 0), 0.0).where(is_bound),
        refutes=np.select([too_low, too_high], ["too low", "too high"], ""),
    )


def _most_favourable(rows: pd.DataFrame) -> pd.DataFrame:
    """Keep, of the temperatures tried for an observation, the one that suits the model best."""
    leniency = rows.predicted_high.where(rows.outcome == "held", -rows.predicted_low).to_numpy()
    needed = rows.needed_pore_radius_m.groupby(level=0).max()
    ordered = rows.iloc[np.lexsort((-rows.observed_low.to_numpy(float), -leniency))]
    best = ordered[~ordered.index.duplicated()].sort_index()
    return best.assign(needed_pore_radius_m=needed.where(best.miss_pct > 0))


def _limit_tests(pipe: UncertainPipe, rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """A power that was held tests every limit. Anything else tests only the lowest."""
    nominal = pipe.heat({})
    drawn = pipe.without("limit_model", "other_limit_models").monte_carlo(DRAWS, 0)
    low, high = np.percentile(drawn, [2.5, 97.5], axis=1)
    contends = np.array([model.recommended for model in pipe.models])[:, None] & np.isfinite(nominal)
    by_observation = pd.DataFrame(np.where(contends, nominal, np.inf).T, rows.index).groupby(level=0)
    least = by_observation.transform("min").to_numpy()  # over the temperatures that are tried
    lowest = np.array([model.limit for model in pipe.models])[least.argmin(axis=1)]
    tested = np.where(rows.evidence == "calculated", pipe.device.main_limit, lowest)
    is_held = (rows.outcome == "held").to_numpy()
    for at, model in enumerate(pipe.models):
        predictions = {"predicted": nominal[at], "predicted_low": low[at], "predicted_high": high[at]}
        found = _judged(
            rows.assign(limit=model.limit, model=model.name, needed_pore_radius_m=np.nan, **predictions)
        )
        if model.limit == "capillary" and pipe.device.wick and (found.miss_pct[is_held] > 0).any():
            needed = _needed_pore_radius(model, pipe, rows.observed.to_numpy(float))
            found["needed_pore_radius_m"] = np.where(is_held, needed, np.nan)
        applies = (is_held | (tested == model.limit)) & np.isfinite(nominal[at])
        yield _most_favourable(found[applies])


def _resistance_tests(
    pipe: UncertainPipe, rows: pd.DataFrame, source: PropertySource
) -> Iterator[pd.DataFrame]:
    measured = (rows.resistance_K_per_W - rows.offset_K / rows.net_power_W).to_numpy(float)
    applies = (rows.outcome == "held").to_numpy() & (measured > 0) & ~rows.index.duplicated(keep=False)
    if not applies.any():
        return
    pipe = resistances.uncertain(pipe, source.track_record).without("resistance_model")
    observed = {"observed": measured, "observed_low": measured, "observed_high": measured}
    for model in pipe.device.resistance_models:
        value, low, high = resistances.interval(pipe, model, rows.power_W.to_numpy(float), DRAWS)
        found = rows.assign(
            limit="resistance", model=model, predicted=value, predicted_low=low, predicted_high=high
        )
        found = _judged(found.assign(outcome="limit", **observed)).assign(outcome="held")
        yield found[applies & np.isfinite(value)]


def _of_device(
    definition: dict[str, Any], rows: pd.DataFrame, source: PropertySource
) -> Iterator[pd.DataFrame]:
    kelvin = rows.operating_K.to_numpy(float)
    pipe = UncertainPipe.at(definition, source, kelvin, attitude_of(rows), strict=False, all_models=True)
    tilts = np.array(["against gravity", "level", "gravity assisted"])
    rows = rows.assign(
        wick=pipe.device.wick_type,
        fluid_class=source.predictor.run.fluid(pipe.device.fluid).fluid_class,
        tilt=tilts[np.sign(pipe.attitude.tilt).astype(int) + 1],
        bend=np.where(pipe.attitude.bend > 0, "bent", "straight"),
        temperature_K=kelvin,
        power_W=rows.net_power_W,
    )
    yield from _limit_tests(pipe, rows)
    yield from _resistance_tests(pipe, rows, source)


def joined(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    filled = [table.reindex(columns=TEST_COLUMNS) for table in tables if len(table)]
    found = pd.concat(filled, ignore_index=True) if filled else pd.DataFrame(columns=TEST_COLUMNS)
    return found.astype(dict.fromkeys(_NUMBERS, float))


def tests(evidence: Evidence, source: PropertySource) -> pd.DataFrame:
    """Return a row for each observation and each model that it tests. Flagged runs test nothing."""
    source = source.without_track_record()  # or a device's errors would widen the span that it is judged by
    tables: list[pd.DataFrame] = []
    for name, points in evidence.points[evidence.points.device.isin(evidence.devices)].groupby("device"):
        rows = _observations(points, evidence.sweeps[evidence.sweeps.device == name])
        rows = _at_each_temperature(rows, points.evaporator_K.max())
        if len(rows):
            tables += _of_device(evidence.definitions[name], rows, source)
    return joined(tables).replace({"observed_high": {np.inf: np.nan}})
