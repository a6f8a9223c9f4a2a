"""One fluid's points of one property as plain arrays, which are much faster to slice than a DataFrame."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wickbench.correlations import FloatArray
from wickbench.support.glossary import EVIDENCE

IntArray = NDArray[np.intp]
Mask = NDArray[np.bool_]

MEASURED = EVIDENCE.index("measured")
REFERENCE = EVIDENCE.index("reference")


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

    def by_source(self) -> list["Series"]:
        """Return each source's own points, in the order of the sources' ids."""
        return [self.take(self.source == source) for source in np.unique(self.source)]


def split(points: pd.DataFrame) -> Iterator[tuple[int, str, Series]]:
    """Yield each fluid's series of each property, in order of temperature."""
    points = points.sort_values(["temperature_K", "id"])
    evidence = pd.Index(EVIDENCE).get_indexer(points.evidence)
    columns = [points[name].to_numpy() for name in ("id", "temperature_K", "value", "source_id")]
    everything = Series._make([*columns, evidence])
    for (fluid_id, property), rows in sorted(points.groupby(["fluid_id", "property"]).indices.items()):
        yield int(fluid_id), property, everything.take(rows)
