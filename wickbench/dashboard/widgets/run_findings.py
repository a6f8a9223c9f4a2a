"""What a device's runs showed, in a few lines."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import streamlit as st

from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import temperatures
from wickbench.display import findings, operation
from wickbench.display.numbers import typeset


def usual_kelvin(runs: pd.DataFrame) -> float:
    """Return the vapor's temperature in the runs that worked, or else in all of them, to a whole degree."""
    sound = runs.operating_K[runs.state == "sound"].dropna()
    kelvin = (sound if len(sound) else runs.operating_K.fillna(runs.sink_K)).median()
    return float(temperatures.scale().offset + round(kelvin - temperatures.scale().offset, 0))


def _cost(heat: float, level: float) -> str:
    change = f"{100 * abs(heat / level - 1):.0f}% {'less' if heat < level else 'more'}"
    return f"{operation.watts(heat)}, which is {change}"


def _of_attitudes(name: str, runs: pd.DataFrame, kelvin: float, level: float) -> Iterator[str]:
    q_max = database().heat_pipes().q_max
    if bend := runs.bend_deg.max():
        plane = operation.usual_plane(runs)
        bent = remembered(q_max, name, kelvin, bend=bend, bend_plane=plane, calibrated=True, draws=200)
        yield f"**Bent {bend:g}°** it carries {_cost(bent.q_W[0], level)}."
    for tilt in sorted({runs.tilt_deg.min(), runs.tilt_deg.max()} - {0}):
        tilted = remembered(q_max, name, kelvin, tilt=tilt, calibrated=True, draws=200)
        side = "below" if tilt > 0 else "above"
        carried = _cost(tilted.q_W[0], level)
        yield f"**Tilted {abs(tilt):g}°** with the evaporator {side}, it carries {carried}."


def _of_resistance(name: str, found: pd.DataFrame) -> Iterator[str]:
    if "resistance" in found.index:
        value, low, high = (typeset(found[end]["resistance"], 2) for end in ("value", "low", "high"))
        sentence = f"**Resistance {value} K/W** ({low} to {high}), {found.note['resistance']}."
        if abs(found.value.get("bend_resistance", 0)) >= 1e-4:
            sentence += f" Each degree of bend changes it by {100 * found.value['bend_resistance']:+.2f}%."
        yield sentence
    measured = remembered(database().heat_pipes().measured_series, name)
    ratios = measured.value[measured.quantity == "copper_equivalence"]
    if len(ratios):
        span = " to ".join(dict.fromkeys(typeset(each, 2) for each in (ratios.min(), ratios.max())))
        yield f"**Copper equivalence {span}**: it conducts so many times as well as the rig's rod."


def show(name: str, runs: pd.DataFrame, basis: dict[str, Any]) -> None:
    pipes = database().heat_pipes()
    kelvin = usual_kelvin(runs)
    tilt = 90 if remembered(pipes.geometry, name)["needs_gravity"] else 0
    tested, untested = (
        remembered(pipes.q_max, name, kelvin, tilt=tilt, calibrated=each).iloc[0] for each in (True, False)
    )
    if pd.isna(tested.q_W):
        return
    found = remembered(pipes.calibrate, name).set_index("input")
    lines = list(_of_resistance(name, found))
    if tested.q_W > 0:
        lines += _of_attitudes(name, runs, kelvin, tested.q_W)
    lines.append(f"**Next test.** {found.next_test.iloc[0]}")
    with st.container(border=True):
        attitude = "upright" if tilt else "level"
        st.markdown(f"##### Q max {operation.capacity(tested)}, {attitude}, at {temperatures.text(kelvin)}")
        safe = f"The safe load is {operation.watts(tested.safe_W)}."
        st.text(f"That is {findings.of_basis(basis)}. {safe} {operation.beside_untested(untested)}")
        for sentence in findings.caveats(basis):
            st.warning(sentence)
        st.markdown("\n".join(f"- {line}" for line in lines))
