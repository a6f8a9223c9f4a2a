"""The oscillating heat pipe. Its limits follow Drolen and Smoot (2017) and Diaz-Caraveo et al. (2024).

The equations were read from a transcription. The channel has the radius r, and passes the evaporator N times
on its way to Cn condensers.
"""

from dataclasses import dataclass
from math import pi
from typing import Any, NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import fields
from wickbench.heatpipes.device import WITH_HEAT_CAPACITY, Device, Marker, Saturation
from wickbench.heatpipes.fields import Assumption, Field, Material, Size, Stated
from wickbench.heatpipes.model import Limit, limit_model
from wickbench.heatpipes.route import Attitude

SOURCE = "Drolen and Smoot 2017, from a transcription"
TRANSITION = (1400, 2200)  # of Re; the authors' step at 2200 is spread below it, which is the safe side
DRIVING_KELVIN = 2.0  # assumed by the viscous limit
ROUNDS = 20  # each cuts the speed's error threefold or more


AT_THE_SINK = Assumption(
    2.8, 1, "the sink's temperature gives up to 2.8 times the limit that the condenser's does"
)


@dataclass(frozen=True, kw_only=True)
class Oscillating(Device):
    kind = "oscillating"
    title = "an oscillating pipe"
    shape = "oscillating"
    marker = Marker("oscillating")
    own_fields = (
        Field("oscillating.channels"),
        fields.length("oscillating.channel_diameter"),
        fields.length("oscillating.channel_length"),
        fields.length("oscillating.evaporator_length"),
        fields.length("oscillating.condenser_length"),
        Field("oscillating.contact_angle", "deg", "deg", may_be_zero=True),
        Field("oscillating.condensers").optional("One"),
        fields.material("oscillating.material").file_only(),
        Field("oscillating.fill_ratio").optional("From the charge"),
        Field("oscillating.charge_density", "kg/m3", "kg/m3").optional("From the fill"),
        Field("oscillating.condenser_temperature", "K", "K").optional("The sink's"),
    )
    in_place_of_wick = "channels"
    main_limit = "vapor-inertia"
    main_limit_width = Assumption.either_way(
        1.5, "Drolen and Smoot's limit is 22 to 33% under the dry-outs of Diaz-Caraveo et al. (2024)"
    )
    properties = WITH_HEAT_CAPACITY
    takes_condenser_temperature = True

    channels: Size  # the passes through the evaporator
    channel_diameter: Size
    condensers: Size
    contact_angle: Size  # static, in radians
    fill_ratio: Size  # the liquid's share of the volume, where the charge's density is not given
    charge_density: Size
    condenser_temperature: Size
    wall: Material

    @classmethod
    def parts(cls, stated: Stated) -> dict[str, Any]:
        names = "channels channel_diameter evaporator_length condenser_length fill_ratio charge_density"
        own = {name: stated.size(f"oscillating.{name}") for name in (*names.split(), "condenser_temperature")}
        heated_and_cooled = own["evaporator_length"] + own["condenser_length"]
        own["adiabatic_length"] = stated.size("oscillating.channel_length") - heated_and_cooled
        own["condensers"] = stated.size("oscillating.condensers", 1.0)
        own["contact_angle"] = np.radians(stated.size("oscillating.contact_angle"))
        own["wall"] = stated.material("oscillating.material")
        return super().parts(stated) | own

    def check(self, stated: Stated) -> None:
        is_not_once = np.isnan(self.fill_ratio) == np.isnan(self.charge_density)
        stated.refuse("give either oscillating.fill_ratio or oscillating.charge_density", is_not_once)
        is_too_short = self.adiabatic_length < -1e-9
        stated.refuse(
            "oscillating.channel_length is less than the evaporator and the condenser", is_too_short
        )
        stated.refuse("oscillating.fill_ratio must be below 1", self.fill_ratio >= 1)
        stated.refuse("oscillating.contact_angle must be below 180 degrees", self.contact_angle >= pi)

    @property
    def wall_materials(self) -> tuple[str, ...]:
        return (self.wall.name,)

    def assumptions(self, attitude: Attitude) -> dict[str, Assumption]:
        is_unknown = np.isnan(np.fmax(attitude.condenser_temperature, self.condenser_temperature))
        return {"condenser_temperature": AT_THE_SINK} if is_unknown.any() else {}


