"""The part of `Database` that writes equations out."""

from __future__ import annotations

from math import expm1, inf
from typing import TYPE_CHECKING, Any, NamedTuple

from wickbench.api.run_cache import LatestRunCache
from wickbench.db import benchmark_runs
from wickbench.db.connection import transaction
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import EVALUATED, LANGUAGES, PROPERTIES, UNITS, UNSERVED

if TYPE_CHECKING:
    import pandas as pd

    from wickbench.properties.export.equations import Equation
    from wickbench.properties.export.programs import Listing


class Export(NamedTuple):
    """A fluid's equations over a range of temperature.

    Attributes
    ----------
    code : str
        The equations in the language asked for, with their range, errors and citations as comments.
    table : DataFrame
        A row for each `property` of the `fluid`, in its `unit`, from `from_K` to `to_K`: its `method`; its
        `formula` in T [K], also as `latex`; a fitted form's `coefficients`; `fit_error_pct`, the most by
        which it differs from `predict`; `interval_pct`, the widest 95% interval in the range; the
        `citations`, a line each; and a `note`.
    left_out : list of str
        The reason for each property that has no equation.
    """

    code: str
    table: pd.DataFrame
    left_out: list[str]


def _record(listing: Listing, equation: Equation) -> dict[str, Any]:
    from wickbench.properties.export.programs import statements

    def on_one_line(language: str, separator: str) -> str:
        steps, result = statements(equation, language)
        return separator.join([f"y = {result}", *(f"{name} = {expression}" for name, expression in steps)])

    return {
        "fluid": listing.fluid,
        "property": equation.property,
        "unit": UNITS[equation.property],
        "from_K": listing.span[0],
        "to_K": listing.span[1],
        "method": equation.method,
        "formula": on_one_line("text", "; "),
        "latex": on_one_line("latex", r", \quad "),
        "coefficients": " ".join(map(repr, equation.coefficients)),
        "fit_error_pct": float(f"{100 * equation.fit_error:.2g}"),
        "interval_pct": 100 * expm1(equation.width),
        "citations": "\n".join(equation.citations),
        "note": equation.note,
    }


def _properties(property: str | None, method: str | None) -> list[str]:
    from wickbench.correlations import METHODS

    require_choice("property", property, PROPERTIES)
    asked = [property] if property else list(PROPERTIES)
    require_choice(
        "method", method, dict.fromkeys([EVALUATED, *(key for name in asked for key in METHODS[name])])
    )
    return [name for name in asked if method in (None, EVALUATED, *METHODS[name])]


class Equations(LatestRunCache):
    def equations(
        self,
        fluid: str,
        low: float,
        high: float,
        *,
        property: str | None = None,
        method: str | None = None,
        language: str = "text",
    ) -> Export:
        """Write a fluid's properties as short equations, to paste into a program or a spreadsheet.

        Parameters
        ----------
        fluid : str
            A name, refrigerant number, CAS number or InChIKey.
        low : float
            The lowest temperature [K].
        high : float
            The highest temperature [K].
        property : str, optional
            Only this property. By default, all that have an answer.
        method : str, optional
            Write this method, with the fluid's constants filled in. By default, the form with the fewest
            coefficients that is within 0.1% of the evaluated curve.
        language : {"text", "python", "excel", "matlab", "fortran", "c"}
            What to write them in.

        Returns
        -------
        Export
            The `code`, and a `table` of the equations.

        Examples
        --------
        >>> module = database.equations("ammonia", 233.15, 333.15, language="python").code
        """
        import pandas as pd

        from wickbench.db import points
        from wickbench.properties.export import equations, programs

        require_choice("language", language, LANGUAGES)
        if not 0 < low < high < inf:
            raise WickbenchError(
                "an equation needs a range from a lower to a higher temperature, as in 0degC:120degC"
            )
        predictor = self._predictor(method, None)
        found = predictor.run.fluid(fluid)
        if found.fluid_class is None:
            raise WickbenchError(f"{found.name}: {UNSERVED}")
        with transaction(self._engine) as connection:
            citations = dict(points.source_table(connection).set_index("source").citation)
            data_hash = benchmark_runs.latest(connection, "data_hash")["data_hash"]
        written = []
        left_out = []
        for name in _properties(property, method):
            try:
                written.append(
                    equations.of_property(predictor, found, name, (low, high), language, citations)
                )
            except WickbenchError as error:
                left_out.append(f"{name}: {error}")
        # A dilute gas has a viscosity where there is no liquid, but that alone is not what was asked for.
        is_only_gas = left_out and [equation.property for equation in written] == ["vapor_viscosity"]
        if not written or is_only_gas:
            raise WickbenchError(left_out[0])
        listing = programs.Listing(found.name, (low, high), written, left_out, data_hash)
        table = pd.DataFrame(_record(listing, equation) for equation in written)
        return Export(programs.program(listing, language), table, left_out)
