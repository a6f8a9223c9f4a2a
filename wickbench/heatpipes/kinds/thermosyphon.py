"""The closed thermosyphon, and its limits.

The equations were read from transcriptions. X is h (g sigma (rho_l - rho_v))^(1/4), and Bo the bore over the
capillary length.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi
from typing import Any

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import route
from wickbench.heatpipes.device import WITH_HEAT_CAPACITY, Marker, Saturation
from wickbench.heatpipes.envelope import TUBE_FIELDS, Tube
from wickbench.heatpipes.fields import Assumption, Field, Size, Stated
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.route import Attitude

WHY_ZERO = (
    "only gravity returns a thermosyphon's liquid: it needs weight, and a tilt above zero "
    "(--tilt 90 is upright)"
)
USUAL_FILL = (0.2, 1.0)
USABLE_LIQUID = 0.5  # the share of it that the films may hold before the pool fails the evaporator
FILM_HOLD_UP = Assumption.either_way(
    4, "a guess: the limit goes with the cube of the liquid that the pool can spare"
)
# ESDU's factor by the angle from horizontal, for Bond numbers under 2, under 4, and above. Each is taken to
# hold at the Bond number below, so that the factor has no steps and never exceeds ESDU's.
_BOND_NUMBERS = (2, 4, 6)
_ANGLES = (0, 5, 10, 20, 30, 45, 60, 75, 90)
_TILT_FACTORS = (
    (0, 0.30, 0.38, 0.54, 0.69, 0.85, 0.95, 0.98, 1),
    (0, 0.42, 0.55, 0.73, 0.88, 1.06, 1.12, 1.08, 1),
    (0, 0.59, 0.78, 1.02, 1.17, 1.30, 1.32, 1.20, 1),
)


@dataclass(frozen=True, kw_only=True)
class Thermosyphon(Tube):
    kind = "thermosyphon"
    title = "a thermosyphon"
    shape = "cylindrical"
    marker = Marker("wick.type", "none")
    own_fields = (*TUBE_FIELDS, Field("wick.fill_ratio", example="0.5", is_required=False))
    variant_of = "cylindrical"
    in_place_of_wick = "none"
    main_limit = "flooding"
    main_limit_width = Assumption.either_way(
        2, "Tien and Chung's flooding limit is half that of Faghri and of ESDU"
    )
    properties = WITH_HEAT_CAPACITY
    resistance_models = ("esdu_network", "imura_nusselt")
    why_not_level = WHY_ZERO

    fill_ratio: Size  # the liquid's share of the evaporator

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        is_not_once = ("wick.fill_ratio" in stated.sizes) == ("fill_ratio" in stated.sizes)
        stated.refuse(
            "give wick.fill_ratio once: the share of the evaporator that the liquid fills", is_not_once
        )
        return super().parts(stated) | {
            "fill_ratio": stated.size("wick.fill_ratio", stated.size("fill_ratio"))
        }

    def check(self, stated: Stated) -> None:
        super().check(stated)
        is_overfull = self.fill_ratio * self.evaporator_length >= self.length
        stated.refuse(
            "wick.fill_ratio is a share of the evaporator, and this one fills the whole pipe", is_overfull
        )

    def cautions(self, fluid: Saturation) -> Iterator[str]:
        yield from super().cautions(fluid)
        if self.fill_ratio * self.evaporator_length > self.length - self.condenser_length:
            yield "The pool floods the condenser, which no figure counts, and may burst the pipe when hot."
        elif not USUAL_FILL[0] <= self.fill_ratio <= USUAL_FILL[1]:
            yield "The fill is unusual: 0.2 to 1 of the evaporator is the rule."


def _buoyancy(fluid: Saturation, gravity: float | FloatArray) -> FloatArray:
    return gravity * (fluid.liquid_density - fluid.vapor_density)


def _flux_scale(fluid: Saturation, gravity: float | FloatArray) -> FloatArray:
    return np.asarray(fluid.latent_heat * (fluid.surface_tension * _buoyancy(fluid, gravity)) ** 0.25)


def _bond(device: Thermosyphon, fluid: Saturation, attitude: Attitude) -> Size:
    return 2 * device.inner_radius * np.sqrt(_buoyancy(fluid, attitude.gravity) / fluid.surface_tension)


def _slope(device: Thermosyphon, attitude: Attitude) -> FloatArray:
    """Return the sine of the least slope down which the liquid runs, or zero where it cannot run back.

    A level stretch of a bent pipe drains by its own depth, which is taken as half the bore.
    """
    path = route.path(device, attitude)
    depth = np.median(device.inner_radius / device.length)
    of_stretches = (path.stretches(path.height) + depth) / np.maximum(path.stretches(path.position), 1e-12)
    sine = np.minimum(of_stretches.min(axis=1), path.height[:, -1])[path.row]
    return np.where(sine > 1e-9, np.minimum(sine, 1), 0.0)


def _flooding(heat: FloatArray, slope: FloatArray, attitude: Attitude) -> Limit:
    is_flat = (slope > 0) & (slope < np.sin(np.radians(_ANGLES[1])))
    note = "where a stretch is within 5 degrees of level, the limit is a guess and hangs on the mounting"
    heat = np.where(slope * attitude.gravity > 0, heat, 0.0)
    return Limit(heat, note=note if is_flat.any() else "", why_zero=WHY_ZERO)


def _counterflow(device: Thermosyphon, fluid: Saturation, gravity: float | FloatArray) -> FloatArray:
    densities = (fluid.vapor_density**-0.25 + fluid.liquid_density**-0.25) ** 2
    return np.asarray(device.vapor_area * _flux_scale(fluid, gravity) / densities)


@limit_model("flooding", "ESDU 81038 (1981), from a transcription", Thermosyphon, recommended=True)
def esdu(device: Thermosyphon, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = f1 f2 f3 Av X sqrt(rho_v).

    f1 = 3.2134 + 0.8161 Bo - 0.0331 Bo^2 up to Bo = 11, and 8.2 above. f2 = Kp^-0.17 up to Kp = 4e4, and
    0.165 above, with Kp = P / sqrt(g sigma (rho_l - rho_v)). f3 is ESDU's factor for the tilt, which is taken
    to fall in a line from 5 degrees to zero, and is interpolated between Bo = 2, 4 and 6.
    """
    bond = _bond(device, fluid, attitude)
    of_bore = np.minimum(np.polyval([-0.0331, 0.8161, 3.2134], np.minimum(bond, 12)), 8.2)
    pressure = fluid.vapor_pressure / np.sqrt(fluid.surface_tension * _buoyancy(fluid, attitude.gravity))
    of_pressure = np.maximum(pressure**-0.17, 0.165)
    slope = _slope(device, attitude)
    angle = np.degrees(np.arcsin(slope))
    of_tilt = sum(
        np.interp(angle, _ANGLES, factors) * np.interp(bond, _BOND_NUMBERS, share)
        for factors, share in zip(_TILT_FACTORS, np.eye(len(_BOND_NUMBERS)), strict=True)
    )
    scale = device.vapor_area * _flux_scale(fluid, attitude.gravity) * np.sqrt(fluid.vapor_density)
    return _flooding(of_bore * of_pressure * of_tilt * scale, slope, attitude)


