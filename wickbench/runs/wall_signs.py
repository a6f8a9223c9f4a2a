"""The signs of trouble along a pipe's wall, at one power."""

import numpy as np

from wickbench.correlations.inputs import FloatArray

LEAST_SIGN_K = 3.0
SIGN_SHARE = 0.2  # of the difference between the evaporator and the condenser
DRY_END = "dry_end"
HOT_PATCH = "hot_patch"
COLD_END = "cold_end"
SIGN_WORDS = {
    DRY_END: "the evaporator's far end is hot: it is dry",
    HOT_PATCH: "the evaporator has a hot patch: a part of it may be dry",
    COLD_END: "the condenser's far end is cold: gas or excess liquid blocks it",
}


def signs(evaporator: FloatArray, condenser: FloatArray, *, are_placed: bool = True) -> list[str]:
    """Name what one point's sensors show. If they are placed, they are in order from the evaporator's end."""
    if not (len(evaporator) and len(condenser)):
        return []
    margin = max(LEAST_SIGN_K, SIGN_SHARE * (evaporator.mean() - condenser.mean()))
    found = []
    if are_placed and evaporator[0] - evaporator[-1] > margin:
        found.append(DRY_END)
    elif np.ptp(evaporator) > margin:
        found.append(HOT_PATCH)
    if are_placed and condenser[0] - condenser[-1] > margin:
        found.append(COLD_END)
    return found
