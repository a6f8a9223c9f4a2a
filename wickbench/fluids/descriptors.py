"""Numbers that describe a molecule's structure, for the trained correction."""

from functools import cache
from math import log1p

from rdkit import Chem, rdBase

from wickbench.fluids.structure import count

# Atomic volumes in cm3/mol, less 6.56 for each bond (Abraham and McGowan 1987).
_MCGOWAN = {
    1: 8.71,
    6: 16.35,
    7: 14.39,
    8: 12.43,
    9: 10.47,
    14: 26.83,
    15: 24.87,
    16: 22.91,
    17: 20.95,
    35: 26.21,
    53: 34.53,
}
_GROUPS = {
    "methyl": "[CH3]",
    "chain methylene": "[CX4H2;!R]",
    "branch": "[CX4;!R;$(C([#6])([#6])[#6,#8])]",
    "saturated ring atom": "[A;R]",
    "aromatic atom": "a",
    "fused atom": "[R2]",
    "multiple bond": "C=,#C",
    "primary hydroxyl": "[OH][CH2,CH3]",
    "other hydroxyl": "[OH][$([CX4;H0,H1]),c]",
    "acid": "C(=O)[OH]",
    "ester": "[#6](=O)[OX2][#6]",
    "carbonyl": "[#6;!$(*[#7,OX2])]=O",
    "ether": "[#8X2;!H1;!$(*C=O);!$(*[Si])]",
    "amine hydrogen": "[#7;!H0]",
    "other nitrogen": "[#7;H0;!D1]",
    "nitrile": "C#N",
    "amide": "[#7]C=O",
    "fluorine": "F",
    "chlorine": "Cl",
    "heavy halogen": "[Br,I]",
    "sulfur": "[#16]",
    "silicon": "[Si]",
}


@cache
def descriptors(smiles: str) -> tuple[float, dict[str, float]]:
    """Return McGowan's volume [m3/mol], and each group's share and count."""
    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles)
    whole = Chem.AddHs(molecule)
    heavy_atoms = max(molecule.GetNumHeavyAtoms(), 1)
    atomic_volumes = sum(_MCGOWAN.get(atom.GetAtomicNum(), float("nan")) for atom in whole.GetAtoms())
    counts = {name: count(molecule, smarts) for name, smarts in _GROUPS.items()}
    found = {f"{name} share": number / heavy_atoms for name, number in counts.items()}
    found |= {f"{name} count": log1p(number) for name, number in counts.items()}
    found["further hydroxyls"] = log1p(max(count(molecule, "[OH]") - 1, 0))
    return 1e-6 * (atomic_volumes - 6.56 * whole.GetNumBonds()), found
