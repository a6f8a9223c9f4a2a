"""Fluid property correlations as array functions. Importing a module declares its methods."""

from wickbench.correlations import (  # noqa: F401
    coolprop,
    corrected,
    from_structure,
    latent_heat,
    liquid_conductivity,
    liquid_density,
    liquid_heat_capacity,
    liquid_viscosity,
    published_sets,
    surface_tension,
    vapor_density,
    vapor_pressure,
    vapor_viscosity,
)
from wickbench.correlations.inputs import Constants, FloatArray, Known
from wickbench.correlations.metals import equations as metal_equations
from wickbench.correlations.method import METHODS, UNSERVED_FAMILIES, Method

published_sets.declare()
corrected.declare()
from_structure.declare()
metal_equations.declare()

__all__ = ["METHODS", "UNSERVED_FAMILIES", "Constants", "FloatArray", "Known", "Method"]
