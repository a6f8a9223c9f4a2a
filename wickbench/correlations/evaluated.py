"""The declaration of the evaluated curve, for the list of methods. A benchmark run makes the curve itself."""

from dataclasses import replace

from wickbench.correlations import METHODS, Method, corrected
from wickbench.support.glossary import EVALUATED


def declaration(property: str) -> Method:
    return replace(
        METHODS[property][corrected.NAME],
        name=EVALUATED,
        source="Wickbench: every usable source of the fluid, pooled into one curve",
        inputs="fitted",
        needs=(),
        reduced_range=(0.0, 1.0),
        corrections="",
        equation="The value of corrected times exp(g(T)), where g is a Gaussian process through the sources.",
    )
