"""Reducing a logger's trace to a point for each power step."""

from dataclasses import dataclass
from math import hypot, nan
from typing import Any

import pandas as pd

from wickbench.heatpipes import steps
from wickbench.heatpipes.reduction import Uncertain
from wickbench.ingest.logs import traces
from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.tables.reader import Table
from wickbench.support import units
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import UNSTEADY

SHORTEST_STEADY_STEP_S = 120
BY_HAND = "window set by hand"
COLUMNS = (
    "power_W evaporator_K condenser_K resistance_K_per_W steady outcome vapor_K u_resistance_K_per_W "
    "power_uncertainty_W temperature_uncertainty_K drift_K first_sample last_sample "
    "window_first window_last note"
).split()


@dataclass(frozen=True)
class Reduction:
    points: pd.DataFrame  # a row for each power step; uncertainties are standard ones
    trace: pd.DataFrame  # by sample
    notices: list[str]


def _stated(mapping: ColumnMap) -> tuple[float, float]:
    """The standard uncertainties of the instruments: of the power, and of a section's temperature."""
    power, sensor = (mapping.values.get(f"{name}_uncertainty") for name in ("power", "temperature"))
    fixed = mapping.values.get("power", "0 W")  # its tolerance is a 95% span
    tolerance = units.quantity(fixed, "W", "the power") * units.tolerance(fixed, "W", "the power")
    return (
        units.quantity(power, "W", "power_uncertainty") if power else tolerance / 2,
        units.difference(sensor, "K", "temperature_uncertainty") if sensor else 0.0,
    )


def _averaged(rows: pd.DataFrame, stated: tuple[float, float]) -> dict[str, Any]:
    # The whole scatter, not that of the mean: neighbouring samples are far from independent.
    difference = rows.evaporator_K - rows.condenser_K
    rise = Uncertain(difference.mean(), hypot(difference.std(), 2**0.5 * stated[1]))
    power = Uncertain(rows.power_W.mean(), hypot(rows.power_W.std(), stated[0]))
    resistance = rise.over(power) if power.value > 0 else Uncertain(nan)
    return dict(rows.mean()) | {
        "resistance_K_per_W": resistance.value,
        "u_resistance_K_per_W": resistance.uncertainty,
        "power_uncertainty_W": power.uncertainty,
        "temperature_uncertainty_K": rise.uncertainty / 2**0.5,
    }


def _point(
    step: pd.DataFrame, by_hand: tuple[int, int] | None, ends: bool, mapping: ColumnMap
) -> dict[str, Any]:
    hot, cold, first = step.evaporator_K.to_numpy(), step.condenser_K.to_numpy(), step.index[0]
    if by_hand:
        window = steps.judge_window(hot, cold, by_hand[0] - first, by_hand[1] - first + 1)
    else:
        window = steps.find_window(hot, cold)
    is_brief = "time_s" in step and step.time_s.max() - step.time_s.min() < SHORTEST_STEADY_STEP_S
    point = {"first_sample": first, "last_sample": step.index[-1], "steady": window.steady and not is_brief}
    # A dry-out may follow a calm window. Before a higher power, a late climb is that power's.
    tail = slice(window.start if window.steady else 0, None)
    if (not window.steady or (ends and not by_hand)) and steps.runs_away(hot[tail], cold[tail]):
        note = f"runaway: the evaporator went from {hot[0]:.0f} to {hot.max():.0f} K"
        return point | {"power_W": step.power_W.median(), "steady": False, "outcome": "failed", "note": note}
    point |= _averaged(step.iloc[window.start : window.stop], _stated(mapping))
    point["steady"] &= bool(point["resistance_K_per_W"] > 0)
    notes = {
        BY_HAND: by_hand,
        f"shorter than {SHORTEST_STEADY_STEP_S} s": is_brief,
        "still drifting, or too few samples": not window.steady,
        "the evaporator is no warmer than the condenser": not point["resistance_K_per_W"] > 0,
    }
    return point | {
        "outcome": "held" if point["steady"] else UNSTEADY,
        "drift_K": window.drift,
        "window_first": first + window.start,
        "window_last": first + window.stop - 1,
        "note": "; ".join(note for note, applies in notes.items() if applies),
    }


def reduce(table: Table, mapping: ColumnMap) -> Reduction:
    trace = traces.read(table, mapping)
    spans = [trace.iloc[span] for span in steps.power_steps(trace.power_W.to_numpy())]
    if not spans:
        raise WickbenchError(f"{table.name}: the power is never level and above zero")
    heated = (trace.power_W > steps.HEATER_OFF * trace.power_W.max()).sum()
    if (between := heated - sum(map(len, spans))) > 0.1 * heated:
        table.notices.append(f"{table.name}: in {between} samples the power is not level for long enough")
    by_hand: dict[int, tuple[int, int]] = {}
    for first, last in mapping.windows:
        within = [i for i, step in enumerate(spans) if step.index[0] <= first < last <= step.index[-1]]
        if not within or within[0] in by_hand:
            known = ", ".join(f"{step.index[0]}:{step.index[-1]}" for step in spans)
            raise WickbenchError(f"the window {first}:{last} needs a power step of its own; they are {known}")
        by_hand[within[0]] = first, last
    levels = [step.power_W.median() for step in spans] + [0]
    points = [
        _point(step, by_hand.get(i), levels[i + 1] < levels[i], mapping) for i, step in enumerate(spans)
    ]
    if not all(_stated(mapping)):
        table.notices.append(
            "The uncertainties leave out the error of any instrument for which none is stated"
        )
    return Reduction(pd.DataFrame(points, columns=COLUMNS), trace, table.notices)


def to_store(reduction: Reduction, keep_failed: bool) -> pd.DataFrame:
    """The steady points, those that the user vouches for, and the runaways if they are wanted."""
    points = reduction.points.copy()
    failed = points.outcome == "failed"
    if failed.any() and not keep_failed:
        reduction.notices.append(f"{failed.sum()} runaway(s) left out; each can be kept as a failed point")
    # A runaway has no mean. Its limit is taken at the temperature at which the step began.
    for name in {"evaporator_K", "vapor_K"} & set(reduction.trace):
        points.loc[failed, name] = reduction.trace[name][points.first_sample[failed]].to_numpy()
    vouched = (points.outcome == UNSTEADY) & points.note.str.contains(BY_HAND)
    points["flags"] = points.note.where(vouched, "")
    points.loc[vouched, "outcome"] = "held"
    stored = (
        "power_W evaporator_K vapor_K condenser_K power_uncertainty_W temperature_uncertainty_K outcome flags"
    )
    return points.loc[~failed | keep_failed, stored.split()]
