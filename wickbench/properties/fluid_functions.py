"""A fluid's evaluated curves as plain functions, for a user's own solver."""

from __future__ import annotations

from collections.abc import Callable
from math import exp, inf, log, nan
from typing import TYPE_CHECKING, Any

import numpy as np

from wickbench.properties.curves.curve import Curve, FluidCurves
from wickbench.properties.curves.splines import CRITICAL_EXPONENTS, HEAT_CAPACITY_PEAK, INTERVALS
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import PROPERTIES, UNITS

if TYPE_CHECKING:
    from wickbench.correlations import FloatArray
    from wickbench.fluids.fluid import Fluid

PropertyFunction = Callable[[Any], Any]
CHUNK = 8192  # points; the intermediate arrays of this many stay in the processor's cache


def _function(curve: Curve, fluid: Fluid) -> PropertyFunction:
    """Return the curve as a function. One float takes plain Python, which is many times as fast as NumPy."""
    axis = curve.spline.axis
    cubics = curve.spline.powers.T.tolist()
    critical = axis.critical
    stretch = axis.stretch
    per_length = INTERVALS / axis.length
    exponent = CRITICAL_EXPONENTS.get(axis.property, 0.0)
    peak = HEAT_CAPACITY_PEAK if axis.property == "liquid_heat_capacity" else 0.0
    low = max(axis.low, fluid.coldest_liquid)
    high = fluid.hottest_liquid
    if axis.is_gas and not fluid.is_metal:
        low = 1e-9
        high = inf

    def of_array(temperature: Any) -> FloatArray | float:
        kelvin = np.asarray(temperature, dtype=float)
        flat = kelvin.ravel()
        values = np.full(len(flat), nan)
        for start in range(0, len(flat), CHUNK):
            part = flat[start : start + CHUNK]
            is_inside = (part >= low) & (part < high)
            if is_inside.all():
                values[start : start + CHUNK] = curve.value(part)
            else:
                values[start : start + CHUNK][is_inside] = curve.value(part[is_inside])
        return values.reshape(kelvin.shape) if kelvin.ndim else float(values[0])

    def of_liquid(temperature: Any) -> FloatArray | float:
        if not isinstance(temperature, (float, int)):
            return of_array(temperature)
        if not low <= temperature < high:
            return nan
        tau = 1 - float(temperature) / critical
        position = INTERVALS - (tau + stretch * tau ** (1 / 3)) * per_length
        interval = min(int(position), INTERVALS - 1)
        offset = position - interval
        constant, linear, square, cube = cubics[interval]
        value = exp(constant + offset * (linear + offset * (square + offset * cube)))
        return float(value * tau**exponent * (1 + peak / tau))

    def of_gas(temperature: Any) -> FloatArray | float:
        if (
            not (isinstance(temperature, (float, int)) and axis.low <= temperature < axis.high)
            or fluid.is_metal
        ):
            return of_array(temperature)
        position = log(temperature / axis.low) * per_length
        interval = min(int(position), INTERVALS - 1)
        offset = position - interval
        constant, linear, square, cube = cubics[interval]
        return exp(constant + offset * (linear + offset * (square + offset * cube)))

    return of_gas if axis.is_gas else of_liquid


def _refusal(reason: str) -> PropertyFunction:
    def refuse(temperature: Any) -> Any:
        raise WickbenchError(reason)

    return refuse


class FluidFunctions:
    """One fluid's evaluated properties at saturation, as functions that never read the database again.

    Each function takes a temperature [K] as a float or an array, and returns the same, in SI and per
    kilogram. It gives NaN where there is no saturated liquid, and raises `WickbenchError` if nothing is known
    of its property. The object can be pickled for other processes.

    Attributes
    ----------
    name : str
        The fluid that the name was resolved to.
    molar_mass, critical_temperature, melting_temperature : float
        In kg/mol and K. A melting point that is not known is NaN.
    vapor_pressure, latent_heat, liquid_density, vapor_density, surface_tension : callable
        In Pa, J/kg, kg/m^3, kg/m^3 and N/m.
    liquid_viscosity, vapor_viscosity, liquid_conductivity, liquid_heat_capacity : callable
        In Pa s, Pa s (of the dilute gas), W/(m K) and J/(kg K).
    """

    vapor_pressure: PropertyFunction
    latent_heat: PropertyFunction
    liquid_density: PropertyFunction
    vapor_density: PropertyFunction
    surface_tension: PropertyFunction
    liquid_viscosity: PropertyFunction
    vapor_viscosity: PropertyFunction
    liquid_conductivity: PropertyFunction
    liquid_heat_capacity: PropertyFunction

    def __init__(self, fluid: Fluid, evaluated: FluidCurves) -> None:
        self._arguments = (fluid, evaluated)
        self.name = fluid.name
        self.molar_mass = fluid.constants.molar_mass
        self.critical_temperature = fluid.constants.critical_temperature
        self.melting_temperature = fluid.constants.melting_temperature
        for property in PROPERTIES:
            if property in evaluated.curves:
                function = _function(evaluated.curves[property], fluid)
            else:
                function = _refusal(f"there is no data and no estimate for the {property} of {fluid.name}")
            function.__name__ = property
            function.__doc__ = (
                f"Return the {property} of {fluid.name} [{UNITS[property]}] at a temperature [K]."
            )
            setattr(self, property, function)

    def __reduce__(self) -> tuple[Any, ...]:
        return FluidFunctions, self._arguments

    def __repr__(self) -> str:
        return f"<properties of {self.name}>"
