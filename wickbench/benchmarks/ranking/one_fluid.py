"""Ranking the methods that answer for one fluid, on its own evidence or else on its family's."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from wickbench.benchmarks.ranking import classes, comparison, costs
from wickbench.benchmarks.ranking.cells import bin_of
from wickbench.benchmarks.ranking.classes import Standings
from wickbench.benchmarks.ranking.comparison import MIN_COVERAGE, Entry
from wickbench.correlations import METHODS, FloatArray, Method, coolprop
from wickbench.correlations.metals import equations
from wickbench.db.sources import REFERENCE_KIN_ID
from wickbench.fluids.fluid import Fluid
from wickbench.properties.availability import constants_for, serves
from wickbench.properties.latest_run import LatestRun
from wickbench.properties.method_answers import MethodAnswerer
from wickbench.support.glossary import ALL, LIQUID_METAL, MIN_FLUIDS, STRUCTURE

SAMPLES = 21
LEAST_BINS = 3  # of Tr, for a fluid's own evidence to count; or all that its range has
LEAST_POINTS = 3
MEDIAN_OVER_WIDTH = 0.674 / 1.96  # of a normal error
TRIPLE_POINT_MARGIN = 0.02  # K; CoolProp answers from this far below its first sample


@dataclass
class FluidRanking:
    """One fluid over a range of temperature [K]. Unless the user chose it, other fluids count at any Tr."""

    run: LatestRun
    standings: Standings
    fluid: Fluid
    span: tuple[float, float]
    is_span_chosen: bool
    _ranked: dict[tuple[str, str], list[Entry]] = field(default_factory=dict)

    @cached_property
    def _kelvin(self) -> FloatArray:
        return np.linspace(*self.span, SAMPLES)

    @cached_property
    def _shares(self) -> costs.Shares:
        return costs.shares(self.run.curves(self.fluid), self._kelvin, only_usual=False)

    @cached_property
    def _bins(self) -> tuple[int, int]:
        low, high = bin_of(np.array(self.span) / self.fluid.constants.critical_temperature).tolist()
        return low, high

    def _in_span(self, bins: np.ndarray) -> np.ndarray:
        return (bins >= self._bins[0]) & (bins <= self._bins[1])

    @cached_property
    def own_standings(self) -> Standings:
        """The fluid's own cells within the range."""
        cells = {}
        for contest, every in self.standings.cells.items():
            first, last = np.searchsorted(every.fluid, [self.fluid.id, self.fluid.id + 1])
            cells[contest] = every.take(first + np.flatnonzero(self._in_span(every.bin[first:last])))
        return self.standings._replace(cells=cells)

    def _values(self, method: Method) -> tuple[FloatArray | None, np.ndarray]:
        """Return a method's values, if they are cheap to get, and where they lie within its stated range."""
        evaluated = self.run.curves(self.fluid)
        series = self.run.points(self.fluid).get(method.property)
        nowhere = np.zeros(SAMPLES, bool)
        if method.name == coolprop.NAME:  # which takes seconds to load; its samples show where it answers
            coldest, hottest = self.run.coolprop_spans(self.fluid).get(method.property, (np.inf, np.inf))
            is_covered = coldest - TRIPLE_POINT_MARGIN <= self.span[0] and self.span[1] <= hottest
            return None, nowhere | is_covered
        constants = constants_for(method, self.fluid, evaluated)
        if constants is None or not serves(method, self.fluid, evaluated, series):
            return None, nowhere
        answerer = MethodAnswerer(self.fluid, method.property, series, evaluated, {})
        known = answerer.known(method)
        values = method(self._kelvin, constants, known)
        if not np.isfinite(values).all():
            return None, nowhere
        if method.trained:
            reduced = self._kelvin / constants.critical_temperature
            values = values * np.exp(answerer.correction(method).logarithm(method.property, reduced))
        return values, method.in_range(self._kelvin, constants, known)

    def _on_own_evidence(self, property: str, tier: str, names: list[str]) -> dict[str, Entry]:
        cells = self.own_standings.cells[property, tier].of_methods(names)
        least_bins = min(LEAST_BINS, self._bins[1] - self._bins[0] + 1)

        def is_enough(which: np.ndarray) -> bool:
            return bool(which.sum() >= least_bins and cells.points[which].sum() >= LEAST_POINTS)

        answered = np.isfinite(cells.deviation)
        judged = [method for method in range(len(cells.names)) if is_enough(answered[:, method])]
        shared = np.asarray(answered[:, judged].all(axis=1))
        critical = self.fluid.constants.critical_temperature
        kelvin = np.clip((cells.reduced_low + cells.reduced_high) / 2 * critical, *self.span)
        shares = (
            costs.shares(self.run.curves(self.fluid), kelvin, only_usual=False) if judged else self._shares
        )
        entries = {}
        for method in judged:
            which = shared if is_enough(shared) else answered[:, method]
            entry = comparison.figures(property, cells, shares, method, which)
            entries[entry["method"]] = entry | {"judged_on": "fluid"}
        return entries

    def _of_group(self, property: str, tier: str, group: tuple[str, str]) -> list[Entry]:
        if not self.is_span_chosen:
            record = self.run.recommendations.of_group(property, tier, *group, ALL)
            return list(record["methods"]) if record else []
        roster = self.standings.roster
        cells = self.standings.cells[property, tier]
        members = roster.in_group(*group)
        cells = cells.take(members[roster.rows_of(cells)] & self._in_span(cells.bin))
        return comparison.rank(property, cells, roster.shares(cells), roster.served_pct(property, members))

    def _on_other_fluids(self, property: str, tier: str, names: list[str]) -> dict[str, Entry]:
        """Judge each method on the narrowest group in which enough fluids score it."""
        fluid_class = self.fluid.fluid_class or ALL
        groups = {"family": (fluid_class, self.fluid.constants.family), "class": (fluid_class, ALL)}
        if fluid_class == ALL:  # a fluid that is given by its constants
            groups = {}
        entries: dict[str, Entry] = {}
        for scope, group in (groups | {ALL: (ALL, ALL)}).items():
            if entries.keys() >= set(names):
                break
            for entry in self._of_group(property, tier, group):
                if entry["method"] in names and entry.get("fluids", 0) >= MIN_FLUIDS:
                    entries.setdefault(entry["method"], entry | {"judged_on": scope})
        return entries

    def _of_deviation(self, property: str, deviation: FloatArray) -> Entry:
        """Return the figures of these deviations [%] over the range."""
        alone = np.zeros(SAMPLES, int)
        size = {"error_pct": float(np.abs(deviation).mean())}
        return size | comparison.median_costs(alone, {property: deviation}, self._shares)

    def _checked_on_curve(
        self, property: str, entry: Entry, values: FloatArray, in_range: np.ndarray
    ) -> Entry:
        """A method that is good for other fluids may be wrong for this one, as its own curve would show."""
        curve = self.run.curves(self.fluid).curves.get(property)
        if curve is None or curve.data_range is None:
            return entry
        deviation = 100 * (values / curve.value(self._kelvin) - 1)
        seen = self._of_deviation(property, np.resize(deviation[in_range], SAMPLES))
        if seen["error_pct"] <= max(entry.get("error_pct", 0), 100 * curve.width(self._kelvin).mean()):
            return entry
        return {"method": entry["method"], "judged_on": "curve", "fluids": 1} | seen

    def _on_reference(
        self, property: str, entry: Entry, values: FloatArray | None, in_range: np.ndarray
    ) -> Entry:
        """Where a reference equation is the yardstick, poorer tables can score neither it nor its kin.

        The error is then the distance from the evaluated curve, with that curve's own error in quadrature.
        """
        series = self.run.points(self.fluid).get(property)
        curve = self.run.curves(self.fluid).curves.get(property)
        if series is None or curve is None or not series.is_equation.any():
            return entry
        name = entry["method"]
        own_error = 100 * MEDIAN_OVER_WIDTH * curve.width(self._kelvin)
        if METHODS[property][name].uses_data:  # fitted to that equation, so only its held-out error counts
            if "error_pct" not in entry:
                return entry
            return entry | self._of_deviation(property, np.hypot(entry["error_pct"], own_error))
        if values is None:  # CoolProp, of which the samples are stored
            samples = series.take((series.kin == REFERENCE_KIN_ID) & ~series.is_set)
            samples = samples.take(np.argsort(samples.temperature))
            ratio = np.interp(
                self._kelvin, samples.temperature, samples.value / curve.value(samples.temperature)
            )
        else:
            ratio = values / curve.value(self._kelvin)
        size = np.hypot(100 * (ratio - 1), own_error)
        figures = self._of_deviation(property, np.resize(size[in_range], SAMPLES))
        return {"method": name, "judged_on": "curve", "fluids": 1, "evidence": "reference"} | figures

    def _of_new_molecule(
        self, property: str, entry: Entry, values: FloatArray, in_range: np.ndarray
    ) -> Entry:
        """A molecule unlike the listed ones is less sure than its family, as its own interval shows."""
        curve = self.run.curves(self.fluid).curves.get(property)
        if curve is None:
            return entry
        size = 100 * MEDIAN_OVER_WIDTH * curve.width(self._kelvin)
        if not METHODS[property][entry["method"]].trained:  # whose estimates the curve is made of
            size = np.hypot(size, 100 * np.log(values / curve.value(self._kelvin)))
        figures = self._of_deviation(property, np.full(SAMPLES, np.median(size[in_range])))
        return {"method": entry["method"], "judged_on": "curve", "fluids": 1} | figures

    def _of_metal(self, property: str, names: list[str]) -> Iterator[Entry]:
        """Where nothing measured can score an equation, its error follows from its status's width."""
        record = self.run.recommendations.of_group(
            property, "fitted", LIQUID_METAL, self.fluid.constants.family, ALL
        )
        widths = {
            each.method: each.width for each in equations.rivals(self.fluid.constants.inchikey, property)
        }
        for entry in record["methods"] if record else ():
            if entry["method"] in names:
                is_scored = entry["error_pct"] is not None and entry["papers"] > 0
                error = entry["error_pct"] if is_scored else 100 * MEDIAN_OVER_WIDTH * widths[entry["method"]]
                figures = self._of_deviation(property, np.full(SAMPLES, error))
                yield entry | figures | {"judged_on": "fluid" if is_scored else "assumed"}

    def rank(self, property: str, tier: str, *, published: bool) -> list[Entry]:
        """Return the ranked figures of all methods, or of the published ones with the same figures."""
        if (property, tier) not in self._ranked:
            self._ranked[property, tier] = self._rank(property, tier)
        entries = self._ranked[property, tier]
        return [each for each in entries if not (published and METHODS[property][each["method"]].trained)]

    def _rank(self, property: str, tier: str) -> list[Entry]:
        """Return the figures of the methods that answer over the whole range, the best first.

        One whose stated range covers clearly less of it than another's comes after that one.
        """
        methods = METHODS[property]
        names = classes.rivals(property, tier)
        if tier == "constants" and self.fluid.given_by == STRUCTURE:
            return []  # these were scored on tabulated constants, and would do worse on estimated ones
        if self.fluid.is_metal:
            names = [name for name, method in methods.items() if method.metal_ranges and tier == "fitted"]
        found = {name: self._values(methods[name]) for name in names}
        names = [name for name, (_, in_range) in found.items() if in_range.any()]
        if not names:
            return []
        if self.fluid.is_metal:
            entries = list(self._of_metal(property, names))
        else:
            entries = self._judged(property, tier, {name: found[name] for name in names})
        widest = max(in_range.mean() for _, in_range in found.values())
        least = widest if self.is_span_chosen else MIN_COVERAGE * widest
        for entry in entries:
            in_range = found[entry["method"]][1]
            entry |= {"from_K": float(self._kelvin[in_range][0]), "to_K": float(self._kelvin[in_range][-1])}
            entry["covers_range"] = bool(in_range.all())
        return sorted(entries, key=lambda entry: bool(found[entry["method"]][1].mean() < least))

    def _judged(self, property: str, tier: str, found: dict[str, Any]) -> list[Entry]:
        own = self._on_own_evidence(property, tier, list(found))
        others = self._on_other_fluids(property, tier, [name for name in found if name not in own])
        is_measured = any(entry["papers"] for entry in own.values())
        entries = []
        for name, (values, in_range) in found.items():
            entry = own.get(name) or others.get(name) or {"method": name, "judged_on": "nothing", "fluids": 0}
            if tier == "fitted" and not is_measured:
                entry = self._on_reference(property, entry, values, in_range)
            if entry["judged_on"] not in ("fluid", "curve") and values is not None:
                entry = self._checked_on_curve(property, entry, values, in_range)
            if tier == self.fluid.given_by == STRUCTURE:
                entry = self._of_new_molecule(property, entry, values, in_range)
            entries.append(entry)
        return sorted(entries, key=lambda entry: entry.get("error_pct", np.inf))
