"""The declarations of the correlations and of the heat pipe models."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wickbench.support.glossary import PROPERTIES

if TYPE_CHECKING:
    import pandas as pd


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
            "equation": method.equation,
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

    from wickbench.correlations.method import equation_of
    from wickbench.heatpipes.model import LIMIT_MODELS

    return pd.DataFrame(
        {"limit": model.limit, "model": model.name, "applies_to": ", ".join(model.applies_to)}
        | {"recommended": model.recommended, "equation": equation_of(model.function), "source": model.source}
        for model in LIMIT_MODELS
    )
