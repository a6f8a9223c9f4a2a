"""Telling which devices are units of one design, and so no independent evidence on a model."""

from collections.abc import Mapping

import numpy as np

from wickbench.heatpipes.device import Device

SAME_SIZE = 0.1  # units of one design differ by less than this share in every size
_SIZES = (
    "outer_diameter height wall_thickness length evaporator_length condenser_length channel_diameter".split()
)
_OF_THE_WICK = ("thickness", "porosity", "surface_pore_radius")


def _sizes(device: Device) -> list[float]:
    """A measured pore radius or permeability is a unit's own, and is left out."""
    own = [getattr(device, name, np.nan) for name in _SIZES]
    return own + [getattr(device.wick, name, np.nan) for name in _OF_THE_WICK]


def of_devices(devices: Mapping[str, Device], fluid_ids: Mapping[str, int]) -> dict[str, str]:
    """Return for each device the name of the first one of its design."""

    def are_alike(one: str, other: str) -> bool:
        make_ups = [(devices[name].kind, devices[name].wick_type, fluid_ids[name]) for name in (one, other)]
        sizes = _sizes(devices[one]), _sizes(devices[other])
        return make_ups[0] == make_ups[1] and np.allclose(*sizes, rtol=SAME_SIZE, atol=0, equal_nan=True)

    designs: dict[str, str] = {}
    for name in sorted(devices):
        designs[name] = next(
            (first for first in dict.fromkeys(designs.values()) if are_alike(name, first)), name
        )
    return designs
