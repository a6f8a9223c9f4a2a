"""Rival relations for the conductivity of a wick full of liquid [W/(m K)]."""

from collections.abc import Callable

import numpy as np

from wickbench.correlations.inputs import FloatArray

HADLEY_HIGHEST_POROSITY = 0.58


def parallel(liquid: FloatArray, solid: float, porosity: float) -> FloatArray:
    """k = e kl + (1 - e) ks, which no wick exceeds."""
    return porosity * liquid + (1 - porosity) * solid


def series(liquid: FloatArray, solid: float, porosity: float) -> FloatArray:
    """1 / k = e / kl + (1 - e) / ks, which no wick falls below."""
    return 1 / (porosity / liquid + (1 - porosity) / solid)


def rayleigh(liquid: FloatArray, solid: float, porosity: float) -> FloatArray:
    """k = kl (kl + ks - (1 - e) (kl - ks)) / (kl + ks + (1 - e) (kl - ks)): wires that do not touch."""
    contrast = (1 - porosity) * (liquid - solid)
    return liquid * (liquid + solid - contrast) / (liquid + solid + contrast)


def maxwell(liquid: FloatArray, solid: float, porosity: float) -> FloatArray:
    """k = ks (2 + y - 2 e (1 - y)) / (2 + y + e (1 - y)), with y = kl / ks: pores in a continuous solid."""
    ratio = liquid / solid
    return np.asarray(solid * (2 + ratio - 2 * porosity * (1 - ratio)) / (2 + ratio + porosity * (1 - ratio)))


def alexander(liquid: FloatArray, solid: float, porosity: float) -> FloatArray:
    """k = kl (ks / kl)^((1 - e)^0.59) (Alexander 1972, from a transcription)."""
    return np.asarray(liquid * (solid / liquid) ** ((1 - porosity) ** 0.59))


def hadley(liquid: FloatArray, solid: float, porosity: float) -> FloatArray:
    """k = (1 - a) kl (e f + x (1 - e f)) / (1 - e (1 - f) + x e (1 - f)) + a k_maxwell, for e under 0.58.

    x = ks / kl and f = 0.8 + 0.1 e. log10 a is -4.898 e under e = 0.0827, -0.405 - 3.154 (e - 0.0827) under
    0.298, and -1.084 - 6.778 (e - 0.298) above (Hadley 1986, from a transcription).
    """
    ratio = solid / liquid
    contact = 0.8 + 0.1 * porosity
    exponents = (-4.898 * porosity, -0.405 - 3.154 * (porosity - 0.0827))
    loosest = -1.084 - 6.778 * (porosity - 0.298)
    consolidated = 10 ** np.select([porosity < 0.0827, porosity < 0.298], exponents, loosest)
    gaps = porosity * (1 - contact)
    loose = liquid * (porosity * contact + ratio * (1 - porosity * contact)) / (1 - gaps + ratio * gaps)
    return np.asarray((1 - consolidated) * loose + consolidated * maxwell(liquid, solid, porosity))


CONDUCTIVITY_MODELS: dict[str, Callable[[FloatArray, float, float], FloatArray]] = {
    model.__name__: model for model in (alexander, hadley, maxwell, rayleigh, parallel, series)
}
