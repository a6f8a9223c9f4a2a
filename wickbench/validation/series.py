"""One fluid's points of one property as plain arrays, which are much faster to slice than a DataFrame."""

from collections.abc import Iterable, Mapping
from math import ceil
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wickbench.correlations import FloatArray
from wickbench.fluids.fluid import Fluid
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
    kin: IntArray  # sources of one kin cannot confirm each other
    is_set: Mask  # whether it is a sample of a coefficient set
    uncertainty: FloatArray  # as stated, at 95%, or NaN
    is_cited: Mask  # whether its source has a citation
    is_recent: Mask  # whether it is of a reference equation that is newer than every compilation

    @classmethod
    def of(cls, points: pd.DataFrame) -> "Series":
        """Take the points in their order. Unless the table says otherwise, a source has no kin."""
        defaults = {"kin": points.source_id + 1, "is_set": False, "uncertainty": np.nan}
        defaults |= {"is_cited": True, "is_recent": False}
        points = points.assign(**{name: value for name, value in defaults.items() if name not in points})
        return cls(
            id=points.id.to_numpy(),
            temperature=points.temperature_K.to_numpy(),
            value=points.value.to_numpy(),
            source=points.source_id.to_numpy(),
            evidence=pd.Index(EVIDENCE).get_indexer(points.evidence),
            kin=points.kin.to_numpy(),
            is_set=points.is_set.to_numpy(),
            uncertainty=points.uncertainty.to_numpy(),
            is_cited=points.is_cited.to_numpy(),
            is_recent=points.is_recent.to_numpy(),
        )

    @property
    def is_equation(self) -> Mask:
        """Whether each point is of a published reference equation."""
        return np.asarray((self.evidence == REFERENCE) & self.is_cited)

    def yields_to_equation(self) -> Mask:
        """Mark the points of sources with no citation and no uncertainty, beside a reference equation."""
        if self.is_cited.all() or not self.is_equation.any():
            return np.zeros(len(self.id), bool)
        return ~self.is_cited & ~np.isin(self.source, self.source[self.uncertainty > 0])

    def take(self, which: Mask | IntArray) -> "Series":
        return Series._make([column[which] for column in self])

    def by_source(self) -> list["Series"]:
        """Return each source's own points, in the order of the sources' ids."""
        return [self.take(self.source == source) for source in np.unique(self.source)]


FluidData = dict[str, Series]  # one fluid's points, by property
FLUIDS_IN_BATCH = 100


def by_fluid(points: pd.DataFrame) -> dict[int, FluidData]:
    """Return each fluid's series of each property, in order of temperature."""
    points = points.sort_values(["temperature_K", "id"])
    everything = Series.of(points)
    found: dict[int, FluidData] = {}
    for (fluid_id, property), rows in sorted(points.groupby(["fluid_id", "property"]).indices.items()):
        found.setdefault(int(fluid_id), {})[property] = everything.take(rows)
    return found


def batches(fluids: Iterable[Fluid], data: Mapping[int, FluidData]) -> list[list[tuple[Fluid, FluidData]]]:
    """Deal the fluids with their points into batches for the workers, so that the large ones are spread."""
    entries = [(fluid, data.get(fluid.id, {})) for fluid in fluids]
    count = ceil(len(entries) / FLUIDS_IN_BATCH)
    return [entries[start::count] for start in range(count)]
