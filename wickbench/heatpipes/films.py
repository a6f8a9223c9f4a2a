"""The resistance of a thermosyphon's pool and films. The equations were read from transcriptions."""

from math import pi

import numpy as np

from wickbench.correlations.inputs import ATMOSPHERE, FloatArray
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.kinds.thermosyphon import Thermosyphon
from wickbench.heatpipes.resistance import Network, resistance_model, wall_resistance
from wickbench.heatpipes.route import GRAVITY


def film_resistance(device: Thermosyphon, fluid: Saturation, heat: FloatArray, length: float) -> FloatArray:
    """Return that of Nusselt's laminar film on this length of the bore [K/W]."""
    merit = (
        fluid.latent_heat * fluid.liquid_conductivity**3 * fluid.liquid_density**2 / fluid.liquid_viscosity
    ) ** 0.25
    return np.asarray(
        0.235 * (heat / GRAVITY) ** (1 / 3) / (length * (2 * device.inner_radius * merit) ** (4 / 3))
    )


def waviness(device: Thermosyphon, fluid: Saturation, heat: FloatArray) -> FloatArray:
    """Return ESDU's factor on the film's resistance, which is one while the film is laminar."""
    reynolds = 2 * heat / (pi * device.inner_radius * fluid.liquid_viscosity * fluid.latent_heat)
    return np.asarray(np.minimum(191 * reynolds**-0.733, 1.0))


def pool_resistance(
    device: Thermosyphon, fluid: Saturation, heat: FloatArray, pressure_exponent: float
) -> FloatArray:
    """Return that of a pool that boils over the whole evaporator [K/W]."""
    helping = fluid.liquid_density**0.65 * fluid.liquid_conductivity**0.3 * fluid.liquid_heat_capacity**0.7
    hindering = fluid.vapor_density**0.25 * fluid.latent_heat**0.4 * fluid.liquid_viscosity**0.1
    merit = 0.32 * helping / hindering * (fluid.vapor_pressure / ATMOSPHERE) ** pressure_exponent
    surface = 2 * pi * device.inner_radius * device.evaporator_length
    return np.asarray(1 / (merit * GRAVITY**0.2 * heat**0.4 * surface**0.6))


def _of_thermosyphon(device: Thermosyphon, boiling: FloatArray, condensing: FloatArray) -> Network:
    evaporator_wall, _, condenser_wall = device.wall_conductivity
    return Network(
        evaporator=wall_resistance(device, evaporator_wall) / device.evaporator_length + boiling,
        vapor=np.zeros_like(boiling),
        condenser=wall_resistance(device, condenser_wall) / device.condenser_length + condensing,
        axial=np.full_like(boiling, np.inf),
    )


@resistance_model
def esdu_network(device: Thermosyphon, fluid: Saturation, heat: FloatArray) -> Network:
    """R = Rw (1 / Le + 1 / Lc) + Re + Rf(Lc), for a thermosyphon of bore D and fill ratio F (ESDU 81038).

    Rf(L) = 0.235 Q^(1/3) / (D^(4/3) g^(1/3) L (h k^3 rho_l^2 / mu_l)^(1/3)); in the condenser it is
    multiplied by 191 Ref^-0.733 where Ref = 4 Q / (pi D mu_l h) is over 1300. The pool has Rp = 1 / (B (P / 1
    atm)^0.23 g^0.2 Q^0.4 (pi D Le)^0.6), with B = 0.32 rho_l^0.65 k^0.3 cp^0.7 / (rho_v^0.25 h^0.4 mu_l^0.1).
    Re is Rp if that is below Rf(Le), and else F Rp + (1 - F) Rf(Le).
    """
    pool = pool_resistance(device, fluid, heat, 0.23)
    film = film_resistance(device, fluid, heat, device.evaporator_length)
    fill = np.minimum(device.fill_ratio, 1)
    boiling = np.where(pool < film, pool, fill * pool + (1 - fill) * film)
    condensing = film_resistance(device, fluid, heat, device.condenser_length)
    return _of_thermosyphon(device, boiling, condensing * waviness(device, fluid, heat))


@resistance_model
def imura_nusselt(device: Thermosyphon, fluid: Saturation, heat: FloatArray) -> Network:
    """R = Rw (1 / Le + 1 / Lc) + Rp + Rf(Lc): Imura's pool, with 0.3 for ESDU's 0.23, and Nusselt's film."""
    pool = pool_resistance(device, fluid, heat, 0.3)
    return _of_thermosyphon(device, pool, film_resistance(device, fluid, heat, device.condenser_length))
