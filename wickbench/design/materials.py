"""Wall materials, and what the cited sources say of each with a fluid."""

from collections.abc import Iterable
from functools import cache

import pandas as pd

from wickbench.db import data
from wickbench.fluids.hazards import UNKNOWN


@cache
def table() -> pd.DataFrame:
    """Coulson 2018, Table 3.1, by material. The costs are those of bulk material in 2018."""
    return pd.DataFrame(data.table("coulson2018_table3_1")).set_index("material").astype(float)


@cache
def _verdicts() -> dict[tuple[str | None, str], dict[str, str]]:
    return {(row["cas"], row["material"]): row for row in data.table("compatibility")}


def compatibility(cas: str | None, wetted: Iterable[str]) -> str:
    """Return the cited verdicts. One incompatible material decides; compatible needs every one to be."""
    verdicts = [_verdicts().get((cas, material)) for material in dict.fromkeys(wetted)]
    known = [row for row in verdicts if row]
    deciding = [row for row in known if row["verdict"] == "incompatible"]
    if not deciding and len(known) == len(verdicts):
        deciding = known
    if not deciding:
        return UNKNOWN
    return "; ".join(f"{row['verdict']} with {row['material']} ({row['source']})" for row in deciding)
