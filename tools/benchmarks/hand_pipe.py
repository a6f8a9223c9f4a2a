"""Made-up power sweeps of a 6 mm sintered pipe, from a hand model that shares no code with Wickbench."""

from math import pi, radians, sin

import numpy as np
import pandas as pd
from CoolProp.CoolProp import PropsSI

KELVIN = 333.15
TILTS = (-60, -30, 0, 45)
ESTIMATES = np.array([150e-6 / 3, 150e-6**2 * 0.5**3 / (150 * 0.5**2)])  # pore radius, permeability
DEVICE = """name = "{name}"
fluid = "water"
[envelope]
material = "copper"
outer_diameter = "6 mm"
wall_thickness = "0.3 mm"
evaporator_length = "30 mm"
adiabatic_length = "110 mm"
condenser_length = "60 mm"
[wick]
type = "sintered"
thickness = "0.6 mm"
particle_diameter = "150 um"
porosity = 0.5
"""
SIGMA, LIQUID, VISCOSITY, ENTHALPY = (PropsSI(key, "T", KELVIN, "Q", 0, "Water") for key in "IDVH")
VAPOR, VAPOR_VISCOSITY, VAPOR_ENTHALPY = (PropsSI(key, "T", KELVIN, "Q", 1, "Water") for key in "DVH")


def limit(pore_radius: float, permeability: float, tilt: float) -> float:
    """Return the capillary limit [W], by Darcy's and Poiseuille's laws."""
    head = 2 * SIGMA / pore_radius + LIQUID * 9.81 * 0.2 * sin(radians(tilt))
    liquid = VISCOSITY / (LIQUID * permeability * pi * (2.7e-3**2 - 2.1e-3**2))
    vapor = 8 * VAPOR_VISCOSITY / (VAPOR * pi * 2.1e-3**4)
    return head * (VAPOR_ENTHALPY - ENTHALPY) / (0.155 * (liquid + vapor))


def sweep(
    true_limit: float, powers: np.ndarray, random: np.random.Generator, noise: float = 0.1
) -> pd.DataFrame:
    """Return a pipe of 0.25 K/W, whose evaporator gains 1.5 K for each watt beyond its limit."""
    evaporator = KELVIN + 0.15 * powers + 1.5 * np.maximum(powers - true_limit, 0)
    columns = {"T_evap [K]": evaporator, "T_adiabatic [K]": KELVIN, "T_cond [K]": KELVIN - 0.1 * powers}
    noisy = {name: kelvin + random.normal(0, noise, len(powers)) for name, kelvin in columns.items()}
    return pd.DataFrame({"power [W]": powers} | noisy)


def tilt_test(name: str, seed: int, steps: int = 14) -> tuple[np.ndarray, pd.DataFrame]:
    """Return a wick within a factor of about two of its estimates, and its sweeps at four tilts."""
    random = np.random.default_rng(seed)
    truth = ESTIMATES * np.exp(random.uniform([-0.4, -0.7], [0.1, 0.1]))
    sweeps = []
    for tilt in TILTS:
        true_limit = limit(*truth, tilt) * np.exp(random.normal(0, 0.02))
        powers = np.linspace(0, true_limit * random.uniform(1.2, 1.5), steps + 1)[1:]
        sweeps.append(sweep(true_limit, powers, random).assign(device=name, tilt=tilt, true_limit=true_limit))
    return truth, pd.concat(sweeps)
