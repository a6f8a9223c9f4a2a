"""Evaluating a fluid: from its usable points and its estimates to one curve for each property."""

from collections.abc import Collection, Mapping
from math import isnan

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.db.sources import Source
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves import clapeyron, pooling, second_opinion, splines, trends
from wickbench.properties.curves.clapeyron import Fit
from wickbench.properties.curves.curve import WEIGHT_STEP, Curve, FluidCurves
from wickbench.properties.curves.observations import is_well_studied, observe
from wickbench.properties.curves.pooling import widths_of
from wickbench.properties.curves.splines import Axis, Spline
from wickbench.properties.estimates.correction import GREATEST_WIDTH, Correction
from wickbench.properties.estimates.from_constants import Estimate, estimate
from wickbench.properties.estimates.from_structure import NO_STRUCTURE, FromStructure
from wickbench.support.glossary import PROPERTIES
from wickbench.validation.series import FluidData, Series

LOWEST_REDUCED = 0.2  # where the melting point is not known
HIGHEST_REDUCED = 0.995  # of a point; closer in, a hundredth of a kelvin in Tc decides its value
LEAST_PRESSURE = 2e3  # Pa; a thinner vapor is ideal, so its density only repeats its pressure
COUPLED = ("vapor_pressure", "latent_heat", "vapor_density")


