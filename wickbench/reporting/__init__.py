"""One self-contained HTML file to attach to a design review."""

from pathlib import Path
from typing import NamedTuple

from wickbench.api.database import Database
from wickbench.support.errors import WickbenchError, require_choice

_SCALES = {"K": "K", "degC": "C", "C": "C"}


class Report(NamedTuple):
    html: str
    bibtex: str


def report(
    database: Database,
    *,
    fluid: str | None = None,
    device: str | Path | None = None,
    tilt: float = 0.0,
    temperature_unit: str = "K",
) -> Report:
    """Of the recommendations, of one fluid, or of one device at this tilt."""
    from wickbench.display.charts import SCALES  # pandas and Plotly are slow to load
    from wickbench.reporting import subjects

    require_choice("temperature unit", temperature_unit, _SCALES)
    if fluid and device:
        raise WickbenchError("a report is of a fluid or of a device, not of both")
    scale = SCALES[_SCALES[temperature_unit]]
    if device:
        document = subjects.of_device(database, device, tilt, scale)
    else:
        document = (
            subjects.of_fluid(database, fluid, scale) if fluid else subjects.of_recommendations(database)
        )
    return Report(*document.finish(database.status()))