@limit_model(
    "flooding", "Faghri, Heat Pipe Science and Technology; from a transcription", Thermosyphon, general=True
)
def faghri(device: Thermosyphon, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = (rho_l / rho_v)^0.14 tanh^2(Bo^(1/4)) Av X / (rho_v^(-1/4) + rho_l^(-1/4))^2.

    X takes the part of g that lies along the pipe, which holds for a small lean only.
    """
    factor = (fluid.liquid_density / fluid.vapor_density) ** 0.14 * np.tanh(
        _bond(device, fluid, attitude) ** 0.25
    ) ** 2
    slope = _slope(device, attitude)
    return _flooding(factor * _counterflow(device, fluid, attitude.gravity * slope), slope, attitude)


@limit_model("flooding", "Tien and Chung, from a transcription", Thermosyphon, general=True)
def tien_chung(device: Thermosyphon, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = 3.2 tanh^2(Bo^(1/4) / 2) Av X / (rho_v^(-1/4) + rho_l^(-1/4))^2, with the tilt as in faghri."""
    factor = 3.2 * np.tanh(_bond(device, fluid, attitude) ** 0.25 / 2) ** 2
    slope = _slope(device, attitude)
    return _flooding(factor * _counterflow(device, fluid, attitude.gravity * slope), slope, attitude)


@limit_model(
    "dry-out", "Derived from Nusselt's laminar film", Thermosyphon, recommended=True, width=FILM_HOLD_UP
)
def film_hold_up(device: Thermosyphon, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = pi D h rho_l (rho_l - rho_v) g sin(tilt) d^3 / (3 mu_l), where the films hold half the liquid.

    The film is then d = V / (2 pi D (La + 3 (Le + Lc) / 4)) thick. V is the liquid's volume when hot.
    """
    perimeter = 2 * pi * device.inner_radius
    liquid = device.vapor_area * device.fill_ratio * device.evaporator_length
    film_length = (3 * device.length + device.adiabatic_length) / 4
    film = USABLE_LIQUID * liquid / (perimeter * film_length)
    pull = _buoyancy(fluid, attitude.gravity * _slope(device, attitude))
    mass_flow = perimeter * fluid.liquid_density * pull * film**3 / (3 * fluid.liquid_viscosity)
    return Limit(mass_flow * fluid.latent_heat, why_zero=WHY_ZERO)


def _pool_boiling(factor: float, device: Thermosyphon, fluid: Saturation, attitude: Attitude) -> Limit:
    surface = 2 * pi * device.inner_radius * device.evaporator_length
    return Limit(
        factor * surface * _flux_scale(fluid, attitude.gravity) * np.sqrt(fluid.vapor_density),
        why_zero=WHY_ZERO,
    )


@limit_model("boiling", "ESDU 81038 (1981), from a transcription", Thermosyphon, recommended=True)
def esdu_boiling(device: Thermosyphon, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = 0.12 pi D Le X sqrt(rho_v), with the bore D."""
    return _pool_boiling(0.12, device, fluid, attitude)


@limit_model("boiling", "Zuber's critical heat flux, from a transcription", Thermosyphon, general=True)
def zuber(device: Thermosyphon, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = 0.149 pi D Le X sqrt(rho_v)."""
    return _pool_boiling(0.149, device, fluid, attitude)
