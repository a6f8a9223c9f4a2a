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
    """Return the head that the wick must lift the liquid by [Pa], with or without the way across the core."""
    rise, climb = attitude.heights(device)
    lift = climb - rise if across else -rise
    return fluid.liquid_density * GRAVITY * lift


def _liquid_friction(device: Device, fluid: Saturation) -> FloatArray:
    """Return the liquid's loss for each watt [Pa/W], by Darcy's law."""
    passage = device.wick.permeability * device.wick_area / device.effective_length
    return fluid.liquid_viscosity / (passage * fluid.liquid_density * fluid.latent_heat)


def vapor_friction(device: Device, fluid: Saturation) -> FloatArray:
    """Return the vapor's loss for each watt and metre [Pa/(W m)], by Poiseuille's law."""
    return 8 * fluid.vapor_viscosity / (pi * device.vapor_radius**4 * fluid.vapor_density * fluid.latent_heat)


def vapor_inertia(device: Device, fluid: Saturation) -> FloatArray:
    """Return the evaporator's acceleration less the condenser's recovery [Pa/W^2].

    These are Eq. 2.2 and 2.3 of Coulson 2018.
    """
    return (1 - 4 / pi**2) / (8 * fluid.vapor_density * device.vapor_radius**4 * fluid.latent_heat**2)


def _reynolds_per_watt(device: Device, fluid: Saturation) -> FloatArray:
    return 2 / (pi * device.vapor_radius * fluid.vapor_viscosity * fluid.latent_heat)


def ito_ratio(dean: FloatArray) -> FloatArray:
    """Return the laminar friction in a bend over that in a straight pipe (Odhekar 2005, Eq. 5.32)."""
    root = np.sqrt(np.maximum(dean, LOWEST_DEAN))
    base = np.sqrt(1 + 1.729 / root**2) - 1.315 / root
    return np.where(dean > LOWEST_DEAN, 0.1033 * root / (base * base * base), 1.0)


def _bend_loss(device: Device, fluid: Saturation, attitude: Attitude) -> dict[str, Loss]:
    """Return the loss that a bend adds, by its name in the budget; nothing for a straight pipe."""
    if not attitude.bend.any():
        return {}
    straight_friction = vapor_friction(device, fluid) * device.bend_radius * attitude.bend
    dean_per_watt = _reynolds_per_watt(device, fluid) * np.sqrt(device.vapor_radius / device.bend_radius)

    def bend(heat: FloatArray) -> FloatArray:
        added = straight_friction * heat * (ito_ratio(dean_per_watt * heat) - 1)
        return np.where(attitude.bend > 0, added, 0)

    return {"bend": bend}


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
    """2 sigma / r = Fl Leff Q. It is the liquid's loss alone, without gravity."""
    return _balance(_head(device, fluid), np.zeros_like(fluid.temperature), _liquid_friction(device, fluid))


