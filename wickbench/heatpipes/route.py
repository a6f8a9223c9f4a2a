"""How a pipe lies."""

from __future__ import annotations

from math import nan
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.support.glossary import STANDARD_GRAVITY

if TYPE_CHECKING:
    from wickbench.heatpipes.device import Device

GRAVITY = STANDARD_GRAVITY


class Attitude(NamedTuple):
    """Angles in radians. The tilt is the evaporator half's, positive with the evaporator below.

    The bend is at mid-length. In the vertical plane it turns the condenser half toward the horizontal, or
    upward from a level pipe; in the horizontal plane it turns it sideways.
    """

    tilt: FloatArray
    bend: FloatArray
    bend_is_vertical: bool | np.ndarray = False
    gravity: float = GRAVITY
    bend_radius: float | FloatArray = nan  # a run's own, which goes before the device's
    condenser_temperature: float | FloatArray = nan  # likewise, for an oscillating pipe

    def radius_of_bend(self, device: Device) -> FloatArray:
        return np.where(np.isnan(self.bend_radius), device.usual_bend_radius, self.bend_radius)

    def sines(self) -> tuple[FloatArray, FloatArray]:
        """Return those of the slopes of the evaporator's half and of the condenser's."""
        evaporator_sine = np.sin(self.tilt)
        turned_upright = np.sin(self.tilt - np.where(self.tilt > 0, self.bend, -self.bend))
        condenser_sine = np.where(self.bend_is_vertical, turned_upright, evaporator_sine * np.cos(self.bend))
        return evaporator_sine, condenser_sine
