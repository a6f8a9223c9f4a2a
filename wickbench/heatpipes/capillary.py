"""The capillary limit of a wicked pipe: the heat at which the losses use up the wick's head."""

from collections.abc import Callable
from math import pi

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.device import GRAVITY, Attitude, Device, Saturation
from wickbench.heatpipes.model import Limit, limit_model

TURBULENT_REYNOLDS = 2300
LOWEST_DEAN = 13.5  # below it Ito's formula turns upward again, and a bend adds nothing
BISECTIONS = 24

Loss = Callable[[FloatArray], FloatArray]


def _head(device: Device, fluid: Saturation) -> FloatArray:
    return 2 * fluid.surface_tension / device.wick.pore_radius


def _gravity(device: Device, fluid: Saturation, attitude: Attitude, *, across: bool = True) -> FloatArray:
    rise, climb = attitude.heights(device)
    return fluid.liquid_density * GRAVITY * ((climb if across else 0) - rise)


def _liquid_friction(device: Device, fluid: Saturation) -> FloatArray:
    """Pa/W, by Darcy's law."""
    passage = device.wick.permeability * device.wick_area / device.effective_length
    return fluid.liquid_viscosity / (passage * fluid.liquid_density * fluid.latent_heat)


def vapor_friction(device: Device, fluid: Saturation) -> FloatArray:
    """Pa/(W m), by Poiseuille's law."""
    return 8 * fluid.vapor_viscosity / (pi * device.vapor_radius**4 * fluid.vapor_density * fluid.latent_heat)


def vapor_inertia(device: Device, fluid: Saturation) -> FloatArray:
    """Pa/W^2: the evaporator's acceleration less the condenser's recovery (Coulson 2018, Eq. 2.2 and 2.3)."""
    return (1 - 4 / pi**2) / (8 * fluid.vapor_density * device.vapor_radius**4 * fluid.latent_heat**2)


def _reynolds_per_watt(device: Device, fluid: Saturation) -> FloatArray:
    return 2 / (pi * device.vapor_radius * fluid.vapor_viscosity * fluid.latent_heat)


def ito_ratio(dean: FloatArray) -> FloatArray:
    """Laminar friction in a bend over that in a straight pipe (Odhekar 2005, Eq. 5.32)."""
    root = np.sqrt(np.maximum(dean, LOWEST_DEAN))
    base = np.sqrt(1 + 1.729 / root**2) - 1.315 / root
    return np.where(dean > LOWEST_DEAN, 0.1033 * root / (base * base * base), 1.0)


def _bend_loss(device: Device, fluid: Saturation, attitude: Attitude) -> dict[str, Loss]:
    if not attitude.bend.any():
        return {}
    straight = vapor_friction(device, fluid) * device.bend_radius * attitude.bend
    dean = _reynolds_per_watt(device, fluid) * np.sqrt(device.vapor_radius / device.bend_radius)
    return {
        "bend": lambda heat: np.where(attitude.bend > 0, straight * heat * (ito_ratio(dean * heat) - 1), 0)
    }


def _balance(head: FloatArray, gravity: FloatArray, friction: FloatArray, **losses: Loss) -> Limit:
    """Solve head = gravity + friction Q + losses(Q). Bisection copes with the jump to turbulence."""
    available = np.maximum(head - gravity, 0)
    heat = available / friction  # with the liquid's loss alone: the upper bound
    if losses:
        step = 1e5
        heat = heat / step
        for _ in range(BISECTIONS):
            step **= 0.5
            excess = sum((loss(heat) for loss in losses.values()), friction * heat - available)
            heat = heat * np.where(excess > 0, 1 / step, step)
        heat = np.where(np.isnan(excess), np.nan, heat)
    budget = {"capillary": head, "gravity": gravity, "liquid": friction * heat}
    return Limit(heat, budget | {name: loss(heat) for name, loss in losses.items()})


