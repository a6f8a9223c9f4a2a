"""How a pipe lies: its tilt, its straight runs and its bends, and the height of each point of it."""

from __future__ import annotations

from math import nan, pi
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.fields import Size
from wickbench.support.glossary import STANDARD_GRAVITY

if TYPE_CHECKING:
    from wickbench.heatpipes.device import Device

GRAVITY = STANDARD_GRAVITY
# The side to which a bend turns, as seen from the evaporator along a level pipe, by its angle from the left.
SIDES = {"left": 0.0, "up": pi / 2, "right": pi, "down": -pi / 2}
SIDE_OF_PLANE = {"horizontal": SIDES["left"], "vertical": SIDES["up"], "downward": SIDES["down"]}
_ALONG_AN_END = np.linspace(0, 1, 5)  # the points that are checked in the evaporator and the condenser
_ALONG_A_BEND = np.linspace(0, 1, 9)


class Straight(NamedTuple):
    length: Size


class Bend(NamedTuple):
    angle: Size  # radians
    side: Size
    radius: Size = nan

    @property
    def length(self) -> Size:
        return self.angle * self.radius


Route = tuple[Straight | Bend, ...]  # from the evaporator's end; what is left of the pipe is straight


class Attitude(NamedTuple):
    """Angles in radians. The tilt is that of the evaporator's end, and positive where the pipe rises from it.

    A device without a route of its own may have one bend, at mid-length.
    """

    tilt: FloatArray
    bend: FloatArray
    bend_side: float | FloatArray = SIDES["left"]
    gravity: float = GRAVITY
    bend_radius: float | FloatArray = nan  # a run's own, which goes before the device's
    condenser_temperature: float | FloatArray = nan  # likewise, for an oscillating pipe
    roll: float | FloatArray = 0.0  # about the evaporator's axis, which only the route's path follows

    def radius_of_bend(self, device: Device) -> FloatArray:
        return np.where(np.isnan(self.bend_radius), device.usual_bend_radius, self.bend_radius)

    def sines(self) -> tuple[FloatArray, FloatArray]:
        """Return those of the slopes before the bend at mid-length, and after it."""
        before = np.sin(self.tilt)
        upward = np.cos(self.tilt) * np.sin(self.bend_side)
        return before, before * np.cos(self.bend) + upward * np.sin(self.bend)


def bends(device: Device, attitude: Attitude) -> list[Bend]:
    """Return those of the device's route, or else the one at mid-length, if there is one."""
    if attitude.bend.any():
        return [Bend(attitude.bend, attitude.bend_side, attitude.radius_of_bend(device))]
    return [leg for leg in device.legs() if isinstance(leg, Bend)]


class Path(NamedTuple):
    """Points along a pipe, with a row for each distinct attitude. Lengths are shares of the pipe's."""

    position: FloatArray
    height: FloatArray
    friction: FloatArray  # the share of the whole pipe's friction that lies before each point
    flattest_sine: FloatArray
    condenser_rise: FloatArray
    row: np.ndarray  # of each operating point

    def stretches(self, values: FloatArray) -> FloatArray:
        """Return the change in these values over every stretch from one point to a later one."""
        start, end = np.triu_indices(values.shape[1], 1)
        return np.asarray(values[:, end] - values[:, start])


def _usual(size: Size) -> float:
    """The path is laid out once for all the draws, and then scaled by each one's length."""
    return float(np.median(size))


def _heights(
    legs: list[Straight | Bend], tilt: FloatArray, roll: FloatArray, position: FloatArray
) -> tuple[Size, Size]:
    """Return the height at each position, and the sine of the slope at the start of each leg."""
    # The vertical parts of three directions that travel with the pipe.
    ahead = np.sin(tilt)
    above = np.cos(tilt) * np.cos(roll)
    leftward = np.cos(tilt) * np.sin(roll)
    height = np.zeros_like(position)
    sines = []
    start = 0.0
    for leg in legs:
        sines.append(ahead)
        travelled = np.clip(position - start, 0, leg.length)
        start = start + leg.length
        if isinstance(leg, Straight):
            height += ahead * travelled
            continue
        inward = above * np.sin(leg.side) + leftward * np.cos(leg.side)
        turned = travelled / leg.radius
        height += leg.radius * (ahead * np.sin(turned) + inward * (1 - np.cos(turned)))
        change = inward * (np.cos(leg.angle) - 1) - ahead * np.sin(leg.angle)
        ahead = ahead * np.cos(leg.angle) + inward * np.sin(leg.angle)
        above = above + change * np.sin(leg.side)
        leftward = leftward + change * np.cos(leg.side)
    return height, np.hstack(sines)


def _friction_before(position: FloatArray, evaporator: float, condenser: float, length: float) -> FloatArray:
    """The flow grows evenly along the evaporator, and dies evenly along the condenser."""
    lacking_at_start = np.minimum(position, evaporator) * (
        1 - np.minimum(position / (evaporator or 1), 1) / 2
    )
    lacking_at_end = np.maximum(position - (length - condenser), 0) ** 2 / (2 * (condenser or 1))
    return np.asarray(
        (position - lacking_at_start - lacking_at_end) / (length - (evaporator + condenser) / 2)
    )


def path(device: Device, attitude: Attitude) -> Path:
    length = _usual(device.length)
    evaporator = _usual(device.evaporator_length)
    condenser = _usual(device.condenser_length)
    radius = np.where(np.isnan(attitude.bend_radius), _usual(device.usual_bend_radius), attitude.bend_radius)
    settings = np.column_stack(
        np.broadcast_arrays(attitude.tilt, attitude.roll, attitude.bend, attitude.bend_side, radius)
    )
    distinct, row = np.unique(settings, axis=0, return_inverse=True)
    tilt, roll, *of_bend = distinct.T[:, :, None]
    legs = [type(leg)(*map(_usual, leg)) for leg in device.legs()]
    if attitude.bend.any():
        bend = Bend(*of_bend)
        legs = [Straight((length - bend.length) / 2), bend]
    points = [evaporator * _ALONG_AN_END, length - condenser * _ALONG_AN_END, np.array([length / 2])]
    start = 0.0
    for leg in legs:
        if isinstance(leg, Bend):
            points.append(np.minimum(start + leg.length * _ALONG_A_BEND, length))
        start = start + leg.length
    position = np.sort(np.hstack([each * np.ones_like(tilt) for each in points]))
    legs.append(Straight(length))
    height, sines = _heights(legs, tilt, roll, position)
    at_condenser, _ = _heights(legs, tilt, roll, np.full_like(tilt, length - condenser))
    passes_level = sines.min(axis=1) * sines.max(axis=1) < 0
    return Path(
        position=position / length,
        height=height / length,
        friction=_friction_before(position, evaporator, condenser, length),
        flattest_sine=np.where(passes_level, 0, np.abs(sines).min(axis=1)),
        condenser_rise=(height[:, -1] - at_condenser[:, 0]) / length,
        row=row.ravel(),
    )
