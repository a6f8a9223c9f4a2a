"""One fluid's points of one property as plain arrays, which are much faster to slice than a DataFrame."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wickbench.correlations import FloatArray
from wickbench.glossary import EVIDENCE

IntArray = NDArray[np.intp]
Mask = NDArray[np.bool_]

MEASURED, REFERENCE = EVIDENCE.index("measured"), EVIDENCE.index("reference")
WEIGHT_BIN = 0.05  # of reduced temperature


class Series(NamedTuple):
    id: IntArray
    temperature: FloatArray
    value: FloatArray
    source: IntArray
    evidence: IntArray  # position in EVIDENCE: lower is better

    def take(self, which: Mask | IntArray) -> "Series":
        return Series(
            self.id[which],
            self.temperature[which],
            self.value[which],
            self.source[which],
            self.evidence[which],
        )


def split(points: pd.DataFrame) -> Iterator[tuple[int, str, Series]]:
    """Each fluid's series of each property, in order of temperature."""
    points = points.sort_values(["temperature_K", "id"])
    evidence = pd.Index(EVIDENCE).get_indexer(points.evidence)
    columns = [points[name].to_numpy() for name in ("id", "temperature_K", "value", "source_id")]
    everything = Series._make([*columns, evidence])
    for (fluid_id, property), rows in sorted(points.groupby(["fluid_id", "property"]).indices.items()):
        yield int(fluid_id), property, everything.take(rows)


def weights(group: IntArray, reduced: FloatArray, source: IntArray) -> FloatArray:
    """Weights that sum to one in each group: equal over its bins of Tr, and in a bin over its sources."""
    group = np.unique(group, return_inverse=True)[1]
    bins, bin_of = np.unique(
        group * 1000 + np.minimum(reduced / WEIGHT_BIN, 999).astype(int), return_inverse=True
    )
    stride = int(source.max(initial=0)) + 1
    cells, cell_of, points = np.unique(bin_of * stride + source, return_inverse=True, return_counts=True)
    shares = np.bincount(bins // 1000)[group] * np.bincount(cells // stride)[bin_of] * points[cell_of]
    return np.asarray(1 / shares)
