"""The capillary limit of a wicked pipe: the heat at which the losses use up the wick's head."""

from collections.abc import Callable
from itertools import islice
from math import pi
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import route
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.envelope import Pipe, WickedTube
from wickbench.heatpipes.fields import Size
from wickbench.heatpipes.gravity import along_the_route, between_the_ends, capillary_head
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.roots import bracketed_root, fixed_point
from wickbench.heatpipes.route import Attitude

TURBULENT_REYNOLDS = 2300
LOWEST_DEAN = 13.5  # below it Ito's formula turns upward again
UNDERCHARGED = "the charge does not fill the wick, which cuts its permeability"


class Loss(NamedTuple):
    """A loss of pressure [Pa] as a law of the heat, with the law's coefficients at each operating point."""

    law: Callable[..., FloatArray]
    coefficients: tuple[FloatArray, ...]

    def at(self, heat: FloatArray) -> FloatArray:
        return self.law(heat, *self.coefficients)


def wick_friction(device: WickedTube, fluid: Saturation) -> Size:
    """Return the liquid's loss for each watt [Pa/W], by Darcy's law. Empty pores carry nothing."""
    permeability = device.wick.permeability * device.filled_share(fluid) ** 3
    passage = permeability * device.liquid_area / device.effective_length
    return fluid.liquid_viscosity / (passage * fluid.liquid_density * fluid.latent_heat)


def charge_note(device: WickedTube, fluid: Saturation) -> str:
    return UNDERCHARGED if np.any(device.filled_share(fluid) < 1) else ""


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
    # In slower flow the excess dies away as the fourth power of the Dean number, as in Dean's own series.
    slowness = np.square(np.minimum(dean / LOWEST_DEAN, 1))
    return np.asarray(1 + (0.1033 * root / (base * base * base) - 1) * slowness * slowness)


def bend_loss(device: WickedTube, fluid: Saturation, attitude: Attitude) -> dict[str, Loss]:
    """Return the loss that the bends add, by its name in the budget; nothing for a straight pipe."""

    def law(heat: FloatArray, *coefficients: FloatArray) -> FloatArray:
        pairs = zip(coefficients[::2], coefficients[1::2], strict=True)
        excess = sum(friction * (ito_ratio(dean_per_watt * heat) - 1) for friction, dean_per_watt in pairs)
        return heat * excess

    alike: dict[bytes, route.Bend] = {}  # bends of one radius are worked out together
    for bend in route.bends(device, attitude):
        key = np.asarray(bend.radius).tobytes()
        alike[key] = bend._replace(angle=bend.angle + alike[key].angle) if key in alike else bend
    coefficients = []
    for bend in alike.values():
        curvature = np.sqrt(device.hydraulic_diameter / (2 * bend.radius))
        coefficients += [
            vapor_friction(device, fluid) * bend.length,
            vapor_reynolds(device, fluid) * curvature,
        ]
    return {"bend": Loss(law, tuple(coefficients))} if coefficients else {}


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
    gravity = between_the_ends(device, fluid, attitude, across=False)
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


def _heat_at_fixed_friction(
    available: FloatArray, liquid_friction: FloatArray, laminar_friction: FloatArray, pressure: FloatArray
) -> FloatArray:
    """Solve the balance with fixed frictions, which is a quadratic in the loss of the expanding vapor."""
    ratio = laminar_friction / liquid_friction
    root = np.sqrt(np.maximum((1 + ratio) ** 2 - 2 * ratio * available / pressure, 0))
    vapor_loss = np.minimum(2 * ratio * available / (1 + ratio + root), pressure)
    return np.asarray(vapor_loss * (1 - vapor_loss / (2 * pressure)) / laminar_friction)


