"""The fluids that a screening can choose from, whether or not the database has points for them."""

from chemicals import critical

from wickbench.fluids import coefficient_tables
from wickbench.fluids.identity import Identity, by_cas
from wickbench.fluids.names import NAMES

_TABLES = ("IUPAC", "Matthews", "CRC", "PSRKR4", "PassutDanner", "PinaMartines")
# These form no liquid. Some tables file an element's molecule under the number of its atom.
_FREE_ATOMS = ("[H]", "[N]", "[O]", "[F]", "[Cl]", "[Br]", "[I]")


def identities() -> list[Identity]:
    """Return every compound with a tabulated critical point, with full sets, or with a name of ours."""
    cas_numbers = set(NAMES)
    for name in _TABLES:
        table = getattr(critical, f"critical_data_{name}")
        cas_numbers.update(table.dropna(subset=["Tc", "Pc"]).index)
    for cas, sets in coefficient_tables.by_cas().items():
        if any(property == "vapor_density" for property, _ in sets):  # a compilation with every property
            cas_numbers.add(cas)
    found = (by_cas(cas) for cas in sorted(cas_numbers))
    return [identity for identity in found if identity and identity.smiles not in _FREE_ATOMS]
