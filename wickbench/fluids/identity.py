"""Finding a compound in `chemicals`, without its guesses."""

import mmap
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from chemicals import elements, identifiers
from rdkit import Chem, rdBase

from wickbench.fluids.names import (
    NAMES,
    STRUCTURES,
    is_mixture,
    is_refrigerant_number,
    mixture_error,
    normalize,
    without_purity,
)
from wickbench.support.errors import WickbenchError

rdBase.DisableLog("rdApp.*")
# The lists of neutral compounds in `chemicals`, in the order in which they prevail in its index.
_FILES = (
    identifiers.PUBCHEM_IONORGANIC_DB_NAME,
    identifiers.PUBCHEM_EXAMPLE_DB_NAME,
    identifiers.PUBCHEM_SMALL_DB_NAME,
    identifiers.PUBCHEM_LARGE_DB_NAME,
)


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


def _named(inchikey: str, name: str, cas: str, smiles: str) -> Identity:
    names = NAMES.get(cas, (name,))
    return Identity(inchikey, names[0], cas, smiles, names[1:])


def _identity(entry: Any) -> Identity | None:
    if not entry or not entry.InChI_key or not entry.smiles:
        return None
    return _named(entry.InChI_key, entry.common_name, entry.CASs, entry.smiles)


def by_cas(cas: str) -> Identity | None:
    if not re.fullmatch(r"\d{2,7}-\d\d-\d", cas):
        return None
    if cas in STRUCTURES:
        inchikey, smiles = STRUCTURES[cas]
        return Identity(inchikey, NAMES[cas][0], cas, smiles, NAMES[cas][1:])
    return _identity(_index().search_CAS(cas))


def by_key(inchikey: str) -> Identity | None:
    for cas, (key, _) in STRUCTURES.items():
        if key == inchikey:
            return by_cas(cas)
    return _identity(_index().search_InChI_key(inchikey))


def _line_with(path: Path, field: str) -> str | None:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        position = content.rfind(f"\t{field}\t".encode())
        if position < 0:
            return None
        content.seek(content.rfind(b"\n", 0, position) + 1)
        return content.readline().decode().rstrip()


def listed(inchikey: str) -> Identity | None:
    """Do what `by_key` does by searching the files, since their index takes seconds to load."""
    if any(key == inchikey for key, _ in STRUCTURES.values()):
        return by_key(inchikey)
    for name in _FILES:
        if line := _line_with(Path(identifiers.folder) / name, inchikey):
            _, cas, _, _, smiles, _, key, _, common_name, *_ = line.split("\t")
            if key == inchikey and smiles:
                return _named(key, common_name, cas, smiles)
    return None


def by_structure(inchikey: str, inchi: str, name: str) -> Identity | None:
    """Return the compound that `chemicals` has under this key, or else a new one from its InChI."""
    if known := by_key(inchikey):
        return known
    molecule = Chem.MolFromInchi(inchi) if inchi else None
    if molecule is None:
        return None
    inchikey = Chem.InchiToInchiKey(inchi)
    known = by_key(inchikey)
    return known or Identity(inchikey, name or inchikey, None, Chem.MolToSmiles(molecule))


def _is_formula(text: str) -> bool:
    """A code such as PP2 is none: only a condensed organic formula names an element twice."""
    if not re.fullmatch(r"([A-Z][a-z]?\d*)+", text):
        return False
    symbols = re.findall(r"[A-Z][a-z]?", text)
    if not all(symbol in elements.periodic_table for symbol in symbols):
        return False
    return len(set(symbols)) == len(symbols) or "H" in symbols or "C" in symbols


def _by_formula(text: str) -> Identity | None:
    if not _is_formula(text):
        return None
    formula = elements.serialize_formula(text)
    isomers = {entry.InChI_key: entry for entry in _index() if entry.formula == formula}
    if len(isomers) > 1:
        examples = ", ".join(sorted((entry.common_name for entry in isomers.values()), key=len)[:3])
        raise WickbenchError(f"the formula {text} is ambiguous ({examples}); give a name or a CAS number")
    return _identity(next(iter(isomers.values()), None))


def _by_synonym(text: str) -> Identity | None:
    """Codes are filed in several spellings, and the shortest under whichever compound came last."""
    name = text.lower()
    if re.fullmatch(r"[a-z]{1,2}[- ]?\d?", name):
        return None
    spellings = [name]
    if code := re.fullmatch(r"([a-z]{2,})[- ]?(\d+[a-z]*)", name):
        spellings += [separator.join(code.groups()) for separator in ("-", " ", "")]
    for spelling in spellings:
        if found := _identity(_index().search_name(spelling)):
            return found
    return None


def _by_refrigerant_number(text: str) -> Identity | None:
    """`chemicals` takes several R numbers for drug codes, but not the same numbers after these prefixes."""
    number = normalize(text).removeprefix("r")
    for prefix in ("hfc-", "hcfc-", "cfc-", "hfo-", "freon ", "refrigerant "):
        if found := _identity(_index().search_name(prefix + number)):
            return found
    return None


def by_text(text: str) -> Identity | None:
    """Return the compound with this name, CAS number, InChIKey or unambiguous formula."""
    if is_mixture(text):
        raise mixture_error(text)
    for cas, names in NAMES.items():
        if normalize(text) in map(normalize, names):
            return by_cas(cas)
    if is_refrigerant_number(text):
        return _by_refrigerant_number(text)
    found = by_cas(text) or by_key(text.upper()) or _by_formula(text)
    # A formula in lower case is also filed as a synonym of whichever isomer came last.
    if found is None and re.search(r"\d", text):
        found = _by_formula(text.upper())
    found = found or _by_synonym(text)
    if found and "." in found.smiles and "+" not in found.smiles:
        raise mixture_error(text)
    if found is None and without_purity(text) not in (text, ""):
        return by_text(without_purity(text))
    return found
