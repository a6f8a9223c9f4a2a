"""What would make a pipe fail that no limit model knows of. The thresholds are rules of thumb."""

from collections.abc import Iterator
from typing import Any

from wickbench.correlations.inputs import ATMOSPHERE
from wickbench.design import materials
from wickbench.fluids.fluid import Fluid
from wickbench.heatpipes.device import Device
from wickbench.support import units
from wickbench.support.glossary import ZERO_CELSIUS

HIGH_STRESS = 50e6  # Pa; annealed copper and aluminium yield near it
HOT_FOR_PLASTIC = ZERO_CELSIUS + 80
USUAL_FILL = (0.2, 1.0)
LEAST_LAYERS = 2
_PLASTICS = ("abs", "pp", "pvc", "hdpe", "pet", "pmma", "rubber")
_BASE_METALS = {"stainless": "iron", "inconel": "nickel", "hastelloy": "nickel"}
_CAS_NUMBERS = {"aluminium": "7429-90-5", "copper": "7440-50-8", "iron": "7439-89-6", "nickel": "7440-02-0"}
_CAS_NUMBERS["titanium"] = "7440-32-6"
LOWEST_MELTING = 900.0  # K; none of these melts below it


def _melts(material: str, kelvin: float) -> bool:
    """An alloy is taken to melt with its base metal."""
    cas = _CAS_NUMBERS.get(_BASE_METALS.get(material.partition(" ")[0], material))
    if not cas or kelvin < LOWEST_MELTING:
        return False
    from chemicals import Tm  # its tables are slow to load

    return bool(kelvin >= Tm(cas))


def _of_wall(device: Device, kelvin: float) -> Iterator[str]:
    for material in dict.fromkeys(device.wall_materials):
        if material in _PLASTICS and kelvin > HOT_FOR_PLASTIC:
            yield "A plastic wall may soften or melt at this temperature."
        elif _melts(material, kelvin):
            yield f"A wall of {material} melts below this temperature."


def _of_pressure(device: Device, pressure: float) -> Iterator[str]:
    stress = (pressure - ATMOSPHERE) * device.inner_radius / device.wall_thickness
    if device.shape == "cylindrical" and stress > HIGH_STRESS:
        yield f"The wall's hoop stress is {stress / 1e6:.0f} MPa: check it against the wall's strength."
    if device.shape == "flattened" and pressure > 2 * ATMOSPHERE:
        yield f"At {pressure / 1e5:.2g} bar the flat sides may bulge."


def _of_wick(device: Device, definition: dict[str, Any]) -> Iterator[str]:
    wick = definition.get("wick", {})
    for field in ("particle_diameter", "fiber_diameter"):
        if field in wick and device.wick.thickness < LEAST_LAYERS * units.quantity(wick[field], "m", field):
            yield "The wick is thinner than two of its grains, so its estimates do not hold."
    if device.kind == "thermosyphon" and not USUAL_FILL[0] <= device.fill_ratio <= USUAL_FILL[1]:
        yield "The fill is unusual, and the limits take no account of it: too little liquid dries out early."


def of_device(
    device: Device, definition: dict[str, Any], fluid: Fluid, kelvin: float, pressure: float
) -> list[str]:
    found = [*_of_wall(device, kelvin), *_of_pressure(device, pressure), *_of_wick(device, definition)]
    if fluid.given_by:
        found.append(
            f"The fluid's properties are estimates from its {fluid.given_by}, and it may be solid here."
        )
    if materials.verdict(fluid.cas, device.wetted) == "incompatible":
        found.append(f"The fluid is {materials.compatibility(fluid.cas, device.wetted)}.")
    return found
