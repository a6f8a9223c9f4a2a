"""Made-up pipes, swept as labs do it. The generator shares no code with Wickbench."""

from math import pi, radians, sin
from typing import NamedTuple

import numpy as np
import pandas as pd
from CoolProp.CoolProp import PropsSI

KINDS = (
    "clean",
    "few steps",
    "fixed sink",
    "offsets",
    "hysteresis",
    "falling",
    "late start",
    "early stop",
    "all",
)
KELVIN = 333.15  # at which the safe load is asked for
_GRID = np.linspace(280, 470, 96)
_SIGMA, _LIQUID, _VISCOSITY, _ENTHALPY = (PropsSI(key, "T", _GRID, "Q", 0, "Water") for key in "IDVH")
_VAPOR, _VAPOR_VISCOSITY, _VAPOR_ENTHALPY = (PropsSI(key, "T", _GRID, "Q", 1, "Water") for key in "DVH")


class Pipe(NamedTuple):
    diameter: float
    adiabatic: float
    powder: float
    pore_radius: float
    permeability: float
    resistance: float

    def file(self, name: str) -> str:
        return f"""name = "{name}"
fluid = "water"
wick = {{type = "sintered", thickness = "0.6 mm", particle_diameter = "{self.powder} m", porosity = 0.5}}
[envelope]
material = "copper"
outer_diameter = "{self.diameter} m"
wall_thickness = "0.3 mm"
evaporator_length = "30 mm"
adiabatic_length = "{self.adiabatic} m"
condenser_length = "60 mm"
"""

    def limit(self, kelvin: np.ndarray | float, tilt: float) -> np.ndarray:
        """Return the capillary limit [W], by Darcy's and Poiseuille's laws."""
        bore = self.diameter / 2 - 0.3e-3
        core = bore - 0.6e-3
        head = 2 * _SIGMA / self.pore_radius + _LIQUID * 9.81 * (self.adiabatic + 0.09) * sin(radians(tilt))
        liquid = _VISCOSITY / (_LIQUID * self.permeability * pi * (bore**2 - core**2))
        vapor = 8 * _VAPOR_VISCOSITY / (_VAPOR * pi * core**4)
        heat = head * (_VAPOR_ENTHALPY - _ENTHALPY) / ((self.adiabatic + 0.045) * (liquid + vapor))
        return np.interp(kelvin, _GRID, heat)


def _pipe(random: np.random.Generator) -> Pipe:
    diameter = random.choice([5e-3, 6e-3, 8e-3])
    powder = random.uniform(70e-6, 150e-6)
    pore_radius = powder / 3 * np.exp(random.uniform(-0.6, 0.2))
    permeability = pore_radius**2 * random.uniform(0.008, 0.045)
    resistance = random.uniform(0.06, 0.35) * 6e-3 / diameter
    return Pipe(diameter, random.uniform(0.06, 0.16), powder, pore_radius, permeability, resistance)


def _powers(limit: float, features: set[str], random: np.random.Generator) -> np.ndarray:
    steps = 10 if "clean" in features else random.integers(3, 16)
    if "few steps" in features:
        steps = random.integers(3, 6)
    top = random.uniform(0.5, 1.15) if "early stop" in features else random.uniform(1.2, 1.8)
    if "late start" in features:
        first = random.uniform(0.6, 1.5)
        return limit * np.linspace(first, first * (1 + top), steps)
    return limit * np.linspace(0, top, steps + 1)[1:]


def _excess(power: np.ndarray, limit: np.ndarray, pipe: Pipe, random: np.random.Generator) -> np.ndarray:
    """Return what a dry-out adds to the evaporator [K]: sharply, gently or with a jump."""
    beyond = np.maximum(power - limit, 0)
    slope = max(random.uniform(4, 12) * pipe.resistance, 0.8)
    shapes = (beyond, 3 * beyond**2 / limit, beyond + 0.15 * limit * (beyond > 0))
    return slope * shapes[random.choice(3, p=[0.6, 0.2, 0.2])]


def lab_test(seed: int) -> tuple[str, Pipe, float, pd.DataFrame]:
    """Return a kind of sweep, a pipe, its tilt, and the sheet of one sweep."""
    random = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    features = {kind} if kind != "all" else {each for each in KINDS[1:-1] if random.random() < 0.5}
    pipe = _pipe(random)
    tilt = random.choice([0, 0, -30, -90])
    if pipe.limit(300, tilt) < 0.3 * pipe.limit(300, 0):
        tilt = 0
    power = _powers(float(pipe.limit(KELVIN, tilt)), features, random)
    vapor = np.full_like(power, KELVIN)
    if "fixed sink" in features:
        vapor = random.uniform(288, 303) + random.uniform(25, 50) * power / power.max()
    limit = pipe.limit(vapor, tilt) * np.exp(random.normal(0, 0.02))
    if "hysteresis" in features:  # on the way down, a dry wick rewets only well below its limit
        rewetting = random.uniform(0.6, 0.9) if (power > limit).any() else 1
        limit = np.concatenate([limit, rewetting * limit[-2::-1]])
        power, vapor = (np.concatenate([each, each[-2::-1]]) for each in (power, vapor))
    rise = pipe.resistance * power
    if "falling" in features:
        rise *= (power / power.max()) ** -random.uniform(0.1, 0.4)
    readings = {
        "evaporator [K]": vapor + 0.7 * rise + _excess(power, limit, pipe, random),
        "vapor [K]": vapor,
    }
    readings["condenser [K]"] = vapor - 0.3 * rise
    for name, kelvin in readings.items():
        offset = random.uniform(-0.8, 0.8) if "offsets" in features else 0
        readings[name] = kelvin + offset + random.normal(0, 0.08, len(power))
    return kind, pipe, tilt, pd.DataFrame({"tilt": tilt, "power [W]": power} | readings)
