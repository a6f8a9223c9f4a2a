"""The declaration of Wickbench's own method. Here it is its base; a benchmark run trains the correction."""

from dataclasses import replace

from wickbench.correlations.method import METHODS

NAME = "corrected"
# Vapor pressure is absent because a correction does not improve it.
BASES = {
    "latent_heat": "watson_chen",
    "liquid_density": "gunn_yamada",
    "surface_tension": "zuo_stenby",
    "liquid_viscosity": "letsou_stiel",
    "liquid_conductivity": "sato_riedel",
    "liquid_heat_capacity": "rowlinson_poling",
}
_TERMS = (
    "x is the vector of the fluid's standardised descriptors, and each a_k is trained with a benchmark run. "
    "s = (0.3, 1 / Tr - 1, 0.5 (1 / Tr - 1)^2) for viscosity, and (1, 1 - Tr) otherwise."
)


def declare() -> None:
    """Declare the method for each property, once the bases are declared."""
    for property, base in BASES.items():
        METHODS[property][NAME] = replace(
            METHODS[property][base],
            name=NAME,
            source=f"Wickbench: {base} times a correction trained on other fluids",
            reduced_range=(0.25, 0.98),
            equation=f"The value of {base} times exp(sum of (a_k . x) s_k(Tr)). {_TERMS}",
            trained=True,
        )
