"""Scoring a user's correlation on the points of the latest benchmark run."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from wickbench.benchmarks.correlations import scores
from wickbench.benchmarks.ranking.roster import Roster
from wickbench.correlations import METHODS, Constants, FloatArray, Method
from wickbench.fluids.fluid import Fluid
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import ALL


def declare(
    function: Callable[[FloatArray, Any], Any], property: str, reduced_range: tuple[float, float]
) -> Method:
    """Give a user's function the guards of the built-in methods, without adding it to their list."""
    name = getattr(function, "__name__", "function").strip("<>")

    def broadcast(temperature: FloatArray, fluid: Constants) -> FloatArray:
        return np.broadcast_to(np.asarray(function(temperature, fluid), dtype=float), temperature.shape)

    own_name = f"your_{name}" if name in METHODS[property] else name
    return Method(
        property, own_name, broadcast, "the user", "constants", (), reduced_range, "", uses_data=False
    )


def score(
    method: Method,
    deviations: pd.DataFrame,
    values: pd.Series,
    fluids: dict[int, Fluid],
    classes: list[str],
    roster: Roster,
) -> pd.DataFrame:
    """Score it beside the methods from constants, on the points that it answers. `values` is by point id."""
    rivals = [name for name, rival in METHODS[method.property].items() if rival.inputs == "constants"]
    others = deviations[deviations.method.isin(rivals)]
    own = others.drop_duplicates("id")
    kelvin = own.temperature_K.to_numpy()
    predicted = np.full(len(own), np.nan)
    in_range = np.zeros(len(own), bool)
    for key, rows in own.groupby("fluid_id").indices.items():
        try:
            predicted[rows] = method(kelvin[rows], fluids[key].constants)
        except Exception as error:  # the user's own code
            raise WickbenchError(
                f"{method.name} failed on an array of temperatures of {fluids[key].name}: "
                f"{type(error).__name__}: {error}"
            ) from error
        in_range[rows] = method.in_range(kelvin[rows], fluids[key].constants)
    deviation = 100 * (predicted / values.reindex(own.id).to_numpy() - 1)
    answered = np.isfinite(deviation) & in_range
    if not answered.any():
        raise WickbenchError(f"{method.name} gives no positive value for any scored point in its range")
    others = others.assign(deviation_pct=others.deviation_pct.where(others.id.isin(own.id[answered])))
    own = own.assign(method=method.name, deviation_pct=deviation, in_range=in_range)
    rows = pd.concat([own, others])
    table = scores.table(rows, classes, in_range=True, family=ALL, band=ALL)
    return scores.with_ranks(table, rows, roster, in_range=True)