@limit_model("capillary", "Chi 1976; Dhingra 2014, Eq. 6")
def chi(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """The liquid's loss alone, without gravity."""
    return _balance(_head(device, fluid), np.zeros_like(fluid.temperature), _liquid_friction(device, fluid))


@limit_model("capillary", "Asselman and Green 1973; Dhingra 2014, Eq. 7")
def asselman(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """The liquid's loss and the axial head."""
    gravity = _gravity(device, fluid, attitude, across=False)
    return _balance(_head(device, fluid), gravity, _liquid_friction(device, fluid))


@limit_model("capillary", "Dunbar and Cadell 1998; Dhingra 2014, Eq. 9")
def dunbar_cadell(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """The loss of turbulent vapor alone, without gravity."""
    head = _head(device, fluid)
    friction = (
        0.24 * device.effective_length * fluid.vapor_viscosity**0.25 / (2 * device.vapor_radius) ** 4.75
    )
    heat = fluid.latent_heat * (head * fluid.vapor_density / friction) ** (1 / 1.75)
    return Limit(heat, {"capillary": head, "vapor": head})


@limit_model("capillary", "Chi 1976, with Blasius's friction and Ito's bend loss", recommended=True)
def full_balance(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Liquid, gravity, bend, and laminar or turbulent vapor that expands isothermally."""
    laminar, reynolds = (
        vapor_friction(device, fluid) * device.effective_length,
        _reynolds_per_watt(device, fluid),
    )

    def vapor(heat: FloatArray) -> FloatArray:
        number = reynolds * heat
        turbulence = np.where(number > TURBULENT_REYNOLDS, 0.0791 / 16 * np.sqrt(number * np.sqrt(number)), 1)
        # p1^2 - p2^2 = 2 p1 dp. Once the whole pressure is spent, no more can flow.
        remaining = 1 - 2 * laminar * heat * turbulence / fluid.vapor_pressure
        return np.where(remaining < 0, np.inf, fluid.vapor_pressure * (1 - np.sqrt(np.abs(remaining))))

    head, gravity = _head(device, fluid), _gravity(device, fluid, attitude)
    limit = _balance(
        head, gravity, _liquid_friction(device, fluid), vapor=vapor, **_bend_loss(device, fluid, attitude)
    )
    # Within the jump to turbulence, the vapor takes whatever head the other losses leave.
    left = head - gravity - limit.budget["liquid"] - limit.budget.get("bend", 0)
    in_jump = np.abs(reynolds * limit.heat / TURBULENT_REYNOLDS - 1) < 1e-6
    loss = np.minimum(np.where(in_jump, left, limit.budget["vapor"]), fluid.vapor_pressure)
    return Limit(limit.heat, limit.budget | {"vapor": loss})


@limit_model("capillary", "Busse 1967; Odhekar 2005, Eq. 5.10 and 5.14")
def busse_profile(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Busse's profile in the evaporator, and Poiseuille flow beyond it, with no pressure recovered."""
    friction = vapor_friction(device, fluid)
    per_watt = 1 / (2 * pi * fluid.vapor_viscosity * fluid.latent_heat * device.evaporator_length)

    def vapor(heat: FloatArray) -> FloatArray:
        radial = per_watt * heat
        b = 5 * radial + 18
        a = 6 * radial / (b + np.sqrt(b * b - 8.8 * radial**2))  # Eq. 5.14, in a form that holds at no flow
        inertia = device.evaporator_length / 2 * radial * (7 / 9 - 8 * a / 27 + 23 * a * a / 405)
        return np.asarray(friction * heat * (device.effective_length + inertia))

    return _balance(
        _head(device, fluid), _gravity(device, fluid, attitude), _liquid_friction(device, fluid), vapor=vapor
    )


@limit_model("capillary", "Odhekar 2005, Eq. 5.24 and 5.40 to 5.42")
def odhekar(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """Liquid, gravity, laminar vapor and Ito's bend loss."""
    laminar = vapor_friction(device, fluid) * device.effective_length
    losses = {"vapor": lambda heat: laminar * heat} | _bend_loss(device, fluid, attitude)
    return _balance(
        _head(device, fluid), _gravity(device, fluid, attitude), _liquid_friction(device, fluid), **losses
    )


@limit_model(
    "capillary", "Coulson 2018, Eq. 2.14 and 2.15, with the groove's own hydraulic radius", "grooves"
)
def coulson(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """A head of 4 sigma / w against the liquid over the whole length and the vapor, without gravity."""
    friction = _liquid_friction(device, fluid) * device.length / device.effective_length
    laminar, inertia = vapor_friction(device, fluid) * device.adiabatic_length, vapor_inertia(device, fluid)
    head = 2 * _head(device, fluid)
    return _balance(head, np.zeros_like(head), friction, vapor=lambda heat: (laminar + inertia * heat) * heat)
