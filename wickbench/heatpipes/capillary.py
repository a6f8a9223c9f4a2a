"""The capillary limit of a wicked pipe: the heat at which the losses use up the wick's head."""

from collections.abc import Callable
from math import pi
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.device import GRAVITY, Attitude, Device, Saturation
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.roots import bracketed_root

TURBULENT_REYNOLDS = 2300
LOWEST_DEAN = 13.5  # below it Ito's formula turns upward again, and a bend adds nothing


class Loss(NamedTuple):
    """A loss of pressure [Pa] as a law of the heat, with the law's coefficients at each operating point."""

    law: Callable[..., FloatArray]
    coefficients: tuple[FloatArray, ...]

    def at(self, heat: FloatArray, points: np.ndarray | slice = slice(None)) -> FloatArray:
        return self.law(heat, *(coefficient[points] for coefficient in self.coefficients))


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

    def law(heat: FloatArray, straight_friction: FloatArray, dean_per_watt: FloatArray) -> FloatArray:
        return straight_friction * heat * (ito_ratio(dean_per_watt * heat) - 1)

    straight_friction = vapor_friction(device, fluid) * device.bend_radius * attitude.bend
    dean_per_watt = _reynolds_per_watt(device, fluid) * np.sqrt(device.vapor_radius / device.bend_radius)
    return {"bend": Loss(law, (np.where(attitude.bend > 0, straight_friction, 0), dean_per_watt))}


def _balance(
    head: FloatArray,
    gravity: FloatArray,
    friction: FloatArray,
    losses: dict[str, Loss] | None = None,
    known: FloatArray | None = None,
) -> Limit:
    """Solve head = gravity + friction Q + losses(Q), except where a closed form has given a `known` Q."""
    available = np.maximum(head - gravity, 0)
    heat = available / friction  # with the liquid's loss alone, which is the upper bound
    losses = losses or {}
    if losses:
        upper_bound = heat
        heat = np.full_like(upper_bound, np.nan) if known is None else known.copy()
        unsolved = np.flatnonzero(np.isnan(heat) & np.isfinite(upper_bound))

        def excess(trial: FloatArray, points: np.ndarray) -> FloatArray:
            others = sum(loss.at(trial, points) for loss in losses.values())
            return np.asarray(friction[points] * trial + others - available[points])

        if len(unsolved):
            heat[unsolved] = bracketed_root(excess, 0.0, 1.01 * upper_bound[unsolved], unsolved)
    budget = {"capillary": head, "gravity": gravity, "liquid": friction * heat}
    return Limit(heat, budget | {name: loss.at(heat) for name, loss in losses.items()})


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


def _isothermal_vapor_loss(
    heat: FloatArray, laminar_friction: FloatArray, reynolds_per_watt: FloatArray, pressure: FloatArray
) -> FloatArray:
    reynolds = reynolds_per_watt * heat
    blasius_over_laminar = 0.0791 / 16 * np.sqrt(reynolds * np.sqrt(reynolds))
    turbulence = np.where(reynolds > TURBULENT_REYNOLDS, blasius_over_laminar, 1)
    # p1^2 - p2^2 = 2 p1 dp. Once the whole pressure is spent, no more can flow.
    spent = 2 * laminar_friction * heat * turbulence / pressure
    return np.where(spent > 1, np.inf, pressure * spent / (1 + np.sqrt(np.abs(1 - spent))))


def _laminar_heat(
    available: FloatArray, liquid_friction: FloatArray, laminar_friction: FloatArray, pressure: FloatArray
) -> FloatArray:
    """Solve the balance of a straight pipe with laminar vapor, which is a quadratic in the vapor's loss."""
    ratio = laminar_friction / liquid_friction
    root = np.sqrt(np.maximum((1 + ratio) ** 2 - 2 * ratio * available / pressure, 0))
    vapor_loss = np.minimum(2 * ratio * available / (1 + ratio + root), pressure)
    return np.asarray(vapor_loss * (1 - vapor_loss / (2 * pressure)) / laminar_friction)


