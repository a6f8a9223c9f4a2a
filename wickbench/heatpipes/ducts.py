"""Fully developed laminar flow in ducts that are not round. Friction is Fanning's f Re."""

from math import pi

import numpy as np

from wickbench.heatpipes.fields import Size

ROUND_FRICTION = 16.0
# A finite-element solution, by the short side over the long one. Parallel plates have 24.
_STADIUM_ASPECTS = (0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1)
_STADIUM_FRICTIONS = (24, 22.87, 21.85, 20.13, 18.78, 17.76, 17.03, 16.54, 16.08, ROUND_FRICTION)
_ODD_TERMS = range(1, 16, 2)


def rectangle_friction(width: Size, height: Size) -> Size:
    """Return f Re of a closed rectangle (Shah and London 1978)."""
    aspect = np.minimum(width / height, height / width)
    return 24 * np.polyval([-0.2537, 0.9564, -1.7012, 1.9467, -1.3553, 1], aspect)


def stadium_friction(aspect: Size) -> Size:
    """Return f Re between two flats that half circles join."""
    return np.interp(aspect, _STADIUM_ASPECTS, _STADIUM_FRICTIONS)


def groove_shear(depth_over_width: Size) -> Size:
    """A shear tau on the flat surface of a full rectangular groove adds S tau / w to its pressure gradient.

    With x = pi d / w and sums over odd n, S = sum((1 - 1 / cosh(n x)) / n^4) / sum((x - tanh(n x) / n) / n^4)
    times pi. It is the ratio of the Fourier series for the flows that the shear and the gradient drive.
    """
    depth = pi * np.minimum(depth_over_width, 10)  # deeper, the hyperbolic terms no longer change
    by_shear = sum((1 - 1 / np.cosh(n * depth)) / n**4 for n in _ODD_TERMS)
    by_gradient = sum((pi * depth_over_width - np.tanh(n * depth) / n) / n**4 for n in _ODD_TERMS)
    return pi * by_shear / by_gradient
