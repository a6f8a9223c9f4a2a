"""A liquid metal's evaluated curves: its equations and independent tables, weighted by their widths."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.correlations.metals import equations
from wickbench.correlations.metals.catalogue import PUBLICATIONS
from wickbench.db.sources import Source
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves import splines
from wickbench.properties.curves.curve import WEIGHT_STEP, Curve, FluidCurves
from wickbench.properties.curves.splines import Axis, Spline
from wickbench.support.glossary import PROPERTIES
from wickbench.validation.series import MEASURED, FluidData, Series

REACH = 0.1  # of the temperature: this far beyond its range, a source's width has grown by the root of two
_ARRHENIUS = ("vapor_pressure", "vapor_density", "liquid_viscosity")

Function = Callable[[FloatArray], FloatArray]


class _Rival(NamedTuple):
    source_id: int
    logarithm: Function
    low: float
    high: float
    width: float

    def beyond(self, kelvin: FloatArray) -> FloatArray:
        return np.abs(kelvin - np.clip(kelvin, self.low, self.high)) / (REACH * kelvin)


def _continued(logarithm: Function, low: float, high: float, property: str) -> Function:
    """Return a function that goes straight on beyond its range, where a polynomial would run wild."""

    def straightened(kelvin: FloatArray) -> FloatArray:
        if property in _ARRHENIUS:
            return -1 / kelvin
        return np.log(kelvin) if property == "vapor_viscosity" else kelvin

    def everywhere(kelvin: FloatArray) -> FloatArray:
        inside = np.clip(kelvin, low, high)
        further_in = inside - np.sign(kelvin - inside)
        step = straightened(inside) - straightened(further_in)
        slope = (logarithm(inside) - logarithm(further_in)) / np.where(step == 0, 1, step)
        return np.asarray(logarithm(inside) + slope * (straightened(kelvin) - straightened(inside)))

    return everywhere


def _of_equation(equation: equations.Equation, source_ids: Mapping[str, int]) -> _Rival:
    logarithm = _continued(
        lambda kelvin: np.log(equation(kelvin)), equation.low, equation.high, equation.property
    )
    source_id = source_ids[PUBLICATIONS[equation.method].title]
    return _Rival(source_id, logarithm, equation.low, equation.high, equation.width)


def _weights(rivals: list[_Rival], kelvin: FloatArray) -> FloatArray:
    """A source fades beyond its range faster than its width grows, so that one in range takes over."""
    precision = np.array([(rival.width * (1 + rival.beyond(kelvin) ** 2)) ** -2 for rival in rivals])
    return np.asarray(precision / precision.sum(axis=0))


def _mean(rivals: list[_Rival], kelvin: FloatArray) -> FloatArray:
    logarithms = np.array([rival.logarithm(kelvin) for rival in rivals])
    return np.asarray((_weights(rivals, kelvin) * logarithms).sum(axis=0))


def _width(rivals: list[_Rival], kelvin: FloatArray) -> FloatArray:
    """Join the surest source's width and the spread of all.

    Agreement narrows nothing, since the sources may share their data.
    """
    surest = np.min([rival.width * np.hypot(1, rival.beyond(kelvin)) for rival in rivals], axis=0)
    offsets = np.array([rival.logarithm(kelvin) for rival in rivals]) - _mean(rivals, kelvin)
    spread = np.sqrt((_weights(rivals, kelvin) * offsets**2).sum(axis=0))
    return np.asarray(np.hypot(surest, 2 * spread))


def _of_table(series: Series, published: list[_Rival], property: str) -> _Rival:
    """A table is the equations' mean times a smooth factor through its points."""
    kelvin = series.temperature
    offsets = np.log(series.value) - _mean(published, kelvin)
    degree = min(len(np.unique(kelvin)) // 3, 2) if np.ptp(kelvin) > REACH * kelvin[0] else 0
    coefficients = np.polyfit(kelvin / 1000, offsets, degree)
    scatter = 2 * np.std(offsets - np.polyval(coefficients, kelvin / 1000))

    def logarithm(at: FloatArray) -> FloatArray:
        return np.asarray(
            _mean(published, at) + np.polyval(coefficients, np.clip(at, kelvin[0], kelvin[-1]) / 1000)
        )

    status = "A" if (series.evidence == MEASURED).all() else "B"
    width = np.hypot(equations.USUAL_WIDTHS[property] * equations.STATUS_FACTORS[status], scatter)
    return _Rival(int(series.source[0]), logarithm, float(kelvin[0]), float(kelvin[-1]), float(width))


class MetalEvaluation:
    def __init__(self, fluid: Fluid, data: FluidData, sources: Mapping[int, Source]) -> None:
        self._fluid = fluid
        self._data = data
        self._sources = sources

    def _rivals(self, property: str) -> list[_Rival]:
        inchikey = self._fluid.constants.inchikey
        source_ids = {source.key: source_id for source_id, source in self._sources.items()}
        published = [_of_equation(equation, source_ids) for equation in equations.rivals(inchikey, property)]
        tables = []
        for own in self._data[property].by_source() if published and property in self._data else ():
            name = self._sources[int(own.source[0])].key
            if not equations.is_computed_table(name, inchikey, property, own.temperature, own.value):
                tables.append(_of_table(own, published, property))
        return published + tables

    def _curve(self, property: str, rivals: list[_Rival]) -> Curve:
        fluid = self._fluid
        axis = Axis(property, fluid.coldest_liquid, fluid.constants.critical_temperature)
        # The axis runs on to the critical point, though no answer is given there.
        served = (fluid.coldest_liquid, fluid.hottest_liquid)
        smooth = _continued(
            lambda kelvin: _mean(rivals, kelvin) - axis.critical_term(kelvin), *served, property
        )
        coefficients = splines.FROM_SAMPLES @ smooth(axis.samples)
        knots = np.clip(axis.temperature(splines.KNOTS), *served)
        shares = _weights(rivals, knots[::WEIGHT_STEP])
        weights = {rival.source_id: own.tolist() for rival, own in zip(rivals, shares.round(5), strict=True)}
        span = (min(rival.low for rival in rivals), max(rival.high for rival in rivals))
        is_measured = property in self._data and (self._data[property].evidence == MEASURED).any()
        unmeasured_sources = 0 if is_measured else len(rivals)
        return Curve(Spline(axis, coefficients), _width(rivals, knots), weights, span, unmeasured_sources)

    def curves(self, properties: Collection[str] = PROPERTIES) -> FluidCurves:
        by_property = {property: self._rivals(property) for property in properties}
        return FluidCurves(
            {name: self._curve(name, rivals) for name, rivals in by_property.items() if rivals}, {}
        )
