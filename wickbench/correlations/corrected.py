"""The declaration of Wickbench's own method. Here it is its base; a benchmark run trains the correction."""

from dataclasses import replace

from wickbench.correlations.method import METHODS

NAME = "corrected"
BASE_METHODS = {
    "vapor_pressure": "ambrose_walton",
    "latent_heat": "watson_chen",
    "liquid_density": "gunn_yamada",
    "vapor_density": "peng_robinson",
    "surface_tension": "zuo_stenby",
    "liquid_viscosity": "letsou_stiel",
    "vapor_viscosity": "chapman_enskog",
    "liquid_conductivity": "sato_riedel",
    "liquid_heat_capacity": "rowlinson_poling",
}
# No correction beats these bases out of fold, so the method only gives them an interval for each fluid.
UNCORRECTED = ("vapor_pressure", "vapor_density")
_TERMS = (
    "Each a_k is a Gaussian process over the fluid's constants and groups, trained with a benchmark run. "
    "s = (0.3, 1 / Tr - 1, 0.5 (1 / Tr - 1)^2) for liquid viscosity, and (1, 2 (0.6 - Tr), 2 (0.6 - Tr)^2) "
    "otherwise. The vapor's pressure and density get no correction, but only an interval for each fluid."
)


def declare() -> None:
    """Declare the method for each property, once the bases are declared."""
    for property, base in BASE_METHODS.items():
        METHODS[property][NAME] = replace(
            METHODS[property][base],
            name=NAME,
            source=f"Wickbench: {base} times a correction trained on other fluids",
            reduced_range=(0.25, 0.98),
            equation=f"The value of {base} times exp(sum of a_k s_k(Tr)). {_TERMS}",
            trained=True,
        )
