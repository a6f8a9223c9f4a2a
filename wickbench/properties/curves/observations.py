"""One fluid's points of one property, thinned, and with the error that each of their sources may have."""

from collections.abc import Mapping
from itertools import compress
from typing import NamedTuple

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.db.sources import REFERENCE_KIN_ID, Source
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves import source_errors
from wickbench.properties.curves.source_errors import (
    ESTIMATED_MODEL,
    HANDBOOK,
    PAPER,
    REFERENCE_EQUATION,
)
from wickbench.validation.series import MEASURED, REFERENCE, FluidData, IntArray, Mask, Series

THINNING = 0.02  # of Tr; a paper has one observation in each such bin
# How far single values scatter about their source's own smooth error, as a share of that error.
SCATTER = {PAPER: 0.5, REFERENCE_EQUATION: 0.1}
HANDBOOK_SCATTER = 0.25
# A paper's stated uncertainty moves its error toward that figure, by no more than these factors.
STATED_LIMITS = (0.5, 3.0)
CRITICAL_REGION = 0.9  # of Tr; authors exclude it from what they state


class Observations(NamedTuple):
    """They stand source by source. The first five have an entry for each observation."""

    temperature: FloatArray
    residual: FloatArray  # the logarithm of the value over the estimate
    typical: FloatArray  # the scale of its source's error here
    wide: FloatArray  # and the 95% width of that error
    scatter: FloatArray  # as a share of that error
    starts: IntArray  # of each source's observations
    source_ids: IntArray
    kinds: list[str]
    is_unsourced: Mask  # for each source: it has no citation and no uncertainty, beside a reference equation
    is_recent: Mask  # for each source: it is a reference equation that is newer than every compilation
    origins: IntArray  # of each source

    @property
    def source_of(self) -> IntArray:
        """Each observation's source, by its position among the sources."""
        return np.repeat(np.arange(len(self.starts)), np.diff(self.starts, append=len(self.residual)))

    @property
    def is_paper(self) -> Mask:
        return np.array([kind == PAPER for kind in self.kinds])

    @property
    def is_equation(self) -> Mask:
        return np.array([kind == REFERENCE_EQUATION for kind in self.kinds])

    def of_sources(self, which: Mask) -> "Observations":
        """Return the observations of these sources alone."""
        kept = which[self.source_of]
        counts = np.bincount(self.source_of)[which]
        return Observations(
            temperature=self.temperature[kept],
            residual=self.residual[kept],
            typical=self.typical[kept],
            wide=self.wide[kept],
            scatter=self.scatter[kept],
            starts=np.cumsum(counts) - counts,
            source_ids=self.source_ids[which],
            kinds=list(compress(self.kinds, which)),
            is_unsourced=self.is_unsourced[which],
            is_recent=self.is_recent[which],
            origins=self.origins[which],
        )


def kind_of(source: Source, evidence: int) -> str:
    if evidence == MEASURED:
        return PAPER
    if source.is_estimated_model:
        return ESTIMATED_MODEL
    if evidence == REFERENCE:
        return REFERENCE_EQUATION
    return source.set_name or HANDBOOK


def is_well_studied(data: FluidData) -> bool:
    """Tell whether the fluid has a reference equation. Its papers and handbooks are then better too."""
    return any((series.kin == REFERENCE_KIN_ID).any() for series in data.values())


def _thinned(series: Series, residual: FloatArray, critical: float) -> IntArray:
    """Return the median point of each paper in each bin, and every point of other sources, by source."""
    bins = (series.temperature / (THINNING * critical)).astype(int)
    bins = np.where(series.evidence == MEASURED, bins, 10_000 + np.arange(len(bins)))
    order = np.lexsort((residual.round(9), bins, series.source))  # rounding noise must not break ties
    is_first = np.ones(len(order), bool)
    is_first[1:] = (np.diff(bins[order]) != 0) | (np.diff(series.source[order]) != 0)
    starts = np.flatnonzero(is_first)
    return np.asarray(order[starts + np.diff(starts, append=len(order)) // 2])


def _along_equation(series: Series, values: FloatArray) -> FloatArray:
    """Return the reference equation's share of these values, interpolated to every point."""
    own = np.flatnonzero(series.is_equation)
    own = own[np.argsort(series.temperature[own])]
    return np.asarray(np.interp(series.temperature, series.temperature[own], values[own]))


def observe(
    fluid: Fluid,
    property: str,
    series: Series,
    residual: FloatArray,
    sources: Mapping[int, Source],
    is_studied: bool,
) -> Observations:
    critical = fluid.constants.critical_temperature
    kept = _thinned(series, residual, critical)
    is_unsourced = series.yields_to_equation()[kept]
    series = series.take(kept)
    source_ids, starts, source_of = np.unique(series.source, return_index=True, return_inverse=True)
    # Numbers without a source were most likely copied from a table.
    kinds = [
        HANDBOOK if is_unsourced[start] else kind_of(sources[key], series.evidence[start])
        for key, start in zip(source_ids, starts, strict=True)
    ]
    of_kinds = np.array([source_errors.error_of(property, kind) for kind in kinds])
    typical, wide, cold_growth, hot_growth, if_studied = of_kinds[source_of].T
    reduced = series.temperature / critical
    cold, hot = source_errors.difficulty(property, reduced, series.value)
    factor = 1 + cold_growth * cold + hot_growth * hot
    if is_studied:
        factor *= if_studied

    typical = typical * factor
    wide = wide * factor

    own_width = series.uncertainty / series.value
    has_own = (series.evidence == MEASURED) & (own_width > 0)
    own_factor = np.clip(np.sqrt(own_width / wide)[has_own], *STATED_LIMITS)
    typical[has_own] *= own_factor
    wide[has_own] *= np.maximum(own_factor, 1)  # papers that claim little error are wrong as often as others
    if REFERENCE_EQUATION in kinds:
        stated = source_errors.stated_width(fluid.cas, property, series.temperature)
        if property != "vapor_viscosity":
            stated *= np.maximum((1 - CRITICAL_REGION) / (1.001 - reduced), 1) ** 2
        is_stated = series.is_equation & np.isfinite(stated)
        wide[is_stated] = stated[is_stated]
        typical[is_stated] = stated[is_stated] / source_errors.WIDE_OVER_TYPICAL
    if is_unsourced.any():  # it must not pass for the best compilation, whose width they all take
        wide[is_unsourced] = np.maximum(wide, _along_equation(series, wide))[is_unsourced]
    scatter = np.array([SCATTER.get(kind, HANDBOOK_SCATTER) for kind in kinds])[source_of]
    origins = np.array([sources[key].origin for key in source_ids])
    return Observations(
        series.temperature,
        residual[kept],
        typical,
        wide,
        scatter,
        starts,
        source_ids,
        kinds,
        is_unsourced[starts],
        series.is_recent[starts],
        origins,
    )
