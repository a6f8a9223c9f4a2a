"""What would make a pipe fail that no limit model knows of. The thresholds are rules of thumb."""

from collections.abc import Iterator

import numpy as np

from wickbench.correlations import FloatArray
from wickbench.design import materials
from wickbench.fluids.fluid import Fluid
from wickbench.heatpipes.device import Device, Saturation
from wickbench.support.glossary import ZERO_CELSIUS

HOT_FOR_PLASTIC = ZERO_CELSIUS + 80
_PLASTICS = ("abs", "pp", "pvc", "hdpe", "pet", "pmma", "rubber")
_BASE_METALS = {"stainless": "iron", "inconel": "nickel", "hastelloy": "nickel"}
_CAS_NUMBERS = {"aluminium": "7429-90-5", "copper": "7440-50-8", "iron": "7439-89-6", "nickel": "7440-02-0"}
_CAS_NUMBERS["titanium"] = "7440-32-6"
LOWEST_MELTING = 900.0  # K; none of these melts below it


def _melting_point(material: str) -> float:
    """An alloy is taken to melt with its base metal."""
    cas = _CAS_NUMBERS.get(_BASE_METALS.get(material.partition(" ")[0], material))
    if not cas:
        return np.inf
    from chemicals import Tm  # its tables are slow to load

    return float(Tm(cas))


def melts(device: Device, kelvin: FloatArray) -> np.ndarray:
    """Mark the temperatures at which the wall or the wick has melted."""
    if kelvin.max(initial=0) < LOWEST_MELTING:
        return np.zeros(len(kelvin), bool)
    return kelvin >= min(map(_melting_point, device.wetted))


def _of_materials(device: Device, kelvin: float) -> Iterator[str]:
    for material in dict.fromkeys(device.wetted):
        part = "wall" if material in device.wall_materials else "wick"
        if material in _PLASTICS and kelvin > HOT_FOR_PLASTIC:
            yield f"A plastic {part} may soften or melt at this temperature."
        elif kelvin >= LOWEST_MELTING and kelvin >= _melting_point(material):
            yield f"A {part} of {material} melts below this temperature."


def of_device(device: Device, fluid: Fluid, state: Saturation) -> list[str]:
    found = [*_of_materials(device, state.temperature.item()), *device.cautions(state)]
    if fluid.given_by:
        found.append(
            f"The fluid's properties are estimates from its {fluid.given_by}, and it may be solid here."
        )
    if materials.verdict(fluid.cas, device.wetted) == "incompatible":
        found.append(f"The fluid is {materials.compatibility(fluid.cas, device.wetted)}.")
    return found
