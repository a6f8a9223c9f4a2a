"""Looking up the stored recommendations for groups of fluids."""

from operator import itemgetter
from typing import Any

from wickbench.support.glossary import ALL, LIQUID_METAL, MIN_FLUIDS, PROPERTIES

Record = dict[str, Any]


class Recommendations:
    """Each record has its winner's figures, and in `methods` those of all, in the order to try them."""

    def __init__(self, records: list[Record]) -> None:
        key = itemgetter("property", "inputs", "fluid_class", "family", "band", "published_only")
        self._records = {key(record): record for record in records}
        self._with_own_method = {key[:2] for key in self._records if key[-1]}

    def constants_methods(self) -> dict[str, str]:
        """Return each property's best method from constants, over all fluids."""
        found = {name: self.find(name, "constants", ALL, ALL, ALL) for name in PROPERTIES}
        return {name: record["method"] for name, record in found.items() if record}

    def of_group(
        self, property: str, inputs: str, fluid_class: str, family: str, band: str, *, published: bool = False
    ) -> Record | None:
        published_only = published and (property, inputs) in self._with_own_method
        return self._records.get((property, inputs, fluid_class, family, band, published_only))

    def of_families(
        self, property: str, inputs: str, fluid_class: str, band: str, *, published: bool
    ) -> list[Record]:
        families = [key[3] for key in self._records if key[:3] == (property, inputs, fluid_class)]
        records = [
            self.of_group(property, inputs, fluid_class, family, band, published=published)
            for family in dict.fromkeys(families)
            if family != ALL
        ]
        return [record for record in records if record]

    def find(
        self, property: str, inputs: str, fluid_class: str, family: str, band: str, *, published: bool = False
    ) -> Record | None:
        """Return the record of the narrowest group that has enough fluids, or of the widest that has any."""
        if fluid_class == LIQUID_METAL:  # no wider group's method serves it, and its equations span the bands
            return self.of_group(property, inputs, fluid_class, family, ALL)
        groups = dict.fromkeys([(fluid_class, family), (fluid_class, ALL), (ALL, ALL)])
        by_group = [self.of_group(property, inputs, *group, band, published=published) for group in groups]
        found = [record for record in by_group if record]
        if not found:
            return None
        return next((record for record in found if record["fluids"] >= MIN_FLUIDS), found[-1])


def contenders_first(record: Record | None) -> list[str]:
    """Return the methods with the recommended one first, for a fluid of which nothing else is known."""
    entries = record["methods"] if record else []
    ordered = sorted(entries, key=lambda entry: entry["standing"] in ("narrow", "unscored"))
    return [entry["method"] for entry in ordered]
