"""All that is known of a fluid before any of its data."""

from math import isfinite
from typing import NamedTuple

from rdkit import Chem
from rdkit.Chem import Descriptors

from wickbench.fluids import parachors, structure
from wickbench.fluids.constants import Constant, look_up
from wickbench.fluids.identity import Identity


class Profile(NamedTuple):
    identity: Identity
    fluid_class: str | None
    family: str
    constants: list[Constant]


def describe(identity: Identity) -> Profile | None:
    """Return the fluid's class and constants, or None where its structure cannot be read."""
    molecule = Chem.MolFromSmiles(identity.smiles)
    if molecule is None:
        return None
    constants = look_up(identity.cas) if identity.cas else []
    values = {constant.name: constant.value for constant in constants}
    family = structure.family(molecule, values.get("boiling_temperature"))
    fluid_class = structure.fluid_class(molecule, family, values.get("dipole_moment"))
    constants += [
        Constant("molar_mass", Descriptors.MolWt(molecule) / 1e3, "structure", False),
        Constant("hydroxyl_groups", structure.count(molecule, "[OX2H]"), "structure", False),
        Constant("sugden_parachor", parachors.sugden(molecule), "Sugden's increments", True),
        Constant("quayle_parachor", parachors.quayle(molecule), "Quayle's increments", True),
    ]
    if "dipole_moment" not in values and fluid_class == "nonpolar":
        constants.append(Constant("dipole_moment", 0.0, "inferred: the structure is nonpolar", True))
    return Profile(identity, fluid_class, family, [c for c in constants if isfinite(c.value)])
