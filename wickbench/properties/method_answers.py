"""The answer of a named method, or of the first method of a tier that can give one, with its interval."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wickbench.correlations import METHODS, FloatArray, Known, Method
from wickbench.correlations.corrected import BASE_METHODS
from wickbench.fluids.fluid import Fluid
from wickbench.properties import intervals
from wickbench.properties.answers import Answer, estimated_constants, missing_constants
from wickbench.properties.curves.curve import FluidCurves
from wickbench.support.glossary import ALL
from wickbench.validation.evidence import anchor, band_of, best_evidence, points_to_fit
from wickbench.validation.series import Series


@dataclass
class MethodAnswerer:
    """One property of one fluid, with what is known that a method may use."""

    fluid: Fluid
    property: str
    data: Series | None
    evaluated: FluidCurves
    class_widths: dict[str, Any]  # as `intervals.calibrate_all` gives them

    def answer(self, temperature: FloatArray, methods: list[Method]) -> Answer:
        """At each temperature, take the first method that is in range, or else the first that answers."""
        answer = Answer.pending(self.fluid, self.property, temperature)
        pending = answer.note == ""
        usable = [self._as_applied(method) for method in methods if not self.fluid.misleads(method.needs)]
        for in_range in (True, False):
            for method in usable:
                if not pending.any():
                    return answer
                known = self.known(method)
                value = method(temperature, self.fluid.constants, known)
                taken = pending & np.isfinite(value)
                if taken.any():
                    taken &= method.in_range(temperature, self.fluid.constants, known) == in_range
                if not taken.any():
                    continue
                kelvin = temperature[taken]
                answer.value[taken] = value[taken] * self._correction(method, kelvin)
                answer.width[taken] = self._width(method, kelvin, value[taken], in_range)
                answer.method[taken] = method.name
                answer.inputs[taken] = method.inputs
                answer.note[taken] = self._basis(method, known, in_range)
                pending &= ~taken
        answer.note[pending] = self._why_not(methods)
        return answer

    def _as_applied(self, method: Method) -> Method:
        """The trained method is only its base where there is too little to train on, or no structure."""
        if method.trained and self.property not in self.evaluated.corrections:
            return METHODS[self.property][BASE_METHODS[self.property]]
        return method

    def known(self, method: Method) -> Known | None:
        critical = self.fluid.constants.critical_temperature
        if not (method.uses_data and self.data and critical > 0):
            return None
        best = self.data.take(best_evidence(self.data, critical))
        if method.inputs == "one-point":
            return anchor(best, critical)
        return points_to_fit(best, critical)

    def _correction(self, method: Method, kelvin: FloatArray) -> FloatArray | float:
        if not method.trained:
            return 1.0
        reduced = kelvin / self.fluid.constants.critical_temperature
        return np.exp(self.evaluated.corrections[self.property].logarithm(self.property, reduced))

    def _width(self, method: Method, kelvin: FloatArray, value: FloatArray, in_range: bool) -> FloatArray:
        reduced = kelvin / self.fluid.constants.critical_temperature
        is_near_critical = intervals.is_near_critical(reduced)
        curve = self.evaluated.curves.get(self.property)
        if method.inputs == "fitted" and curve:  # its interval must hold that of the evaluated curve
            return np.asarray(np.abs(np.log(value / curve.value(kelvin))) + curve.width(kelvin))
        group = (f"{self.property} {method.name}", self.fluid.fluid_class or ALL)
        is_firm = self.fluid.has_firm_critical_point or method.inputs != "constants"
        band = band_of(reduced)
        outside = intervals.width(self.class_widths, *group, firm=is_firm, in_range=False)[band]
        if method.trained:
            own = self.evaluated.corrections[self.property].width(self.property, reduced)
            return np.where(is_near_critical | (not in_range), np.fmax(own, outside), own)
        usual = intervals.width(self.class_widths, *group, firm=is_firm, in_range=in_range)[band]
        return np.where(is_near_critical, outside, usual)

    def _basis(self, method: Method, known: Known | None, in_range: bool) -> str:
        notes = []
        if known is not None and method.inputs == "one-point":
            notes.append(f"anchored at {known.temperature[0]:g} K")
        elif known is not None:
            notes.append(f"fitted to {len(known.value)} points")
        if not method.is_published_set:
            notes.append(estimated_constants(self.fluid, method))
        if not in_range:
            notes.append("outside the method's range")
        return "; ".join(filter(None, notes))

    def _why_not(self, methods: list[Method]) -> str:
        if not methods:
            return "no method of this tier"
        name = self.fluid.name
        constants = self.fluid.constants
        if self.fluid.is_metal or all(method.metal_ranges for method in methods):
            own = ", ".join(
                key
                for key, method in METHODS[self.property].items()
                if constants.inchikey in method.metal_ranges
            )
            return f"{name} is served by {own or 'none of the equations for liquid metals'}"
        simplest = min(
            methods, key=lambda method: (method.inputs != "constants", len(method.missing(constants)))
        )
        if reason := missing_constants(self.fluid, simplest):
            return reason
        if simplest.uses_data:
            return f"the database has too few points of {name} for {simplest.name}"
        if simplest.is_published_set and (self.property, simplest.name) not in constants.coefficient_sets:
            return f"{simplest.name} has no coefficients for {name}"
        return f"{simplest.name} has no answer for {name} at this temperature"