class Evaluation:
    """The curves of one fluid, while they are worked out."""

    def __init__(
        self,
        fluid: Fluid,
        data: FluidData,
        corrections: dict[str, Correction],
        sources: Mapping[int, Source],
        structure: FromStructure = NO_STRUCTURE,
    ) -> None:
        self._structure = structure
        self._fluid = fluid
        self._corrections = corrections
        self._sources = sources
        self._is_studied = is_well_studied(data)
        self._critical = fluid.constants.critical_temperature
        self._low = LOWEST_REDUCED * self._critical if isnan(fluid.coldest_liquid) else fluid.coldest_liquid
        self._low = float(np.clip(self._low, 0.1 * self._critical, 0.9 * self._critical))
        self._data: FluidData = {}
        for property, series in data.items():
            axis = self._axis(property)
            highest = axis.high if axis.is_gas else HIGHEST_REDUCED * self._critical
            is_inside = (series.temperature >= axis.low) & (series.temperature <= highest)
            if is_inside.any():
                self._data[property] = series if is_inside.all() else series.take(is_inside)
        self._source_ids: dict[str, list[int]] = {}
        self._associates = fluid.constants.family == "acids"  # whether its vapor forms dimers

    def _axis(self, property: str) -> Axis:
        return Axis(property, self._low, self._critical)

    def _pool(
        self, property: str, axis: Axis, prior: Estimate, series: Series | None, logarithm: FloatArray
    ) -> Fit:
        """Pool points whose logarithms are given apart, since those of dZ are not their values'."""
        spline = Spline(axis, prior.coefficients)
        self._source_ids[property] = []
        if series is None or not len(series.id):
            return Fit(spline, pooling.estimate_alone(axis, prior.width))
        residual = logarithm - spline.logarithm(series.temperature)
        observations = observe(self._fluid, property, series, residual, self._sources, self._is_studied)
        self._source_ids[property] = observations.source_ids.tolist()
        pooled = pooling.pool(axis, prior.width, observations)
        return Fit(spline, pooled).moved(pooled.shift)

    def _fit(self, property: str, *, may_guess: bool = False) -> Fit | None:
        axis = self._axis(property)
        series = self._data.get(property)
        prior = estimate(self._fluid, axis, self._corrections.get(property))
        if prior is None or (prior.is_guess and series is None and not may_guess):
            return None
        logarithm = np.log(series.value) if series else np.empty(0)
        return self._with_trend(self._pool(property, axis, prior, series, logarithm))

    def _with_trend(self, fit: Fit) -> Fit:
        axis = fit.spline.axis
        if trends.has_trend(axis, fit.spline.coefficients) or self._may_break_trend(axis):
            return fit
        widths = widths_of(fit.pooled.wide_covariance)
        return Fit(Spline(axis, trends.with_trend(axis, fit.spline.coefficients, widths)), fit.pooled)

    def _may_break_trend(self, axis: Axis) -> bool:
        breaks_dimers = axis.property == "latent_heat" and self._associates
        return trends.is_anomalous(axis, self._data.get(axis.property), trusts_any=breaks_dimers)

    def _compressibility(self, pressure: Fit, liquid_density: Fit) -> Fit:
        axis = self._axis("latent_heat")
        prior = clapeyron.compressibility_estimate(axis, pressure.spline, associates=self._associates)
        series = self._data.get("vapor_density")
        logarithm = np.empty(0)
        if series:
            kelvin = series.temperature
            pascals = np.exp(pressure.spline.logarithm(kelvin))
            expansion = 1 / series.value - np.exp(-liquid_density.spline.logarithm(kelvin))
            is_telling = (pascals > LEAST_PRESSURE) & (expansion > 0)
            difference = pascals * expansion / (self._fluid.constants.gas_constant * kelvin)
            series = series.take(is_telling)
            logarithm = np.log(difference[is_telling])
        return self._pool("vapor_density", axis, prior, series, logarithm)

    def _curve(self, property: str, fit: Fit, widths: FloatArray | None = None) -> Curve:
        if widths is None:
            widths = widths_of(fit.pooled.wide_covariance)
        # Where a curve extrapolates, a source may pull against the others. It then has no share.
        shares = np.maximum(splines.AT_KNOTS[::WEIGHT_STEP] @ fit.pooled.source_weights, 0)
        shares /= np.maximum(shares.sum(axis=1, keepdims=True), 1)
        weights = dict(zip(self._source_ids[property], shares.T.round(4).tolist(), strict=True))
        series = self._data.get(property)
        data_range = (float(series.temperature[0]), float(series.temperature[-1])) if series else None
        return Curve(fit.spline, np.minimum(widths, 2 * GREATEST_WIDTH), weights, data_range)

    def _coupled_curves(self, liquid_density: Fit | None) -> dict[str, Curve]:
        """Return the vapor pressure, the latent heat and the vapor density, as far as they are known."""
        pressure = self._fit("vapor_pressure")
        latent_heat = self._fit("latent_heat", may_guess="vapor_pressure" in self._data)
        liquid_density = liquid_density or self._fit("liquid_density", may_guess=True)
        if not (pressure and latent_heat and liquid_density):
            alone = {"vapor_pressure": pressure, "latent_heat": latent_heat}
            return {property: self._curve(property, fit) for property, fit in alone.items() if fit}

        gas_constant = self._fluid.constants.gas_constant
        compressibility = self._compressibility(pressure, liquid_density)
        keeps_heat = self._associates and "latent_heat" in self._data
        agreed = clapeyron.reconcile(
            pressure, latent_heat, compressibility, gas_constant, associates=keeps_heat
        )
        has_both = "latent_heat" in self._data and "vapor_pressure" in self._data
        if has_both and not self._associates and np.median(agreed.miss[:20]) < clapeyron.ASSOCIATION:
            self._associates = True
            return self._coupled_curves(liquid_density)
        pressure_curve = self._curve("vapor_pressure", self._with_trend(agreed.pressure))

        # The two ways to the latent heat often rest on the same measurements, so only the better one counts.
        own_widths = widths_of(latent_heat.pooled.wide_covariance)
        better = np.minimum(own_widths, agreed.implied_widths)
        discord = np.sqrt(np.maximum(agreed.miss**2 - own_widths**2 - agreed.implied_widths**2, 0))
        own_share = agreed.implied_widths**2 / (agreed.implied_widths**2 + own_widths**2)
        moved = splines.AT_KNOTS @ (agreed.latent_heat.spline.coefficients - latent_heat.spline.coefficients)
        widths = (
            own_widths if keeps_heat else np.hypot(better, np.maximum(discord, own_share * np.abs(moved)))
        )
        heat_curve = self._curve("latent_heat", self._with_trend(agreed.latent_heat), widths)
        heat_curve = _blended(heat_curve, pressure_curve, own_share)

        axis = self._axis("vapor_density")
        pressure_widths = pressure_curve.width(axis.temperature(splines.KNOTS))
        own_widths = widths_of(compressibility.pooled.wide_covariance)
        if keeps_heat:  # the density then rests on the latent heat
            own_widths = np.maximum(own_widths, widths)
        widths = np.hypot(pressure_widths, own_widths)
        coefficients = clapeyron.vapor_density(
            axis, pressure_curve.spline, heat_curve.spline, liquid_density.spline
        )
        density = Fit(Spline(axis, trends.with_trend(axis, coefficients, widths)), compressibility.pooled)
        if not clapeyron.holds(
            pressure_curve.spline, heat_curve.spline, liquid_density.spline, density.spline
        ):
            return {"vapor_pressure": pressure_curve, "latent_heat": heat_curve}
        density_curve = _blended(
            self._curve("vapor_density", density, widths), pressure_curve, own_widths**2 / widths**2
        )
        return dict(zip(COUPLED, (pressure_curve, heat_curve, density_curve), strict=True))

    def curves(self, properties: Collection[str] = PROPERTIES) -> FluidCurves:
        """Work out the curves of these properties, and of any that they are coupled with."""
        fits = {name: self._fit(name) for name in properties if name not in COUPLED}
        found = {name: self._curve(name, fit) for name, fit in fits.items() if fit}
        if any(name in COUPLED for name in properties):
            found |= self._coupled_curves(fits.get("liquid_density"))
        evaluated = FluidCurves(found, self._corrections, self._structure)
        return second_opinion.reviewed(self._fluid, evaluated, self._data, self._sources)


def _blended(own: Curve, pressure: Curve, own_share: FloatArray) -> Curve:
    """Give the vapor pressure's sources their part in a curve that Clapeyron's equation ties to it."""
    share = own_share[::WEIGHT_STEP]
    kelvin = own.spline.axis.temperature(splines.KNOTS[::WEIGHT_STEP])
    weights = {source_id: share * values for source_id, values in own.weights.items()}
    for source_id, values in zip(pressure.weights, pressure.source_weights(kelvin), strict=True):
        weights[source_id] = weights.get(source_id, 0) + (1 - share) * values
    ranges = [curve.data_range for curve in (own, pressure) if curve.data_range]
    data_range = (min(low for low, _ in ranges), max(high for _, high in ranges)) if ranges else None
    rounded = {source_id: values.round(4).tolist() for source_id, values in weights.items()}
    return own._replace(weights=rounded, data_range=data_range)
