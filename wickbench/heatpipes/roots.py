"""Solving one equation at each of many operating points."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from wickbench.correlations.inputs import FloatArray


def bracketed_root(
    function: Callable[..., FloatArray], low: ArrayLike, high: ArrayLike, *arguments: np.ndarray
) -> FloatArray:
    """Return where function(x, *arguments) changes sign between the bounds, even by a jump; else NaN."""
    from scipy.optimize import elementwise  # slow to load, and most answers have a closed form

    result = elementwise.find_root(function, (low, high), args=arguments, tolerances={"xrtol": 1e-8})
    return np.where(result.success, result.x, np.nan)
