"""The cost of a whole set of methods, one for each property."""

from collections.abc import Mapping
from functools import reduce
from math import hypot
from typing import Any

import numpy as np

from wickbench.benchmarks.ranking import comparison, costs
from wickbench.benchmarks.ranking.cells import Mask
from wickbench.benchmarks.ranking.classes import Standings
from wickbench.support.glossary import ALL

FIELDS = (*(f"set_{name}" for name in costs.FIELDS), "set_fluids")
Rows = Mapping[str, Mapping[str, Any]]  # each property's recommendation


def combined(rows: Rows) -> dict[str, Any]:
    """Add the methods' own costs in quadrature, for want of fluids that have data on every property."""
    found: dict[str, Any] = dict.fromkeys(FIELDS)
    for name in costs.FIELDS:
        known = {
            each: rows[each][name] for each in costs.OF_Q_MAX if each in rows and rows[each][name] is not None
        }
        if known.keys() >= set(costs.OF_MERIT):
            found[f"set_{name}"] = hypot(*known.values())
    return found


def on_fluids(
    rows: Rows, standings: Standings, members: Mask, band: str, least_fluids: int
) -> dict[str, Any]:
    """Return the set's costs where these fluids have data on the four properties of the merit number.

    Errors that cancel or add are then seen to. A vapor's property counts as exact where it has no data.
    """
    scored = {}
    for property in costs.OF_Q_MAX:
        if property in rows and (property, rows[property]["inputs"]) in standings.cells:
            cells = standings.cells[property, rows[property]["inputs"]].of_methods([rows[property]["method"]])
            chosen = members[standings.roster.rows_of(cells)] & np.isfinite(cells.deviation).any(axis=1)
            scored[property] = cells.take(chosen if band == ALL else chosen & cells.in_band(band))
    if not scored.keys() >= set(costs.OF_MERIT):
        return combined(rows)
    keys = reduce(np.intersect1d, (scored[property].key for property in costs.OF_MERIT))
    shared = scored["surface_tension"].take(np.isin(scored["surface_tension"].key, keys))
    fluids = len(np.unique(shared.fluid))
    if fluids < least_fluids:
        return combined(rows)
    deviations = {}
    for property, cells in scored.items():
        deviations[property] = np.zeros(len(keys))
        deviations[property][np.isin(keys, cells.key)] = cells.deviation[np.isin(cells.key, keys)].ravel()
    found = comparison.median_costs(shared.fluid, deviations, standings.roster.shares(shared))
    return {f"set_{name}": value for name, value in found.items()} | {"set_fluids": fluids}
