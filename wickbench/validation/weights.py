"""Weights of points, by which neither one paper nor the crowd at room temperature rules a figure."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wickbench.correlations import FloatArray
from wickbench.support.glossary import EVIDENCE
from wickbench.support.glossary import WEIGHT_BIN as WEIGHT_BIN
from wickbench.validation.series import MEASURED, IntArray, Mask

_MOST_BINS = 1000


def weights(group: IntArray, reduced: FloatArray, source: IntArray) -> FloatArray:
    """Return weights that sum to one in a group: equal over its bins of Tr, and a bin's over its sources."""
    # One integer stands for each bin of a group, and another for each source in such a bin.
    _, group_of_point = np.unique(group, return_inverse=True)
    bin_number = np.minimum(reduced / WEIGHT_BIN, _MOST_BINS - 1).astype(int)
    bins, bin_of_point = np.unique(group_of_point * _MOST_BINS + bin_number, return_inverse=True)
    most_sources = int(source.max(initial=0)) + 1
    cells, cell_of_point, points_in_cell = np.unique(
        bin_of_point * most_sources + source, return_inverse=True, return_counts=True
    )
    bins_in_group = np.bincount(bins // _MOST_BINS)[group_of_point]
    sources_in_bin = np.bincount(cells // most_sources)[bin_of_point]
    return np.asarray(1 / (bins_in_group * sources_in_bin * points_in_cell[cell_of_point]))


class Sample(NamedTuple):
    """The points that a figure rests on, as plain arrays."""

    fluid: IntArray
    reduced: FloatArray
    source: IntArray
    evidence: IntArray

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Sample":
        return cls(
            fluid=rows.fluid_id.to_numpy(),
            reduced=rows.reduced_temperature.to_numpy(),
            source=rows.source_id.to_numpy(),
            evidence=pd.Index(EVIDENCE).get_indexer(rows.evidence),
        )

    def take(self, which: Mask) -> "Sample":
        return Sample._make(column[which] for column in self)

    def weights(self) -> FloatArray:
        return weights(self.fluid, self.reduced, self.source)

    def by_fluid(self, values: FloatArray) -> FloatArray:
        """Return the weighted mean of each column of `values`, with a row for each fluid."""
        _, fluid = np.unique(self.fluid, return_inverse=True)
        weight = self.weights()
        return np.array([np.bincount(fluid, weight * column) for column in values.T], float).T

    def counts(self) -> dict[str, Any]:
        return {
            "fluids": len(np.unique(self.fluid)),
            "papers": len(np.unique(self.source[self.evidence == MEASURED])),
            "points": len(self.fluid),
            "evidence": ", ".join(EVIDENCE[kind] for kind in np.unique(self.evidence)),
        }
