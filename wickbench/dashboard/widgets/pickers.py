"""Choosing a fluid or a method."""

from typing import Any

import wickbench
from wickbench.dashboard.cache import database, remembered
from wickbench.dashboard.widgets import selection
from wickbench.display.labels import method_label
from wickbench.support.glossary import PROPERTIES


def choose_fluid() -> str:
    """Any name may be typed. Those with the most data come first."""
    known = remembered(database().fluids).dropna(subset="fluid_class").sort_values("points", ascending=False)
    return selection.named("Fluid", "fluid", list(known.fluid), "water")


def choose_method() -> Any:
    """A property and one of its methods. Returns the declaration."""
    declared = remembered(wickbench.methods)
    property = selection.one("Property", "property", PROPERTIES)
    declared = declared[declared.property == property].set_index("method", drop=False)
    return declared.loc[selection.one("Method", "method", list(declared.index), method_label)]
