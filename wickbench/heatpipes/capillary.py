"""The capillary limit of a wicked pipe: the heat at which the losses use up the wick's head."""

from collections.abc import Callable
from itertools import islice
from math import pi
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.device import Device, Saturation
from wickbench.heatpipes.envelope import Pipe, WickedTube
from wickbench.heatpipes.fields import Size
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.roots import bracketed_root
from wickbench.heatpipes.route import Attitude

TURBULENT_REYNOLDS = 2300
LOWEST_DEAN = 13.5  # below it Ito's formula turns upward again, and a bend adds nothing
LEAST_KEPT_IN_A_BEND = 0.05


class Loss(NamedTuple):
    """A loss of pressure [Pa] as a law of the heat, with the law's coefficients at each operating point."""

    law: Callable[..., FloatArray]
    coefficients: tuple[FloatArray, ...]

    def at(self, heat: FloatArray) -> FloatArray:
        return self.law(heat, *self.coefficients)


def capillary_head(device: WickedTube, fluid: Saturation) -> Size:
    return 2 * fluid.surface_tension / device.wick.pore_radius


def heights(device: WickedTube, attitude: Attitude) -> tuple[FloatArray, FloatArray]:
    """Return the rise from the evaporator's end to the condenser's, and the climb round the core [m]."""
    evaporator_sine, condenser_sine = attitude.sines()
    rise = device.length / 2 * (evaporator_sine + condenser_sine)
    if not device.wick.lifts_across_core:
        return rise, np.zeros_like(rise)
    flatter_cosine = np.sqrt(1 - np.minimum(evaporator_sine**2, condenser_sine**2))
    return rise, device.vapor_gap * flatter_cosine


def gravity_head(
    device: WickedTube, fluid: Saturation, attitude: Attitude, *, across: bool = True
) -> FloatArray:
    """Return the head that the wick must lift the liquid by [Pa], with or without the way across the core."""
    rise, climb = heights(device, attitude)
    lift = climb - rise if across else -rise
    return fluid.liquid_density * attitude.gravity * lift


def wick_friction(device: WickedTube, fluid: Saturation) -> Size:
    """Return the liquid's loss for each watt [Pa/W], by Darcy's law."""
    passage = device.wick.permeability * device.liquid_area / device.effective_length
    return fluid.liquid_viscosity / (passage * fluid.liquid_density * fluid.latent_heat)


def vapor_friction(device: Pipe, fluid: Saturation) -> FloatArray:
    """Return the vapor's loss for each watt and metre [Pa/(W m)], by Poiseuille's law."""
    of_core = 2 * device.core_friction / (device.vapor_area * device.hydraulic_diameter**2)
    return np.asarray(of_core * fluid.vapor_viscosity / (fluid.vapor_density * fluid.latent_heat))


def vapor_inertia(device: WickedTube, fluid: Saturation) -> Size:
    """Return the evaporator's acceleration less the condenser's recovery [Pa/W^2].

    These are Eq. 2.2 and 2.3 of Coulson 2018.
    """
    return (pi**2 - 4) / (8 * device.vapor_area**2 * fluid.vapor_density * fluid.latent_heat**2)


def vapor_reynolds(device: WickedTube, fluid: Saturation) -> Size:
    return device.hydraulic_diameter / device.vapor_area / (fluid.vapor_viscosity * fluid.latent_heat)


def ito_ratio(dean: FloatArray) -> FloatArray:
    """Return the laminar friction in a bend over that in a straight pipe (Odhekar 2005, Eq. 5.32)."""
    root = np.sqrt(np.maximum(dean, LOWEST_DEAN))
    base = np.sqrt(1 + 1.729 / root**2) - 1.315 / root
    return np.where(dean > LOWEST_DEAN, 0.1033 * root / (base * base * base), 1.0)


def bend_loss(device: WickedTube, fluid: Saturation, attitude: Attitude) -> dict[str, Loss]:
    """Return the loss that a bend adds, by its name in the budget; nothing for a straight pipe."""
    if not attitude.bend.any():
        return {}

    def law(heat: FloatArray, straight_friction: FloatArray, dean_per_watt: FloatArray) -> FloatArray:
        return straight_friction * heat * (ito_ratio(dean_per_watt * heat) - 1)

    radius = attitude.radius_of_bend(device)
    straight_friction = vapor_friction(device, fluid) * radius * attitude.bend
    dean_per_watt = vapor_reynolds(device, fluid) * np.sqrt(device.hydraulic_diameter / (2 * radius))
    return {"bend": Loss(law, (straight_friction, dean_per_watt))}


