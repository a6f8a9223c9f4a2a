"""The form in which a user confirms what a table's columns are."""

import re
from dataclasses import replace
from html import escape

import pandas as pd
import streamlit as st
from plotly.subplots import make_subplots

import wickbench
from wickbench import ColumnMap, File
from wickbench.dashboard import sign_in
from wickbench.display.labels import COLOURS, label
from wickbench.support import units
from wickbench.support.glossary import IGNORE

KINDS = {"log": "Logger file", "steady": "Steady points or calibration", "properties": "Property points"}
SCALES = {"degC": "°C", "K": "K", "degF": "°F"}
MOST_TRACES = 32
TRACES_IN_A_ROW = 4
_OF_THE_HEATER = ("power", "voltage", "current", "heater_resistance")
_SECTIONS = {
    "evaporator": "Evaporator columns",
    "vapor": "Adiabatic columns",
    "condenser": "Condenser columns",
}


def _starting_point() -> ColumnMap:
    saved = sign_in.curation().mappings()
    name = st.selectbox("Saved mapping", saved, None, placeholder="None") if saved else None
    base = saved[name] if name else ColumnMap()
    with (
        st.expander("Sheet, encoding, decimal mark, lines to skip and headings"),
        st.container(horizontal=True),
    ):
        sheet = st.text_input("Sheet", base.sheet or "")
        encoding = st.text_input("Encoding", base.encoding or "", placeholder="As in cp1250")
        marks = {".": "Point", ",": "Comma"}
        decimal = st.selectbox(
            "Decimal mark", marks, None, marks.__getitem__, placeholder="As the file shows"
        )
        skip = st.text_input("Lines to skip", placeholder="As in 5, 7:9")
        earlier = "; ".join(f"{old}={new}" for old, new in base.headings.items())
        typed = st.text_input("Headings to overrule", earlier, placeholder="As in 2=Te [degC]; 3=Tc [degC]")
    pairs = [part.partition("=") for part in typed.split(";") if part.strip()]
    base = replace(
        base, skip=units.lines([skip]), headings={old.strip(): new.strip() for old, _, new in pairs}
    )
    return replace(base, sheet=sheet or None, encoding=encoding or None, decimal=decimal or base.decimal)


