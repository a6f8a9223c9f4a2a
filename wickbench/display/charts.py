"""The charts that the dashboard and the report share."""

from html import escape
from typing import Any, NamedTuple

import pandas as pd
import plotly.graph_objects as go

from wickbench.display.labels import COLOURS, label, unit_label
from wickbench.support.glossary import EVIDENCE, UNITS, ZERO_CELSIUS

_DASHES = ("solid", "dash", "dot", "dashdot")
_SYMBOLS = ("circle", "square", "diamond-open", "triangle-up-open")


class Scale(NamedTuple):
    symbol: str
    offset: float

    def title(self, name: str = "Temperature") -> str:
        return f"{name} [{self.symbol}]"


SCALES = {"K": Scale("K", 0.0), "C": Scale("°C", ZERO_CELSIUS)}


def figure(x: str, y: str, *, log: bool = False) -> go.Figure:
    axis = {
        "title": y,
        "type": "log" if log else "linear",
        "exponentformat": "power",
        "minorloglabels": "complete",
    }
    return go.Figure(layout={"xaxis_title": x, "yaxis": axis, "showlegend": True, "margin": {"t": 20}})


def add_line(
    chart: go.Figure, number: int, name: str, x: Any, y: Any, band: tuple[Any, Any] | None = None
) -> None:
    """`number` picks the colour, and the dash once the colours run out. Plotly renders tags in a name."""
    colour, dash = COLOURS[number % len(COLOURS)], _DASHES[number // len(COLOURS) % len(_DASHES)]
    group = {"name": escape(name), "legendgroup": name}
    if band is not None:
        outline = {"x": [*x, *list(x)[::-1]], "y": [*band[1], *list(band[0])[::-1]]}
        chart.add_scatter(
            **outline,
            **group,
            fill="toself",
            fillcolor=colour,
            opacity=0.15,
            mode="none",
            showlegend=False,
            hoverinfo="skip",
        )
    chart.add_scatter(
        x=x, y=y, **group, mode="lines" if len(x) > 1 else "markers", line={"color": colour, "dash": dash}
    )


def of_property(
    property: str, points: pd.DataFrame, curves: dict[str, pd.DataFrame], scale: Scale
) -> go.Figure:
    """Stored points by their evidence, over predictions with their intervals."""
    values = pd.concat([points.value, *(curve.value for curve in curves.values())])
    is_wide = property != "surface_tension" and values.max() > 30 * values.min()
    chart = figure(scale.title(), f"{label(property)} [{unit_label(UNITS[property])}]", log=bool(is_wide))
    for number, (name, curve) in enumerate(curves.items()):
        if len(curve := curve.dropna(subset="value")):
            add_line(
                chart, number, name, curve.temperature_K - scale.offset, curve.value, (curve.low, curve.high)
            )
    for kind, rows in points.groupby(points.evidence.where(points["flags"] == "", "flagged")):
        at = EVIDENCE.index(kind) if kind in EVIDENCE else None
        marker = (
            {"color": "grey", "symbol": "x"}
            if at is None
            else {"color": COLOURS[2 + at], "symbol": _SYMBOLS[at]}
        )
        chart.add_scatter(
            x=rows.temperature_K - scale.offset,
            y=rows.value,
            mode="markers",
            name=label(kind),
            marker=marker | {"size": 6, "opacity": 0.7},
            text=rows.source.map(escape),
        )
    return chart.update_yaxes(dtick=1) if is_wide else chart


def of_limits(limits: pd.DataFrame, runs: pd.DataFrame, scale: Scale) -> go.Figure:
    """Each limit over temperature, and the runs that have a power and a temperature."""
    chart = figure(scale.title("Vapor temperature"), "Heat [W]", log=True)
    for number, (limit, rows) in enumerate(limits.groupby("limit", observed=True)):
        if len(rows := rows[rows.q_W > 0]):
            add_line(chart, number, label(limit), rows.temperature_K - scale.offset, rows.q_W)
    runs = runs.assign(kelvin=runs.vapor_K.fillna(runs.evaporator_K)).dropna(subset=["kelvin", "net_power_W"])
    for (outcome, evidence), rows in runs.groupby(["outcome", "evidence"]):
        symbol = "x" if outcome == "failed" else "circle" if evidence == "measured" else "diamond-open"
        chart.add_scatter(
            x=rows.kelvin - scale.offset,
            y=rows.net_power_W,
            mode="markers",
            marker={"symbol": symbol, "color": "grey"},
            name=f"{label(outcome)}, {evidence}",
            text=rows.run.map(escape),
        )
    return chart.update_yaxes(dtick=1)


def of_capacity(band: pd.DataFrame, scale: Scale) -> go.Figure:
    """Q_max with its interval, and the safe load."""
    chart, band = figure(scale.title("Vapor temperature"), "Heat [W]"), band.dropna(subset="q_W")
    add_line(chart, 0, "Q max", band.temperature_K - scale.offset, band.q_W, (band.low_W, band.high_W))
    add_line(chart, 1, "Safe load", band.temperature_K - scale.offset, band.safe_W)
    return chart
