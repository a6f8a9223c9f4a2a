"""Viscosity of the dilute gas [Pa s]."""

from functools import partial

import numpy as np

from wickbench.correlations.inputs import ATMOSPHERE, Constants, FloatArray
from wickbench.correlations.liquid_viscosity import thodos_viscosity_scale
from wickbench.correlations.method import correlation

declare = partial(correlation, "vapor_viscosity", reduced_range=(0.0, np.inf))

MICROPOISE = 1e-7
LUCAS = "Lucas 1980, in Reid, Prausnitz and Poling 1987"
LUCAS_NEEDS = "molar_mass critical_pressure critical_volume dipole_moment"


def _neufeld_collision_integral(scaled: FloatArray) -> FloatArray:
    exponentials = 0.52487 * np.exp(-0.7732 * scaled) + 2.16178 * np.exp(-2.43787 * scaled)
    return 1.16145 * scaled**-0.14874 + exponentials


@declare(
    source="Chapman and Enskog; Neufeld et al. 1972; Tee, Gotoh and Stewart 1966",
    needs="molar_mass critical_pressure acentric_factor",
    corrections="Dhingra's Eq. 49 rounds the coefficients. The result is in micropoise.",
)
def chapman_enskog(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """mu = 26.69 sqrt(M T) / (d^2 Omega) in micropoise, with M in g/mol.

    d = (2.3551 - 0.0874 w) (Tc / Pc)^(1/3), with Pc in atm.
    Omega = 1.16145 x^-0.14874 + 0.52487 exp(-0.7732 x) + 2.16178 exp(-2.43787 x), with
    x = Tr / (0.7915 + 0.1693 w).
    """
    critical = fluid.critical_temperature
    omega = fluid.acentric_factor
    diameter = (2.3551 - 0.0874 * omega) * np.cbrt(critical * ATMOSPHERE / fluid.critical_pressure)
    well_depth = critical * (0.7915 + 0.1693 * omega)
    collision = _neufeld_collision_integral(temperature / well_depth)
    scale = MICROPOISE * 26.69 / diameter**2
    return np.asarray(scale * np.sqrt(fluid.grams_per_mole * temperature) / collision)


@declare(
    source="Chung, Lee and Starling 1984, Ind. Eng. Chem. Fundam. 23, 8",
    needs="molar_mass critical_volume acentric_factor dipole_moment",
    corrections="Dhingra's Eq. 50 omits T* = 1.2593 Tr and the association factor of water and alcohols.",
)
def chung(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """mu = 40.785 F sqrt(M T) / (Vc^(2/3) Omega) in micropoise, with M in g/mol and Vc in cm3/mol.

    F = 1 - 0.2756 w + 0.059035 (131.3 p / sqrt(Vc Tc))^4 + kappa, with the dipole p in debye. kappa is 0.076
    for water, 0.0682 + 4.704 n / M for an alcohol with n hydroxyl groups, and otherwise 0.
    Omega = 1.16145 x^-0.14874 + 0.52487 exp(-0.7732 x) + 2.16178 exp(-2.43787 x), with x = 1.2593 Tr.
    """
    volume = fluid.critical_volume * 1e6
    critical = fluid.critical_temperature
    reduced_dipole = 131.3 * fluid.dipole_moment / np.sqrt(volume * critical)
    of_alcohol = 0.0682 + 4.704 * fluid.hydroxyl_groups / fluid.grams_per_mole
    association = 0.076 * fluid.is_water + of_alcohol * fluid.is_alcohol
    factor = 1 - 0.2756 * fluid.acentric_factor + 0.059035 * reduced_dipole**4 + association
    collision = _neufeld_collision_integral(1.2593 * temperature / critical)
    scale = MICROPOISE * 40.785 * factor / volume ** (2 / 3)
    return np.asarray(scale * np.sqrt(fluid.grams_per_mole * temperature) / collision)


def _lucas_scale(reduced: FloatArray, fluid: Constants) -> FloatArray:
    """Return the polarity factor over the inverse viscosity xi, in Pa s."""
    critical = fluid.critical_temperature
    bar = fluid.critical_bar
    reduced_dipole = 52.46 * fluid.dipole_moment**2 * bar / critical**2
    if_polar = 30.55 * np.maximum(0.292 - fluid.critical_compressibility, 0) ** 1.72
    if_very_polar = if_polar * np.abs(0.96 + 0.1 * (reduced - 0.7))
    unless_very_polar = np.where(reduced_dipole >= 0.022, if_polar, 0.0)
    polarity = np.where(reduced_dipole >= 0.075, if_very_polar, unless_very_polar)
    xi = 0.176 * (critical / (fluid.grams_per_mole**3 * bar**4)) ** (1 / 6)
    return np.asarray(MICROPOISE * (1 + polarity) / xi)


@declare(
    source=LUCAS,
    needs=LUCAS_NEEDS,
    reduced_range=(0.0, 1.0),
    corrections="The conditions of Dhingra's Eq. 51 are garbled: read reduced dipoles of 0.022 and 0.075.",
)
def lucas_short(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """mu = 0.606 Tr Fp / xi in micropoise, with xi = 0.176 (Tc / (M^3 Pc^4))^(1/6), M in g/mol and Pc in bar.

    With the dipole p in debye and pr = 52.46 p^2 Pc / Tc^2, Fp is 1 below pr = 0.022,
    1 + 30.55 max(0.292 - Zc, 0)^1.72 below pr = 0.075, and
    1 + 30.55 max(0.292 - Zc, 0)^1.72 abs(0.96 + 0.1 (Tr - 0.7)) above.
    """
    reduced = temperature / fluid.critical_temperature
    return 0.606 * reduced * _lucas_scale(reduced, fluid)


@declare(source=LUCAS, needs=LUCAS_NEEDS)
def lucas(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """mu = (0.807 Tr^0.618 - 0.357 exp(-0.449 Tr) + 0.340 exp(-4.058 Tr) + 0.018) Fp Fq / xi in micropoise.

    Fp and xi are those of lucas_short. Fq = 1.22 Q^0.15 (1 + 0.00385 sign(Tr - 12) abs(Tr - 12)^(2 / M)) with
    Q = 1.38 for helium, 0.76 for hydrogen and 0.52 for deuterium, and Fq = 1 for all others.
    """
    reduced = temperature / fluid.critical_temperature
    exponentials = 0.340 * np.exp(-4.058 * reduced) - 0.357 * np.exp(-0.449 * reduced)
    simple = 0.807 * reduced**0.618 + exponentials + 0.018
    distance = np.sign(reduced - 12) * np.abs(reduced - 12) ** (2 / fluid.grams_per_mole)
    if_quantum = 1.22 * fluid.quantum_parameter**0.15 * (1 + 0.00385 * distance)
    quantum_factor = np.where(fluid.quantum_parameter > 0, if_quantum, 1.0)
    return np.asarray(simple * quantum_factor * _lucas_scale(reduced, fluid))


@declare(source="Stiel and Thodos 1961, AIChE J. 7, 611", needs="molar_mass critical_pressure")
def stiel_thodos(temperature: FloatArray, fluid: Constants) -> FloatArray:
    """mu = f M^(1/2) Pc^(2/3) / Tc^(1/6) in mPa s, with M in g/mol and Pc in atm.

    f = 34e-5 Tr^0.94 up to Tr = 1.5, and 17.78e-5 (4.58 Tr - 1.67)^0.625 above.
    """
    reduced = temperature / fluid.critical_temperature
    hot = 17.78e-5 * np.abs(4.58 * reduced - 1.67) ** 0.625
    return np.where(reduced > 1.5, hot, 34e-5 * reduced**0.94) * thodos_viscosity_scale(fluid)
