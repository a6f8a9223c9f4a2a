"""Weights of points, by which neither one paper nor the crowd at room temperature rules a figure."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wickbench.correlations import FloatArray
from wickbench.support.glossary import EVIDENCE
from wickbench.validation.series import MEASURED, IntArray, Mask

WEIGHT_BIN = 0.05  # of reduced temperature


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


class Sample(NamedTuple):
    """The points that a figure rests on, as plain arrays."""

    fluid: IntArray
    reduced: FloatArray
    source: IntArray
    evidence: IntArray

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Sample":
        columns = (rows[name].to_numpy() for name in ("fluid_id", "reduced_temperature", "source_id"))
        return cls._make([*columns, pd.Index(EVIDENCE).get_indexer(rows.evidence)])

    def take(self, which: Mask) -> "Sample":
        return Sample._make(column[which] for column in self)

    def weights(self) -> FloatArray:
        return weights(self.fluid, self.reduced, self.source)

    def by_fluid(self, values: FloatArray) -> FloatArray:
        """The weighted mean of each column of `values`, with a row for each fluid."""
        fluid, weight = np.unique(self.fluid, return_inverse=True)[1], self.weights()
        return np.array([np.bincount(fluid, weight * column) for column in values.T]).T

    def counts(self) -> dict[str, Any]:
        return {
            "fluids": len(np.unique(self.fluid)),
            "papers": len(np.unique(self.source[self.evidence == MEASURED])),
            "points": len(self.fluid),
            "evidence": ", ".join(EVIDENCE[kind] for kind in np.unique(self.evidence)),
        }
