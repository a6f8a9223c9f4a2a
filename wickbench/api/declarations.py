"""The declarations of the correlations and of the heat pipe models."""

from __future__ import annotations

from itertools import takewhile
from typing import TYPE_CHECKING

from wickbench.support.glossary import PROPERTIES

if TYPE_CHECKING:
    import pandas as pd


def _equation(function: object) -> str:
    """Its docstring, up to any worked example."""
    paragraphs = (function.__doc__ or "").split("\n\n")
    kept = takewhile(lambda text: ">>>" not in text and not text.endswith(":"), paragraphs)
    return " ".join(" ".join(kept).split())


def methods() -> pd.DataFrame:
    """The declaration of every method."""
    import pandas as pd

    from wickbench.correlations import METHODS

    return pd.DataFrame(
        {
            "property": method.property,
            "method": method.name,
            "inputs": method.inputs,
            "reduced_low": method.reduced_range[0],
            "reduced_high": method.reduced_range[1],
            "equation": _equation(method.function),
            "source": method.source,
            "corrections": method.corrections,
            "needs": ", ".join(("critical_temperature", *method.needs)),
        }
        for property in PROPERTIES
        for method in METHODS[property].values()
    )


def pipe_models() -> pd.DataFrame:
    """The declaration of every heat pipe limit model."""
    import pandas as pd

    from wickbench.heatpipes.model import LIMIT_MODELS

    return pd.DataFrame(
        {"limit": model.limit, "model": model.name, "applies_to": ", ".join(model.applies_to)}
        | {"recommended": model.recommended, "equation": _equation(model.function), "source": model.source}
        for model in LIMIT_MODELS
    )
