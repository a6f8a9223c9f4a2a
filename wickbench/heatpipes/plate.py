"""A heated plate end that loses heat by a leak, and through a path to a part in still air (Coughlin 2005)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wickbench.correlations.inputs import FloatArray
from wickbench.heatpipes.roots import bracketed_root
from wickbench.heatpipes.route import GRAVITY

LOWEST_RAYLEIGH = 1e4


class Air(NamedTuple):
    temperature: FloatArray
    conductivity: FloatArray
    diffusivities: FloatArray  # of momentum times that of heat


class Convector(NamedTuple):
    """The upper face of a warm plate."""

    area: float
    length: float  # a face's area over its perimeter
    air: Air

    def rayleigh(self, rise: FloatArray, ambient: FloatArray) -> FloatArray:
        """Return Ra = g dT L^3 / (T nu alpha). Coughlin's Eq. 4.6 prints nu squared for nu."""
        film = ambient + rise / 2
        diffusivities = np.interp(film, self.air.temperature, self.air.diffusivities)
        return GRAVITY * rise * self.length**3 / (film * diffusivities)

    def conductance(self, rise: FloatArray, ambient: FloatArray) -> FloatArray:
        """Return the conductance [W/K], with Nu = max(0.54 Ra^(1/4), 0.15 Ra^(1/3)) (Eq. 4.4 and 4.5)."""
        rayleigh = self.rayleigh(rise, ambient)
        nusselt = np.maximum(0.54 * np.sqrt(np.sqrt(rayleigh)), 0.15 * np.cbrt(rayleigh))
        conductivity = np.interp(ambient + rise / 2, self.air.temperature, self.air.conductivity)
        return np.asarray(nusselt * conductivity * self.area / self.length)


class Flows(NamedTuple):
    heated: FloatArray  # K
    cooled: FloatArray
    leaked: FloatArray  # W
    convected: FloatArray


def solve(
    load: FloatArray,
    ambient: FloatArray,
    leak: float,
    convector: Convector,
    path: Callable[[Flows], FloatArray | float],
) -> Flows:
    """Return the flows. `path` gives the resistance between the two ends, which may depend on them."""

    def flows_at(rise: FloatArray, load: FloatArray, ambient: FloatArray) -> Flows:
        """`rise` is the cooled end's over the ambient. What is not convected there leaks."""
        convected = rise * convector.conductance(rise, ambient)
        leaked = load - convected
        return Flows(ambient + leaked * leak, ambient + rise, leaked, convected)

    def mismatch(rise: FloatArray, load: FloatArray, ambient: FloatArray) -> FloatArray:
        flows = flows_at(rise, load, ambient)
        return flows.heated - flows.cooled - flows.convected * path(flows)

    return flows_at(bracketed_root(mismatch, 0.0, load * leak, load, ambient), load, ambient)