def _channels(traces: pd.DataFrame) -> None:
    """Draw each column on a scale of its own, so that the hot ones and the power can be told by eye."""
    shown = traces.iloc[:, :MOST_TRACES]
    if shown.empty:
        return
    rows = -(-shown.shape[1] // TRACES_IN_A_ROW)
    chart = make_subplots(rows, TRACES_IN_A_ROW, subplot_titles=list(map(escape, shown.columns)))
    for number, (_, values) in enumerate(shown.items()):
        row, column = divmod(number, TRACES_IN_A_ROW)
        chart.add_scatter(
            x=shown.index, y=values, name="", line_color=COLOURS[0], row=row + 1, col=column + 1
        )
    chart.update_layout(height=40 + 160 * rows, showlegend=False, margin={"t": 30, "b": 20})
    st.plotly_chart(chart.update_annotations(font_size=13).update_yaxes(exponentformat="power"))
    st.caption(f"The channels by sample, as the file has them: {shown.shape[1]} of {traces.shape[1]}.")


def _power(columns: pd.DataFrame, base: ColumnMap) -> ColumnMap | None:
    """Return a mapping that holds only how the power is given, or None until it is."""
    headings = list(columns.heading)

    def column(field: str) -> dict[str, str]:
        index = next(map(headings.index, columns.heading[columns.field == field]), None)
        chosen = row.selectbox(f"{label(field)} column", headings, index, placeholder="None")
        return {chosen: field} if chosen else {}

    is_electrical = "voltage" in (*base.columns.values(), *base.values)
    way = st.radio("The power is given as", ("Watts", "Voltage"), int(is_electrical), horizontal=True)
    row = st.container(horizontal=True)
    if way == "Voltage":
        mapped = column("voltage") | column("current")
        ohms = row.text_input(
            "Or the heater's resistance", base.values.get("heater_resistance", ""), placeholder="As in 10 ohm"
        )
        values = {"heater_resistance": ohms} if ohms and len(mapped) < 2 else {}
        return ColumnMap(columns=mapped, values=values) if len(mapped) + len(values) == 2 else None
    if mapped := column("power"):
        return ColumnMap(columns=mapped)
    hint = "As in 9 W; for several steps, 10 W, 20 W, 30 W"
    fixed = row.text_input("Or a fixed power", base.values.get("power", ""), placeholder=hint)
    powers = tuple(filter(None, map(str.strip, re.split(r"(?<!\d),|;", fixed))))
    if len(powers) > 1:
        return ColumnMap(powers=powers)
    return ColumnMap(values={"power": powers[0]}) if powers else None


def _of_log(columns: pd.DataFrame, base: ColumnMap) -> ColumnMap | None:
    headings = list(columns.heading)
    mapped: dict[str, str] = {}

    def proposed(field: str) -> list[str]:
        return list(columns.heading[columns.field == field])

    for place, (section, title) in zip(st.columns(3), _SECTIONS.items(), strict=True):
        free = [heading for heading in headings if heading not in mapped]
        chosen = place.multiselect(title, free, [heading for heading in proposed(section) if heading in free])
        mapped |= dict.fromkeys(chosen, section)
    power = _power(columns, base)
    earlier = base.units.get("temperature")
    index = list(SCALES).index(earlier) if earlier in SCALES else None
    scale = st.selectbox(
        "Temperature unit", SCALES, index, SCALES.__getitem__, placeholder="As the file states", width=300
    )
    is_stated = bool((columns.unit[columns.heading.isin(mapped)] != "").all())
    if not ({"evaporator", "condenser"} <= set(mapped.values()) and power and (scale or is_stated)):
        st.info("Choose the evaporator and condenser columns, the power, and the unit if the file has none.")
        return None
    of_the_run = {name: text for name, text in base.values.items() if name not in _OF_THE_HEATER}
    return replace(
        base,
        columns=dict.fromkeys(proposed("time"), "time") | mapped | power.columns,
        values=of_the_run | power.values,
        powers=power.powers,
        units=base.units | ({"temperature": scale} if scale else {}),
    )


def _of_table(columns: pd.DataFrame, fields: dict[str, str | None], base: ColumnMap) -> ColumnMap:
    mapped = {}
    given_units = dict(base.units)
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
        si = fields.get(field)
        is_unclear = bool(column.unit and si and not units.per_mass(column.unit, si))
        if column.unit and not is_unclear:
            unit.text(column.unit)
        elif is_unclear or si not in (None, "", "deg"):
            hint = f"{column.unit}, or type another" if is_unclear else f"Its unit, such as {si}"
            typed = unit.text_input(
                f"Unit of column {at + 1}",
                given_units.get(field, ""),
                placeholder=hint,
                label_visibility="collapsed",
            )
            given_units |= {field: typed} if typed else {}
    is_number = columns["first"].astype(str).str.fullmatch(r"\s*[-+]?[\d.,]*\d([eE][-+]?\d+)?\s*")
    if ignored := [heading for heading in columns.heading[is_number] if mapped[heading] == IGNORE]:
        st.warning("These columns hold numbers, and will be ignored unless you choose a field for them:")
        st.text(", ".join(ignored))
    return replace(base, columns=mapped, units=given_units)


def confirm(file: File) -> ColumnMap | None:
    """None until the mapping is complete."""
    base = _starting_point()
    found = wickbench.inspect_file(file, base)
    kind = st.radio(
        "The file holds", KINDS, list(KINDS).index(found.kind), KINDS.__getitem__, horizontal=True
    )
    if kind != found.kind:
        base = replace(base, kind=kind, columns={}, values={}, units={}, positions={})
        found = wickbench.inspect_file(file, base)
    base = replace(base, kind=kind)
    if found.traces is None:
        return _of_table(found.columns, found.fields, base)
    _channels(found.traces)
    return _of_log(found.columns, base)
