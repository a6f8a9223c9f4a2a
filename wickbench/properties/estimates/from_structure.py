"""What is estimated of one fluid from its structure alone. Reading it needs no RDKit."""

from typing import NamedTuple

from wickbench.correlations import Constants, Method
from wickbench.properties.estimates.correction import Correction


class FromStructure(NamedTuple):
    constants: dict[str, dict[str, float]]  # by the name of each method that covers the molecule
    corrections: dict[str, Correction]  # those of the trained method, by property

    def constants_for(self, method: Method) -> Constants | None:
        values = self.constants.get(method.name)
        if values is None or (method.trained and method.property not in self.corrections):
            return None
        return Constants("", "", coefficient_sets={}, **values)


NO_STRUCTURE = FromStructure({}, {})