@limit_model("capillary", "Asselman and Green 1973; Dhingra 2014, Eq. 7")
def asselman(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = Fl Leff Q - rho_l g z. It is the liquid's loss and the axial head."""
    gravity = _gravity(device, fluid, attitude, across=False)
    return _balance(_head(device, fluid), gravity, _liquid_friction(device, fluid))


@limit_model("capillary", "Dunbar and Cadell 1998; Dhingra 2014, Eq. 9")
def dunbar_cadell(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = 0.24 Leff mu_v^0.25 (Q / h)^1.75 / (rho_v (2 rv)^4.75).

    It is the loss of turbulent vapor alone, without gravity.
    """
    head = _head(device, fluid)
    diameter = 2 * device.vapor_radius
    friction = 0.24 * device.effective_length * fluid.vapor_viscosity**0.25 / diameter**4.75
    mass_flow = (head * fluid.vapor_density / friction) ** (1 / 1.75)
    return Limit(mass_flow * fluid.latent_heat, {"capillary": head, "vapor": head})


@limit_model("capillary", "Chi 1976, with Blasius's friction and Ito's bend loss", recommended=True)
def full_balance(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + dPv + dPb.

    The vapor expands isothermally: dPv = P (1 - sqrt(1 - 2 f Fv Leff Q / P)), with f = 1 up to Re = 2300 and
    0.0791 Re^0.75 / 16 above. The bend's loss dPb is that of the model odhekar.
    """
    laminar_friction = vapor_friction(device, fluid) * device.effective_length
    reynolds_per_watt = _reynolds_per_watt(device, fluid)

    def vapor(heat: FloatArray) -> FloatArray:
        reynolds = reynolds_per_watt * heat
        blasius_over_laminar = 0.0791 / 16 * np.sqrt(reynolds * np.sqrt(reynolds))
        turbulence = np.where(reynolds > TURBULENT_REYNOLDS, blasius_over_laminar, 1)
        # p1^2 - p2^2 = 2 p1 dp. Once the whole pressure is spent, no more can flow.
        remaining = 1 - 2 * laminar_friction * heat * turbulence / fluid.vapor_pressure
        return np.where(remaining < 0, np.inf, fluid.vapor_pressure * (1 - np.sqrt(np.abs(remaining))))

    head = _head(device, fluid)
    gravity = _gravity(device, fluid, attitude)
    bend = _bend_loss(device, fluid, attitude)
    limit = _balance(head, gravity, _liquid_friction(device, fluid), vapor=vapor, **bend)
    # Within the jump to turbulence, the vapor takes whatever head the other losses leave.
    left_over = head - gravity - limit.budget["liquid"] - limit.budget.get("bend", 0)
    in_jump = np.abs(reynolds_per_watt * limit.heat / TURBULENT_REYNOLDS - 1) < 1e-6
    vapor_loss = np.minimum(np.where(in_jump, left_over, limit.budget["vapor"]), fluid.vapor_pressure)
    return Limit(limit.heat, limit.budget | {"vapor": vapor_loss})


@limit_model("capillary", "Busse 1967; Odhekar 2005, Eq. 5.10 and 5.14")
def busse_profile(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + Fv Q (Leff + Le / 2 Rr (7/9 - 8 a / 27 + 23 a^2 / 405)).

    Rr = Q / (2 pi mu_v h Le) is the radial Reynolds number, a = 6 Rr / (b + sqrt(b^2 - 8.8 Rr^2)), and
    b = 5 Rr + 18. No pressure is recovered in the condenser.
    """
    friction = vapor_friction(device, fluid)
    radial_per_watt = 1 / (2 * pi * fluid.vapor_viscosity * fluid.latent_heat * device.evaporator_length)

    def vapor(heat: FloatArray) -> FloatArray:
        radial = radial_per_watt * heat
        b = 5 * radial + 18
        a = 6 * radial / (b + np.sqrt(b * b - 8.8 * radial**2))  # Eq. 5.14, in a form that holds at no flow
        inertia = device.evaporator_length / 2 * radial * (7 / 9 - 8 * a / 27 + 23 * a * a / 405)
        return np.asarray(friction * heat * (device.effective_length + inertia))

    gravity = _gravity(device, fluid, attitude)
    return _balance(_head(device, fluid), gravity, _liquid_friction(device, fluid), vapor=vapor)


@limit_model("capillary", "Odhekar 2005, Eq. 5.24 and 5.40 to 5.42")
def odhekar(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + Fv Leff Q + dPb.

    A bend of radius Rb and angle phi adds dPb = Fv Rb phi Q (I - 1). With De = Re sqrt(rv / Rb), Ito's ratio
    is I = 0.1033 sqrt(De) / (sqrt(1 + 1.729 / De) - 1.315 / sqrt(De))^3 above De = 13.5, and 1 below.
    """
    laminar_friction = vapor_friction(device, fluid) * device.effective_length

    def vapor(heat: FloatArray) -> FloatArray:
        return laminar_friction * heat

    gravity = _gravity(device, fluid, attitude)
    bend = _bend_loss(device, fluid, attitude)
    return _balance(_head(device, fluid), gravity, _liquid_friction(device, fluid), vapor=vapor, **bend)


@limit_model(
    "capillary", "Coulson 2018, Eq. 2.14 and 2.15, with the groove's own hydraulic radius", "grooves"
)
def coulson(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """4 sigma / r = Fl L Q + Fv La Q + (1 - 4 / pi^2) Q^2 / (8 rho_v rv^4 h^2).

    r is the groove's width. There is no gravity.
    """
    liquid_friction = _liquid_friction(device, fluid) * device.length / device.effective_length
    laminar_friction = vapor_friction(device, fluid) * device.adiabatic_length
    inertia = vapor_inertia(device, fluid)

    def vapor(heat: FloatArray) -> FloatArray:
        return (laminar_friction + inertia * heat) * heat

    head = 2 * _head(device, fluid)
    return _balance(head, np.zeros_like(head), liquid_friction, vapor=vapor)
