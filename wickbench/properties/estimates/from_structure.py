"""What is estimated of one fluid from its structure alone. Reading it needs no RDKit."""

from typing import NamedTuple

import numpy as np

from wickbench.correlations import METHODS, Constants, FloatArray, Method, from_structure
from wickbench.properties.estimates.correction import Correction


class FromStructure(NamedTuple):
    constants: dict[str, dict[str, float]]  # by the name of each method that covers the molecule
    corrections: dict[str, Correction]  # those of the trained method, by property

    def constants_for(self, method: Method) -> Constants | None:
        values = self.constants.get(method.name)
        if values is None or (method.trained and method.property not in self.corrections):
            return None
        return Constants("", "", coefficient_sets={}, **values)

    def estimate(self, property: str, kelvin: FloatArray) -> tuple[FloatArray, FloatArray] | None:
        """Return the logarithm of the trained method's value, and its 95% width."""
        method = METHODS[property][from_structure.NAME]
        constants = self.constants_for(method)
        if constants is None:
            return None
        correction = self.corrections[property]
        reduced = kelvin / constants.critical_temperature
        logarithm = np.log(method(kelvin, constants)) + correction.logarithm(property, reduced)
        return logarithm, correction.width(property, reduced)


NO_STRUCTURE = FromStructure({}, {})
