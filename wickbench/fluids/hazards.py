"""Flammability and toxicity, as the tables in `chemicals` cite them. No entry does not mean safe."""

from functools import cache
from math import isfinite

from chemicals import safety

UNKNOWN = "unknown"


@cache
def flammability() -> dict[str, str]:
    """Return a remark for each CAS number. The later tables are the more trusted."""
    found = {}
    for source, table in (
        ("Serat et al. 2017", safety.DIPPR_SERAT_data),
        ("NFPA 497, 2008", safety.NFPA_2008_data),
        ("IEC 60079-20-1, 2010", safety.IEC_2010_data),
    ):
        for cas, flash, lower in table.reindex(columns=["T_flash", "LFL"]).itertuples():
            facts = []
            if isfinite(flash):
                facts.append(f"flash point {flash:.0f} K")
            if isfinite(lower):
                facts.append(f"burns from {100 * lower:.2g}% in air")
            if facts:
                found[cas] = f"{', '.join(facts)} ({source})"
    return found


@cache
def toxicity() -> dict[str, str]:
    """Return a remark for each CAS number."""
    facts: dict[str, list[str]] = {}
    for cas, limits in safety.Ontario_exposure_limits_dict.items():
        for key, name in (("TWA (ppm)", "exposure limit"), ("Ceiling (ppm)", "exposure ceiling")):
            if limits[key]:
                facts.setdefault(cas, []).append(f"{name} {limits[key]:.4g} ppm (Ontario)")
    for cas, group in safety.IARC_data.group.items():
        facts.setdefault(cas, []).append(f"IARC: {safety.IARC_codes[group]}")
    return {cas: "; ".join(known) for cas, known in facts.items()}
