"""Choosing a fluid or a method."""

from typing import Any

import wickbench
from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection
from wickbench.display.labels import method_label
from wickbench.support.glossary import PROPERTIES

OTHER_FLUIDS = (
    "Type any name or CAS number. For a molecule that nobody has listed, type its structure, as in "
    "`smiles:FC(F)(F)COCC1CC1`, or its constants, as in `constants:molar_mass=100g/mol,"
    "critical_temperature=500K,critical_pressure=30bar,boiling_temperature=350K`."
)


def choose_fluid() -> str:
    """Any name may be typed. Those with the most data come first."""
    known = remembered(database().fluids).dropna(subset="fluid_class").sort_values("points", ascending=False)
    return selection.named(
        "Fluid: a name, or smiles:…", "fluid", list(known.fluid), "water", hint=OTHER_FLUIDS
    )


def choose_method() -> Any:
    """A property and one of its methods. Returns the declaration."""
    declared = remembered(wickbench.methods)
    property = selection.one("Property", "property", PROPERTIES)
    declared = declared[declared.property == property].set_index("method", drop=False)
    return declared.loc[selection.one("Method", "method", list(declared.index), method_label)]
