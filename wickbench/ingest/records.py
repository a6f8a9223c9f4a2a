"""What every reader hands over."""

import hashlib
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple


class Compound(NamedTuple):
    """A compound as its source names it. The first identifier that is given decides."""

    name: str
    cas: str = ""
    inchikey: str = ""
    inchi: str = ""


class Point(NamedTuple):
    compound: Compound
    property: str
    temperature_K: float
    value: float  # SI; times the molar mass to `molar_mass_power`, it is per kilogram
    evidence: str
    locator: str
    original_value: float
    original_unit: str
    molar_mass_power: int = 0
    uncertainty: float | None = None
    pressure_Pa: float | None = None
    phase: str = "liquid"
    saturated: bool = True
    method: str | None = None
    stated_molar_mass: float | None = None
    scale: int = 0  # the power of ten that a table's heading put on the value, whose direction may be wrong
    is_phase_assumed: bool = False  # a user's table did not say that it is the liquid's


@dataclass
class Dataset:
    name: str
    source: str
    citation: str
    terms: str
    points: list[Point] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    is_typed: bool = False  # a user's table, in which a name may be misspelt and a column corrected later

    def fingerprint(self) -> str:
        """Return a hash of the values and their source, which does not depend on how the file was saved."""
        values = []
        details = []
        for point in self.points:
            compound = point.compound.inchikey or point.compound.name
            values.append((compound, point.property, point.temperature_K, point.value))
            if self.is_typed:
                details.append((point.evidence, point.uncertainty, point.pressure_Pa))
        return hashlib.sha256(repr((self.source, values, *details)).encode()).hexdigest()
