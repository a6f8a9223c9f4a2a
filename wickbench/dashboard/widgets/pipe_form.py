"""The form that changes a usual or a stored pipe. The changes live in the address, and nothing is stored."""

from typing import NamedTuple

import streamlit as st

import wickbench
from wickbench import File, WickbenchError
from wickbench.dashboard.cache import database, device_names, remembered
from wickbench.dashboard.widgets import selection
from wickbench.display.labels import label
from wickbench.support import units
from wickbench.support.glossary import ZERO_CELSIUS

Changes = dict[str, str | float | None]


class Start(NamedTuple):
    title: str
    load: float = 10  # W
    kelvin: float | None = None
    tilt: float = 0


STARTS = {
    "sintered": Start("Sintered copper and water", 20),
    "flattened": Start("Flattened copper and water", 10),
    "grooved": Start("Grooved aluminum and ammonia", 50, ZERO_CELSIUS + 20),
    "screen": Start("Screen wick and water", 10),
    "thermosyphon": Start("Thermosyphon", 500, tilt=90),
    "sodium": Start("Sodium, annular wick", 2000, ZERO_CELSIUS + 800),
}
FLUIDS = "water ammonia acetone methanol ethanol R134a HFE-7100 sodium potassium lithium".split()
MATERIALS = ["copper", "aluminum", "stainless steel", "nickel", "titanium", "inconel 600", "molybdenum"]
_IN_MICRONS = ("particle_diameter", "fiber_diameter", "wire_diameter", "opening", "pore_radius")
_COUNTS = ("layers", "grooves", "channels", "condensers")
_MEASURED = {"wick.pore_radius": "um", "wick.permeability": "um^2", "wick.conductivity": "W/(m*K)"}
_SYMBOLS = {"um": "µm", "um^2": "µm²", "W/(m*K)": "W/(m K)", "mm": "mm"}
_CONDENSER = "oscillating.condenser_temperature"
_FLATTENED = "envelope.thickness"


def _forget_the_last_pipe() -> None:
    chosen = {"device": st.session_state["url device"]}
    kept = {name: st.query_params[name] for name in ("unit", "view") if name in st.query_params}
    st.query_params.from_dict(chosen | kept)


def choose_start() -> tuple[str | File, Start]:
    stored = device_names()
    titles = {name: start.title for name, start in STARTS.items()} | {
        name: f"LatestRun: {name}" for name in stored
    }
    name = selection.one("Start from", "device", titles, titles.__getitem__, on_change=_forget_the_last_pipe)
    if name in stored:
        has_no_wick = remembered(database().heat_pipes().describe, name).get("wick.type") == "none"
        return name, Start(name, tilt=90 if has_no_wick else 0)
    return wickbench.template(name), STARTS[name]


def _in_unit(text: str, unit: str) -> float | None:
    try:
        return float(f"{units.quantity(text, unit, 'a size'):.9g}")
    except WickbenchError:  # another kind of field
        return None


def _parameter(field: str) -> str:
    return field.removeprefix("envelope.").replace(".", "_")


def _title(field: str, unit: str) -> str:
    name = field if field == "wick.thickness" else field.rpartition(".")[2]
    return label(name) + (f" [{_SYMBOLS[unit]}]" if unit else "")


def _step(usual: float) -> float:
    if usual >= 25:
        return 10
    return 1 if usual >= 3 else 0.05


def _size(field: str, text: str) -> Changes:
    """Ask for a field that is a length or a plain number."""
    name = field.rpartition(".")[2]
    unit = "um" if name in _IN_MICRONS else "mm"
    if name in (*_COUNTS, "porosity", "fill_ratio", "crimping"):
        unit = ""
    usual = _in_unit(text, unit)
    if usual is None:
        return {}
    step = 1 if name in _COUNTS else _step(usual)
    value = selection.number(_title(field, unit), _parameter(field), usual, 0, 1e6, step=step)
    if value == usual:
        return {}
    return {field: f"{value:.9g} {unit}" if unit else value}


def _optional(title: str, field: str, unit: str, fields: dict[str, str], empty: str) -> Changes:
    usual = _in_unit(fields[field], unit) if field in fields else None
    parameter = "flattened_to" if field == _FLATTENED else _parameter(field)
    value = selection.optional_number(title, parameter, usual, empty, 0.5)
    if value == usual:
        return {}
    return {field: f"{value:.9g} {unit}" if value else None}


def _text(title: str, field: str, options: list[str], fields: dict[str, str]) -> Changes:
    value = selection.named(title, _parameter(field), options, fields[field])
    return {} if value == fields[field] else {field: value}


def changed_pipe(start: str | File) -> str | File:
    """Show the fields in two columns. Return the pipe that they describe."""
    fields = remembered(database().heat_pipes().describe, start)
    has_pores = fields.get("wick.type") in ("sintered", "screen", "felt", "grooves")
    apart = (_FLATTENED, "envelope.bend_radius", "nucleation_radius", *(_MEASURED if has_pores else ()))
    grid = st.container(horizontal=True, key="sizes")
    with grid:
        changes = _text("Fluid", "fluid", FLUIDS, fields)
        if "envelope.material" in fields:
            changes |= _text("Wall", "envelope.material", MATERIALS, fields)
        for field, text in fields.items():
            if field not in apart and "." in field:
                changes |= _size(field, text)
            if field == "envelope.outer_diameter" and has_pores:
                changes |= _optional("Flattened to [mm]", _FLATTENED, "mm", fields, "Round")
        if "oscillating.channels" in fields:
            changes |= _optional("Condenser temperature [K]", _CONDENSER, "K", fields, "The sink's")
    if _FLATTENED in changes:
        changes["envelope.shape"] = "flattened" if changes[_FLATTENED] else None
    if has_pores:
        with st.expander("What you have measured of the wick"):
            for field, unit in _MEASURED.items():
                changes |= _optional(_title(field, unit), field, unit, fields, "Estimated")
    name = selection.text("Name, for the report and the file", "name", hint="my-pipe")
    if not (changes or name):
        return start
    return remembered(database().heat_pipes().device_file, start, changes | {"name": name or "my-pipe"})
