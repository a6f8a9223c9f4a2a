"""What a correlation may know about a fluid."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import nan
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wickbench.support.glossary import CONSTANT_UNITS

FloatArray = NDArray[np.float64]

GAS_CONSTANT = 8.314462618  # J/(mol K)
ATMOSPHERE = 101325.0
BAR = 1e5
CALORIE = 4.184
# Lucas's quantum parameters of helium, hydrogen and deuterium, by InChIKey.
QUANTUM_PARAMETER = {
    "SWQJXJOGLNCZEY-UHFFFAOYSA-N": 1.38,
    "UFHFLCQGNIYNRP-UHFFFAOYSA-N": 0.76,
    "UFHFLCQGNIYNRP-VVKOMZTBSA-N": 0.52,
}
# What a method needs to know of a fluid's family or identity, as numbers, each with its origin.
DERIVED = {
    "is_water": "family",
    "is_alcohol": "family",
    "is_acid": "family",
    "quantum_parameter": "Lucas 1980",
}
# In the order in which an exported function takes them.
MEANINGS = {
    "molar_mass": "the molar mass",
    "critical_temperature": "the critical temperature",
    "critical_pressure": "the critical pressure",
    "critical_volume": "the critical volume",
    "acentric_factor": "Pitzer's acentric factor",
    "boiling_temperature": "the normal boiling point",
    "melting_temperature": "the melting point",
    "dipole_moment": "the dipole moment",
    "hydroxyl_groups": "the number of OH groups in the molecule",
    "sugden_parachor": "the parachor from Sugden's increments",
    "quayle_parachor": "the parachor from Quayle's increments",
    "joback_viscosity_a": "the sum of Joback's first viscosity increments, less 597.82",
    "joback_viscosity_b": "the sum of Joback's second viscosity increments, less 11.202",
    **{
        f"gas_heat_capacity_{power}": f"the coefficient of T^{power} in the ideal gas's heat capacity"
        for power in range(5)
    },
    "is_water": "1 for water, and otherwise 0",
    "is_alcohol": "1 for an alcohol, and otherwise 0",
    "is_acid": "1 for a carboxylic acid, and otherwise 0",
    "quantum_parameter": "1.38 for helium, 0.76 for hydrogen, 0.52 for deuterium, and otherwise 0",
}
# A constant that is not here has no unit.
UNITS = CONSTANT_UNITS | {
    "sugden_parachor": "(mN/m)^(1/4) cm3/mol",
    "quayle_parachor": "(mN/m)^(1/4) cm3/mol",
    "joback_viscosity_a": "K",
    "gas_heat_capacity_0": "J/(mol K)",
    **{f"gas_heat_capacity_{power}": f"J/(mol K{power + 1})" for power in range(1, 5)},
}


def is_absurd_acentric_factor(omega: float, critical_temperature: float, molar_mass: float) -> bool:
    """Only the simplest molecules have a negative one, and only heavy ones a large one."""
    return (omega < 0 and critical_temperature >= 200) or omega > 1 + 10 * molar_mass


class CoefficientSet(NamedTuple):
    """One fluid's published coefficients for one property, and the range [K] in which they hold."""

    low: float
    high: float
    coefficients: Mapping[str, Any]


@dataclass(frozen=True)
class Constants:
    """A fluid's constants in SI, per mole where that applies. NaN means unknown."""

    inchikey: str = ""
    family: str = ""
    molar_mass: float = nan
    critical_temperature: float = nan
    critical_pressure: float = nan
    critical_volume: float = nan
    acentric_factor: float = nan
    boiling_temperature: float = nan
    melting_temperature: float = nan
    dipole_moment: float = nan  # debye, as every method that uses it expects
    hydroxyl_groups: float = 0.0
    sugden_parachor: float = nan  # (mN/m)^(1/4) cm3/mol
    quayle_parachor: float = nan
    joback_viscosity_a: float = nan  # ln(viscosity / molar mass in g/mol) = a / T + b
    joback_viscosity_b: float = nan
    gas_heat_capacity_0: float = nan  # ideal gas, J/(mol K): the coefficients of T^0 to T^4
    gas_heat_capacity_1: float = nan
    gas_heat_capacity_2: float = nan
    gas_heat_capacity_3: float = nan
    gas_heat_capacity_4: float = nan
    # By property and name of the set.
    coefficient_sets: Mapping[tuple[str, str], CoefficientSet] = field(default_factory=dict, compare=False)

    @property
    def is_water(self) -> float:
        return float(self.family == "water")

    @property
    def is_alcohol(self) -> float:
        return float(self.family == "alcohols")

    @property
    def is_acid(self) -> float:
        return float(self.family == "acids")

    @property
    def quantum_parameter(self) -> float:
        return QUANTUM_PARAMETER.get(self.inchikey[:27], 0.0)

    @property
    def gas_constant(self) -> float:
        """The specific gas constant [J/(kg K)]."""
        return GAS_CONSTANT / self.molar_mass

    @property
    def grams_per_mole(self) -> float:
        return self.molar_mass * 1e3

    @property
    def critical_bar(self) -> float:
        return self.critical_pressure / BAR

    @property
    def ideal_critical_volume(self) -> float:
        """R Tc / Pc [m3/mol]."""
        return GAS_CONSTANT * self.critical_temperature / self.critical_pressure

    @property
    def critical_compressibility(self) -> float:
        return self.critical_volume / self.ideal_critical_volume

    @property
    def reduced_boiling_temperature(self) -> float:
        return self.boiling_temperature / self.critical_temperature

    def gas_heat_capacity(self, temperature: FloatArray) -> FloatArray:
        """Return the heat capacity of the ideal gas [J/(mol K)]."""
        coefficients = [getattr(self, f"gas_heat_capacity_{power}") for power in range(4, -1, -1)]
        return np.asarray(np.polyval(coefficients, temperature))

    def heat_capacity_ratio(self, temperature: FloatArray) -> FloatArray:
        return 1 / (1 - GAS_CONSTANT / self.gas_heat_capacity(temperature))


class Known(NamedTuple):
    """Known values of the property: one for a one-point method, several for a fit."""

    temperature: FloatArray
    value: FloatArray
    weight: FloatArray
