"""Reading a molecule that a user gives as `smiles:CCO`."""

import re
from typing import Any

from rdkit import Chem, rdBase

from wickbench.fluids import structure
from wickbench.fluids.identity import Identity, listed
from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import SMILES_PREFIX

LONGEST = 1000  # characters; RDKit takes minutes over a far longer text, or crashes
# The charges of a nitro group sit on neighbours, and those of a salt do not.
_ION = "[$([+,+2,+3]);!$(*~[-])]"


def _is_salt(molecule: Any) -> bool:
    has_metal_ion = len(Chem.GetMolFrags(molecule)) > 1 and structure.has_metal(molecule)
    return bool(has_metal_ion or Chem.GetFormalCharge(molecule) or structure.count(molecule, _ION))


def _molecule(name: str) -> Any:
    text = name.strip()[len(SMILES_PREFIX) :].strip()
    if len(text) > LONGEST:
        raise WickbenchError(f"a SMILES of {len(text)} characters is far larger than any working fluid's")
    # RDKit would take what follows a space for a title.
    molecule = Chem.MolFromSmiles(text) if re.fullmatch(r"[!-~]+", text) else None
    if molecule is None or structure.count(molecule, "[#0]"):
        raise WickbenchError(f"{name!r} cannot be read as the SMILES of a molecule, such as smiles:CCO")
    if _is_salt(molecule):
        raise WickbenchError(f"{name!r} is a salt or an ion; only neutral molecules are covered")
    if len(Chem.GetMolFrags(molecule)) > 1:
        raise WickbenchError(f"{name!r} is a mixture; only pure fluids are covered")
    return molecule


def read(name: str) -> Identity:
    """Return the molecule under its canonical SMILES. Refuse what is not one neutral molecule."""
    with rdBase.BlockLogs():
        molecule = _molecule(name)
        inchikey = Chem.MolToInchiKey(molecule)
    if not inchikey:
        raise WickbenchError(f"{name!r} has no InChIKey, so it cannot be told from other molecules")
    canonical = Chem.MolToSmiles(molecule)
    return Identity(inchikey, SMILES_PREFIX + canonical, None, canonical)


def identify(name: str) -> Identity:
    """Return the compound that `chemicals` lists with this structure, or else a new one."""
    written = read(name)
    return listed(written.inchikey) or written
