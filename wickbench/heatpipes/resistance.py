"""Thermal resistance from the evaporator's wall to the condenser's."""

from collections.abc import Callable
from math import pi
from typing import Any, NamedTuple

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
    def through_fluid(self) -> FloatArray:
        return self.evaporator + self.vapor + self.condenser

    @property
    def total(self) -> FloatArray:
        return 1 / (1 / self.through_fluid + 1 / self.axial)

    def wall_temperatures(self, vapor: FloatArray, heat: FloatArray) -> list[FloatArray]:
        """Of the evaporator, the adiabatic section and the condenser, about the vapor's mean temperature."""
        carried = heat * (1 - self.total / self.axial)
        return [
            vapor + carried * (self.evaporator + self.vapor / 2),
            vapor,
            vapor - carried * (self.condenser + self.vapor / 2),
        ]


def _wall(device: Device, section: int) -> Any:
    """K m/W."""
    return np.log(device.outer_diameter / 2 / device.inner_radius) / (
        2 * pi * device.wall_conductivity[section]
    )


def _wick(device: Device, fluid: Saturation) -> Any:
    """K m/W."""
    return np.log(device.inner_radius / device.vapor_radius) / (
        2 * pi * device.wick.conductivity(fluid.liquid_conductivity)
    )


def _clapeyron(fluid: Saturation) -> FloatArray:
    """K/Pa."""
    return fluid.temperature / (fluid.vapor_density * fluid.latent_heat)


def _interface(device: Device, fluid: Saturation, accommodation: float) -> FloatArray:
    """K m/W, by kinetic theory."""
    kinetic = (
        2 * accommodation / (2 - accommodation) / np.sqrt(2 * pi * fluid.gas_constant * fluid.temperature)
    )
    return _clapeyron(fluid) / (kinetic * fluid.latent_heat * 2 * pi * device.vapor_radius)


def of_triangle(device: Device, fluid: Saturation, heat: FloatArray) -> Network:
    """Coughlin 2005, Eq. 4.1 and 4.9 to 4.11: the wall, the interface and the vapor, but no liquid film.

    Eq. 4.10 is taken without its last factor, which is within a few percent of one.
    """
    interface, perimeter = _interface(device, fluid, 1.0), device.wall_area / device.wall_thickness
    evaporator, _, condenser = (
        device.wall_thickness / (k * perimeter) + interface for k in device.wall_conductivity
    )
    return Network(
        evaporator / device.evaporator_length,
        _clapeyron(fluid) * vapor_friction(device, fluid) * device.effective_length,
        condenser / device.condenser_length,
        np.full_like(interface, device.effective_length / (device.wall_conductivity[1] * device.wall_area)),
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
    wick, interface = _wick(device, fluid), _interface(device, fluid, ACCOMMODATION)
    grooved = (1 - pi / 4) / (2 * fluid.liquid_conductivity * device.wick.grooves)
    evaporating = grooved if device.wick.type == "grooves" else wick
    pressure = vapor_friction(device, fluid) * device.adiabatic_length + vapor_inertia(device, fluid) * heat
    along_wick = device.wick_area * device.wick.conductivity(fluid.liquid_conductivity)
    lengths = (device.evaporator_length / 2, device.adiabatic_length, device.condenser_length / 2)
    axial = [
        x / (k * device.wall_area + along_wick)
        for x, k in zip(lengths, device.wall_conductivity, strict=True)
    ]
    return Network(
        (_wall(device, 0) + evaporating + interface) / device.evaporator_length,
        _clapeyron(fluid) * pressure,
        (_wall(device, 2) + wick + interface) / device.condenser_length,
        np.sum(axial, axis=0),
    )


RESISTANCE_MODELS: dict[str, Callable[[Device, Saturation, FloatArray], Network]] = {
    model.__name__: model for model in (coulson_network, radial_conduction)
}
