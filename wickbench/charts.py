"""Parts of charts that the dashboard and the report share."""

from html import escape
from typing import Any

import plotly.graph_objects as go

from wickbench.labels import COLOURS

_DASHES = ("solid", "dash", "dot", "dashdot")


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
