"""The state of a device's fluid at its operating points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wickbench.capacity.track_record import TrackRecord
from wickbench.correlations import FloatArray
from wickbench.correlations.inputs import GAS_CONSTANT
from wickbench.correlations.metals import nasa_glenn
from wickbench.correlations.metals.catalogue import METALS
from wickbench.fluids.fluid import Fluid, rough_gas_heat_capacity
from wickbench.heatpipes.device import USUAL_PROPERTIES, Saturation
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import PROPERTIES

GRID = 400  # with more distinct temperatures, the properties are interpolated between this many

_ESSENTIAL = ("vapor_pressure", "latent_heat")


def vapor_gas(fluid: Fluid, kelvin: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return the vapor's isentropic exponent and its gas constant, in which a metal's dimers count."""
    if fluid.is_metal:
        return nasa_glenn.acoustic_state(METALS[fluid.constants.inchikey].symbol, kelvin)
    constants = fluid.constants
    exponent = constants.heat_capacity_ratio(kelvin)
    # The sonic limit goes with a root of it, so a rough heat capacity costs only a few percent.
    rough = 1 / (1 - GAS_CONSTANT / rough_gas_heat_capacity(constants))
    return np.where(exponent > 1, exponent, rough), np.full_like(kelvin, constants.gas_constant)


@dataclass
class PropertySource:
    """The evaluated curve of each property, or the method named for it. It serves one question."""

    predictor: Predictor
    methods: Mapping[str, str]

    def __post_init__(self) -> None:
        for property in self.methods:
            require_choice("property", property, PROPERTIES)

    @cached_property
    def track_record(self) -> TrackRecord:
        return TrackRecord.of(self.predictor.run.pipe_scores())

    def without_track_record(self) -> "PropertySource":
        """Return a source whose pipes have the assumed widths and the default models."""
        source = replace(self)
        source.track_record = TrackRecord()
        return source

    def state(
        self,
        name: str,
        kelvin: FloatArray,
        properties: Sequence[str] = USUAL_PROPERTIES,
        *,
        strict: bool = True,
    ) -> tuple[Saturation, dict[str, FloatArray]]:
        """Return the properties and their logarithmic widths. If strict, a missing one is an error."""
        fluid = self.predictor.run.fluid(name)
        grid, position = np.unique(kelvin, return_inverse=True)
        is_dense = len(grid) > GRID
        if is_dense:
            grid = np.linspace(grid[0], grid[-1], GRID)
        values = {}
        widths = {}
        for property in properties:
            predictor = replace(self.predictor, method=self.methods.get(property))
            found = predictor.arrays(fluid, property, grid)
            is_required = strict and (property in _ESSENTIAL or property in self.methods)
            if is_required and np.isnan(found.value).any():
                first = np.isnan(found.value).argmax()
                raise WickbenchError(f"temperature {grid[first]:g} K has no {property}: {found.note[first]}")
            if is_dense:
                values[property] = np.exp(np.interp(kelvin, grid, np.log(found.value)))
                widths[property] = np.interp(kelvin, grid, found.width)
            else:
                values[property] = found.value[position]
                widths[property] = found.width[position]
        exponent, gas_constant = vapor_gas(fluid, kelvin)
        return Saturation(kelvin, heat_capacity_ratio=exponent, gas_constant=gas_constant, **values), widths
