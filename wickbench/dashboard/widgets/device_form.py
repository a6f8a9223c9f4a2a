"""The form that describes a pipe, anew or by changing another. What is typed lives in the page's address."""

from collections.abc import Iterable
from math import isclose

import streamlit as st

import wickbench
from wickbench import File, WickbenchError
from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection
from wickbench.dashboard.widgets.device_fields import FLATTENED, FLUID, KINDS, WICKS, Field, Kind, Wick
from wickbench.display.labels import in_words, unit_label
from wickbench.support import units

Stated = dict[str, str]  # the fields of a device file, by their full names
Changes = dict[str, str | float | None]

_NO_WICK = Wick("", ())


def _kind(stated: Stated) -> Kind:
    for name, kind in KINDS.items():
        if any(field.startswith(f"{name}.") for field in stated):
            return kind
    return KINDS[stated.get("envelope.shape", "cylindrical").lower()]


def _for_the_file(typed: str, field: Field) -> str | float:
    if field.unit:
        return units.with_unit(typed, field.unit)
    try:
        return float(typed)
    except ValueError:  # it has a tolerance, or the file's reader will refuse it
        return typed


def _are_equal(one: str, other: str, unit: str) -> bool:
    """Tell whether two texts are the same quantity with the same tolerance, as 1 inch and 25.4 mm are."""
    try:
        return all(
            isclose(read(one, unit, "a size"), read(other, unit, "a size"), rel_tol=1e-8)
            for read in (units.quantity, units.tolerance)
        )
    except WickbenchError:
        return False


def _ask_for_quantity(field: Field, usual: str) -> Changes:
    title = f"{field.title} [{unit_label(field.unit)}]" if field.unit else field.title
    shown = units.without_unit(usual, field.unit)
    hint = field.if_empty or shown or (field.example and f"As in {field.example}")
    typed = selection.text(title, field.parameter, shown, hint)
    if typed == shown:
        return {}
    if not typed:
        return {field.name: None} if field.if_empty else {}
    value = _for_the_file(typed, field)
    return {} if _are_equal(str(value), usual, field.unit) else {field.name: value}


def _ask_for_name(field: Field, usual: str) -> Changes:
    chosen = selection.named(field.title, field.parameter, list(field.options), usual)
    return {} if chosen == usual else {field.name: chosen}


def _ask(fields: Iterable[Field], stated: Stated) -> Changes:
    """Show the fields, and return those that now differ from what is stated."""
    changes: Changes = {}
    for field in fields:
        ask = _ask_for_name if field.options else _ask_for_quantity
        changes |= ask(field, stated.get(field.name, ""))
    return changes


def _ask_for_wick(stated: Stated) -> tuple[Wick, Changes]:
    usual = stated.get("wick.type", "").lower()
    chosen = selection.one("Wick", "wick_type", WICKS, lambda name: WICKS[name].title, usual)
    if chosen == usual:
        return WICKS[chosen], {}
    # What was known of one type of wick says nothing of another.
    removed: Changes = {name: None for name in stated if name.startswith("wick.")}
    return WICKS[chosen], removed | {"wick.type": chosen}


def _form(stated: Stated) -> Changes:
    """Show the whole form but the name, and return what it changes."""
    kind = _kind(stated)
    wick = _NO_WICK
    changes: Changes = {}
    with st.container(horizontal=True, key="sizes"):
        changes |= _ask([FLUID], stated)
        if kind.has_wick:
            wick, of_wick = _ask_for_wick(stated)
            changes |= of_wick
        kept = {name: text for name, text in stated.items() if name not in changes}
        fields = [*kind.fields, *wick.fields]
        if not (wick.may_be_flattened or FLATTENED.name in stated):
            fields = [field for field in fields if field != FLATTENED]
        changes |= _ask(fields, kept)
    if wick.measured:
        with st.expander("What you have measured of the wick"):
            changes |= _ask(wick.measured, kept)
    if FLATTENED.name in changes:
        changes["envelope.shape"] = "flattened" if changes[FLATTENED.name] else None
    st.caption("A size may have its own unit and a tolerance, as in 0.25 inch +- 2%.")
    return changes


def _written(start: str | File, changes: Changes) -> File:
    """Return the device file, or raise its reader's refusal in the form's words."""
    try:
        return remembered(database().heat_pipes().device_file, start, changes)
    except WickbenchError as error:
        cause = str(error).removeprefix("my-pipe.toml: ")
        raise WickbenchError(in_words(cause.replace(FLATTENED.name, "the flattened thickness"))) from None


def changed_pipe(start: str | File) -> str | File:
    """Show the form filled in from a pipe. Return the pipe that it describes."""
    changes = _form(remembered(database().heat_pipes().describe, start))
    name = selection.text("Name, for the report and the file", "name", hint="my-pipe")
    if not (changes or name):
        return start
    return _written(start, changes | {"name": name or "my-pipe"})


def new_pipe() -> File:
    """Show the form empty, so that no usual size passes for the user's. Return the pipe that it describes."""
    name = selection.text("Name", "name", hint="As in my-pipe")
    changes = _form({})
    template = wickbench.template("device")
    emptied: Changes = dict.fromkeys(remembered(database().heat_pipes().describe, template))
    written = _written(template, emptied | changes | {"name": name or None})
    return File("described-device.toml", written.read())
