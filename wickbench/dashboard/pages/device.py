"""One stored device: its geometry, its results against bend and tilt, its dry-outs and its calibration."""

import numpy as np
import pandas as pd
import streamlit as st

from wickbench import WickbenchError
from wickbench.dashboard.cache import database, device_names, remembered
from wickbench.dashboard.widgets import drawing, selection, temperatures
from wickbench.dashboard.widgets.links import link, report_button
from wickbench.dashboard.widgets.tables import changes, number, table
from wickbench.display import device_charts, operation
from wickbench.display.labels import label

_ANGLE_TITLES = {"tilt_deg": "Tilt [°]", "bend_deg": "Bend [°]"}
# How a calibrated input is shown: its factor from SI, by its unit.
_UNITS = {
    "m": (1e6, "µm"),
    "m2": (1e12, "µm²"),
    "1/deg": (100, "% per degree"),
    "": (100, "%"),
    "K/W": (1, "K/W"),
}


def _band(name: str, runs: pd.DataFrame, measured: pd.DataFrame, along: str) -> pd.DataFrame:
    """Return the models' band over one angle, at each measured value of the other."""
    kelvin = runs.operating_K[runs.state == "sound"].median()
    if name not in device_names() or np.isnan(kelvin):
        st.caption("The models need the device's file and a temperature, so they are not drawn.")
        return measured[:0]
    calibrated = selection.switch("Calibrate the models on these runs", "calibrated")
    tilts, bends = device_charts.angles_to_model(measured, along)
    setting = {"tilt": tilts, "bend": bends, "calibrated": calibrated}
    plane = operation.usual_plane(runs)
    fit = (
        "They were fitted to these runs, so agreement proves nothing."
        if calibrated
        else "They know nothing of these runs."
    )
    st.caption(
        f"Lines and bands are the models with their 95% intervals, at {temperatures.text(kelvin)}. "
        f"{fit} A bar spans the powers of a setting and any stated uncertainty, or a dry-out's bracket. "
        "A triangle is a power held."
    )
    return remembered(database().heat_pipes().modelled_series, name, kelvin, bend_plane=plane, **setting)


def _against(name: str, runs: pd.DataFrame, along: str) -> None:
    measured = remembered(database().heat_pipes().measured_series, name)
    if measured.empty:
        st.info("This device has no run with a power yet.")
        return
    band = _band(name, runs, measured, along)
    angle = "bend angle" if along == "bend_deg" else "tilt"
    for quantity, title in device_charts.QUANTITIES.items():
        if quantity in set(measured.quantity):
            st.subheader(f"{title.partition(' [')[0]} against {angle}", anchor=False)
            st.plotly_chart(device_charts.of_series(measured, band, quantity, along), key=quantity)
    if "copper_equivalence" not in set(measured.quantity):
        st.caption("Copper equivalence needs the pipe's conductance, and a copper rod's on the same rig.")
    elif runs.beyond_rod.any():
        st.caption("Some powers lie beyond the rod's, so the rod's nearest conductance is held.")


def _dry_outs(name: str, runs: pd.DataFrame) -> None:
    pipes = database().heat_pipes()
    found = remembered(pipes.dryouts, name)
    if len(found):
        table(
            found,
            _ANGLE_TITLES | {"low_W": number("Held [W]"), "high_W": number("Dry [W]"), "reason": "Reason"},
        )
    else:
        st.info("No sweep of this device dried out.")
    titles = {
        f"{row.sweep:.0f}": f"{row.sweep:.0f}: tilt {row.tilt_deg:g}°, bend {row.bend_deg:g}°"
        for row in runs.dropna(subset="sweep").drop_duplicates("sweep").itertuples()
    }
    if not titles:
        return
    first_dry = str(found.sweep[0]) if len(found) else None
    sweep = int(selection.one("Sweep", "sweep", titles, titles.__getitem__, first_dry))
    points = runs[runs.sweep == sweep]
    sensors = remembered(pipes.sensors, name).dropna(subset="position_m")
    left, right = st.columns(2)
    left.plotly_chart(device_charts.of_sweep(points))
    if sweep in set(sensors.sweep):
        right.plotly_chart(device_charts.of_profiles(sensors[sensors.sweep == sweep], temperatures.scale()))
    else:
        right.caption("Give the sensors' positions, in headings such as T 40 mm, to see the wall's profile.")
    for row in points[points.signs != ""].itertuples():
        st.text(f"At {row.power_W:.3g} W {row.signs}.")


