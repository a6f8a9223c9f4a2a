"""Many questions at once."""

import numpy as np
import pandas as pd

from wickbench.properties.answers import CAVEATS
from wickbench.properties.prediction import COLUMNS, Predictor
from wickbench.support.errors import WickbenchError
from wickbench.support.progress import track

_NUMBERS = ("value", "low", "high", "measurement_low", "measurement_high")


def answer_all(predictor: Predictor, queries: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each query, in order. `fluid` is the one that was resolved, where one was."""
    if missing := {"fluid", "property", "temperature_K"} - set(queries):
        raise WickbenchError(f"the queries lack the column {', '.join(sorted(missing))}")
    asked = queries[["fluid", "property"]].fillna("").astype(str)
    kelvin = pd.to_numeric(queries.temperature_K, errors="coerce").to_numpy(float)
    table = {
        name: np.full(len(asked), np.nan, dtype=float if name in _NUMBERS else object) for name in COLUMNS
    }
    table |= {name: np.zeros(len(asked), bool) for name in CAVEATS}
    table["temperature_K"] = kelvin.copy()
    table["fluid_as_given"] = asked.fluid.to_numpy(object)
    for (name, property), rows in track(asked.groupby(["fluid", "property"]).indices.items(), "Predicting"):
        try:
            found = predictor.columns(name, property, kelvin[rows])
        except WickbenchError as error:
            refusal = {"fluid": name, "property": property, "note": str(error), "sources": ""}
            found = {column: np.array([text], dtype=object) for column, text in refusal.items()}
        for column, values in found.items():
            table[column][rows] = values
    return pd.DataFrame(table)
