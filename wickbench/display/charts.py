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
    """Draw a curve, and its band from low to high. `number` picks the colour, and then the dash."""
    colour = COLOURS[number % len(COLOURS)]
    dash = _DASHES[number // len(COLOURS) % len(_DASHES)]
    legend = {"name": escape(name), "legendgroup": name}  # Plotly renders the tags in a name
    if band is not None:
        low, high = band
        chart.add_scatter(
            x=[*x, *reversed(list(x))],
            y=[*high, *reversed(list(low))],
            fill="toself",
            fillcolor=colour,
            opacity=0.15,
            mode="none",
            showlegend=False,
            hoverinfo="skip",
            **legend,
        )
    mode = "lines" if len(x) > 1 else "markers"
    chart.add_scatter(x=x, y=y, mode=mode, line={"color": colour, "dash": dash}, **legend)


def _evidence_marker(kind: str) -> dict[str, Any]:
    marker = {"color": "grey", "symbol": "x", "size": 6, "opacity": 0.7}
    if kind in EVIDENCE:
        position = EVIDENCE.index(kind)
        marker.update(color=COLOURS[2 + position], symbol=_SYMBOLS[position])
    return marker


def of_property(
    property: str, points: pd.DataFrame, curves: dict[str, pd.DataFrame], scale: Scale
) -> go.Figure:
    """Draw stored points by their evidence, over predictions with their intervals."""
    values = pd.concat([points.value, *(curve.value for curve in curves.values())])
    is_wide = property != "surface_tension" and values.max() > 30 * values.min()
    chart = figure(scale.title(), f"{label(property)} [{unit_label(UNITS[property])}]", log=bool(is_wide))
    for number, (name, curve) in enumerate(curves.items()):
        known = curve.dropna(subset="value")
        if len(known):
            temperature = known.temperature_K - scale.offset
            add_line(chart, number, name, temperature, known.value, (known.low, known.high))
    kinds = points.evidence.where(points["flags"] == "", "flagged")
    for kind, rows in points.groupby(kinds):
        chart.add_scatter(
            x=rows.temperature_K - scale.offset,
            y=rows.value,
            mode="markers",
            name=label(kind),
            marker=_evidence_marker(kind),
            text=rows.source.map(escape),
        )
    if is_wide:
        chart.update_yaxes(dtick=1)
    return chart


def _run_symbol(outcome: str, evidence: str) -> str:
    if outcome == "failed":
        return "x"
    if evidence == "measured":
        return "circle"
    return "diamond-open"


def of_limits(limits: pd.DataFrame, runs: pd.DataFrame, scale: Scale) -> go.Figure:
    """Draw each limit over temperature, and the runs that have a power and a temperature."""
    chart = figure(scale.title("Vapor temperature"), "Heat [W]", log=True)
    for number, (limit, rows) in enumerate(limits.groupby("limit", observed=True)):
        positive = rows[rows.q_W > 0]
        if len(positive):
            add_line(chart, number, label(limit), positive.temperature_K - scale.offset, positive.q_W)
    runs = runs.assign(kelvin=runs.vapor_K.fillna(runs.evaporator_K))
    runs = runs.dropna(subset=["kelvin", "net_power_W"])
    for (outcome, evidence), rows in runs.groupby(["outcome", "evidence"]):
        chart.add_scatter(
            x=rows.kelvin - scale.offset,
            y=rows.net_power_W,
            mode="markers",
            marker={"symbol": _run_symbol(outcome, evidence), "color": "grey"},
            name=f"{label(outcome)}, {evidence}",
            text=rows.run.map(escape),
        )
    return chart.update_yaxes(dtick=1)


def of_capacity(band: pd.DataFrame, scale: Scale) -> go.Figure:
    """Draw Q_max with its interval, and the safe load."""
    chart = figure(scale.title("Vapor temperature"), "Heat [W]")
    band = band.dropna(subset="q_W")
    temperature = band.temperature_K - scale.offset
    add_line(chart, 0, "Q max", temperature, band.q_W, (band.low_W, band.high_W))
    add_line(chart, 1, "Safe load", temperature, band.safe_W)
    return chart
