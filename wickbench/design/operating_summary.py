"""One design's outcomes as a record, and as the temperatures along its wall."""

from dataclasses import replace
from math import ceil, nan
from typing import Any

import numpy as np
import pandas as pd

from wickbench.capacity.limits import evaluate
from wickbench.capacity.uncertain_inputs import ASSUMED
from wickbench.correlations.inputs import ATMOSPHERE
from wickbench.design import duty as duties
from wickbench.design import operating
from wickbench.design.operating import Outcome, System
from wickbench.heatpipes.envelope import HIGH_STRESS

SAFETY_ON_STRESS = 2
COLDER_K = 20
_UNKNOWN_IF_FAILED = (
    "source_K source_low_K source_high_K coldest_source_K hottest_source_K hottest_source_high_K vapor_K "
    "q_W low_W high_W mounted_K_per_W"
).split()


def _one(value: Any) -> float:
    return float(np.ravel(value)[0])


def worst(outcomes: list[Outcome], system: System) -> Outcome:
    """Return the end with the least chance, and of two equal ones the hot."""
    return min(outcomes[::-1], key=lambda each: float(operating.works(each, system.duty).mean()))


def _drops(outcome: Outcome) -> dict[str, float]:
    found = outcome.drops
    hottest = max(found.sources, key=lambda source: _one(sum(source)))
    parts = {"base": hottest.base, "source_contact": hottest.contact, "evaporator": hottest.evaporator}
    parts |= {"vapor": found.vapor, "condenser": found.condenser, "sink_contact": found.sink_contact}
    parts["sink"] = np.nan_to_num(outcome.sink - outcome.ambient)
    return {f"{name}_drop_K": _one(drop) for name, drop in parts.items()}


def _gravity_share(outcome: Outcome) -> float:
    pipe = outcome.pipe
    budget = evaluate(pipe.models[pipe.main_position], pipe.device, pipe.fluid, pipe.attitude).budget
    return 100 * _one(budget["gravity"] / budget["capillary"]) if budget else nan


def _wall_needed(system: System, hot: Outcome) -> dict[str, Any]:
    """Size a round wall for vapor as hot as the source and a vacuum outside, which errs on the safe side."""
    device = system.build({})
    pressure = _one(system.fluid_at(np.percentile(hot.drawn_source, [97.5])).vapor_pressure)
    width, height = device.outer_sizes
    wall = SAFETY_ON_STRESS * max(pressure, ATMOSPHERE) * _one(device.inner_radius) / HIGH_STRESS
    return {
        "highest_pressure_Pa": pressure,
        "wall_needed_m": wall,
        "wall_thickness_m": _one(device.wall_thickness),
        "is_flattened": bool(width > height),
        "width_m": _one(system.count * width),
    }


def _source(outcome: Outcome) -> float:
    return _one(outcome.pipe.fluid.temperature + outcome.drops.above_vapor)


def _chance_if_colder(system: System, draws: int) -> float:
    """Designers give their hottest air as the worst case, which for the wick it seldom is."""
    ambients = duties.ambients(system.duty)
    if len(ambients) != 1 or system.duty.sink_resistance is None or ambients[0] <= COLDER_K:
        return nan
    colder = replace(system, duty=replace(system.duty, ambient=ambients[0] - COLDER_K))
    return _one(operating.chance(colder.outcomes(draws), colder.duty))


def _assumed_boiling(outcome: Outcome) -> float:
    pipe = outcome.pipe
    is_assumed = any(each.name == "critical_flux" and each.basis == ASSUMED for each in pipe.inputs)
    boiling = outcome.limits[[model.limit == "boiling" for model in pipe.models]]
    return float(boiling.min()) if is_assumed and boiling.size else nan


def _cause(outcome: Outcome, system: System) -> str:
    """Name what fails most of the draws that fail."""
    if outcome.failure[0]:
        return str(outcome.failure[0])
    carries = operating.carries(outcome, system.duty).mean()
    too_hot = carries - operating.works(outcome, system.duty).mean()
    return "temperature" if too_hot > 1 - carries else "capacity"


