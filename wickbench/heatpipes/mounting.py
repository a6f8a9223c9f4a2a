"""What a pipe's mounting adds to its resistance: heating on one side, and a base under a small source."""

from math import pi, sqrt

import numpy as np

from wickbench.heatpipes.fields import Size


def one_sided(share: Size, perimeter: Size, radial: Size, along_wall: Size) -> Size:
    """Return the factor on a section's resistance when only this share of its perimeter is heated, evenly.

    The wall is a fin that carries heat round the pipe. `radial` is the section's resistance times its length
    [K m/W], and `along_wall` the wall's conductivity times its thickness [W/K].
    """
    half_way = perimeter / 2 / np.sqrt(radial * perimeter * along_wall)
    heated = share * half_way
    # sinh(a) sinh(b) / sinh(a + b), in a form that does not overflow.
    passed_on = np.expm1(-2 * heated) * np.expm1(-2 * (half_way - heated)) / (-2 * np.expm1(-2 * half_way))
    return (1 - passed_on / heated) / share


def spreading(
    source_area: Size, base_area: Size, thickness: float, conductivity: float, beyond: Size
) -> Size:
    """Return the mean resistance through a base under a smaller source [K/W], after Lee et al. (1995).

    `beyond` is the resistance from the whole of the base's other face onward.
    """
    radius = np.sqrt(base_area / pi)
    ratio = np.sqrt(source_area / base_area)
    biot = radius / (beyond * base_area * conductivity)
    eigenvalue = pi + 1 / (sqrt(pi) * ratio)
    depth = np.tanh(eigenvalue * thickness / radius)
    factor = (depth + eigenvalue / biot) / (1 + eigenvalue / biot * depth)
    constriction = (1 - ratio) ** 1.5 * factor / (2 * conductivity * np.sqrt(source_area))
    return thickness / (conductivity * base_area) + constriction
