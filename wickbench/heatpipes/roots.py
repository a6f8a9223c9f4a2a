"""Solving one equation at each of many operating points."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from wickbench.correlations.inputs import FloatArray

TINY = 1e-30
TOLERANCE = 1e-6
MOST_ROUNDS = 30


def bracketed_root(
    function: Callable[..., FloatArray], low: ArrayLike, high: ArrayLike, *arguments: np.ndarray
) -> FloatArray:
    """Return where function(x, *arguments) changes sign between the bounds, even by a jump; else NaN."""
    from scipy.optimize import elementwise  # slow to load, and most answers have a closed form

    result = elementwise.find_root(function, (low, high), args=arguments, tolerances={"xrtol": 1e-8})
    return np.where(result.success, result.x, np.nan)


def fixed_point(function: Callable[[FloatArray], FloatArray], start: FloatArray) -> FloatArray:
    """Return the x that equals function(x), for a positive function that falls smoothly as x rises.

    It is Wegstein's method on the logarithms. SciPy's solvers take ten times as long on a Monte Carlo run,
    and its `fixed_point` fails as a whole where one point is NaN.
    """
    guess = np.log(np.maximum(start, TINY))
    last_guess = last_image = guess
    for _ in range(MOST_ROUNDS):
        value = function(np.exp(guess))
        image = np.log(np.maximum(value, TINY))
        miss = image - guess
        if not (np.abs(miss) > TOLERANCE).any():
            break
        step = guess - last_guess
        slope = np.divide(image - last_image, step, out=np.zeros_like(image), where=np.abs(step) > 1e-12)
        last_guess, last_image = guess, image
        guess = guess + miss / (1 - np.clip(slope, -1, 0))
    return value