def kept_in_bend(device: Device, attitude: Attitude) -> FloatArray:
    """Return the share of the capillary limit that a bend's damage leaves. Each degree costs the same."""
    lost = (1 - device.error("bend_loss")) * attitude.bend / (pi / 2)
    return np.asarray(np.maximum(1 - lost, LEAST_KEPT_IN_A_BEND))


def _solve(
    available: FloatArray, friction: FloatArray, losses: list[Loss], unsolved: np.ndarray
) -> FloatArray:
    """Return the Q at which friction Q and the losses use up the available head, at the marked points."""
    arrays = [available, friction]
    for loss in losses:
        arrays += loss.coefficients

    def excess(heat: FloatArray, head: FloatArray, per_watt: FloatArray, *rest: FloatArray) -> FloatArray:
        coefficients = iter(rest)
        total = per_watt * heat
        for loss in losses:
            total = total + loss.law(heat, *islice(coefficients, len(loss.coefficients)))
        return total - head

    chosen = [np.broadcast_to(array, unsolved.shape)[unsolved] for array in arrays]
    with_friction_alone = chosen[0] / chosen[1]
    return bracketed_root(excess, 0.0, 1.01 * with_friction_alone, *chosen)


def balance(
    head: FloatArray,
    gravity: FloatArray,
    friction: FloatArray,
    losses: dict[str, Loss] | None = None,
    known: FloatArray | float = np.nan,
) -> Limit:
    """Solve head = gravity + friction Q + losses(Q), except where a closed form has given a `known` Q."""
    available = np.maximum(head - gravity, 0)
    heat = available / friction
    losses = losses or {}
    if losses:
        at_upper_bound = sum(loss.at(heat) for loss in losses.values())
        unsolved = np.isnan(known) & np.isfinite(heat) & ~np.isnan(at_upper_bound)
        heat = np.broadcast_to(known, unsolved.shape).copy()
        if unsolved.any():
            heat[unsolved] = _solve(available, friction, list(losses.values()), unsolved)
    budget = {"capillary": head, "gravity": gravity, "liquid": friction * heat}
    return Limit(heat, budget | {name: loss.at(heat) for name, loss in losses.items()})


