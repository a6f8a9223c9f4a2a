"""Which of the screened fluids an engineer would consider first."""

from functools import cache

import numpy as np

from wickbench.db import data
from wickbench.fluids import hazards
from wickbench.fluids.fluid import Fluid
from wickbench.support.glossary import EVIDENCE_LEVELS

HOTTEST_ORGANIC_K = 670.0  # assumed; about where the most stable heat transfer oils decompose


@cache
def records_in_heat_pipes() -> dict[str, str]:
    """Return the source that reports each fluid in a heat pipe, by CAS number."""
    found = {
        row["cas"]: row["source"] for row in data.table("compatibility") if row["verdict"] != "incompatible"
    }
    return found | {row["cas"]: row["source"] for row in data.table("working_fluids")}


def reason_to_set_aside(fluid: Fluid, basis: str, hottest: float) -> str:
    """Return the first reason against a fluid, or nothing. Flammability is none: it is shown instead."""
    if hazard := hazards.health_hazard(fluid.cas):
        return hazard
    if basis != EVIDENCE_LEVELS[0] and not fluid.is_metal and fluid.cas not in records_in_heat_pipes():
        return "weak evidence"
    if np.isnan(fluid.constants.melting_temperature):
        return "weak evidence: no melting point"
    if hottest > HOTTEST_ORGANIC_K and "C" in fluid.smiles.replace("Cl", "").replace("Cs", "").upper():
        return "organic, so likely to decompose at this temperature"
    return hazards.instability(fluid.smiles)
