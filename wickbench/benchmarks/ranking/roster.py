"""What a ranking needs to know of each fluid beside its deviations."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wickbench.benchmarks.ranking import costs
from wickbench.benchmarks.ranking.cells import Cells, IntArray, Mask
from wickbench.correlations import METHODS, FloatArray
from wickbench.fluids.fluid import Fluid
from wickbench.properties.availability import serves
from wickbench.properties.curves.curve import FluidCurves
from wickbench.support.glossary import ALL, LIQUID_METAL, PROPERTIES, WEIGHT_BIN

if TYPE_CHECKING:
    from wickbench.validation.series import FluidData

LIQUID_BINS = round(1 / WEIGHT_BIN)
# Shares are rounded to this step of their logarithm. New points then seldom move one, which would rank every
# property again.
SHARE_STEP = 0.05
_COLUMNS = [(property, name) for property in PROPERTIES for name in METHODS[property]]


class Roster(NamedTuple):
    """A row for each served fluid, in order of id."""

    fluid: IntArray
    fluid_class: np.ndarray
    family: np.ndarray
    served: Mask  # by fluid and by each property's methods
    gravity_share: FloatArray  # by fluid and bin of Tr
    vapor_share: FloatArray

    @classmethod
    def of(
        cls, fluids: Mapping[int, Fluid], data: Mapping[int, FluidData], curves: Mapping[int, bytes]
    ) -> Roster:
        ids = sorted(curves)
        served = np.zeros((len(ids), len(_COLUMNS)), bool)
        shares = np.full((2, len(ids), LIQUID_BINS), np.nan)
        for row, key in enumerate(ids):
            fluid = fluids[key]
            evaluated = FluidCurves.from_bytes(curves[key])
            own = data.get(key, {})
            served[row] = [
                serves(METHODS[each][name], fluid, evaluated, own.get(each)) for each, name in _COLUMNS
            ]
            kelvin = (np.arange(LIQUID_BINS) + 0.5) * WEIGHT_BIN * fluid.constants.critical_temperature
            is_liquid = ~(kelvin < fluid.coldest_liquid) & (kelvin < fluid.hottest_liquid)
            with np.errstate(all="ignore"):  # far below its working range, a vapor has no density to speak of
                shares[:, row, is_liquid] = costs.shares(evaluated, kelvin[is_liquid])
        classes = np.array([fluids[key].fluid_class for key in ids], dtype=str)
        families = np.array([fluids[key].constants.family for key in ids], dtype=str)
        rounded = np.exp(SHARE_STEP * np.round(np.log(shares) / SHARE_STEP))
        return cls(np.array(ids, dtype=int), classes, families, served, *rounded)

    def take(self, which: Mask | IntArray) -> Roster:
        return Roster._make(column[which] for column in self)

    def with_fluids_replaced(self, fresh: Roster, fluid_ids: Collection[int]) -> Roster:
        kept = self.take(~np.isin(self.fluid, list(fluid_ids)))
        joined = Roster._make(map(np.concatenate, zip(kept, fresh, strict=True)))
        return joined.take(np.argsort(joined.fluid))

    def for_property(self, property: str) -> list[np.ndarray]:
        """Return the arrays on which a property's ranking depends."""
        is_own = [each == property for each, _ in _COLUMNS]
        return [self.fluid, self.served[:, is_own], self.gravity_share, self.vapor_share]

    def in_group(self, fluid_class: str, family: str = ALL) -> Mask:
        """Mark the members of a class and family. No method of the others serves a metal, so ALL has none."""
        in_class = self.fluid_class != LIQUID_METAL if fluid_class == ALL else self.fluid_class == fluid_class
        return np.asarray(in_class & ((self.family == family) | (family == ALL)))

    def rows_of(self, cells: Cells) -> IntArray:
        return np.searchsorted(self.fluid, cells.fluid)

    def served_pct(self, property: str, group: Mask) -> dict[str, float]:
        """Return the share of the marked fluids that each of a property's methods serves."""
        columns = {name: place for place, (each, name) in enumerate(_COLUMNS) if each == property}
        counts = self.served[:, list(columns.values())][group].sum(axis=0)
        return dict(zip(columns, (100 * counts / max(group.sum(), 1)).tolist(), strict=True))

    def shares(self, cells: Cells) -> costs.Shares:
        place = (self.rows_of(cells), np.minimum(cells.bin, LIQUID_BINS - 1))
        is_liquid = cells.bin < LIQUID_BINS
        return costs.Shares(
            np.where(is_liquid, self.gravity_share[place], np.nan),
            np.where(is_liquid, self.vapor_share[place], np.nan),
        )
