"""Building a report's HTML. All text is escaped here, and nowhere else."""

from collections.abc import Iterable
from html import escape
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from wickbench.display.labels import READABLE, doi_address
from wickbench.reporting import references
from wickbench.reporting.references import Reference

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white }
body { max-width: 62em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; font-size: 13px; margin: 1em 0 }
th, td { border-bottom: 1px solid #ccc; padding: .25em .7em; text-align: left; vertical-align: top }
td:first-child, td:nth-child(2) { white-space: nowrap } td:nth-child(4) { min-width: 7.5em }
h2, h3 { break-after: avoid } tr, figure { break-inside: avoid } figure { margin: 0 }
pre { white-space: pre-wrap; font-size: 12px } ol { font-size: 13px }
"""
_METHOD = """\
Each correlation is scored against the best evidence that the database has for a fluid and band of reduced
temperature: measured, then handbook, then reference equations. Each fluid weighs the same. No method is
scored on a source that it was fitted to; for CoolProp that cannot be known. An expected error is that of
the median fluid among those left out of the choice, so half of the fluids do worse.

An interval spans 95% of the method's errors on fluids of the same class, or of its errors on the fluid's
own data where five sources or more give that. All values are for pure fluids at saturation; the vapor's
viscosity is that of the dilute gas."""


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.4g}" if isinstance(value, float) else escape(str(value))


class Document:
    def __init__(self, title: str) -> None:
        self._title, self._parts = title, [f"<h1>{escape(title)}</h1>"]
        self._references: dict[str, Reference] = {}

    def heading(self, text: str, level: int = 2) -> None:
        self._parts.append(f"<h{level}>{escape(text)}</h{level}>")

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def table(self, rows: pd.DataFrame, columns: dict[str, str]) -> None:
        cells = (
            rows[name].astype(object).map(READABLE.get(name, lambda same: same), na_action="ignore")
            for name in columns
        )
        head = "".join(f"<th>{escape(title)}</th>" for title in columns.values())
        body = "".join(
            "<tr>" + "".join(f"<td>{_cell(cell)}</td>" for cell in row) + "</tr>\n"
            for row in zip(*cells, strict=True)
        )
        self._parts.append(f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>")

    def chart(self, figure: go.Figure) -> None:
        figure.update_layout(template="plotly_white", height=380)
        options = {"div_id": f"chart{len(self._parts)}", "config": {"displaylogo": False}}
        self._parts.append(
            f"<figure>{figure.to_html(full_html=False, include_plotlyjs=False, **options)}</figure>"
        )

    def cite(self, cited: Iterable[Reference]) -> None:
        self._references |= {
            reference.text + reference.fields.get("doi", ""): reference for reference in cited
        }

    def finish(self, status: dict[str, Any]) -> tuple[str, str]:
        """The HTML, with the method, the benchmark run and the references; and the references as BibTeX."""
        self.heading("Method")
        for text in _METHOD.split("\n\n"):
            self.paragraph(text)
        self.heading("Data and versions")
        if not status["points"].get("measured"):
            self.paragraph("This database has no measured property points: only handbook and reference data.")
        if status["stale"]:
            self.paragraph("The data has changed since it was scored, so these scores are out of date.")
        facts = {
            "Benchmark run": f"{status['id']}, of {status['created_at']:%Y-%m-%d}",
            "Data hash": status["data_hash"],
        }
        facts |= {f"Points, {kind}": f"{count:,}" for kind, count in status["points"].items()} | status[
            "versions"
        ]
        self.table(pd.DataFrame(facts.items(), columns=["what", "value"]), {"what": "What", "value": "Value"})
        self.heading("References")
        cited = sorted(self._references.values(), key=lambda reference: reference.text.casefold())
        self._parts += ["<ol>", *map(_list_item, cited), "</ol>"]
        bibtex = references.bibtex(cited)
        self._parts.append(f"<details><summary>As BibTeX</summary><pre>{escape(bibtex)}</pre></details>")
        head = f'<meta charset="utf-8"><title>{escape(self._title)}</title><style>{_STYLE}</style>'
        top = f'<!DOCTYPE html>\n<html lang="en"><head>{head}<script>{get_plotlyjs()}</script></head><body>'
        return "\n".join([top, *self._parts, "</body></html>\n"]), bibtex


def _list_item(reference: Reference) -> str:
    doi = reference.fields.get("doi", "")
    link = f' <a href="{doi_address(doi)}">{escape(doi)}</a>' if doi else ""
    return f"<li>{escape(reference.text)}{link}</li>"
