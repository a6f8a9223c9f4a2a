"""Carrying a tested pipe's wick over to a design that was changed from it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wickbench.capacity.calibration import Calibration
from wickbench.capacity.uncertain_inputs import ASSUMED, FLOW_PROPERTIES, INHERITED, RATED, UncertainInput
from wickbench.heatpipes.device import Device
from wickbench.heatpipes.fields import Assumption

OF_THE_WICK = (*FLOW_PROPERTIES, "critical_flux", "bend_loss")
# Each is a guess, but the fluid's, which has the screen of da Silva (2017) with water and with ethanol.
ANOTHER_UNIT = Assumption.either_way(1.15, "it is another pipe than the tested one")
ANOTHER_SECTION = Assumption(1.4, 1.25, "a wick of another size is made anew")
ANOTHER_SHAPE = Assumption(1.5, 1.1, "flattening may crack the wick")
ANOTHER_FLUID = Assumption(2.5, 1.5, "another fluid wets it otherwise")
_MAKE_UP = ("porosity", "pore_radius", "permeability", "surface_pore_radius")


def why_not(device: Device, tested: Device) -> str:
    """Return the reason why the device cannot take the tested one's wick, if there is one."""
    if device.wick is None or tested.wick is None:
        return "only a wick is carried over, and one of the two has none"
    is_same_type = (device.wick.name, device.wick.material) == (tested.wick.name, tested.wick.material)
    # The porosity of grooves, and so their permeability, changes a little with the bore.
    if not is_same_type or _differs(device.wick, tested.wick, *_MAKE_UP, tolerance=0.02):
        return f"its wick is not that of {tested.name}"
    return ""


def _differs(one: object, other: object, *names: str, tolerance: float = 1e-3) -> bool:
    of_one = [getattr(one, name, np.nan) for name in names]
    of_other = [getattr(other, name, np.nan) for name in names]
    return not np.allclose(of_one, of_other, rtol=tolerance, atol=0, equal_nan=True)


def _changes(device: Device, tested: Device, is_same_fluid: bool) -> Iterator[Assumption]:
    yield ANOTHER_UNIT
    if _differs(device, tested, "inner_radius", "wick_area"):
        yield ANOTHER_SECTION
    if _differs(device, tested, "height"):
        yield ANOTHER_SHAPE
    if not is_same_fluid:
        yield ANOTHER_FLUID


def inherited(found: Calibration, device: Device, tested: Device, *, is_same_fluid: bool) -> Calibration:
    """Return the tested pipe's calibration, widened for each thing that no longer holds."""
    changes = list(_changes(device, tested, is_same_fluid))
    down, up = np.sqrt(np.square(np.log([(each.down, each.up) for each in changes])).sum(axis=0))
    change = UncertainInput("changed_design", down, up, ASSUMED, "; ".join(each.source for each in changes))
    deviates = {name: draws for name, draws in found.deviates.items() if name in OF_THE_WICK}
    ground = f"the rating of {tested.name}" if found.basis == RATED else f"the runs of {tested.name}"
    return replace(found, deviates=deviates, basis=INHERITED, ground=ground, change=change)
