"""The form in which a user confirms what a table's columns are."""

from dataclasses import replace

import pandas as pd
import streamlit as st

import wickbench
from wickbench import ColumnMap, File
from wickbench.dashboard import sign_in
from wickbench.display.labels import label
from wickbench.support.glossary import IGNORE

KINDS = {"log": "Logger file", "steady": "Steady points or calibration", "properties": "Property points"}
SCALES = {"degC": "°C", "K": "K", "degF": "°F"}
_SECTIONS = {
    "evaporator": "Evaporator columns",
    "vapor": "Adiabatic columns",
    "condenser": "Condenser columns",
}


def _starting_point() -> ColumnMap:
    saved = sign_in.curation().mappings()
    name = st.selectbox("Saved mapping", saved, None, placeholder="None") if saved else None
    base = saved[name] if name else ColumnMap()
    with st.expander("Sheet, encoding and decimal mark"), st.container(horizontal=True):
        sheet = st.text_input("Sheet", base.sheet or "")
        encoding = st.text_input("Encoding", base.encoding or "", placeholder="As in cp1250")
        marks = {".": "Point", ",": "Comma"}
        decimal = st.selectbox(
            "Decimal mark", marks, None, marks.__getitem__, placeholder="As the file shows"
        )
    return replace(base, sheet=sheet or None, encoding=encoding or None, decimal=decimal or base.decimal)


def _of_log(columns: pd.DataFrame, base: ColumnMap) -> ColumnMap | None:
    headings = list(columns.heading)
    mapped = dict[str, str]()

    def proposed(field: str) -> list[str]:
        return list(columns.heading[columns.field == field])

    for place, (section, title) in zip(st.columns(3), _SECTIONS.items(), strict=True):
        free = [heading for heading in headings if heading not in mapped]
        mapped |= dict.fromkeys(
            place.multiselect(title, free, [h for h in proposed(section) if h in free]), section
        )
    left, middle, right = st.columns(3)
    index = next(map(headings.index, proposed("power")), None)
    power = left.selectbox("Power column", headings, index, placeholder="None")
    fixed = middle.text_input(
        "Or a fixed power", base.values.get("power", ""), placeholder="As in 9 W", disabled=bool(power)
    )
    earlier = base.units.get("temperature")
    scale = right.selectbox(
        "Temperature unit",
        SCALES,
        list(SCALES).index(earlier) if earlier in SCALES else None,
        SCALES.__getitem__,
        placeholder="As the file states",
    )
    is_stated = bool((columns.unit[columns.heading.isin(mapped)] != "").all())
    if not (
        {"evaporator", "condenser"} <= set(mapped.values()) and (power or fixed) and (scale or is_stated)
    ):
        st.info("Choose the evaporator and condenser columns, the power, and the unit if the file has none.")
        return None
    return replace(
        base,
        columns=dict.fromkeys(proposed("time"), "time") | mapped | ({power: "power"} if power else {}),
        values={
            name: text for name, text in (base.values | {"power": "" if power else fixed}).items() if text
        },
        units=base.units | ({"temperature": scale} if scale else {}),
    )


def _of_table(columns: pd.DataFrame, fields: dict[str, str | None], base: ColumnMap) -> ColumnMap:
    mapped = {}
    units = dict(base.units)
    choices = [IGNORE, *fields]
    for at, column in enumerate(columns.itertuples()):
        name, choice, unit = st.columns(3, vertical_alignment="center")
        name.text(f"{column.heading}: {column.first}")
        field = choice.selectbox(
            f"Field of column {at + 1}",
            choices,
            choices.index(column.field),
            label,
            label_visibility="collapsed",
        )
        mapped[column.heading] = field
        if column.unit:
            unit.text(column.unit)
        elif fields.get(field) not in (None, "", "deg"):
            hint = f"Its unit, such as {fields[field]}"
            typed = unit.text_input(
                f"Unit of column {at + 1}",
                units.get(field, ""),
                placeholder=hint,
                label_visibility="collapsed",
            )
            units |= {field: typed} if typed else {}
    return replace(base, columns=mapped, units=units)


def confirm(file: File) -> ColumnMap | None:
    """None until the mapping is complete."""
    base = _starting_point()
    found = wickbench.inspect_file(file, base)
    kind = st.radio(
        "The file holds", KINDS, list(KINDS).index(found.kind), KINDS.__getitem__, horizontal=True
    )
    if kind != found.kind:
        base = ColumnMap(kind, encoding=base.encoding, decimal=base.decimal, sheet=base.sheet)
        found = wickbench.inspect_file(file, base)
    base = replace(base, kind=kind)
    return _of_log(found.columns, base) if kind == "log" else _of_table(found.columns, found.fields, base)
