"""The fluids that a screening can choose from, whether or not the database has points for them."""

from chemicals import critical

from wickbench.fluids.identity import Identity, by_cas

_TABLES = ("IUPAC", "Matthews", "CRC", "PSRKR4", "PassutDanner", "PinaMartines")


def identities() -> list[Identity]:
    """Every compound for which `chemicals` has a critical temperature and pressure that are no estimates."""
    tables = (getattr(critical, f"critical_data_{name}") for name in _TABLES)
    numbers = {cas for table in tables for cas in table.dropna(subset=["Tc", "Pc"]).index}
    return [identity for cas in sorted(numbers) if (identity := by_cas(cas))]
