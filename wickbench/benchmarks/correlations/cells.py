"""The deviations condensed to what a ranking needs, so that ranking again does not read every point.

A cell holds the points of one source for one fluid in one bin of Tr that the same methods answer. Its points
all weigh the same in any ranking, so their mean loses nothing.
"""

from collections.abc import Collection

import numpy as np
import pandas as pd

from wickbench.correlations import METHODS
from wickbench.validation.weights import bin_of

LABELS = ["fluid_class", "family", "band", "evidence"]
_KEYS = ["fluid_id", "bin", "source_id", "answered_by", *LABELS]


def method_names(property: str) -> list[str]:
    return [name for name, method in METHODS[property].items() if not method.metal_ranges]


def _of_property(property: str, rows: pd.DataFrame) -> pd.DataFrame:
    names = method_names(property)
    points = rows.drop_duplicates("id")
    answered = rows[rows.in_range & np.isfinite(rows.deviation_pct)]
    absolute = np.full((len(points), len(names)), np.nan)
    point_position = pd.Index(points.id).get_indexer(answered.id)
    method_position = pd.Index(names).get_indexer(answered.method)
    absolute[point_position, method_position] = answered.deviation_pct.abs()

    reduced = points.reduced_temperature.to_numpy()
    table = points[["fluid_id", "source_id", *LABELS]].astype(dict.fromkeys(LABELS, str))
    table["bin"] = bin_of(reduced)
    table["answered_by"] = np.isfinite(absolute) @ 2 ** np.arange(len(names))
    table["reduced"] = reduced
    table[names] = absolute
    groups = table.groupby(_KEYS)
    cells = groups[names].mean()
    cells["points"] = groups.size()
    cells["reduced_temperature"] = groups.reduced.min()
    cells["reduced_high"] = groups.reduced.max()
    return cells.reset_index().astype(dict.fromkeys(LABELS, "category"))


def of(deviations: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Return each property's cells of the best evidence.

    Each method has a column with its mean absolute deviation [%], or NaN without an answer in its range.
    """
    groups = deviations[deviations.best_evidence].groupby("property", observed=True)
    return {str(property): _of_property(str(property), rows) for property, rows in groups}


def with_fluids_replaced(
    cells: pd.DataFrame | None, fresh: pd.DataFrame | None, fluid_ids: Collection[int]
) -> pd.DataFrame | None:
    """Return the cells with those of these fluids replaced by the fresh ones, or None if nothing changes."""
    if cells is None:
        return fresh
    is_replaced = cells.fluid_id.isin(fluid_ids)
    if fresh is None:
        return cells[~is_replaced] if is_replaced.any() else None
    numbers = [name for name in cells if name not in LABELS]
    earlier = cells[is_replaced]
    if len(earlier) == len(fresh) and np.allclose(
        earlier[numbers], fresh[numbers], 1e-10, 1e-10, equal_nan=True
    ):
        return None
    joined = pd.concat([cells[~is_replaced], fresh], ignore_index=True)
    return joined.astype(dict.fromkeys(LABELS, "category"))
