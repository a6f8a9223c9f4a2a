"""Looking up stored recommendations. Needs no pandas, so it starts fast."""

from typing import Any

from wickbench.support.glossary import ALL, MIN_FLUIDS, PROPERTIES

COLUMNS = (
    "property fluid_class family band inputs method expected_error_pct error_low_pct error_high_pct "
    "p90_error_pct ties reduced_low reduced_high fluids papers points evidence note"
).split()


class Recommendations:
    def __init__(self, records: list[dict[str, Any]]) -> None:
        key = ("property", "inputs", "fluid_class", "family", "band")
        self._contests = {tuple(record[name] for name in key): record for record in records}

    def constants_methods(self) -> dict[str, str]:
        """Each property's best method from constants, over all fluids."""
        found = {name: self.find(name, "constants", ALL, ALL, ALL) for name in PROPERTIES}
        return {name: record["method"] for name, record in found.items() if record}

    def find(
        self, property: str, inputs: str, fluid_class: str, family: str, band: str
    ) -> dict[str, Any] | None:
        """The contest of the narrowest group that has enough fluids, or else of the widest that has any."""
        groups = dict.fromkeys([(fluid_class, family), (fluid_class, ALL), (ALL, ALL)])
        held = [self._contests.get((property, inputs, *group, band)) for group in groups]
        if not (found := [record for record in held if record]):
            return None
        chosen = next((record for record in found if record["fluids"] >= MIN_FLUIDS), found[-1])
        notes = [chosen["note"]]
        if chosen["fluids"] < MIN_FLUIDS:
            notes.append(f"too few fluids ({chosen['fluids']}) to state an error")
        elif chosen is not held[0]:
            own = held[0]["fluids"] if held[0] else 0
            wider = f"{chosen['fluid_class']} fluids"
            notes.append(
                f"too few fluids in {fluid_class if family == ALL else family} ({own}): this is for {wider}"
            )
        asked = {"fluid_class": fluid_class, "family": family, "note": "; ".join(filter(None, notes))}
        return dict.fromkeys(COLUMNS) | {"ties": ""} | chosen | asked
