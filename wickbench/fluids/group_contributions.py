"""A molecule's constants by the published methods that need only its structure."""

from typing import Any

from thermo.group_contribution import Joback, Wilson_Jasperson

from wickbench.correlations import from_structure
from wickbench.fluids.given_constants import with_acentric_factor


def _beside_critical_point(groups: Any, molar_mass: float) -> dict[str, float]:
    """Return Joback's other constants. Some of his groups lack the increments for some of them."""
    values = {"molar_mass": molar_mass, "boiling_temperature": groups.Tb(groups.counts)}
    if coefficients := groups.Cpig_coeffs(groups.counts):
        values |= {f"gas_heat_capacity_{power}": each for power, each in enumerate([*coefficients, 0.0])}
    if coefficients := groups.mul_coeffs(groups.counts):
        values["joback_viscosity_a"], values["joback_viscosity_b"] = coefficients
    return values


def constants(molecule: Any, molar_mass: float, atoms: int) -> dict[str, dict[str, float]]:
    """Return the constants by each method that covers the molecule. Both take Joback's boiling point."""
    groups = Joback(molecule, atom_count=atoms, MW=1e3 * molar_mass)
    if not groups.success:
        return {}
    shared = _beside_critical_point(groups, molar_mass)
    boiling = shared["boiling_temperature"]
    critical_points = {
        from_structure.JOBACK: (groups.Tc(groups.counts, boiling), groups.Pc(groups.counts, atoms))
    }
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
