"""The sonic, viscous, entrainment, boiling, condenser and heat flux limits."""

from math import isnan, pi

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.device import USUAL_NUCLEATION_RADIUS, Attitude, Device, Saturation
from wickbench.heatpipes.model import Limit, limit_model

PIPES = "cylindrical triangular"


def _heat_at_sound_speed(device: Device, fluid: Saturation) -> FloatArray:
    speed = np.sqrt(fluid.heat_capacity_ratio * fluid.gas_constant * fluid.temperature)
    return device.vapor_area * fluid.vapor_density * fluid.latent_heat * speed


@limit_model("sonic", "Busse 1973", PIPES, recommended=True)
def busse(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = 0.474 A h sqrt(rho P). Odhekar's Eq. 5.27 multiplies this 0.474 into Levy's formula."""
    return Limit(
        0.474 * device.vapor_area * fluid.latent_heat * np.sqrt(fluid.vapor_density * fluid.vapor_pressure)
    )


@limit_model("sonic", "Levy 1968; Coughlin 2005, Eq. 5.17", PIPES)
def levy(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = A rho h sqrt(gamma R T / (2 (gamma + 1))), with R per kilogram."""
    return Limit(_heat_at_sound_speed(device, fluid) / np.sqrt(2 * (fluid.heat_capacity_ratio + 1)))


@limit_model("sonic", "Coulson 2018, section 2.3", PIPES)
def coulson_mach(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Mach 0.3, where the vapor stops being incompressible."""
    return Limit(0.3 * _heat_at_sound_speed(device, fluid))


@limit_model("viscous", "Busse 1973; Coughlin 2005, Eq. 5.16 without its stray Re", PIPES, recommended=True)
def busse_viscous(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = A r^2 h rho P / (16 mu L)."""
    shape = device.vapor_area * device.vapor_radius**2 / (16 * device.effective_length)
    return Limit(
        shape * fluid.latent_heat * fluid.vapor_density * fluid.vapor_pressure / fluid.vapor_viscosity
    )


@limit_model("entrainment", "Odhekar 2005, Eq. 5.28; Coughlin 2005, Eq. 5.19", PIPES, recommended=True)
def weber(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """A Weber number of one: Q = A h sqrt(sigma rho / (2 r))."""
    flux = np.sqrt(fluid.surface_tension * fluid.vapor_density / (2 * device.wick.surface_pore_radius))
    return Limit(device.vapor_area * fluid.latent_heat * flux)


@limit_model("boiling", "Odhekar 2005, Eq. 5.29; Coughlin 2005, Eq. 5.20", PIPES, recommended=True)
def nucleation(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = 2 pi Le k T (2 sigma / rn - 2 sigma / r) / (h rho ln(ri / rv))."""
    radius, note = device.nucleation_radius, ""
    if isnan(radius):
        radius = USUAL_NUCLEATION_RADIUS
        note = (
            "nucleation radius assumed to be 2.5 um; over its usual span the limit moves tenfold either way"
        )
    liquid = fluid.liquid_conductivity
    conductivity = liquid if device.shape == "triangular" else device.wick.conductivity(liquid)
    annulus = np.log(1 + device.wick_area / device.vapor_area) / 2
    excess = 2 * fluid.surface_tension * max(1 / radius - 1 / device.wick.pore_radius, 0)
    superheat = fluid.temperature * excess / (fluid.latent_heat * fluid.vapor_density)
    return Limit(2 * pi * device.evaporator_length * conductivity / annulus * superheat, note=note)


@limit_model("condenser", "Odhekar 2005, section 1.5.6", f"{PIPES} loop", recommended=True)
def heat_sink(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = G (T - T_sink), with G from the vapor to the sink."""
    heat = device.cooling_conductance * np.maximum(fluid.temperature - device.sink_temperature, 0)
    return Limit(
        heat, note="needs cooling.conductance and cooling.sink_temperature" if np.isnan(heat).all() else ""
    )


@limit_model("heat-flux", "Coulson 2018, section 2.3")
def coulson_cap(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Coulson's bounds on a design: 1 kW/cm2 into the evaporator, and 3 kW in all."""
    heat = min(1e7 * pi * device.outer_diameter * device.evaporator_length, 3e3)
    return Limit(np.full_like(fluid.temperature, heat))
