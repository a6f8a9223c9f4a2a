"""The declarations of the tier `structure`. Each is a method from constants, to be run on estimated ones."""

from dataclasses import replace

from wickbench.correlations import corrected
from wickbench.correlations.method import METHODS
from wickbench.support.glossary import STRUCTURE

NAME = "from_structure"
JOBACK = "joback_constants"
WILSON_JASPERSON = "wilson_jasperson"
RIVALS = (JOBACK, WILSON_JASPERSON)
NAMES = (NAME, *RIVALS)
_SOURCES = {
    NAME: "Wickbench: constants and a correction, both trained on other molecules",
    JOBACK: "Joback and Reid 1987, Chem. Eng. Commun. 57, 233, as implemented in `thermo`",
    WILSON_JASPERSON: "Wilson and Jasperson 1996, AIChE Spring Meeting, as implemented in `thermo`",
}
_CONSTANTS = {
    NAME: "constants from a Gaussian process over the structure, times a correction like that of corrected",
    JOBACK: "the constants from Joback's groups",
    WILSON_JASPERSON: "Wilson and Jasperson's Tc and Pc, and Joback's Tb and heat capacity of the gas",
}


def _base(name: str, property: str) -> str:
    if name == JOBACK and property == "liquid_viscosity":
        return "joback"
    return corrected.BASE_METHODS[property]


def declare() -> None:
    """Declare the methods for each property, once `corrected` is declared."""
    for property in corrected.BASE_METHODS:
        for name in NAMES:
            base = _base(name, property)
            METHODS[property][name] = replace(
                METHODS[property][corrected.NAME if name == NAME else base],
                name=name,
                inputs=STRUCTURE,
                source=_SOURCES[name],
                corrections="",
                equation=f"The value of {base} with {_CONSTANTS[name]}. w is by Lee and Kesler, from Tb.",
            )
