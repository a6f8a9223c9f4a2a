"""Finding a compound in `chemicals`, without its guesses."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from chemicals import elements, identifiers
from rdkit import Chem, rdBase

from wickbench.fluids.names import NAMES, is_mixture, is_refrigerant_number, normalize
from wickbench.support.errors import WickbenchError

rdBase.DisableLog("rdApp.*")


@dataclass(frozen=True)
class Identity:
    inchikey: str
    name: str
    cas: str | None
    smiles: str
    aliases: tuple[str, ...] = ()


@cache
def _index() -> Any:
    index = identifiers.get_pubchem_db()
    index.finish_loading()
    return index


def _identity(entry: Any) -> Identity | None:
    if not entry or not entry.InChI_key or not entry.smiles:
        return None
    names = NAMES.get(entry.CASs, (entry.common_name,))
    return Identity(entry.InChI_key, names[0], entry.CASs, entry.smiles, names[1:])


def by_cas(cas: str) -> Identity | None:
    if not re.fullmatch(r"\d{2,7}-\d\d-\d", cas):
        return None
    return _identity(_index().search_CAS(cas))


def by_structure(inchikey: str, inchi: str, name: str) -> Identity | None:
    """Return the compound that `chemicals` has under this key, or else a new one from its InChI."""
    if known := _identity(_index().search_InChI_key(inchikey)):
        return known
    molecule = Chem.MolFromInchi(inchi) if inchi else None
    if molecule is None:
        return None
    inchikey = Chem.InchiToInchiKey(inchi)
    known = _identity(_index().search_InChI_key(inchikey))
    return known or Identity(inchikey, name or inchikey, None, Chem.MolToSmiles(molecule))


def _by_formula(text: str) -> Identity | None:
    symbols = re.findall(r"[A-Z][a-z]?", text)
    if not re.fullmatch(r"([A-Z][a-z]?\d*)+", text) or not all(s in elements.periodic_table for s in symbols):
        return None
    formula = elements.serialize_formula(text)
    isomers = {entry.InChI_key: entry for entry in _index() if entry.formula == formula}
    if len(isomers) > 1:
        examples = ", ".join(sorted((entry.common_name for entry in isomers.values()), key=len)[:3])
        raise WickbenchError(f"the formula {text} is ambiguous ({examples}); give a name or a CAS number")
    return _identity(next(iter(isomers.values()), None))


def by_text(text: str) -> Identity | None:
    """Return the compound with this name, CAS number, InChIKey or unambiguous formula."""
    mixture = WickbenchError(f"{text!r} is a mixture; only pure fluids are covered")
    if is_mixture(text):
        raise mixture
    for cas, names in NAMES.items():
        if normalize(text) in map(normalize, names):
            return by_cas(cas)
    if is_refrigerant_number(text):  # `chemicals` takes several of these for drug codes
        return None
    found = by_cas(text) or _identity(_index().search_InChI_key(text.upper())) or _by_formula(text)
    # A formula in lower case is also filed as a synonym of whichever isomer came last.
    if found is None and re.search(r"\d", text):
        found = _by_formula(text.upper())
    found = found or _identity(_index().search_name(text.lower()))
    if found and "." in found.smiles and "+" not in found.smiles:
        raise mixture
    return found
