"""Thermal resistance from the evaporator's wall to the condenser's, for cylindrical pipes."""

from collections.abc import Callable
from math import log, pi
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.capillary import vapor_friction, vapor_inertia
from wickbench.heatpipes.device import Device, Saturation

ACCOMMODATION = 0.5


class Network(NamedTuple):
    """Resistances [K/W]: three in series through the fluid, beside one along the wall and the wick."""

    evaporator: FloatArray
    vapor: FloatArray
    condenser: FloatArray
    axial: FloatArray

    @property
    def total(self) -> FloatArray:
        return 1 / (1 / (self.evaporator + self.vapor + self.condenser) + 1 / self.axial)

    def wall_temperatures(self, vapor: FloatArray, heat: FloatArray) -> list[FloatArray]:
        """Of the evaporator, the adiabatic section and the condenser, about the vapor's mean temperature."""
        carried = heat * (1 - self.total / self.axial)
        return [
            vapor + carried * (self.evaporator + self.vapor / 2),
            vapor,
            vapor - carried * (self.condenser + self.vapor / 2),
        ]


def _wall(device: Device, section: int) -> float:
    """K m/W."""
    return log(device.outer_diameter / 2 / device.inner_radius) / (2 * pi * device.wall_conductivity[section])


def _wick(device: Device, fluid: Saturation) -> FloatArray:
    """K m/W."""
    return log(device.inner_radius / device.vapor_radius) / (
        2 * pi * device.wick.conductivity(fluid.liquid_conductivity)
    )


def radial_conduction(device: Device, fluid: Saturation, heat: FloatArray) -> Network:
    """The wall and the wick alone, in and out."""
    wick = _wick(device, fluid)
    evaporator = (_wall(device, 0) + wick) / device.evaporator_length
    condenser = (_wall(device, 2) + wick) / device.condenser_length
    return Network(evaporator, np.zeros_like(wick), condenser, np.full_like(wick, np.inf))


def coulson_network(device: Device, fluid: Saturation, heat: FloatArray) -> Network:
    """Coulson 2018, Eq. 2.1 to 2.13, with Eq. 2.11 as h = 2a / (2 - a) hfg^2 / (vg T sqrt(2 pi R T)).

    Eq. 2.10 is taken across the wick alone: as printed it spans the wall too, which Eq. 2.6 already counts.
    Eq. 2.1 takes the vapor's real density for the ideal gas's.
    """
    kelvin, wick = fluid.temperature, _wick(device, fluid)
    clapeyron = kelvin / (fluid.vapor_density * fluid.latent_heat)  # K/Pa
    kinetic = 2 * ACCOMMODATION / (2 - ACCOMMODATION) / np.sqrt(2 * pi * fluid.gas_constant * kelvin)
    interface = clapeyron / (kinetic * fluid.latent_heat * 2 * pi * device.vapor_radius)
    grooved = (1 - pi / 4) / (2 * fluid.liquid_conductivity * device.wick.grooves)
    evaporating = grooved if device.wick.type == "grooves" else wick
    pressure = vapor_friction(device, fluid) * device.adiabatic_length + vapor_inertia(device, fluid) * heat
    wall_area = pi * ((device.outer_diameter / 2) ** 2 - device.inner_radius**2)
    along_wick = device.wick_area * device.wick.conductivity(fluid.liquid_conductivity)
    lengths = (device.evaporator_length / 2, device.adiabatic_length, device.condenser_length / 2)
    axial = [x / (k * wall_area + along_wick) for x, k in zip(lengths, device.wall_conductivity, strict=True)]
    return Network(
        (_wall(device, 0) + evaporating + interface) / device.evaporator_length,
        clapeyron * pressure,
        (_wall(device, 2) + wick + interface) / device.condenser_length,
        np.sum(axial, axis=0),
    )


RESISTANCE_MODELS: dict[str, Callable[[Device, Saturation, FloatArray], Network]] = {
    model.__name__: model for model in (coulson_network, radial_conduction)
}