class _Flow(NamedTuple):
    turbulence: FloatArray  # from zero to one
    hysteresis: FloatArray  # the receding angle's cosine, less the advancing one's
    latent_share: FloatArray  # of the heat carried
    note: str


def _slug_speed(
    device: Oscillating, fluid: Saturation, factor: float | FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Return the speed at which the vapor pierces a slug, and the hysteresis, which depend on each other."""
    static = np.cos(device.contact_angle)
    scale = factor * np.sqrt(2 * fluid.surface_tension / (device.channel_diameter * fluid.vapor_density))
    hysteresis = np.ones_like(scale)
    for _ in range(ROUNDS):
        capillary_number = fluid.liquid_viscosity * scale * np.sqrt(hysteresis) / fluid.surface_tension
        hysteresis = 1 - static + (1 + static) * np.tanh(4.96 * capillary_number**0.702)
    return scale * np.sqrt(hysteresis), hysteresis


def _condenser_temperature(device: Oscillating, attitude: Attitude) -> tuple[FloatArray, str]:
    known = np.where(
        np.isnan(attitude.condenser_temperature),
        device.condenser_temperature,
        attitude.condenser_temperature,
    )
    if not np.isnan(known).any():
        return known, ""
    if np.isnan(device.sink_temperature).all():
        return known, "needs oscillating.condenser_temperature, or cooling.sink_temperature"
    note = "the condenser is taken at the sink's temperature, which can overstate the limit nearly threefold"
    return np.where(np.isnan(known), device.sink_temperature, known), note


def _flow(device: Oscillating, fluid: Saturation, attitude: Attitude) -> _Flow:
    reynolds_per_speed = device.channel_diameter * fluid.liquid_density / fluid.liquid_viscosity
    laminar_speed, _ = _slug_speed(device, fluid, 1.225)
    turbulence = np.interp(reynolds_per_speed * laminar_speed, TRANSITION, (0, 1))
    speed, hysteresis = _slug_speed(device, fluid, 1.225 - 0.08 * turbulence)
    prandtl = fluid.liquid_viscosity * fluid.liquid_heat_capacity / fluid.liquid_conductivity
    transfer = (
        0.023
        * fluid.liquid_conductivity
        / device.channel_diameter
        * (reynolds_per_speed * speed) ** 0.8
        * prandtl**0.4
    )
    per_volume = fluid.liquid_density * fluid.liquid_heat_capacity
    transfer_units = 4 * transfer * device.condenser_length / (device.channel_diameter * per_volume * speed)
    condenser, note = _condenser_temperature(device, attitude)
    cooling = np.maximum(fluid.temperature - condenser, 0) * -np.expm1(-transfer_units)
    latent_share = 1 / (1 + per_volume * cooling / (fluid.vapor_density * fluid.latent_heat))
    return _Flow(turbulence, hysteresis, latent_share, note)


def _fill(device: Oscillating, fluid: Saturation) -> FloatArray:
    """Return the liquid's share of the volume, or NaN where the charge is all liquid or all vapor."""
    by_charge = (device.charge_density - fluid.vapor_density) / (fluid.liquid_density - fluid.vapor_density)
    fill = np.where(np.isnan(device.charge_density), device.fill_ratio, by_charge)
    return np.where((fill > 0) & (fill < 1), fill, np.nan)


@limit_model("vapor-inertia", f"{SOURCE}; Eq. 13 to 23, 62 and 64", Oscillating, recommended=True)
def drolen_smoot(device: Oscillating, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = C2 N Cn r h sqrt(sigma rho_v r (1 - cos ta)) / E, where the vapor pierces the slugs of liquid.

    The slug's speed is u = C sqrt(sigma (1 - cos ta) / (r rho_v)), and its advancing angle has cos ta = cos
    ts - (1 + cos ts) tanh(4.96 (mu_l u / sigma)^0.702). C and C2 are 1.225 and 1.924, or 1.145 and 1.8 above
    Re = 2200, with a line between from Re = 1400. 1 / E = 1 + rho_l cp (T - Tc) (1 - exp(-2 hs Lc / (r rho_l
    u cp))) / (rho_v h), with the condenser at Tc and hs = 0.023 k Re^0.8 Pr^0.4 / (2 r).
    """
    flow = _flow(device, fluid, attitude)
    radius = device.channel_diameter / 2
    mass_flow = radius * np.sqrt(fluid.surface_tension * fluid.vapor_density * radius * flow.hysteresis)
    passes = (1.924 - 0.124 * flow.turbulence) * device.channels * device.condensers
    heat = passes * mass_flow * fluid.latent_heat / flow.latent_share * device.error("condenser_temperature")
    is_one_phase = np.isnan(_fill(device, fluid)) & np.isfinite(heat)
    why_zero = "at this temperature the charge is all liquid or all vapor"
    return Limit(np.where(is_one_phase, 0.0, heat), note=flow.note, why_zero=why_zero)


@limit_model("bore", f"{SOURCE}; Eq. 6", Oscillating, recommended=True)
def largest_bore(device: Oscillating, fluid: Saturation, attitude: Attitude) -> Limit:
    """2 r <= 2.74 sqrt(sigma / (g (rho_l - rho_v))).

    A wider channel forms no slugs, and carries nothing.
    """
    buoyancy = attitude.gravity * (fluid.liquid_density - fluid.vapor_density)
    largest = 2.74 * np.sqrt(fluid.surface_tension / buoyancy)
    heat = np.where(device.channel_diameter > largest, 0.0, np.nan)
    note = "without weight, no bore is too wide"
    if attitude.gravity:
        sizes = dict.fromkeys(
            f"{1e3 * extreme.reduce(largest, axis=None):.3g}" for extreme in (np.fmin, np.fmax)
        )
        note = f"the largest bore is {' to '.join(sizes)} mm"
    return Limit(heat, note=note, why_zero=f"the channel is too wide for slugs to form: {note}")


@limit_model("viscous", f"{SOURCE}; Eq. 55", Oscillating, recommended=True)
def slug_viscous(device: Oscillating, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = pi r^4 N Cn^2 rho_v^2 rho_l h^2 dT / (32 E L F mu_l T (rho_l - rho_v)).

    F is the fill, and dT is 2 K.
    """
    of_device = (
        pi
        * (device.channel_diameter / 2) ** 4
        * device.channels
        * device.condensers**2
        / (32 * device.length)
    )
    driving = (fluid.vapor_density * fluid.latent_heat) ** 2 * DRIVING_KELVIN / fluid.temperature
    drag = _fill(device, fluid) * fluid.liquid_viscosity * (1 - fluid.vapor_density / fluid.liquid_density)
    return Limit(of_device * driving / (drag * _flow(device, fluid, attitude).latent_share))


@limit_model("sonic", f"{SOURCE}; Eq. 47", Oscillating, recommended=True)
def slug_sonic(device: Oscillating, fluid: Saturation, attitude: Attitude) -> Limit:
    """Q = Cn N pi (2 r)^2 h^2 / (8 E (F rho_l / rho_v + 1 - F) (1 / rho_v - 1 / rho_l) sqrt(c T)).

    c is the liquid's heat capacity at constant pressure. The authors take that at constant volume, which is
    not among the properties here, and which gives about a fifth more for a refrigerant.
    """
    fill = _fill(device, fluid)
    mixture = fill * fluid.liquid_density / fluid.vapor_density + 1 - fill
    expansion = 1 / fluid.vapor_density - 1 / fluid.liquid_density
    of_device = device.condensers * device.channels * pi * device.channel_diameter**2 / 8
    of_fluid = fluid.latent_heat**2 / (
        mixture * expansion * np.sqrt(fluid.liquid_heat_capacity * fluid.temperature)
    )
    return Limit(of_device * of_fluid / _flow(device, fluid, attitude).latent_share)