def record(system: System, outcomes: list[Outcome]) -> dict[str, Any]:
    duty = system.duty
    outcome = worst(outcomes, system)
    pipe = outcome.pipe
    load = duties.whole_load(duty)
    count = int(system.count[0])
    source_low, source_high = np.percentile(outcome.drawn_source, [2.5, 97.5])
    low, safe, high = np.percentile(outcome.drawn_capacity, [2.5, 5, 97.5])
    melting = system.source.predictor.run.fluid(pipe.device.fluid).constants.melting_temperature
    found = {
        "load_W": load,
        "pipes": count,
        "chance_pct": _one(operating.chance(outcomes, duty)),
        "colder_chance_pct": _chance_if_colder(system, len(outcome.drawn_source)),
        "cause": _cause(outcome, system),
        "source_K": _source(outcome),
        "source_low_K": source_low,
        "source_high_K": source_high,
        "coldest_source_K": _source(outcomes[0]),
        "hottest_source_K": _source(outcomes[-1]),
        "hottest_source_high_K": np.percentile(outcomes[-1].drawn_source, 97.5),
        "max_temperature_K": duty.max_temperature or nan,
        "vapor_K": _one(pipe.fluid.temperature),
        "sink_K": outcome.sink,
        "ambient_K": outcome.ambient,
        "tilt_deg": round(_one(np.degrees(pipe.attitude.tilt)), 6),
        "gravity_m_per_s2": duty.gravity,
        "q_W": _one(pipe.capacity(outcome.limits)),
        "low_W": low,
        "high_W": high,
        "safe_W": 0.0 if outcome.failure[0] else safe,
        "governing": pipe.models[int(np.nan_to_num(outcome.limits, nan=np.inf).argmin())].limit,
        "assumed_boiling_W": _assumed_boiling(outcome),
        "pipes_needed": ceil(count * load / safe) if safe > 0 else nan,
        "gravity_share_pct": _gravity_share(outcome),
        **_drops(outcome),
        "wall_to_wall_K_per_W": _one(outcome.drops.wall_to_wall),
        "mounted_K_per_W": _one(outcome.drops.above_vapor + outcome.drops.below_vapor) / load,
        "freezes_when_off": bool(min(duties.ambients(duty), default=outcome.sink) < melting),
        "melting_K": melting,
        **_wall_needed(system, outcomes[-1]),
        "assumed": ", ".join(duties.assumed(duty)),
    }
    if outcome.failure[0]:
        found |= dict.fromkeys([*_UNKNOWN_IF_FAILED, *_drops(outcome)], nan)
    return found


def profile(system: System, outcome: Outcome) -> pd.DataFrame:
    """Return each heated or cooled stretch, and the bare ones between, with the wall's temperature there."""
    device = system.build({})
    found = outcome.drops
    vapor = nan if outcome.failure[0] else _one(outcome.pipe.fluid.temperature)
    hot_vapor = vapor + _one(found.vapor) / 2
    evaporator = _one(device.evaporator_length)
    sources = system.duty.sources or [(duties.whole_load(system.duty), evaporator / 2, evaporator)]
    rows = []
    reached = 0.0
    for (power, position, length), drop in sorted(
        zip(sources, found.sources, strict=True), key=lambda pair: pair[0][1]
    ):
        rows.append(("adiabatic", reached, position - length / 2, 0.0, hot_vapor, nan))
        reached = position + length / 2
        wall = hot_vapor + _one(drop.evaporator)
        rows.append(("source", position - length / 2, reached, power, wall, hot_vapor + _one(sum(drop))))
    condenser_start = _one(device.length - device.condenser_length)
    cold_wall = vapor - _one(found.vapor / 2 + found.condenser)
    rows.append(("adiabatic", reached, condenser_start, 0.0, vapor, nan))
    rows.append(
        ("condenser", condenser_start, _one(device.length), -duties.whole_load(system.duty), cold_wall, nan)
    )
    table = pd.DataFrame(rows, columns=["part", "start_m", "end_m", "power_W", "wall_K", "source_K"])
    return table[table.end_m - table.start_m > 1e-9].reset_index(drop=True)
