"""The limits that the vapor's flow sets: sonic, viscous and entrainment."""

import numpy as np

from wickbench.heatpipes.capillary import vapor_friction
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.envelope import CapillaryPipe, Pipe
from wickbench.heatpipes.fields import Assumption, Size
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.route import Attitude

ENTRAINMENT = Assumption(1.3, 5, "HTPIPE (1988) takes a shorter wavelength, and gets four times as much")


def _heat_at_sound_speed(device: Pipe, fluid: Saturation) -> Size:
    speed = np.sqrt(fluid.heat_capacity_ratio * fluid.gas_constant * fluid.temperature)
    return device.vapor_area * fluid.vapor_density * fluid.latent_heat * speed


@limit_model("sonic", "Busse 1973", Pipe, recommended=True)
def busse(device: Pipe, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = 0.474 Av h sqrt(rho_v P). Odhekar's Eq. 5.27 multiplies this 0.474 into Levy's formula."""
    mass_flux = 0.474 * np.sqrt(fluid.vapor_density * fluid.vapor_pressure)
    return Limit(device.vapor_area * fluid.latent_heat * mass_flux)


@limit_model("sonic", "Levy 1968; Coughlin 2005, Eq. 5.17", Pipe, general=True)
def levy(device: Pipe, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = Av rho_v h sqrt(gamma R T / (2 (gamma + 1))), with R per kilogram."""
    return Limit(_heat_at_sound_speed(device, fluid) / np.sqrt(2 * (fluid.heat_capacity_ratio + 1)))


@limit_model("sonic", "Coulson 2018, section 2.3", CapillaryPipe)
def coulson_mach(device: Pipe, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = 0.3 Av rho_v h sqrt(gamma R T): Mach 0.3, where the vapor stops being incompressible."""
    return Limit(0.3 * _heat_at_sound_speed(device, fluid))


@limit_model("viscous", "Busse 1973; Coughlin 2005, Eq. 5.16", Pipe, recommended=True)
def busse_viscous(device: Pipe, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = P / (2 Fv Leff), which in a round core is Av rv^2 h rho_v P / (16 mu_v Leff).

    Coughlin prints it with a stray Reynolds number.
    """
    return Limit(fluid.vapor_pressure / (2 * vapor_friction(device, fluid) * device.effective_length))


@limit_model(
    "entrainment",
    "Odhekar 2005, Eq. 5.28; Coughlin 2005, Eq. 5.19",
    CapillaryPipe,
    recommended=True,
    width=ENTRAINMENT,
)
def weber(device: CapillaryPipe, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = Av h sqrt(sigma rho_v / (2 rs)): a Weber number of one at surface pores of radius rs."""
    flux = np.sqrt(fluid.surface_tension * fluid.vapor_density / (2 * device.surface_pore_radius))
    return Limit(device.vapor_area * fluid.latent_heat * flux)
