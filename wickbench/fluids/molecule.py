"""All that the estimates from structure know of a molecule."""

from collections.abc import Sequence
from concurrent.futures import Future
from math import log, log1p, sqrt
from typing import Any, NamedTuple

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import Descriptors, rdFingerprintGenerator, rdMolDescriptors

from wickbench.correlations import FloatArray
from wickbench.fluids import group_contributions
from wickbench.fluids.descriptors import descriptors
from wickbench.fluids.structure import count
from wickbench.support import workers

IN_BATCH = 100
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


Described = dict[str, Molecule | None]  # by SMILES
_begun: list[Future[Described]] = []  # by `describe_ahead`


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
    """Return None for what is not one molecule with carbon."""
    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles)
    if molecule is None or len(Chem.GetMolFrags(molecule)) > 1:
        return None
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


def _describe_batch(structures: Sequence[str]) -> Described:
    return {smiles: describe(smiles) for smiles in structures}


def _batches(structures: Sequence[str]) -> list[Sequence[str]]:
    return [structures[start : start + IN_BATCH] for start in range(0, len(structures), IN_BATCH)]


def describe_ahead(structures: Sequence[str]) -> None:
    """Have idle workers begin on what the next `describe_all` will be asked."""
    with workers.pool() as pool:
        _begun[:] = [pool.submit(_describe_batch, batch) for batch in _batches(structures)]


def describe_all(structures: Sequence[str]) -> Described:
    if len(structures) <= IN_BATCH:  # too quick for the workers, or for a progress bar
        return _describe_batch(structures)
    found: Described = {}
    while _begun:
        batch = _begun.pop()
        if batch.exception() is None:
            found |= batch.result()
    rest = [smiles for smiles in structures if smiles not in found]
    for part in workers.run_all(
        _describe_batch, [(batch,) for batch in _batches(rest)], "Describing molecules"
    ):
        found |= part
    return found