@limit_model("capillary", "Chi 1976; Dhingra 2014, Eq. 6")
def chi(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = Fl Leff Q. It is the liquid's loss alone, without gravity."""
    return balance(
        capillary_head(device, fluid), np.zeros_like(fluid.temperature), wick_friction(device, fluid)
    )


@limit_model("capillary", "Asselman and Green 1973; Dhingra 2014, Eq. 7")
def asselman(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = Fl Leff Q - rho_l g z. It is the liquid's loss and the axial head."""
    gravity = gravity_head(device, fluid, attitude, across=False)
    return balance(capillary_head(device, fluid), gravity, wick_friction(device, fluid))


@limit_model("capillary", "Dunbar and Cadell 1998; Dhingra 2014, Eq. 9")
def dunbar_cadell(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = 0.24 Leff mu_v^0.25 (Q / h)^1.75 / (rho_v (2 rv)^4.75).

    It is the loss of turbulent vapor alone, without gravity.
    """
    head = capillary_head(device, fluid)
    of_core = device.hydraulic_diameter**1.25 * (4 * device.vapor_area / pi) ** 1.75  # (2 rv)^4.75 if round
    friction = 0.24 * device.effective_length * fluid.vapor_viscosity**0.25 / of_core
    mass_flow = (head * fluid.vapor_density / friction) ** (1 / 1.75)
    return Limit(mass_flow * fluid.latent_heat, {"capillary": head, "vapor": head})


def _vapor_and_shear_loss(
    heat: FloatArray,
    laminar_friction: FloatArray,
    reynolds_per_watt: FloatArray,
    pressure: FloatArray,
    core_friction: FloatArray,
    with_shear: FloatArray,
) -> FloatArray:
    """Return the loss of vapor that expands isothermally, times the factor that adds its shear."""
    reynolds = reynolds_per_watt * heat
    blasius_over_laminar = 0.0791 / core_friction * np.sqrt(reynolds * np.sqrt(reynolds))
    turbulence = np.where(reynolds > TURBULENT_REYNOLDS, blasius_over_laminar, 1)
    # p1^2 - p2^2 = 2 p1 dp. Once the whole pressure is spent, no more can flow.
    spent = 2 * laminar_friction * heat * turbulence / pressure
    return np.where(spent > 1, np.inf, with_shear * pressure * spent / (1 + np.sqrt(np.abs(1 - spent))))


def _laminar_heat(
    available: FloatArray, liquid_friction: FloatArray, laminar_friction: FloatArray, pressure: FloatArray
) -> FloatArray:
    """Solve the balance of a straight pipe with laminar vapor, which is a quadratic in the vapor's loss."""
    ratio = laminar_friction / liquid_friction
    root = np.sqrt(np.maximum((1 + ratio) ** 2 - 2 * ratio * available / pressure, 0))
    vapor_loss = np.minimum(2 * ratio * available / (1 + ratio + root), pressure)
    return np.asarray(vapor_loss * (1 - vapor_loss / (2 * pressure)) / laminar_friction)


@limit_model("capillary", "Chi 1976, with Blasius's friction and Ito's bend loss", recommended=True)
def full_balance(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + dPv + dPs + dPb.

    The vapor expands isothermally: dPv = P (1 - sqrt(1 - 2 f Fv Leff Q / P)), with f = 1 up to Re = 2300 and
    0.0791 Re^0.75 / fRe above. Its shear on open grooves of width w adds dPs = S Dh dPv / (4 w). The bend's
    loss dPb is that of the model odhekar.
    """
    head = capillary_head(device, fluid)
    gravity = gravity_head(device, fluid, attitude)
    liquid_friction = wick_friction(device, fluid)
    laminar_friction = vapor_friction(device, fluid) * device.effective_length
    reynolds_per_watt = vapor_reynolds(device, fluid)
    pressure = fluid.vapor_pressure
    with_shear = np.asarray(1 + device.wick.shear_gradient * device.hydraulic_diameter / 4)
    coefficients = (laminar_friction, reynolds_per_watt, pressure, device.core_friction, with_shear)
    # The usual case needs no solver, which keeps Monte Carlo and screening fast.
    available = np.maximum(head - gravity, 0)
    laminar = _laminar_heat(available / with_shear, liquid_friction / with_shear, laminar_friction, pressure)
    is_usual = (attitude.bend == 0) & (reynolds_per_watt * laminar <= TURBULENT_REYNOLDS)
    losses = {"vapor": Loss(_vapor_and_shear_loss, coefficients)} | bend_loss(device, fluid, attitude)
    limit = balance(head, gravity, liquid_friction, losses, known=np.where(is_usual, laminar, np.nan))
    # Within the jump to turbulence, the vapor takes whatever head the other losses leave.
    left_over = head - gravity - limit.budget["liquid"] - limit.budget.get("bend", 0)
    in_jump = np.abs(reynolds_per_watt * limit.heat / TURBULENT_REYNOLDS - 1) < 1e-6
    vapor_loss = np.minimum(np.where(in_jump, left_over, limit.budget["vapor"]) / with_shear, pressure)
    budget = limit.budget | {"vapor": vapor_loss}
    if np.any(device.wick.shear_gradient):
        budget["shear"] = (with_shear - 1) * vapor_loss
    return Limit(limit.heat, budget)


@limit_model("capillary", "Busse 1967; Odhekar 2005, Eq. 5.10 and 5.14", general=True)
def busse_profile(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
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
    gravity = gravity_head(device, fluid, attitude)
    return balance(capillary_head(device, fluid), gravity, wick_friction(device, fluid), losses)


@limit_model("capillary", "Odhekar 2005, Eq. 5.24 and 5.40 to 5.42", general=True)
def odhekar(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + Fv Leff Q + dPb.

    A bend of radius Rb and angle phi adds dPb = Fv Rb phi Q (I - 1). With De = Re sqrt(rv / Rb), Ito's ratio
    is I = 0.1033 sqrt(De) / (sqrt(1 + 1.729 / De) - 1.315 / sqrt(De))^3 above De = 13.5, and 1 below.
    """
    head = capillary_head(device, fluid)
    gravity = gravity_head(device, fluid, attitude)
    liquid_friction = wick_friction(device, fluid)
    laminar_friction = vapor_friction(device, fluid) * device.effective_length
    losses = {"vapor": Loss(np.multiply, (laminar_friction,))} | bend_loss(device, fluid, attitude)
    straight = np.maximum(head - gravity, 0) / (liquid_friction + laminar_friction)
    return balance(
        head, gravity, liquid_friction, losses, known=np.where(attitude.bend == 0, straight, np.nan)
    )
