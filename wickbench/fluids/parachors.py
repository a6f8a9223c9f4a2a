"""Parachors from the structure, with the increments in Dhingra 2014, Appendices C and D.

A molecule with an element or a ring that a table lacks gets no parachor from it.
"""

from math import nan
from typing import Any

from rdkit import Chem

from wickbench.fluids.structure import count

_SUGDEN_ATOMS = dict(C=4.8, H=17.1, N=12.5, P=37.7, O=20.0, S=48.2, F=25.7, Cl=54.3, Br=68.0, I=91.0)  # noqa: C408
_SUGDEN_RINGS = {3: 16.7, 4: 11.6, 5: 8.5, 6: 6.1}
_QUAYLE_ATOMS = dict(  # noqa: C408
    C=9.0, H=15.5, N=17.5, P=40.5, O=19.8, S=49.1, F=26.1, Cl=55.2, Br=68.0, I=90.3, Se=63.0, Si=31.0
)
_QUAYLE_RINGS = {3: 12.5, 4: 6.0, 5: 3.0, 6: 0.8, 7: 4.0}
_QUAYLE_KETONES = (22.3, 20.0, 18.5, 17.3, 17.3, 15.1, 14.1, 13.0, 12.6)  # from three carbons up
_ESTER = "[#6X3](=O)[OX2][#6]"


def _skeleton(molecule: Any, atoms: dict[str, float], rings: dict[int, float]) -> float:
    total = sum(atoms.get(atom.GetSymbol(), nan) for atom in Chem.AddHs(molecule).GetAtoms())
    return float(total + sum(rings.get(len(ring), nan) for ring in molecule.GetRingInfo().AtomRings()))


def _kekulized(molecule: Any) -> Any:
    copy = Chem.Mol(molecule)
    Chem.Kekulize(copy, clearAromaticFlags=True)
    return copy


def sugden(molecule: Any) -> float:
    bonds = 23.2 * count(_kekulized(molecule), "*=*") + 46.6 * count(molecule, "*#*")
    # An ester's 60.0 stands for its two oxygens and their double bond.
    esters = (60.0 - 2 * 20.0 - 23.2) * count(molecule, _ESTER)
    return _skeleton(molecule, _SUGDEN_ATOMS, _SUGDEN_RINGS) + bonds + esters


def quayle(molecule: Any) -> float:
    """Branches take the general increment. Double bonds that the table does not list count as terminal."""
    esters = count(molecule, _ESTER)
    ketones = count(molecule, "[#6][#6X3](=O)[#6]")
    carbons_beyond_acetone = max(count(molecule, "[#6]") - 3, 0)
    ketone = _QUAYLE_KETONES[min(carbons_beyond_acetone, len(_QUAYLE_KETONES) - 1)]
    inner = count(molecule, "[C;!H2]=!@[C;!H2]")
    second = count(molecule, "[C;!H2;$(C[CH3])]=!@[C;!H2]")
    terminal = count(_kekulized(molecule), "*=*") - esters - ketones - inner
    bonds = 19.1 * terminal + 17.7 * second + 16.3 * (inner - second) + 40.6 * count(molecule, "*#*")
    hydrogens = (10.0 - 15.5) * (count(molecule, "[OH]") + 2 * count(molecule, "[OH2]"))
    hydrogens += (12.5 - 15.5) * sum(n * count(molecule, f"[#7H{n}]") for n in (1, 2, 3))
    branches = count(molecule, "[CX4D3;!R;$(C([#6])([#6])[#6,#8])]")
    branches += 2 * count(molecule, "[CX4D4;!R;$(C([#6])([#6])([#6])[#6,#8])]")
    groups = ketone * ketones + (54.8 - 2 * 19.8) * esters - 3.7 * branches
    return _skeleton(molecule, _QUAYLE_ATOMS, _QUAYLE_RINGS) + bonds + hydrogens + groups
