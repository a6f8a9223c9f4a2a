"""A fluid as the rest of the package sees it: its name, its class and its constants."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from wickbench.correlations import Constants
from wickbench.correlations.inputs import GAS_CONSTANT, is_absurd_acentric_factor
from wickbench.correlations.metals.catalogue import METALS
from wickbench.support.glossary import LIQUID_METAL

if TYPE_CHECKING:
    from wickbench.fluids.constants import Constant

MELTING_MARGIN = 2.0  # K; tabulated melting points differ by about this much
# The gas's heat capacity near 0.6 Tc over R Tc / Pc [J/(K m3)]. Both grow with the size of the molecule.
HEAT_CAPACITY_PER_VOLUME = 1.05e5


def unstored_id(text: str) -> int:
    """Return a negative id that follows from what identifies the fluid."""
    return -1 - zlib.crc32(text.encode()) // 2


def rough_gas_heat_capacity(constants: Constants) -> float:
    """Return that of the ideal gas [J/(mol K)] from the critical point, for a fluid that has no other."""
    return max(HEAT_CAPACITY_PER_VOLUME * constants.ideal_critical_volume, 2.5 * GAS_CONSTANT)


@dataclass(frozen=True)
class Fluid:
    id: int  # negative for one that is not stored, and zero for one with too few constants for curves
    name: str
    fluid_class: str | None
    constants: Constants
    estimated: frozenset[str]
    smiles: str = ""
    cas: str | None = None
    confirmed: frozenset[str] = frozenset()  # the constants on which two tables agree
    listed: tuple["Constant", ...] = ()  # the constants with their origins, where these are not stored
    given_by: str | None = None  # the tier of inputs in which a user described it, if no table does
    isomer_note: str = ""  # which isomer it is, where the name that was asked for fits several

    @property
    def has_firm_critical_point(self) -> bool:
        """Whether Tc and Pc are both known, and neither is an estimate."""
        known = self.constants.critical_temperature > 0 and self.constants.critical_pressure > 0
        return known and not self.estimated & {"critical_temperature", "critical_pressure"}

    @property
    def has_contradiction(self) -> bool:
        """Whether the boiling and critical points give an acentric factor that no such molecule has.

        Some tables list a boiling point under vacuum, or another compound's.
        """
        constants = self.constants
        if self.is_metal:
            return False
        return "acentric_factor" in self.estimated and is_absurd_acentric_factor(
            constants.acentric_factor, constants.critical_temperature, constants.molar_mass
        )

    def misleads(self, needs: Iterable[str]) -> bool:
        """Tell whether a method that needs these constants would rest on the contradiction."""
        return self.has_contradiction and not {"acentric_factor", "boiling_temperature"}.isdisjoint(needs)

    @property
    def is_served(self) -> bool:
        """Whether any method can answer for it: it has a class and a critical temperature."""
        return self.fluid_class is not None and self.constants.critical_temperature > 0

    @property
    def is_metal(self) -> bool:
        """Whether it is a liquid metal, which only its own equations serve."""
        return self.fluid_class == LIQUID_METAL

    @property
    def hottest_liquid(self) -> float:
        """The temperature from which there is no answer [K]."""
        if self.is_metal:
            return METALS[self.constants.inchikey].hottest + 0.005
        return self.constants.critical_temperature

    @property
    def coldest_liquid(self) -> float:
        """The temperature below which it counts as solid [K], or NaN where its melting point is not known."""
        if self.constants.family == "cryogens":  # their triple points are known to a hundredth of a kelvin
            return self.constants.melting_temperature - 0.005
        return self.constants.melting_temperature - MELTING_MARGIN
