"""What a report says of the recommendations, of a fluid, and of a device."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wickbench.api.database import Database
from wickbench.api.declarations import methods, pipe_models
from wickbench.display import charts
from wickbench.display.charts import Scale
from wickbench.display.labels import COLOURS, in_words, label, methods_label, unit_label
from wickbench.reporting import references
from wickbench.reporting.document import Document
from wickbench.support.glossary import CLASSES, CONSTANT_UNITS, PAPER_TERMS, PROPERTIES, TIERS, UNITS

_ARCHIVE = (
    "10.18434/mds2-2422",
    "Riccardi et al. (2022). J. Comput. Chem. 43, 879; the NIST/TRC ThermoML Archive",
)


def _recommended(document: Document, rows: pd.DataFrame, first: dict[str, str]) -> None:
    def summary(row: Any) -> dict[str, str]:
        error = f"{row.expected_error_pct:.2g} ({row.error_low_pct:.2g} to {row.error_high_pct:.2g})"
        remarks = (
            row.evidence.capitalize(),
            row.ties and f"Ties with {methods_label(row.ties)}",
            row.note.capitalize(),
        )
        return {
            "error": error if pd.notna(row.expected_error_pct) else "",
            "range": f"{row.reduced_low:.2f}\N{EN DASH}{row.reduced_high:.2f}",
            "remarks": ". ".join(filter(None, remarks)),
        }

    columns = {"method": "Method", "error": "Expected error [%]", "range": "T/Tc", "fluids": "Fluids"}
    summaries = pd.DataFrame(map(summary, rows.itertuples()), rows.index, ["error", "range", "remarks"])
    document.table(rows.join(summaries), first | columns | {"remarks": "Evidence and ties"})
    _cite_methods(document, rows)


def _cite_methods(document: Document, rows: pd.DataFrame) -> None:
    used = methods().merge(rows[["property", "method"]].dropna().drop_duplicates())
    document.cite(cited for source in used.source for cited in references.of_method(in_words(source)))


def _cite_sources(document: Document, rows: pd.DataFrame) -> None:
    document.cite(map(references.of_source, rows.source, rows.citation))


def of_recommendations(database: Database) -> Document:
    document, rows = Document("Recommended property correlations"), database.recommend()
    chart = charts.figure("", "Expected error from constants only [%]", log=True)
    for colour, fluid_class in zip(COLOURS, CLASSES, strict=False):
        own = rows[(rows.inputs == "constants") & (rows.fluid_class == fluid_class)]
        reach = {
            "array": own.error_high_pct - own.expected_error_pct,
            "arrayminus": own.expected_error_pct - own.error_low_pct,
        }
        chart.add_scatter(
            x=own.property.map(label),
            y=own.expected_error_pct,
            error_y=reach,
            name=label(fluid_class),
            mode="markers",
            marker_color=colour,
        )
    document.chart(chart.update_layout(scattermode="group", yaxis={"dtick": "D2", "exponentformat": "none"}))
    for tier in TIERS:
        document.heading(label(tier))
        _recommended(document, rows[rows.inputs == tier], {"property": "Property", "fluid_class": "Class"})
    sources = database.sources()
    is_paper = sources.terms == PAPER_TERMS
    _cite_sources(document, sources[~is_paper])
    if is_paper.any():
        document.paragraph(
            f"The measured points come from {is_paper.sum():,} papers; a fluid's report lists its own."
        )
        document.cite([references.of_source(*_ARCHIVE)])
    return document


def of_fluid(database: Database, fluid: str, scale: Scale) -> Document:
    constants, points, span = database.constants(fluid), database.data(fluid), database.liquid_range(fluid)
    document, kelvin = Document(f"Properties of {constants.fluid[0]}"), np.linspace(*span, 81)
    document.paragraph(f"{label(constants.fluid_class[0])}; {label(constants.family[0]).lower()}.")
    constants = constants[constants["name"].isin(CONSTANT_UNITS)].assign(
        unit=constants["name"].map(CONSTANT_UNITS)
    )
    document.table(
        constants,
        {"name": "Constant", "value": "Value", "unit": "Unit", "origin": "Origin", "estimated": "Estimated"},
    )
    document.heading("Recommended methods")
    _recommended(document, database.recommend(fluid), {"property": "Property", "inputs": "Inputs"})
    best = database.property_table(fluid, kelvin)
    for property in PROPERTIES:
        document.heading(label(property))
        curve, own = best[best.property == property], points[points.property == property]
        if curve.value.isna().all():
            document.paragraph(f"No answer: {in_words(curve.note.iloc[-1])}.")
            continue
        document.chart(charts.of_property(property, own, {"Best method": curve}, scale))
        columns = {
            "temperature_K": scale.title(),
            "value": f"Value [{unit_label(UNITS[property])}]",
            "low": "Low",
            "high": "High",
        }
        document.table(
            curve[::10].assign(temperature_K=curve.temperature_K - scale.offset),
            columns | {"method": "Method", "note": "Note"},
        )
    _cite_methods(document, best)
    _cite_sources(document, points.drop_duplicates("source"))
    return document


def of_device(database: Database, device: str | Path, tilt: float, scale: Scale) -> Document:
    pipes = database.heat_pipes()
    fields = pipes.describe(device)
    document, kelvin = (
        Document(f"Limits of {fields['name']}"),
        np.linspace(*database.liquid_range(fields["fluid"]), 41),
    )
    document.paragraph(
        f"Straight, at a tilt of {tilt:g} degrees (positive with the evaporator below). The intervals cover "
        "the properties and the stated tolerances, but not the error of the models, which can be far larger."
    )
    document.table(
        pd.DataFrame(
            {
                "name": list(fields),
                "value": [label(text) if name == "inferred" else text for name, text in fields.items()],
            }
        ),
        {"name": "Field", "value": "As written"},
    )
    limits, band = pipes.limits(device, kelvin, tilt=tilt), pipes.q_max(device, kelvin, tilt=tilt)
    runs = pipes.runs()
    runs = runs[runs.device == (device if isinstance(device, str) else None)]
    document.heading("Limits")
    document.chart(charts.of_limits(limits, runs[(runs.tilt_deg == tilt) & (runs.bend_deg == 0)], scale))
    for row in limits[limits.note != ""].drop_duplicates("note").itertuples():
        document.paragraph(f"{label(row.limit)}: {in_words(row.note)}.")
    if band.q_W.notna().any():
        document.heading("Q max, and the load that is safe with 95% confidence")
        document.chart(charts.of_capacity(band, scale))
        band = band.merge(limits.loc[limits.governing, ["temperature_K", "limit"]])[::4]
        columns = {
            "temperature_K": scale.title(),
            "q_W": "Q max [W]",
            "low_W": "Low",
            "high_W": "High",
            "safe_W": "Safe load",
        }
        document.table(
            band.assign(temperature_K=band.temperature_K - scale.offset), columns | {"limit": "Governed by"}
        )
    document.heading("The models, and what all stored runs say of them")
    used = pipe_models().query("model in @limits.model").merge(pipes.scores()[["model", "verdict"]])
    document.table(
        used,
        {"limit": "Limit", "model": "Model", "equation": "Form", "source": "Source", "verdict": "Verdict"},
    )
    document.cite(cited for source in used.source for cited in references.of_method(source))
    document.cite(references.of_source(source, source) for source in runs.source.unique())
    _cite_methods(document, database.property_table(fields["fluid"], kelvin))
    return document
