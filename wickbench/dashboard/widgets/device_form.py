"""The form that describes a pipe, anew or by changing another. What is typed lives in the page's address."""

from collections.abc import Iterable
from math import isclose

import streamlit as st

import wickbench
from wickbench import File, WickbenchError
from wickbench.api.device_forms import WICK_TYPE, Field, Variant, WickChoice, form_for
from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection
from wickbench.display.labels import in_words, label, unit_label
from wickbench.support import units

Stated = dict[str, str]  # the fields of a device file, by their full names
Changes = dict[str, str | float | None]

FIRST_WICK = "sintered"
_FLUIDS = "water ammonia acetone methanol ethanol R134a HFE-7100 sodium potassium lithium".split()
_MATERIALS = ["copper", "aluminum", "stainless steel", "nickel", "titanium", "inconel 600", "molybdenum"]
_NO_WICK = WickChoice("", [], [], has_variants=False)


def _title(field: Field) -> str:
    return field.title or label(field.name.rpartition(".")[2])


def parameter(field: Field) -> str:
    """Return the field's name in the page's address."""
    return field.parameter or field.name.removeprefix("envelope.").replace(".", "_")


def address(stated: Stated) -> dict[str, str]:
    """Return the parameters with which the form describes this pipe."""
    form = form_for(stated)
    fields = [Field("fluid"), *form.fields, *form.wicks[stated[WICK_TYPE]].fields]
    fields += [field for variant in form.variants for field in variant.fields]
    return {
        parameter(field): units.without_unit(stated[field.name], field.typed_in)
        for field in fields
        if field.name in stated
    }


def _for_the_file(typed: str, field: Field) -> str | float:
    if field.is_route:
        return typed
    if field.typed_in:
        return units.with_unit(typed, field.typed_in)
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
    title = f"{_title(field)} [{unit_label(field.typed_in)}]" if field.typed_in else _title(field)
    shown = units.without_unit(usual, field.typed_in)
    hint = field.if_empty or shown or (field.example and f"As in {field.example}")
    typed = selection.text(title, parameter(field), shown, hint)
    if typed == shown:
        return {}
    if not typed:
        return {field.name: None} if field.if_empty else {}
    value = _for_the_file(typed, field)
    return {} if _are_equal(str(value), usual, field.typed_in) else {field.name: value}


def _ask_for_name(field: Field, usual: str, offered: list[str]) -> Changes:
    """Any other name may be typed."""
    chosen = selection.named(_title(field), parameter(field), offered, usual)
    return {} if chosen == usual else {field.name: chosen}


def _ask_for_choice(field: Field, usual: str) -> Changes:
    usual = usual.lower() or field.choices[0]
    chosen = selection.one(_title(field), parameter(field), field.choices, label, usual)
    return {} if chosen == usual else {field.name: chosen}


def _ask(fields: Iterable[Field], stated: Stated) -> Changes:
    """Show the fields, and return those that now differ from what is stated."""
    changes: Changes = {}
    for field in fields:
        usual = stated.get(field.name, "")
        if field.is_material:
            changes |= _ask_for_name(field, usual, _MATERIALS)
        elif field.choices:
            changes |= _ask_for_choice(field, usual)
        else:
            changes |= _ask_for_quantity(field, usual)
    return changes


def _ask_for_wick(wicks: dict[str, WickChoice], stated: Stated) -> tuple[WickChoice, Changes]:
    usual = stated.get(WICK_TYPE, "").lower()
    chosen = selection.one("Wick", "wick_type", wicks, lambda name: wicks[name].title, usual or FIRST_WICK)
    if chosen == usual:
        return wicks[chosen], {}
    # What was known of one type of wick says nothing of another.
    removed: Changes = {name: None for name in stated if name.startswith("wick.")}
    return wicks[chosen], removed | {WICK_TYPE: chosen}


def _ask_for_variant(variant: Variant, stated: Stated) -> Changes:
    switch, *others = variant.fields
    changes = _ask([switch], stated)
    marker, value = variant.marker
    if not changes.get(switch.name, stated.get(switch.name)):
        return dict.fromkeys([marker, *(field.name for field in variant.fields)]) if changes else {}
    if changes:
        changes[marker] = value
    return changes | _ask(others, stated)


def _form(stated: Stated) -> Changes:
    """Show the whole form but the name, and return what it changes."""
    form = form_for(stated)
    wick = _NO_WICK
    with st.container(horizontal=True, key="sizes"):
        changes = _ask_for_name(Field("fluid"), stated.get("fluid", ""), _FLUIDS)
        if form.wicks:
            wick, of_wick = _ask_for_wick(form.wicks, stated)
            changes |= of_wick
        kept = {name: text for name, text in stated.items() if name not in changes}
        changes |= _ask([*form.fields, *wick.fields], kept)
        for variant in form.variants:
            if wick.has_variants or variant.fields[0].name in stated:
                changes |= _ask_for_variant(variant, kept)
    if wick.measured:
        with st.expander("What you have measured of the wick"):
            changes |= _ask(wick.measured, kept)
    with st.expander("A vendor's rating of this very pipe"):
        st.caption("It counts for the sizes above as they stand. Clear it if you change one.")
        changes |= _ask(form.rating, kept)
    st.caption("A size may have its own unit and a tolerance, as in 0.25 inch +- 2%.")
    return changes


def _written(start: str | File, changes: Changes) -> File:
    """Return the device file, or raise its reader's refusal in the form's words."""
    try:
        return remembered(database().heat_pipes().device_file, start, changes)
    except WickbenchError as error:
        cause = str(error).removeprefix("my-pipe.toml: ")
        raise WickbenchError(
            in_words(cause.replace("envelope.thickness", "the flattened thickness"))
        ) from None


def changed_pipe(start: str | File) -> str | File:
    """Show the form filled in from a pipe. Return the pipe that it describes."""
    changes = _form(remembered(database().heat_pipes().describe, start))
    name = selection.text("Name, for the report and the file", "name", hint="my-pipe")
    if not (changes or name):
        return start
    if isinstance(start, str) and remembered(database().heat_pipes().has_evidence, start):
        changes["based_on"] = start
    return _written(start, changes | {"name": name or "my-pipe"})


def new_pipe() -> File:
    """Show the form empty, so that no usual size passes for the user's. Return the pipe that it describes."""
    name = selection.text("Name", "name", hint="As in my-pipe")
    changes = _form({})
    template = wickbench.template("device")
    emptied: Changes = dict.fromkeys(remembered(database().heat_pipes().describe, template))
    written = _written(template, emptied | changes | {"name": name or None})
    return File("described-device.toml", written.read())
