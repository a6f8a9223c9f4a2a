"""The drops in temperature from a source, through its pipes, to the sink."""

from math import pi
from typing import NamedTuple

import numpy as np

from wickbench.design import duty as duties
from wickbench.design.duty import Duty, setting
from wickbench.heatpipes import mounting
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.envelope import Tube, WickedTube
from wickbench.heatpipes.fields import Size
from wickbench.heatpipes.resistance import RESISTANCE_MODELS

STEFAN_BOLTZMANN = 5.670374419e-8
BASE_CONDUCTIVITY = 397.0  # copper, as in Coulson 2018
SPREAD_BY_BASE = 4  # thicknesses of the base, by which it lengthens a small source for the boiling limit


class AtSource(NamedTuple):
    """Drops [K], from a source to the vapor."""

    base: Size
    contact: Size
    evaporator: Size


class Drops(NamedTuple):
    sources: list[AtSource]
    vapor: Size
    condenser: Size
    sink_contact: Size
    crowding: Size  # the highest flux in the wick, over that of an evenly heated evaporator
    wall_to_wall: Size  # K/W, of one pipe that is heated and cooled all round

    @property
    def above_vapor(self) -> Size:
        """The hottest source's rise over the vapor's mean."""
        return np.max(np.broadcast_arrays(*map(sum, self.sources)), axis=0) + self.vapor / 2

    @property
    def below_vapor(self) -> Size:
        return self.vapor / 2 + self.condenser + self.sink_contact


def sink_base(duty: Duty, ambient: float) -> float:
    """Return the temperature of the sink's base under the whole load [K]."""
    load = duties.whole_load(duty)
    if duty.sink_resistance is not None:
        return ambient + load * duty.sink_resistance
    if duty.radiator_area:
        emission = setting(duty, "emissivity") * STEFAN_BOLTZMANN * duty.radiator_area
        return float((ambient**4 + load / emission) ** 0.25)
    return duty.sink_temperature or ambient


def _one_sided(device: Tube, fluid: Saturation, share: float, radial: Size, wall: Size) -> Size:
    """A strip of wick has its heat on one part of the wall already."""
    perimeter = pi * (device.outer_diameter - device.wall_thickness)
    along_wall = wall * device.wall_thickness
    covered = 1.0
    if isinstance(device, WickedTube):
        covered = device.wicked_perimeter / (2 * pi * device.inner_radius)
        if device.wick.lifts_across_core:  # grooves pass no heat to each other
            # The wick is cooled at its face, so a third of it carries heat round.
            along_wall = (
                along_wall + device.wick_conductivity(fluid.liquid_conductivity) * device.wick.thickness / 3
            )
    return mounting.one_sided(np.minimum(share / covered, 1), covered * perimeter, radial, along_wall)


def _through_base(duty: Duty, device: Tube, count: Size, beyond: Size, joint: Size) -> Size:
    """Return the resistance from a small source to the pipes' side of its base [K/W]."""
    if not duty.source_size:
        return 0.0
    width, _ = device.outer_sizes
    source_area = duty.source_size**2
    base_area = np.maximum(device.evaporator_length, duty.source_size) * np.maximum(
        count * width, duty.source_size
    )
    spreading = mounting.spreading(
        source_area, base_area, setting(duty, "base_thickness"), BASE_CONDUCTIVITY, beyond
    )
    return joint / source_area + spreading


def is_out_of_reach(device: Tube, duty: Duty, count: Size) -> Size:
    """Tell whether the outer pipes lie so far beside a small source that they take less than their share."""
    if not duty.source_size:
        return False
    width, _ = device.outer_sizes
    return (count - 2) * width > duty.source_size + SPREAD_BY_BASE * setting(duty, "base_thickness")


def drops(device: Tube, fluid: Saturation, duty: Duty, count: Size) -> Drops:
    """Return them for so many pipes, which share the load evenly."""
    load = duties.whole_load(duty)
    heat = load / count * np.ones_like(fluid.temperature)
    network = RESISTANCE_MODELS[device.resistance_models[0]](device, fluid, heat)
    error = device.error("resistance_model")
    joint = setting(duty, "contact") * device.error("contact")
    circumference = pi * device.outer_diameter
    heated = setting(duty, "heated_share")
    cooled = setting(duty, "cooled_share")
    inward = error * network.evaporator * device.evaporator_length  # K m/W
    outward = error * network.condenser * device.condenser_length
    on_one_side = _one_sided(device, fluid, heated, inward, device.wall_conductivity[0])
    sources = []
    fluxes = []
    for power, _, length in duty.sources or [(load, 0, device.evaporator_length)]:
        contact = joint / (heated * circumference * length * count)
        evaporator = inward * on_one_side / (length * count)
        base = _through_base(duty, device, count, contact + evaporator, joint)
        sources.append(AtSource(power * base, power * contact, power * evaporator))
        if duty.source_size:
            length = np.minimum(length, duty.source_size + SPREAD_BY_BASE * setting(duty, "base_thickness"))
        fluxes.append(power / load * device.evaporator_length / length)
    cooled_on_one_side = _one_sided(device, fluid, cooled, outward, device.wall_conductivity[2])
    return Drops(
        sources,
        vapor=heat * error * network.vapor,
        condenser=heat * outward * cooled_on_one_side / device.condenser_length,
        sink_contact=heat * joint / (cooled * circumference * device.condenser_length),
        crowding=on_one_side * np.max(fluxes, axis=0),
        wall_to_wall=error * network.total,
    )
