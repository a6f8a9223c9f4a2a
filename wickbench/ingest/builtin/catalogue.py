"""The fluids that a screening can choose from, whether or not the database has points for them."""

from chemicals import critical

from wickbench.fluids.identity import Identity, by_cas

_TABLES = ("IUPAC", "Matthews", "CRC", "PSRKR4", "PassutDanner", "PinaMartines")


def identities() -> list[Identity]:
    """Return every compound whose critical temperature and pressure in `chemicals` are no estimates."""
    cas_numbers: set[str] = set()
    for name in _TABLES:
        table = getattr(critical, f"critical_data_{name}")
        cas_numbers.update(table.dropna(subset=["Tc", "Pc"]).index)
    found = (by_cas(cas) for cas in sorted(cas_numbers))
    return [identity for identity in found if identity]
