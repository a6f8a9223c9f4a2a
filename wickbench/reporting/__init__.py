"""One self-contained HTML file to attach to a design review."""

from pathlib import Path
from typing import NamedTuple

from wickbench.api.database import Database
from wickbench.support.errors import WickbenchError, require_choice

_SCALES = {"K": "K", "degC": "C", "C": "C"}


class Report(NamedTuple):
    """A finished report.

    Attributes
    ----------
    html : str
        The whole page, with its charts; it needs no network.
    bibtex : str
        Its references.
    """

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
    """Write a report of the recommendations, of one fluid, or of one device.

    Parameters
    ----------
    database : Database
        The data and scores to report from.
    fluid : str, optional
        Report this fluid's properties.
    device : str or Path, optional
        Report the limits of this stored device or device file.
    tilt : float
        The device's tilt from horizontal, positive with the evaporator below [degrees].
    temperature_unit : {"K", "degC"}
        The unit of the temperatures in its tables and charts.

    Returns
    -------
    Report
        The `html` and the `bibtex`.

    Examples
    --------
    >>> made = wickbench.report(database, fluid="methanol", temperature_unit="degC")
    """
    from wickbench.display.charts import SCALES  # pandas and Plotly are slow to load
    from wickbench.reporting import subjects
    from wickbench.reporting.document import render

    require_choice("temperature unit", temperature_unit, _SCALES)
    if fluid and device:
        raise WickbenchError("a report is of a fluid or of a device, not of both")
    scale = SCALES[_SCALES[temperature_unit]]
    if device:
        document = subjects.of_device(database, device, tilt, scale)
    elif fluid:
        document = subjects.of_fluid(database, fluid, scale)
    else:
        document = subjects.of_recommendations(database)
    return Report(*render(document, database.status()))
