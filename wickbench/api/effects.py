"""What an upload does to the values of its own fluids."""

from typing import Any

import numpy as np
from sqlalchemy import Connection

from wickbench.db import points
from wickbench.properties.latest_run import LatestRun
from wickbench.properties.prediction import Predictor

MOST_EFFECTS = 12  # an archive changes too much to tell it fluid by fluid

Effect = dict[str, Any]


def subjects(connection: Connection, upload: int) -> list[Effect]:
    """Return each fluid and property that the upload has, at the middle of its points."""
    fluid_ids = points.fluids_of_upload(connection, upload)
    if not 0 < len(fluid_ids) <= MOST_EFFECTS:
        return []
    own = points.for_display(connection, fluid_ids).query("upload == @upload")
    middles = own.groupby(["fluid", "property"]).temperature_K.median().round(2)
    return list(middles.reset_index().to_dict("records")[:MOST_EFFECTS])


def with_values(connection: Connection, effects: list[Effect], when: str) -> list[Effect]:
    """Add the value of each as this transaction has it now."""
    predictor = Predictor(LatestRun(connection))
    found = []
    for effect in effects:
        answer = predictor.arrays(
            predictor.run.fluid(effect["fluid"]), effect["property"], np.array([effect["temperature_K"]])
        )
        found.append(
            effect | {when: float(answer.value[0]), f"{when}_pct": float(100 * np.expm1(answer.width[0]))}
        )
    return found
