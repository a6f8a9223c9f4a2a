"""The capillary limit where the vapor's inertia matters, as it does in liquid-metal pipes."""

from math import pi

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import capillary, route
from wickbench.heatpipes.capillary import Loss
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.envelope import WickedTube
from wickbench.heatpipes.gravity import along_the_route, capillary_head
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.route import Attitude


def _friction_ratio(reynolds: FloatArray, laminar: FloatArray) -> FloatArray:
    """Return Fanning's friction factor over its laminar value."""
    turbulent = np.maximum(0.0791 * reynolds**0.75, 0.046 * reynolds**0.8)
    return np.where(reynolds < 2000, 1.0, turbulent / laminar)


def _to_the_condenser(
    heat: FloatArray,
    evaporator: FloatArray,
    radial: FloatArray,
    adiabatic: FloatArray,
    reynolds: FloatArray,
    laminar: FloatArray,
) -> FloatArray:
    """Each coefficient is for one watt: the sections' laminar losses, and the Reynolds numbers."""
    inflow = radial * heat
    inertia = 1 + 0.61 * inflow + 0.61 * inflow / (3.6 + inflow)
    return heat * (evaporator * inertia + adiabatic * _friction_ratio(reynolds * heat, laminar))


def _in_the_condenser(
    heat: FloatArray,
    friction: FloatArray,
    radial: FloatArray,
    dynamic: FloatArray,
    lengths: FloatArray,
    reynolds: FloatArray,
    laminar: FloatArray,
) -> FloatArray:
    outflow = radial * heat
    recovered = dynamic * heat**2 * np.maximum(outflow - 2, 0) / (1.23 * outflow + lengths)
    lost = friction * heat * _friction_ratio(reynolds * heat, laminar)
    return np.asarray(lost - recovered)


def _whole_way(heat: FloatArray, *coefficients: FloatArray) -> FloatArray:
    return _to_the_condenser(heat, *coefficients[:5]) + _in_the_condenser(heat, *coefficients[5:])


@limit_model(
    "capillary",
    "The HTPIPE manual (1988), after Busse and Kemme; from a transcription",
    general=True,
    follows_route=True,
)
def wet_point(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = dPe + dPa + dPc + dPb + Fl L Q + rho_l g (c - z).

    The balance runs from the evaporator's end to the wet point. dPe = Fv Q Le / 2 (1 + 0.61 Rr + 0.61 Rr /
    (3.6 + Rr)), with Rr = Q / (2 pi Le mu_v h). With the vapor's speed V, dPa = f rho_v V^2 La / rv, where f
    is 16 / Re under Re = 2000, and above it the larger of 0.0791 Re^-0.25 and 0.046 Re^-0.2. dPc = f rho_v
    V^2 Lc / (2 rv) - rho_v V^2 (Rc - 2) / (1.23 Rc + (2 Le + 4 La) / Lc), with Rc like Rr; up to Rc = 2 it
    has only its first term. The wet point is at the condenser's inlet, with L = Le / 2 + La, its own z and no
    dPc, or at its end, whichever gives less. The vapor is taken as incompressible.
    """
    head = capillary_head(device, fluid)
    per_metre = capillary.vapor_friction(device, fluid)
    reynolds = capillary.vapor_reynolds(device, fluid)
    radial = 1 / (2 * pi * fluid.vapor_viscosity * fluid.latent_heat)
    evaporator = device.evaporator_length
    adiabatic = device.adiabatic_length
    condenser = device.condenser_length
    outward = (
        per_metre * evaporator / 2,
        radial / evaporator,
        per_metre * adiabatic,
        reynolds,
        device.core_friction,
    )
    dynamic = 1 / (fluid.vapor_density * (device.vapor_area * fluid.latent_heat) ** 2)
    lengths = np.asarray((2 * evaporator + 4 * adiabatic) / condenser)
    onward = (per_metre * condenser / 2, radial / condenser, dynamic, lengths, reynolds, device.core_friction)
    bend = capillary.bend_loss(device, fluid, attitude)
    liquid = capillary.wick_friction(device, fluid)
    gravity = along_the_route(device, fluid, attitude)
    at_end = capillary.balance(head, gravity, liquid, {"vapor": Loss(_whole_way, (*outward, *onward))} | bend)

    path = route.path(device, attitude)
    along_condenser = fluid.liquid_density * attitude.gravity * device.length * path.condenser_rise[path.row]
    liquid_share = 1 - condenser / 2 / device.effective_length
    losses = {"vapor": Loss(_to_the_condenser, outward)} | bend
    to_inlet = gravity + along_condenser
    at_inlet = capillary.balance(head, to_inlet, liquid * liquid_share, losses)
    is_at_end = at_end.heat < at_inlet.heat
    budget = {
        part: np.where(is_at_end, at_end.budget[part], value) for part, value in at_inlet.budget.items()
    }
    return Limit(
        np.where(is_at_end, at_end.heat, at_inlet.heat), budget, capillary.charge_note(device, fluid)
    )
