"""A fluid's property by its evaluated curve, or by the method or the tier that the user names.

The curves are stored, so the usual question needs neither pandas nor the fluid's points.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from wickbench.correlations import METHODS, FloatArray, Method, corrected, from_structure
from wickbench.fluids.fluid import Fluid
from wickbench.properties import answers
from wickbench.properties.answers import Answer
from wickbench.properties.curves import source_errors
from wickbench.properties.latest_run import LatestRun
from wickbench.properties.recommendations import contenders_first
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import ALL, EVALUATED, PROPERTIES, STRUCTURE, TIERS, UNITS

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike
    from sqlalchemy import Connection, Engine

    from wickbench.validation.series import Series

COLUMNS = (
    "fluid property temperature_K value unit low high method inputs note "
    "measurement_low measurement_high sources extrapolated unmeasured_metal one_isomer"
).split()
_CORRELATIONS = {
    "constants": "correlation",
    STRUCTURE: "structure_correlation",
}  # in the calibration, by tier


@dataclass
class Predictor:
    """Predictions by one named method, within one tier, or else by the evaluated curves."""

    run: LatestRun
    method: str | None = None
    inputs: str | None = None
    order: tuple[str, ...] = ()  # the tier's methods to try, in place of the recommended ones

    def __post_init__(self) -> None:
        require_choice("tier of inputs", self.inputs, TIERS)

    @property
    def engine(self) -> Engine | Connection:
        return self.run.engine

    @property
    def correlation(self) -> FloatArray:
        """Between the properties' errors. Estimates share the errors of their constants; data does not."""
        independent = np.eye(len(PROPERTIES))
        if self.inputs not in _CORRELATIONS:
            return independent
        return np.array(self.run.calibration.get(_CORRELATIONS[self.inputs], independent))

    def correlation_for(self, fluid: Fluid) -> FloatArray:
        """Return that between one fluid's errors. All the curves of a user's own fluid are estimates."""
        return replace(self, inputs=self.inputs or fluid.given_by).correlation

    def _candidates(self, fluid: Fluid, property: str) -> list[Method]:
        """Return the named method, or else the tier's in order of preference."""
        methods = METHODS[property]
        if self.method:
            return [methods[self.method]]
        if self.order:
            return [methods[name] for name in self.order]
        tier = self.inputs or fluid.given_by or "constants"
        group = (fluid.fluid_class or ALL, fluid.constants.family, ALL)
        recommended = self.run.recommendations.find(property, tier, *group)
        ranking = [*contenders_first(recommended), *methods]
        if property in self.run.curves(fluid).corrections:  # it alone has an interval for each fluid
            ranking.insert(0, corrected.NAME)
        ranking.insert(0, from_structure.NAME)  # likewise, and it passes where it is not trained
        return [methods[name] for name in dict.fromkeys(ranking) if methods[name].inputs == tier]

    def _has_curves(self, fluid: Fluid) -> bool:
        """A user's own fluid has none if it lacks constants, or if the database has trained nothing."""
        return not fluid.given_by or bool(self.run.curves(fluid).curves)

    def _takes_curve(self, fluid: Fluid, property: str) -> bool:
        require_choice(f"{property} method", self.method, [EVALUATED, *METHODS[property]])
        if self.method:
            tier = "fitted" if self.method == EVALUATED else METHODS[property][self.method].inputs
            if self.inputs not in (None, tier):
                raise WickbenchError(f"{self.method} is a {tier} method, not {self.inputs}")
            if self.method == EVALUATED and not self._has_curves(fluid):
                raise WickbenchError("this fluid of your own has no evaluated curve")
            return self.method == EVALUATED
        if self.inputs == "fitted":
            curve = self.run.curves(fluid).curves.get(property)
            return bool(curve and curve.data_range)
        return self.inputs is None and self._has_curves(fluid)

    def arrays(self, fluid: Fluid, property: str, kelvin: FloatArray, known: Series | None = None) -> Answer:
        """Answer for a resolved fluid. `known` takes the place of its stored points."""
        evaluated = self.run.curves(fluid)
        if self._takes_curve(fluid, property):
            answer = answers.by_curve(fluid, property, kelvin, evaluated.curves.get(property))
            if self.inputs:
                answer.inputs[np.isfinite(answer.value)] = self.inputs
            return answer
        from wickbench.properties.method_answers import MethodAnswerer

        methods = self._candidates(fluid, property)
        if known is None and any(method.uses_data for method in methods):
            known = self.run.points(fluid).get(property)
        answerer = MethodAnswerer(fluid, property, known, evaluated, self.run.calibration["widths"])
        return answerer.answer(kelvin, methods)

    def _source_texts(self, fluid: Fluid, property: str, kelvin: FloatArray, answer: Answer) -> np.ndarray:
        texts = np.full(len(kelvin), "", dtype=object)
        is_evaluated = answer.method == EVALUATED
        if is_evaluated.any():
            curve = self.run.curves(fluid).curves[property]
            names = self.run.source_names(curve)
            texts[is_evaluated] = answers.source_texts(fluid, curve, names, kelvin[is_evaluated])
        return texts

    def _with_own_inputs(
        self,
        name: str,
        property: str,
        kelvin: FloatArray,
        constants: Mapping[str, float] | None,
        known: tuple[float, float] | None,
    ) -> tuple[Fluid, Answer]:
        from wickbench.fluids import given_constants
        from wickbench.properties import own_fluid

        fluid = given_constants.fluid(name, constants, may_lack=True) if constants else self.run.fluid(name)
        if not known:
            return fluid, self.arrays(fluid, property, kelvin)
        if known[0] >= fluid.constants.critical_temperature:
            raise WickbenchError("the known point lies above the critical temperature")
        anchored = replace(self, inputs=self.inputs or "one-point")
        return fluid, anchored.arrays(fluid, property, kelvin, own_fluid.known_point(*known))

    def columns(
        self,
        name: str,
        property: str,
        temperature: ArrayLike,
        constants: Mapping[str, float] | None = None,
        known: tuple[float, float] | None = None,
    ) -> dict[str, np.ndarray]:
        """Return the columns of `Database.predict`."""
        require_choice("property", property, PROPERTIES)
        try:
            kelvin = np.asarray(temperature, dtype=float).ravel()
        except (TypeError, ValueError):
            raise WickbenchError("the temperature must be numbers, in kelvin") from None
        if constants or known:
            fluid, answer = self._with_own_inputs(name, property, kelvin, constants, known)
        else:
            fluid = self.run.fluid(name)
            answer = self.arrays(fluid, property, kelvin)
        value = answer.value
        reduced = kelvin / fluid.constants.critical_temperature
        measurement_width = np.hypot(answer.width, source_errors.measurement_width(property, reduced, value))
        return {
            "fluid": np.full(len(kelvin), fluid.name, dtype=object),
            "property": np.full(len(kelvin), property, dtype=object),
            "temperature_K": kelvin,
            "value": value,
            "unit": np.full(len(kelvin), UNITS[property], dtype=object),
            "low": value / np.exp(answer.width),
            "high": value * np.exp(answer.width),
            "method": answer.method,
            "inputs": answer.inputs,
            "note": answer.note,
            "measurement_low": value / np.exp(measurement_width),
            "measurement_high": value * np.exp(measurement_width),
            "sources": self._source_texts(fluid, property, kelvin, answer),
            "extrapolated": answer.extrapolated,
            "unmeasured_metal": answer.unmeasured_metal,
            "one_isomer": answer.one_isomer,
        }

    def one(self, name: str, property: str, temperature: ArrayLike) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(self.columns(name, property, temperature))
