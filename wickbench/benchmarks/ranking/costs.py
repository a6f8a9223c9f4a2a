"""What errors in the properties do to the merit number, and to the Q_max of a usual pipe.

The pipe is a 6 mm sintered one at its capillary limit, with laminar vapor. With g the share of the wick's
head that gravity takes, and v the vapor's share of the friction, properties that are off by the factors f
give

    Q' / Q = (f_sigma - g f_rho_l) / (1 - g) * f_h / ((1 - v) f_mu_l / f_rho_l + v f_mu_v / f_rho_v).

Level, gravity only lifts the liquid across the core. Against gravity the pipe is tilted until g is two
thirds, since at any one tilt some fluids would hardly notice and others would carry nothing.
"""

from collections.abc import Mapping
from math import pi
from typing import NamedTuple

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.correlations.merit import EXPONENTS
from wickbench.properties.curves.curve import FluidCurves
from wickbench.support.glossary import STANDARD_GRAVITY, WORKING_PRESSURES

FIELDS = ("merit_error_pct", "q_max_error_pct", "q_max_against_gravity_error_pct")
OF_MERIT = tuple(EXPONENTS["liquid"])
OF_Q_MAX = (*OF_MERIT, "vapor_density", "vapor_viscosity")
VAPOR_RADIUS = 2.1e-3  # m
WICK_AREA = pi * (2.7e-3**2 - VAPOR_RADIUS**2)  # m2
PORE_RADIUS = 50e-6  # m
PERMEABILITY = 3.3e-11  # m2
ADVERSE_GRAVITY_SHARE = 2 / 3  # about that of water in such a pipe, upright and 200 mm long
LEAST_FACTOR = 1e-3  # a method's value is never zero


class Shares(NamedTuple):
    """Of the level pipe's pressure balance. Both are NaN where nobody would run it."""

    gravity: FloatArray  # of the wick's head
    vapor: FloatArray  # of the friction

    def take(self, which: np.ndarray) -> "Shares":
        return Shares(self.gravity[which], self.vapor[which])


def shares(evaluated: FluidCurves, kelvin: FloatArray, *, only_usual: bool = True) -> Shares:
    """Return the shares at temperatures at which the fluid is liquid, by default at usual pressures only."""
    needed = {"vapor_pressure", *OF_Q_MAX} - {"latent_heat"}
    if not needed <= evaluated.curves.keys():
        return Shares(np.full_like(kelvin, np.nan), np.full_like(kelvin, np.nan))
    value = {name: evaluated.curves[name].value(kelvin) for name in needed}
    head = 2 * value["surface_tension"] / PORE_RADIUS
    across_core = value["liquid_density"] * STANDARD_GRAVITY * 2 * VAPOR_RADIUS
    of_liquid = value["liquid_viscosity"] / (value["liquid_density"] * PERMEABILITY * WICK_AREA)
    of_vapor = 8 * value["vapor_viscosity"] / (value["vapor_density"] * pi * VAPOR_RADIUS**4)
    lowest, highest = WORKING_PRESSURES if only_usual else (0, np.inf)
    is_run = (value["vapor_pressure"] >= lowest) & (value["vapor_pressure"] <= highest)
    is_run &= across_core < ADVERSE_GRAVITY_SHARE * head
    return Shares(
        gravity=np.where(is_run, across_core / head, np.nan),
        vapor=np.where(is_run, of_vapor / (of_vapor + of_liquid), np.nan),
    )


def errors(deviations: Mapping[str, FloatArray], balance: Shares) -> dict[str, FloatArray]:
    """Return the size of each of the FIELDS, from some properties' deviations [%]. The rest are exact."""
    factor = {name: np.ones_like(balance.vapor) for name in OF_Q_MAX}
    factor |= {name: np.maximum(1 + values / 100, LEAST_FACTOR) for name, values in deviations.items()}
    merit = np.prod([factor[name] ** exponent for name, exponent in EXPONENTS["liquid"].items()], axis=0)
    friction = (1 - balance.vapor) * factor["liquid_viscosity"] / factor["liquid_density"]
    friction += balance.vapor * factor["vapor_viscosity"] / factor["vapor_density"]

    def q_max(gravity: FloatArray | float) -> FloatArray:
        head = np.maximum(factor["surface_tension"] - gravity * factor["liquid_density"], 0) / (1 - gravity)
        return np.asarray(head * factor["latent_heat"] / friction)

    ratios = (merit, q_max(balance.gravity), q_max(ADVERSE_GRAVITY_SHARE))
    return {name: 100 * np.abs(ratio - 1) for name, ratio in zip(FIELDS, ratios, strict=True)}
