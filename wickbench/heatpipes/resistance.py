"""Thermal resistance from the evaporator's wall to the condenser's."""

from collections.abc import Callable
from math import pi
from typing import Any, NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.capillary import vapor_friction, vapor_inertia
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.envelope import Pipe, Tube, WickedTube
from wickbench.heatpipes.fields import Size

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
        """Return those of the evaporator, the adiabatic section and the condenser, given the vapor's mean."""
        carried = heat * (1 - self.total / self.axial)
        return [
            vapor + carried * (self.evaporator + self.vapor / 2),
            vapor,
            vapor - carried * (self.condenser + self.vapor / 2),
        ]


NetworkFunction = Callable[[Any, Saturation, FloatArray], Network]  # of a device, its fluid and the heat
RESISTANCE_MODELS: dict[str, NetworkFunction] = {}


def resistance_model(function: NetworkFunction) -> NetworkFunction:
    """Declare a model. A kind of pipe names those that cover it."""
    RESISTANCE_MODELS[function.__name__] = function
    return function


def wall_resistance(device: Tube, conductivity: float) -> FloatArray:
    """Return the wall's radial resistance times its length [K m/W]."""
    return np.asarray(np.log(device.outer_diameter / 2 / device.inner_radius) / (2 * pi * conductivity))


def clapeyron_slope(fluid: Saturation) -> FloatArray:
    """Return the slope of the saturation line [K/Pa]."""
    return fluid.temperature / (fluid.vapor_density * fluid.latent_heat)


def interface_resistance(device: Pipe, fluid: Saturation, accommodation: float) -> Size:
    """Return the liquid surface's resistance times its length [K m/W], by kinetic theory."""
    thermal_speed = np.sqrt(2 * pi * fluid.gas_constant * fluid.temperature)
    mass_flux_per_pascal = 2 * accommodation / (2 - accommodation) / thermal_speed
    return clapeyron_slope(fluid) / (mass_flux_per_pascal * fluid.latent_heat * device.liquid_surface)


@resistance_model
def radial_conduction(device: WickedTube, fluid: Saturation, heat: FloatArray) -> Network:
    """R = (ln(ro / ri) / k_wall + ln(ri / rv) / k_wick) (1 / Le + 1 / Lc) / (2 pi)."""
    evaporator_wall, _, condenser_wall = device.wall_conductivity
    wick = device.wick_resistance(fluid.liquid_conductivity)
    return Network(
        evaporator=(wall_resistance(device, evaporator_wall) + wick) / device.evaporator_length,
        vapor=np.zeros_like(wick),
        condenser=(wall_resistance(device, condenser_wall) + wick) / device.condenser_length,
        axial=np.full_like(wick, np.inf),
    )


def _axial(device: WickedTube, fluid: Saturation) -> FloatArray:
    """Return the resistance along the wall and the wick, from mid-evaporator to mid-condenser [K/W]."""
    along_wick = device.wick_area * device.wick_conductivity(fluid.liquid_conductivity)
    lengths = (device.evaporator_length / 2, device.adiabatic_length, device.condenser_length / 2)
    sections = [
        length / (conductivity * device.wall_area + along_wick)
        for length, conductivity in zip(lengths, device.wall_conductivity, strict=True)
    ]
    return np.asarray(sum(sections))


@resistance_model
def coulson_network(device: WickedTube, fluid: Saturation, heat: FloatArray) -> Network:
    """R = (Rw + Rk + Ri) (1 / Le + 1 / Lc) + T dPv / (Q rho_v h), beside conduction along wall and wick.

    Rw = ln(ro / ri) / (2 pi k_wall) and Rk = ln(ri / rv) / (2 pi k_wick); in an evaporator with N grooves,
    Rk = (1 - pi / 4) / (2 k_l N). Ri = (2 - a) T sqrt(2 pi R T) / (4 pi a rv rho_v h^2), with a = 0.5.
    dPv = Fv (La + (Le + Lc) / 3) Q + (1 - 4 / pi^2) Q^2 / (8 rho_v rv^4 h^2).

    These are Eq. 2.1 to 2.13 of Coulson 2018, who counts the vapor's friction over La alone; here it runs
    between the means of the two end sections. Eq. 2.10 is taken across the wick alone: as printed it spans
    the wall too, which Eq. 2.6 already counts. Eq. 2.1 takes the vapor's real density for the ideal gas's.
    """
    evaporator_wall, _, condenser_wall = device.wall_conductivity
    interface = interface_resistance(device, fluid, ACCOMMODATION)
    wick = device.wick_resistance(fluid.liquid_conductivity)
    evaporator_wick = device.evaporator_resistance(fluid.liquid_conductivity)
    friction = vapor_friction(device, fluid) * (device.length + 2 * device.adiabatic_length) / 3
    pascals_per_watt = friction + vapor_inertia(device, fluid) * heat
    return Network(
        evaporator=(wall_resistance(device, evaporator_wall) + evaporator_wick + interface)
        / device.evaporator_length,
        vapor=clapeyron_slope(fluid) * pascals_per_watt,
        condenser=(wall_resistance(device, condenser_wall) + wick + interface) / device.condenser_length,
        axial=_axial(device, fluid),
    )
