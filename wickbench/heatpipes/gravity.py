"""What gravity costs a wick, along the whole of its route."""

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes import route
from wickbench.heatpipes.device import Saturation
from wickbench.heatpipes.envelope import WickedTube
from wickbench.heatpipes.fields import Size
from wickbench.heatpipes.route import Attitude, Path

LEAST_FRICTION = 1e-12  # of a stretch between two points that coincide


def capillary_head(device: WickedTube, fluid: Saturation) -> Size:
    return 2 * fluid.surface_tension / device.wick.pore_radius


def _climb(device: WickedTube, flattest_sine: FloatArray) -> Size:
    """Return the height by which the liquid climbs round the core [m]."""
    return device.wick.lifts_across_core * device.vapor_gap * np.sqrt(1 - flattest_sine**2)


def between_the_ends(
    device: WickedTube, fluid: Saturation, attitude: Attitude, *, across: bool = True
) -> Size:
    """Return the head that the liquid is lifted by from end to end [Pa], as the theses take it."""
    before, after = attitude.sines()
    rise = (before + after) / 2
    flattest_sine = np.minimum(np.abs(before), np.abs(after))
    if device.route:
        path = route.path(device, attitude)
        rise = path.height[path.row, -1]
        flattest_sine = path.flattest_sine[path.row]
    lift = across * _climb(device, flattest_sine) - rise * device.length
    return fluid.liquid_density * attitude.gravity * lift


def _hardest_stretches(path: Path) -> tuple[FloatArray, FloatArray]:
    """Return the lift and the share of the friction of each stretch that no other exceeds in both."""
    friction = np.maximum(path.stretches(path.friction), LEAST_FRICTION)
    order = np.argsort(-friction, axis=1, kind="stable")
    friction = np.take_along_axis(friction, order, axis=1)
    lift = np.take_along_axis(-path.stretches(path.height), order, axis=1)
    is_hardest = np.diff(np.maximum.accumulate(lift, axis=1), prepend=-np.inf) > 1e-12
    kept = np.argsort(~is_hardest, axis=1, kind="stable")[:, : is_hardest.sum(axis=1).max()]
    return np.take_along_axis(lift, kept, axis=1), np.take_along_axis(friction, kept, axis=1)


def along_the_route(device: WickedTube, fluid: Saturation, attitude: Attitude) -> Size:
    """Return the part of the wick's head that is not left for the whole pipe's friction [Pa].

    The wick must make up the lift and the friction between any two points. So the head that is left is the
    least of (head - rho g lift) / (the share of the friction) over all stretches. In a straight pipe that is
    level or works against gravity, that stretch is the whole pipe.
    """
    if not route.bends(device, attitude) and (attitude.tilt <= 0).all():
        return between_the_ends(device, fluid, attitude)
    path = route.path(device, attitude)
    lifts, frictions = _hardest_stretches(path)
    weight = fluid.liquid_density * attitude.gravity
    head = capillary_head(device, fluid)
    round_the_core = weight * _climb(device, path.flattest_sine[path.row])
    over_the_length = weight * device.length
    usable = head - round_the_core
    left = np.inf
    for lift, friction in zip(lifts.T, frictions.T, strict=True):
        left = np.minimum(left, (usable - over_the_length * lift[path.row]) / friction[path.row])
    highest = round_the_core + over_the_length * lifts.max(axis=1)[path.row]
    return np.where(left > 0, head - left, highest)
