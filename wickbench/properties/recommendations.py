"""Looking up stored recommendations. Needs no pandas, so it starts fast."""

from operator import itemgetter
from typing import Any

from wickbench.support.glossary import ALL, LIQUID_METAL, MIN_FLUIDS, PROPERTIES

COLUMNS = (
    "property fluid_class family band inputs method expected_error_pct error_low_pct error_high_pct "
    "p90_error_pct ties reduced_low reduced_high fluids papers points evidence note too_few_fluids"
).split()


class Recommendations:
    def __init__(self, records: list[dict[str, Any]]) -> None:
        key = itemgetter("property", "inputs", "fluid_class", "family", "band")
        self._records = {key(record): record for record in records}

    def constants_methods(self) -> dict[str, str]:
        """Return each property's best method from constants, over all fluids."""
        found = {name: self.find(name, "constants", ALL, ALL, ALL) for name in PROPERTIES}
        return {name: record["method"] for name, record in found.items() if record}

    def find(
        self, property: str, inputs: str, fluid_class: str, family: str, band: str
    ) -> dict[str, Any] | None:
        """Return the record of the narrowest group that has enough fluids, or of the widest that has any."""
        if fluid_class == LIQUID_METAL:  # no wider group's method serves it, and its equations span the bands
            record = self._records.get((property, inputs, fluid_class, family, ALL))
            return record and dict.fromkeys(COLUMNS) | {"ties": "", "too_few_fluids": False} | record
        groups = dict.fromkeys([(fluid_class, family), (fluid_class, ALL), (ALL, ALL)])
        by_group = [self._records.get((property, inputs, *group, band)) for group in groups]
        narrowest = by_group[0]
        found = [record for record in by_group if record]
        if not found:
            return None
        chosen = next((record for record in found if record["fluids"] >= MIN_FLUIDS), found[-1])
        notes = [chosen["note"]]
        if chosen["fluids"] < MIN_FLUIDS:
            notes.append(f"too few fluids ({chosen['fluids']}) to state an error")
        elif chosen is not narrowest:
            count = narrowest["fluids"] if narrowest else 0
            group = fluid_class if family == ALL else family
            notes.append(f"too few fluids in {group} ({count}): this is for {chosen['fluid_class']} fluids")
        asked = {
            "fluid_class": fluid_class,
            "family": family,
            "note": "; ".join(filter(None, notes)),
            "too_few_fluids": chosen["fluids"] < MIN_FLUIDS or chosen is not narrowest,
        }
        return dict.fromkeys(COLUMNS) | {"ties": ""} | chosen | asked
