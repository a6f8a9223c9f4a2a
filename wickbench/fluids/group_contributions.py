"""A molecule's constants by the published methods that need only its structure."""

from typing import Any

from rdkit import Chem
from thermo.group_contribution import Joback, Wilson_Jasperson
from thermo.group_contribution.group_contribution_base import smarts_fragment
from thermo.group_contribution.joback import JOBACK_GROUPS

from wickbench.correlations import from_structure
from wickbench.fluids.given_constants import with_acentric_factor

# An instance of `Joback` would compile them anew for each molecule.
_PATTERNS = {key: Chem.MolFromSmarts(group.smarts) for key, group in JOBACK_GROUPS.items()}


def _beside_critical_point(counts: dict[int, int], molar_mass: float) -> dict[str, float]:
    """Return Joback's other constants. Some of his groups lack the increments for some of them."""
    values = {"molar_mass": molar_mass, "boiling_temperature": Joback.Tb(counts)}
    if coefficients := Joback.Cpig_coeffs(counts):
        values |= {f"gas_heat_capacity_{power}": each for power, each in enumerate([*coefficients, 0.0])}
    if coefficients := Joback.mul_coeffs(counts):
        values["joback_viscosity_a"], values["joback_viscosity_b"] = coefficients
    return values


def constants(molecule: Any, molar_mass: float, atoms: int) -> dict[str, dict[str, float]]:
    """Return the constants by each method that covers the molecule. Both take Joback's boiling point."""
    counts, is_covered, _ = smarts_fragment(_PATTERNS, rdkitmol=molecule)
    if not is_covered:
        return {}
    shared = _beside_critical_point(counts, molar_mass)
    boiling = shared["boiling_temperature"]
    critical_points = {from_structure.JOBACK: (Joback.Tc(counts, boiling), Joback.Pc(counts, atoms))}
    *critical_point, lacks_temperature, lacks_pressure = Wilson_Jasperson(molecule, boiling)
    if not (lacks_temperature or lacks_pressure):
        critical_points[from_structure.WILSON_JASPERSON] = tuple(critical_point)
    found = {}
    for name, (temperature, pressure) in critical_points.items():
        if temperature is None or pressure is None:
            continue
        values = shared | {"critical_temperature": temperature, "critical_pressure": pressure}
        if complete := with_acentric_factor(values):
            found[name] = complete
    return found
