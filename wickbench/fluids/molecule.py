"""All that the estimates from structure know of a molecule."""

from math import log, log1p, sqrt
from typing import Any, NamedTuple

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import Descriptors, rdFingerprintGenerator, rdMolDescriptors

from wickbench.correlations import FloatArray
from wickbench.fluids import group_contributions
from wickbench.fluids.descriptors import descriptors
from wickbench.fluids.structure import count

_MORGAN = rdFingerprintGenerator.GetMorganGenerator(radius=1, fpSize=1024)


class Molecule(NamedTuple):
    molar_mass: float
    atoms: int
    heavy_atoms: int
    elements: frozenset[str]  # other than hydrogen
    is_radical: bool
    of_whole: FloatArray  # its size, shape and polarity
    of_groups: FloatArray
    fingerprint: np.ndarray  # how often each atom occurs with each set of neighbours
    published: dict[str, dict[str, float]]  # its constants by each published method that covers it


def _size_and_polarity(molecule: Any, volume: float, molar_mass: float, atoms: int) -> list[float]:
    heavy_atoms = molecule.GetNumHeavyAtoms()
    log_p, refractivity = rdMolDescriptors.CalcCrippenDescriptors(molecule)
    # Fluorine draws on the hydrogens near it, which makes a partly fluorinated molecule boil far higher.
    acidic_carbons = count(molecule, "[C;!H0;$(*F),$(**F)]")
    return [
        log(volume),
        log(molar_mass),
        log(atoms),
        log(heavy_atoms),
        log1p(refractivity),
        refractivity / volume,
        log_p / sqrt(heavy_atoms),
        log1p(rdMolDescriptors.CalcTPSA(molecule, includeSandP=True) / 10),
        log1p(rdMolDescriptors.CalcNumHBD(molecule)),
        sqrt(acidic_carbons),
    ]


def _shape(molecule: Any) -> list[float]:
    heavy_atoms = molecule.GetNumHeavyAtoms()
    bonds_apart = Chem.GetDistanceMatrix(molecule)
    return [
        log1p(rdMolDescriptors.CalcNumRotatableBonds(molecule)),
        log1p(rdMolDescriptors.CalcNumRings(molecule)),
        log1p(rdMolDescriptors.CalcKappa2(molecule)),
        rdMolDescriptors.CalcChi0n(molecule) / heavy_atoms,
        rdMolDescriptors.CalcChi1n(molecule) / heavy_atoms,
        np.count_nonzero(bonds_apart == 2) / heavy_atoms,
        np.count_nonzero(bonds_apart == 3) / heavy_atoms,
        log1p(bonds_apart.mean()),
        count(molecule, "[r3,r4]") / heavy_atoms,
    ]


def describe(smiles: str) -> Molecule | None:
    """Return None for a molecule without carbon."""
    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles)
    elements = frozenset(atom.GetSymbol() for atom in molecule.GetAtoms()) - {"H"}
    if "C" not in elements:
        return None
    molar_mass = Descriptors.MolWt(molecule) / 1e3
    atoms = molecule.GetNumAtoms(onlyExplicit=False)
    volume, groups = descriptors(smiles)
    return Molecule(
        molar_mass=molar_mass,
        atoms=atoms,
        heavy_atoms=molecule.GetNumHeavyAtoms(),
        elements=elements,
        is_radical=Descriptors.NumRadicalElectrons(molecule) > 0,
        of_whole=np.array(_size_and_polarity(molecule, volume, molar_mass, atoms) + _shape(molecule)),
        of_groups=np.array(list(groups.values())),
        fingerprint=_MORGAN.GetCountFingerprintAsNumPy(molecule).astype(np.uint16),
        published=group_contributions.constants(molecule, molar_mass, atoms),
    )