@limit_model(
    "capillary", "Chi 1976, with Blasius's friction and Ito's bend loss", recommended=True, follows_route=True
)
def full_balance(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + dPv + dPs + dPb, between any two points of the pipe.

    The vapor expands isothermally: dPv = P (1 - sqrt(1 - 2 f Fv Leff Q / P)), with f = 1 up to Re = 2300 and
    0.0791 Re^0.75 / fRe above. Its shear on open grooves of width w adds dPs = S Dh dPv / (4 w). The bends'
    loss dPb is that of the model odhekar.
    """
    head = capillary_head(device, fluid)
    gravity = along_the_route(device, fluid, attitude)
    available = np.maximum(head - gravity, 0)
    liquid_friction = wick_friction(device, fluid)
    laminar_friction = vapor_friction(device, fluid) * device.effective_length
    transition = TURBULENT_REYNOLDS / vapor_reynolds(device, fluid)  # W
    with_shear = 1 + device.wick.shear_gradient * device.hydraulic_diameter / 4
    in_bends = bend_loss(device, fluid, attitude).get("bend")

    def carried(heat: FloatArray | None, of_vapor: FloatArray = laminar_friction) -> FloatArray:
        """Return the limit, if the bends had the friction that they have at this heat."""
        friction = liquid_friction
        if in_bends and heat is not None:
            friction = friction + in_bends.at(heat) / heat
        return _heat_at_fixed_friction(
            available / with_shear, friction / with_shear, of_vapor, fluid.vapor_pressure
        )

    def carried_if_turbulent(heat: FloatArray) -> FloatArray:
        reynolds = TURBULENT_REYNOLDS * np.maximum(heat / transition, 1)
        blasius_over_laminar = 0.0791 / device.core_friction * np.sqrt(reynolds * np.sqrt(reynolds))
        return carried(heat, laminar_friction * blasius_over_laminar)

    heat = fixed_point(carried, carried(None)) if in_bends else carried(None)
    is_turbulent = heat > transition
    if is_turbulent.any():  # within the jump in friction, the flow stays at the transition
        heat = np.where(is_turbulent, np.maximum(fixed_point(carried_if_turbulent, heat), transition), heat)
    budget = {"capillary": head, "gravity": gravity, "liquid": liquid_friction * heat}
    if in_bends:
        budget["bend"] = in_bends.at(heat)
    left_over = np.maximum(available - budget["liquid"] - budget.get("bend", 0), 0)
    budget["vapor"] = np.minimum(left_over / with_shear, fluid.vapor_pressure)
    if np.any(device.wick.shear_gradient):
        budget["shear"] = (with_shear - 1) * budget["vapor"]
    return Limit(heat, budget, charge_note(device, fluid))


@limit_model("capillary", "Busse 1967; Odhekar 2005, Eq. 5.10 and 5.14", general=True, follows_route=True)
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
    gravity = along_the_route(device, fluid, attitude)
    return balance(capillary_head(device, fluid), gravity, wick_friction(device, fluid), losses)


@limit_model("capillary", "Odhekar 2005, Eq. 5.24 and 5.40 to 5.42", general=True)
def odhekar(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 sigma / r = rho_l g (c - z) + Fl Leff Q + Fv Leff Q + dPb.

    A bend of radius Rb and angle phi adds dPb = Fv Rb phi Q (I - 1). With De = Re sqrt(rv / Rb), Ito's ratio
    is I = 0.1033 sqrt(De) / (sqrt(1 + 1.729 / De) - 1.315 / sqrt(De))^3 above De = 13.5. Below,
    I - 1 falls as De^4. Gravity is taken between the two ends alone.
    """
    head = capillary_head(device, fluid)
    gravity = between_the_ends(device, fluid, attitude)
    liquid_friction = wick_friction(device, fluid)
    laminar_friction = vapor_friction(device, fluid) * device.effective_length
    losses = {"vapor": Loss(np.multiply, (laminar_friction,))} | bend_loss(device, fluid, attitude)
    straight = np.maximum(head - gravity, 0) / (liquid_friction + laminar_friction)
    is_straight = sum(bend.angle for bend in route.bends(device, attitude)) == 0
    return balance(head, gravity, liquid_friction, losses, known=np.where(is_straight, straight, np.nan))