def _calibration(name: str) -> None:
    pipes = database().heat_pipes()
    try:
        with st.spinner("Calibrating"):
            found = remembered(pipes.calibrate, name)
    except WickbenchError as error:
        st.text(str(error))
        return
    factors, symbols = zip(*found.unit.map(_UNITS), strict=True)
    shown = found.assign(
        **{end: found[end] * np.array(factors) for end in ("value", "low", "high")}, symbol=symbols
    )
    columns = {"name": "Input", "value": number("Value"), "low": number("Low"), "high": number("High")}
    table(shown.rename(columns={"input": "name"}), columns | {"symbol": "Unit", "note": "Note"}, tall=True)
    st.info(f"Next test: {found.next_test[0]}")
    if selection.switch("Check it by leaving out one tilt or bend at a time", "check"):
        with st.spinner("Calibrating without each of them", show_time=True):
            checks = remembered(pipes.check_calibration, name)
        st.write(f"{checks.agrees.sum()} of {len(checks)} predictions agree with what was left out.")
        columns = {"left_out": "Left out", **_ANGLE_TITLES, "quantity": "Quantity"}
        columns |= {"observed_low": number("Seen, from"), "observed_high": number("Seen, to")}
        columns |= {name: number(label(name)) for name in ("predicted", "low", "high")}
        table(checks, columns | {"unit": "Unit", "agrees": "Agrees"})


def _points(runs: pd.DataFrame) -> None:
    columns = {"run": "Run", **_ANGLE_TITLES, "power_W": number("Power [W]")}
    columns |= {"evaporator_K": "Evaporator [T]", "condenser_K": "Condenser [T]"}
    columns |= {
        "resistance_K_per_W": number("Resistance [K/W]"),
        "copper_equivalence": number("Copper equivalence"),
    }
    table(runs, columns | {"state": "State", "signs": "Signs", "evidence": "Evidence", "flags": "Flagged"})


def _geometry(name: str) -> None:
    pipes = database().heat_pipes()
    if name in device_names():
        drawing.show(remembered(pipes.geometry, name))
    with st.expander("Geometry, as written in its file"):
        fields = remembered(pipes.describe, name)
        st.text(
            "\n".join(
                f"{label(field)}: {label(text) if field == 'inferred' else text}"
                for field, text in fields.items()
            )
        )


def show() -> None:
    st.title("Devices")
    changed = st.session_state.pop("accepted", None)
    if changed is not None:
        st.success("The upload is accepted, and logged.")
        with st.expander("These scores changed" if changed else "No score changed"):
            changes(changed)
    pipes = database().heat_pipes()
    names = list(dict.fromkeys([*device_names(), *remembered(pipes.runs).device.dropna()]))
    name = selection.one("Device", "device", names, str, default="HP02")
    _geometry(name)
    runs = remembered(pipes.runs, name)
    is_bent = runs.bend_deg.nunique() > 1
    views = ("against_bend", "against_tilt", "dry_outs", "calibration", "points")
    view = selection.tabs("view", views, default="against_bend" if is_bent else "against_tilt")
    if view == "dry_outs":
        _dry_outs(name, runs)
    elif view == "calibration":
        _calibration(name)
    elif view == "points":
        _points(runs)
    else:
        _against(name, runs, "bend_deg" if view == "against_bend" else "tilt_deg")
    if name in device_names():
        link("limits", "Its limits and its Q max", device=name)
        report_button(device=name)
