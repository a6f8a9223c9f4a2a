"""Class and family, by rule from the structure and the dipole moment."""

from functools import cache
from typing import Any

from rdkit import Chem

POLAR_DEBYE = 0.5
CRYOGEN_BOILING_KELVIN = 125.0
_NONMETALS = {1, 2, 5, 6, 7, 8, 9, 10, 14, 15, 16, 17, 18, 32, 33, 34, 35, 36, 52, 53, 54, 86}
_HALOGENS = {9, 17, 35, 53}
# The first pattern that matches names the family of an organic compound.
_FUNCTIONAL_FAMILIES = {
    "siloxanes": "[Si]O[Si]",
    "acids": "[CX3](=O)[OX2H]",
    "alcohols": "[#6][OX2H]",
    "amines": "[NX3;!$(N[#6]=O);!$(N~O)]",
    "other-nitrogen": "[#7]",
    "sulfur-compounds": "[#16]",
    "esters": "[#6](=O)[#8][#6]",
    "carbonyls": "[#6]=O",
    "ethers": "[#6][#8][#6]",
}


@cache
def _pattern(smarts: str) -> Any:
    return Chem.MolFromSmarts(smarts)


def count(molecule: Any, smarts: str) -> int:
    return len(molecule.GetSubstructMatches(_pattern(smarts)))


def _elements(molecule: Any) -> set[int]:
    return {atom.GetAtomicNum() for atom in molecule.GetAtoms()}


def has_metal(molecule: Any) -> bool:
    return bool(_elements(molecule) - _NONMETALS)


def _is_organic(molecule: Any) -> bool:
    return count(molecule, "[#6;!H0,$(*~[#6,F,Cl,Br,I])]") > 0


def family(molecule: Any, boiling_temperature: float | None) -> str:
    elements = _elements(molecule)
    if not elements & _NONMETALS:
        return "metals"
    if len(Chem.GetMolFrags(molecule)) > 1 or Chem.GetFormalCharge(molecule) or has_metal(molecule):
        return "salts"
    if boiling_temperature is not None and boiling_temperature < CRYOGEN_BOILING_KELVIN:
        return "cryogens"
    if not _is_organic(molecule):
        return "water" if count(molecule, "[OH2]") else "inorganics"
    for name, smarts in _FUNCTIONAL_FAMILIES.items():
        if count(molecule, smarts):
            return name
    if elements & _HALOGENS:
        return "halocarbons"
    if elements - {1, 6}:
        return "other-organic"
    if count(molecule, "a"):
        return "aromatics"
    return "alkenes-alkynes" if count(molecule, "C=,#C") else "alkanes"


def fluid_class(molecule: Any, fluid_family: str, dipole_moment: float | None) -> str | None:
    """Metals and salts have no class. Without a known dipole, the elements decide."""
    if fluid_family in ("metals", "salts"):
        return None
    elements = _elements(molecule)
    if elements <= {1, 6} or fluid_family == "siloxanes":
        polar = False
    elif count(molecule, "[#7,#8;!H0]"):  # hydrogen bonds, even where the dipoles cancel
        polar = True
    elif dipole_moment is not None:
        polar = dipole_moment >= POLAR_DEBYE
    else:
        perfluorocarbon = elements == {6, 9} and not count(molecule, "[#6;!H0]")
        polar = not perfluorocarbon and Chem.AddHs(molecule).GetNumAtoms() > 1 and len(elements) > 1
    if not polar:
        return "nonpolar"
    return "polar-organic" if _is_organic(molecule) else "polar-inorganic"
