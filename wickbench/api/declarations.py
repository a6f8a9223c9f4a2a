"""The declarations of the correlations, of the heat pipe models and of a duty."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wickbench.design.duty import Duty as Duty
from wickbench.support.glossary import PROPERTIES

if TYPE_CHECKING:
    import pandas as pd


def methods() -> pd.DataFrame:
    """List the property correlations.

    Returns
    -------
    DataFrame
        A row for each `property` and `method`: its tier of `inputs`, its range of T/Tc from `reduced_low` to
        `reduced_high`, its `equation` and `source`, the `corrections` made to its printed form, the
        constants that it `needs`, and the `metals` that it is for, if any. The `equation` is plain text.
        `latex` is the equation as traced from the code, in SI, with a line for each statement; it is empty
        where the code has no one closed form for every fluid.

    Examples
    --------
    >>> correlations = wickbench.methods()
    """
    import pandas as pd

    from wickbench.correlations import METHODS
    from wickbench.correlations.evaluated import declaration
    from wickbench.correlations.metals.catalogue import METALS
    from wickbench.properties.export import general_forms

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
            "metals": ", ".join(METALS[inchikey].name for inchikey in method.metal_ranges),
            "latex": general_forms.latex(method),
        }
        for property in PROPERTIES
        for method in [*METHODS[property].values(), declaration(property)]
    )


def pipe_models() -> pd.DataFrame:
    """List the heat pipe limit models.

    Returns
    -------
    DataFrame
        A row for each `limit` and `model`: the shapes or wicks that it `applies_to`, whether it is
        `recommended`, its `equation` and its `source`.

    Examples
    --------
    >>> models = wickbench.pipe_models()
    """
    import pandas as pd

    from wickbench.correlations.method import equation_of
    from wickbench.heatpipes.model import LIMIT_MODELS

    return pd.DataFrame(
        {
            "limit": model.limit,
            "model": model.name,
            "applies_to": ", ".join(model.applies_to),
            "recommended": model.recommended,
            "equation": equation_of(model.function),
            "source": model.source,
        }
        for model in LIMIT_MODELS
    )
