"""What the trained estimator says of one property of one fluid: a correction to its base, and an interval."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wickbench.correlations import FloatArray

LOWEST_REDUCED = 0.27  # toward it the correction and its width level off
GREATEST_WIDTH = 6.0  # a factor of 400 says as much as any greater one
# The vapor's density has the error of its pressure, and that of its compressibility: this times Tr^6.
COMPRESSIBILITY_WIDTH = 0.15


def _levelled(reduced: FloatArray) -> FloatArray:
    """Hold Tr above LOWEST_REDUCED smoothly, since a kink would show in the curve."""
    return np.asarray((reduced**8 + LOWEST_REDUCED**8) ** (1 / 8))


def shapes(property: str, reduced: FloatArray) -> FloatArray:
    """Return the three functions of Tr whose sum is the logarithm of a correction, as columns."""
    reduced = _levelled(np.minimum(reduced, 1))
    coldness = 1 / reduced - 1
    if property == "liquid_viscosity":
        columns = [np.full_like(reduced, 0.3), coldness, 0.5 * coldness**2]
    else:
        columns = [np.ones_like(reduced), 2 * (0.6 - reduced), 2 * (0.6 - reduced) ** 2]
    return np.array(columns).T


def width_shapes(reduced: FloatArray) -> FloatArray:
    """Return the functions of Tr whose sum is the logarithm of a width, as columns."""
    reduced = _levelled(np.minimum(reduced, 0.995))
    return np.array([np.ones_like(reduced), 1 / reduced - 1, -np.log(1.02 - reduced)]).T


class Correction(NamedTuple):
    of_value: Sequence[float] | FloatArray  # the coefficients of `shapes`
    of_width: Sequence[float] | FloatArray  # and of `width_shapes`

    @classmethod
    def stack(cls, corrections: Sequence["Correction"], owner: np.ndarray) -> "Correction":
        """Return one with a row for each point, given the position of each point's own correction."""
        of_value, of_width = np.array(corrections)[owner].transpose(1, 0, 2)
        return cls(of_value, of_width)

    def logarithm(self, property: str, reduced: FloatArray) -> FloatArray:
        return np.asarray((shapes(property, reduced) * self.of_value).sum(axis=1))

    def width(self, property: str, reduced: FloatArray) -> FloatArray:
        """Return the 95% width of the logarithm of the corrected value, either way."""
        width = np.exp((width_shapes(reduced) * self.of_width).sum(axis=1))
        width = GREATEST_WIDTH * np.tanh(width / GREATEST_WIDTH)
        if property == "vapor_density":
            return np.asarray(np.hypot(width, COMPRESSIBILITY_WIDTH * np.minimum(reduced, 1) ** 6))
        return np.asarray(width)
