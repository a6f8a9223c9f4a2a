"""Thermal resistance from the evaporator's wall to the condenser's."""

from collections.abc import Callable
from math import pi
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import thermosyphon
from wickbench.heatpipes.capillary import vapor_friction, vapor_inertia
from wickbench.heatpipes.device import TUBE_SHAPES, Device, Saturation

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


def _wall(device: Device, conductivity: float) -> FloatArray:
    """Return the wall's radial resistance times its length [K m/W]."""
    return np.asarray(np.log(device.outer_diameter / 2 / device.inner_radius) / (2 * pi * conductivity))


def _wick(device: Device, fluid: Saturation) -> FloatArray:
    """Return the wet wick's radial resistance times its length [K m/W]."""
    conductivity = device.wick.conductivity(fluid.liquid_conductivity)
    return np.asarray(np.log(device.inner_radius / device.vapor_radius) / (2 * pi * conductivity))


def _clapeyron(fluid: Saturation) -> FloatArray:
    """Return the slope of the saturation line [K/Pa]."""
    return fluid.temperature / (fluid.vapor_density * fluid.latent_heat)


def _interface(device: Device, fluid: Saturation, accommodation: float) -> FloatArray:
    """Return the liquid surface's resistance times its length [K m/W], by kinetic theory."""
    thermal_speed = np.sqrt(2 * pi * fluid.gas_constant * fluid.temperature)
    mass_flux_per_pascal = 2 * accommodation / (2 - accommodation) / thermal_speed
    return _clapeyron(fluid) / (mass_flux_per_pascal * fluid.latent_heat * 2 * pi * device.vapor_radius)


def of_triangle(device: Device, fluid: Saturation, heat: FloatArray) -> Network:
    """R = (d / (k W) + Ri) (1 / Le + 1 / Lc) + T Fv Leff / (rho_v h), beside Leff / (k Aw) along the wall.

    The wall has the thickness d, the mean perimeter W and the section Aw, and Ri is that of coulson_network
    with a = 1. These are Eq. 4.1 and 4.9 to 4.11 of Coughlin 2005, which have no liquid film. Eq. 4.10 is
    taken without its last factor, which is within a few percent of one.
    """
    evaporator_wall, adiabatic_wall, condenser_wall = device.wall_conductivity
    interface = _interface(device, fluid, accommodation=1.0)
    perimeter = device.wall_area / device.wall_thickness
    inward = device.wall_thickness / (evaporator_wall * perimeter) + interface
    outward = device.wall_thickness / (condenser_wall * perimeter) + interface
    return Network(
        evaporator=inward / device.evaporator_length,
        vapor=_clapeyron(fluid) * vapor_friction(device, fluid) * device.effective_length,
        condenser=outward / device.condenser_length,
        axial=np.asarray(device.effective_length / (adiabatic_wall * device.wall_area)),
    )


def radial_conduction(device: Device, fluid: Saturation, heat: FloatArray) -> Network:
    """R = (ln(ro / ri) / k_wall + ln(ri / rv) / k_wick) (1 / Le + 1 / Lc) / (2 pi)."""
    evaporator_wall, _, condenser_wall = device.wall_conductivity
    wick = _wick(device, fluid)
    return Network(
        evaporator=(_wall(device, evaporator_wall) + wick) / device.evaporator_length,
        vapor=np.zeros_like(wick),
        condenser=(_wall(device, condenser_wall) + wick) / device.condenser_length,
        axial=np.full_like(wick, np.inf),
    )


def _axial(device: Device, fluid: Saturation) -> FloatArray:
    """Return the resistance along the wall and the wick, from mid-evaporator to mid-condenser [K/W]."""
    along_wick = device.wick_area * device.wick.conductivity(fluid.liquid_conductivity)
    lengths = (device.evaporator_length / 2, device.adiabatic_length, device.condenser_length / 2)
    sections = [
        length / (conductivity * device.wall_area + along_wick)
        for length, conductivity in zip(lengths, device.wall_conductivity, strict=True)
    ]
    return np.asarray(sum(sections))


