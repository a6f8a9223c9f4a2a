"""All that is known of a fluid before any of its data."""

from collections.abc import Mapping, Sequence
from math import isfinite
from typing import NamedTuple

from rdkit import Chem
from rdkit.Chem import Descriptors

from wickbench.correlations.metals.catalogue import METALS
from wickbench.fluids import cited, coefficient_tables, parachors, structure
from wickbench.fluids.constants import Constant, Sets, look_up
from wickbench.fluids.identity import Identity
from wickbench.support.glossary import LIQUID_METAL


class Profile(NamedTuple):
    identity: Identity
    fluid_class: str | None
    family: str
    constants: list[Constant]
    coefficient_sets: Sets


def describe(
    identity: Identity, reference: Mapping[str, float] | None = None, estimates: Sequence[Constant] = ()
) -> Profile | None:
    """Return the fluid's class, constants and coefficient sets, or None where its structure cannot be read.

    `reference` has the constants of its equation in CoolProp, if it has one. `estimates` take the place of
    the tables' constants.
    """
    molecule = Chem.MolFromSmiles(identity.smiles)
    if molecule is None:
        return None
    molar_mass = Descriptors.MolWt(molecule) / 1e3
    sets = coefficient_tables.by_cas().get(identity.cas, {}) if identity.cas else {}
    constants = look_up(
        identity.cas, molar_mass, sets, reference or {}, estimates or cited.constants(identity)
    )
    values = {constant.name: constant.value for constant in constants}
    family = structure.family(molecule, values.get("boiling_temperature"))
    fluid_class = structure.fluid_class(molecule, family, values.get("dipole_moment"))
    if identity.inchikey in METALS:
        family = METALS[identity.inchikey].name
        fluid_class = LIQUID_METAL
    constants += [
        Constant("molar_mass", molar_mass, "structure", False),
        Constant("hydroxyl_groups", structure.count(molecule, "[OX2H]"), "structure", False),
        Constant("sugden_parachor", parachors.sugden(molecule), "Sugden's increments", True),
        Constant("quayle_parachor", parachors.quayle(molecule), "Quayle's increments", True),
    ]
    if "dipole_moment" not in values and fluid_class == "nonpolar":
        constants.append(Constant("dipole_moment", 0.0, "inferred: the structure is nonpolar", True))
    known = [constant for constant in constants if isfinite(constant.value)]
    return Profile(identity, fluid_class, family, known, sets)