@limit_model("capillary", "Chi 1976, with Blasius's friction and Ito's bend loss", recommended=True)
def full_balance(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + dPv + dPb.

    The vapor expands isothermally: dPv = P (1 - sqrt(1 - 2 f Fv Leff Q / P)), with f = 1 up to Re = 2300 and
    0.0791 Re^0.75 / 16 above. The bend's loss dPb is that of the model odhekar.
    """
    head = _head(device, fluid)
    gravity = _gravity(device, fluid, attitude)
    liquid_friction = _liquid_friction(device, fluid)
    laminar_friction = vapor_friction(device, fluid) * device.effective_length
    reynolds_per_watt = _reynolds_per_watt(device, fluid)
    pressure = fluid.vapor_pressure
    vapor = Loss(_isothermal_vapor_loss, (laminar_friction, reynolds_per_watt, pressure))
    # The usual case needs no solver, which keeps Monte Carlo and screening fast.
    laminar = _laminar_heat(np.maximum(head - gravity, 0), liquid_friction, laminar_friction, pressure)
    is_usual = (attitude.bend == 0) & (reynolds_per_watt * laminar <= TURBULENT_REYNOLDS)
    losses = {"vapor": vapor} | _bend_loss(device, fluid, attitude)
    limit = _balance(head, gravity, liquid_friction, losses, known=np.where(is_usual, laminar, np.nan))
    # Within the jump to turbulence, the vapor takes whatever head the other losses leave.
    left_over = head - gravity - limit.budget["liquid"] - limit.budget.get("bend", 0)
    in_jump = np.abs(reynolds_per_watt * limit.heat / TURBULENT_REYNOLDS - 1) < 1e-6
    vapor_loss = np.minimum(np.where(in_jump, left_over, limit.budget["vapor"]), pressure)
    return Limit(limit.heat, limit.budget | {"vapor": vapor_loss})


@limit_model("capillary", "Busse 1967; Odhekar 2005, Eq. 5.10 and 5.14")
def busse_profile(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + Fv Q (Leff + Le / 2 Rr (7/9 - 8 a / 27 + 23 a^2 / 405)).

    Rr = Q / (2 pi mu_v h Le) is the radial Reynolds number, a = 6 Rr / (b + sqrt(b^2 - 8.8 Rr^2)), and
    b = 5 Rr + 18. No pressure is recovered in the condenser.
    """

    def law(
        heat: FloatArray, friction: FloatArray, entry_friction: FloatArray, per_watt: FloatArray
    ) -> FloatArray:
        radial = per_watt * heat
        b = 5 * radial + 18
        a = 6 * radial / (b + np.sqrt(b * b - 8.8 * radial**2))  # Eq. 5.14, in a form that holds at no flow
        inertia = radial * (7 / 9 - 8 * a / 27 + 23 * a * a / 405)
        return np.asarray(heat * (friction + entry_friction * inertia))

    per_metre = vapor_friction(device, fluid)
    radial_per_watt = 1 / (2 * pi * fluid.vapor_viscosity * fluid.latent_heat * device.evaporator_length)
    coefficients = (
        per_metre * device.effective_length,
        per_metre * device.evaporator_length / 2,
        radial_per_watt,
    )
    losses = {"vapor": Loss(law, coefficients)}
    gravity = _gravity(device, fluid, attitude)
    return _balance(_head(device, fluid), gravity, _liquid_friction(device, fluid), losses)


@limit_model("capillary", "Odhekar 2005, Eq. 5.24 and 5.40 to 5.42")
def odhekar(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + Fv Leff Q + dPb.

    A bend of radius Rb and angle phi adds dPb = Fv Rb phi Q (I - 1). With De = Re sqrt(rv / Rb), Ito's ratio
    is I = 0.1033 sqrt(De) / (sqrt(1 + 1.729 / De) - 1.315 / sqrt(De))^3 above De = 13.5, and 1 below.
    """
    head = _head(device, fluid)
    gravity = _gravity(device, fluid, attitude)
    liquid_friction = _liquid_friction(device, fluid)
    laminar_friction = vapor_friction(device, fluid) * device.effective_length
    losses = {"vapor": Loss(np.multiply, (laminar_friction,))} | _bend_loss(device, fluid, attitude)
    straight = np.maximum(head - gravity, 0) / (liquid_friction + laminar_friction)
    return _balance(
        head, gravity, liquid_friction, losses, known=np.where(attitude.bend == 0, straight, np.nan)
    )


@limit_model(
    "capillary", "Coulson 2018, Eq. 2.14 and 2.15, with the groove's own hydraulic radius", "grooves"
)
def coulson(device: Device, fluid: Saturation, attitude: Attitude) -> Limit:
    """4 sigma / r = Fl L Q + Fv La Q + (1 - 4 / pi^2) Q^2 / (8 rho_v rv^4 h^2).

    r is the groove's width. There is no gravity.
    """

    def law(heat: FloatArray, friction: FloatArray, inertia: FloatArray) -> FloatArray:
        return (friction + inertia * heat) * heat

    liquid_friction = _liquid_friction(device, fluid) * device.length / device.effective_length
    laminar_friction = vapor_friction(device, fluid) * device.adiabatic_length
    losses = {"vapor": Loss(law, (laminar_friction, vapor_inertia(device, fluid)))}
    head = 2 * _head(device, fluid)
    return _balance(head, np.zeros_like(head), liquid_friction, losses)