def coulson_network(device: Device, fluid: Saturation, heat: FloatArray) -> Network:
    """R = (Rw + Rk + Ri) (1 / Le + 1 / Lc) + T dPv / (Q rho_v h), beside conduction along wall and wick.

    Rw = ln(ro / ri) / (2 pi k_wall) and Rk = ln(ri / rv) / (2 pi k_wick); in an evaporator with N grooves,
    Rk = (1 - pi / 4) / (2 k_l N). Ri = (2 - a) T sqrt(2 pi R T) / (4 pi a rv rho_v h^2), with a = 0.5.
    dPv = Fv La Q + (1 - 4 / pi^2) Q^2 / (8 rho_v rv^4 h^2).

    These are Eq. 2.1 to 2.13 of Coulson 2018. Eq. 2.10 is taken across the wick alone: as printed it spans
    the wall too, which Eq. 2.6 already counts. Eq. 2.1 takes the vapor's real density for the ideal gas's.
    """
    evaporator_wall, _, condenser_wall = device.wall_conductivity
    interface = _interface(device, fluid, ACCOMMODATION)
    wick = _wick(device, fluid)
    evaporator_wick = wick
    if device.wick.type == "grooves":
        evaporator_wick = (1 - pi / 4) / (2 * fluid.liquid_conductivity * device.wick.grooves)
        evaporator_wick = evaporator_wick / device.wick.conductivity_factor
    friction = vapor_friction(device, fluid) * device.adiabatic_length
    pascals_per_watt = friction + vapor_inertia(device, fluid) * heat
    return Network(
        evaporator=(_wall(device, evaporator_wall) + evaporator_wick + interface) / device.evaporator_length,
        vapor=_clapeyron(fluid) * pascals_per_watt,
        condenser=(_wall(device, condenser_wall) + wick + interface) / device.condenser_length,
        axial=_axial(device, fluid),
    )


def _of_thermosyphon(device: Device, boiling: FloatArray, condensing: FloatArray) -> Network:
    evaporator_wall, _, condenser_wall = device.wall_conductivity
    return Network(
        evaporator=_wall(device, evaporator_wall) / device.evaporator_length + boiling,
        vapor=np.zeros_like(boiling),
        condenser=_wall(device, condenser_wall) / device.condenser_length + condensing,
        axial=np.full_like(boiling, np.inf),
    )


def esdu_network(device: Device, fluid: Saturation, heat: FloatArray) -> Network:
    """R = Rw (1 / Le + 1 / Lc) + Re + Rf(Lc), for a thermosyphon of bore D and fill ratio F (ESDU 81038).

    Rf(L) = 0.235 Q^(1/3) / (D^(4/3) g^(1/3) L (h k^3 rho_l^2 / mu_l)^(1/3)); in the condenser it is
    multiplied by 191 Ref^-0.733 where Ref = 4 Q / (pi D mu_l h) is over 1300. The pool has Rp = 1 / (B (P / 1
    atm)^0.23 g^0.2 Q^0.4 (pi D Le)^0.6), with B = 0.32 rho_l^0.65 k^0.3 cp^0.7 / (rho_v^0.25 h^0.4 mu_l^0.1).
    Re is Rp if that is below Rf(Le), and else F Rp + (1 - F) Rf(Le).
    """
    pool = thermosyphon.pool_resistance(device, fluid, heat, 0.23)
    film = thermosyphon.film_resistance(device, fluid, heat, device.evaporator_length)
    fill = np.minimum(device.fill_ratio, 1)
    boiling = np.where(pool < film, pool, fill * pool + (1 - fill) * film)
    condensing = thermosyphon.film_resistance(device, fluid, heat, device.condenser_length)
    return _of_thermosyphon(device, boiling, condensing * thermosyphon.waviness(device, fluid, heat))


def imura_nusselt(device: Device, fluid: Saturation, heat: FloatArray) -> Network:
    """R = Rw (1 / Le + 1 / Lc) + Rp + Rf(Lc): Imura's pool, with 0.3 for ESDU's 0.23, and Nusselt's film."""
    pool = thermosyphon.pool_resistance(device, fluid, heat, 0.3)
    return _of_thermosyphon(
        device, pool, thermosyphon.film_resistance(device, fluid, heat, device.condenser_length)
    )


RESISTANCE_MODELS: dict[str, Callable[[Device, Saturation, FloatArray], Network]] = {
    model.__name__: model for model in (coulson_network, radial_conduction, esdu_network, imura_nusselt)
}


def resistance_models(device: Device) -> tuple[str, ...]:
    """Name the models that cover the device, the recommended one first."""
    if device.kind == "thermosyphon":
        return ("esdu_network", "imura_nusselt")
    if device.shape in TUBE_SHAPES:
        return ("coulson_network", "radial_conduction")
    return ()
