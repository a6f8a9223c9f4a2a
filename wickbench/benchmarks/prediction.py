"""A fluid's property by the best method that can answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sqlalchemy import Engine

from wickbench.benchmarks import estimator, intervals, own_fluid
from wickbench.benchmarks.deviations import band_of, best_evidence, known_values
from wickbench.benchmarks.recommendations import Recommendations
from wickbench.benchmarks.series import REFERENCE, Series, split
from wickbench.benchmarks.validation import MELTING_MARGIN
from wickbench.correlations import METHODS, FloatArray, Known, Method, coolprop
from wickbench.correlations.corrected import BASES
from wickbench.db import points
from wickbench.db.connection import transaction
from wickbench.db.fluids import Fluid, resolve
from wickbench.errors import WickbenchError, require_choice
from wickbench.glossary import ALL, PROPERTIES, TIERS, UNITS, UNSERVED
from wickbench.progress import track

COLUMNS = "fluid property temperature_K value unit low high method inputs note".split()
# A fit or a reference equation must stay this close to the fluid's own data, in the median, to be a default.
DEFAULT_AGREEMENT = 0.1
OWN_SOURCES = 5


def _candidates(
    fluid: Fluid, property: str, inputs: str | None, recommendations: Recommendations
) -> list[Method]:
    """The methods in order of preference: the best informed tier first, and in a tier by rank."""
    methods, ordered = METHODS[property], []
    for tier in [inputs] if inputs else reversed(TIERS):
        contest = recommendations.find(property, tier, fluid.fluid_class or ALL, fluid.constants.family, ALL)
        ranking = dict.fromkeys([*(contest["ranking"] if contest else ()), *methods])
        ordered += [methods[name] for name in ranking if name in methods and methods[name].inputs == tier]
    # CoolProp serves too few fluids to win every class, but it spans the whole liquid range.
    return sorted(ordered, key=lambda method: method.name != coolprop.NAME)


def _agrees(method: Method, fluid: Fluid, given: dict[str, Known]) -> bool:
    if method.inputs != "fitted" or not given:
        return True
    data = given["fitted"]
    errors = np.abs(method(data.temperature, fluid.constants, data) / data.value - 1)
    return bool(np.isnan(errors).all() or np.nanmedian(errors) <= DEFAULT_AGREEMENT)


def _own_width(
    method: Method, fluid: Fluid, data: Series, known: Known | None
) -> tuple[float, float, float] | None:
    """The span of the fluid's own data and the method's scatter about it, where several sources back it."""
    error = np.abs(np.log(method(data.temperature, fluid.constants, known) / data.value))
    usable = np.isfinite(error) & (data.evidence != REFERENCE)
    data = data.take(usable)
    if len(np.unique(data.source)) < OWN_SOURCES:
        return None
    weight = known_values(data, fluid.constants.critical_temperature)["fitted"].weight
    width = np.quantile(error[usable], intervals.LEVEL, weights=weight, method="inverted_cdf")
    return data.temperature[0], data.temperature[-1], float(width)


def _why_not(fluid: Fluid, methods: list[Method]) -> str:
    if not methods:
        return "no method of this tier"
    simplest = min(
        methods, key=lambda method: (method.inputs != "constants", len(method.missing(fluid.constants)))
    )
    if missing := simplest.missing(fluid.constants):
        return f"no {' or '.join(missing).replace('_', ' ')} is known for {fluid.name}"
    if simplest.uses_data:
        return f"the database has too few points of {fluid.name} for {simplest.name}"
    return f"{simplest.name} has no answer for {fluid.name} at this temperature"


def _basis(method: Method, fluid: Fluid, known: Known | None) -> list[str]:
    notes = []
    if method.uses_data and known is not None:
        anchored = f"anchored at {known.temperature[0]:g} K"
        notes.append(anchored if method.inputs == "one-point" else f"fitted to {len(known.value)} points")
    if estimated := sorted(fluid.estimated & {"critical_temperature", *method.needs}):
        notes.append("estimated " + ", ".join(estimated).replace("_", " "))
    return notes


def _predict(
    fluid: Fluid,
    property: str,
    temperature: FloatArray,
    methods: list[Method],
    data: Series | None,
    calibration: dict[str, Any],
) -> pd.DataFrame:
    """At each temperature, the first method that is in range, or else the first that answers at all."""
    constants, critical = fluid.constants, fluid.constants.critical_temperature
    value, spread = np.full_like(temperature, np.nan), np.full_like(temperature, np.nan)
    models = calibration["models"].get(property)
    name, tier, note = (np.full(len(value), blank, dtype=object) for blank in (None, None, ""))
    if fluid.fluid_class is None:
        note[:] = f"{fluid.name}: {UNSERVED}"
    elif property != "vapor_viscosity":
        melting = constants.melting_temperature
        note[temperature >= critical] = (
            f"at or above the critical temperature of {fluid.name}, {critical:g} K"
        )
        note[temperature < melting - MELTING_MARGIN] = (
            f"below the melting point of {fluid.name}, {melting:g} K"
        )
    note[~(np.isfinite(temperature) & (temperature > 0))] = "the temperature must be a number above 0 K"
    pending = note == ""
    given = known_values(data.take(best_evidence(data, critical)), critical) if data and critical > 0 else {}
    # Out of range, a method from constants is safer than a fit.
    attempts = [(m, True) for m in methods] + [(m, False) for m in sorted(methods, key=lambda m: m.uses_data)]
    for method, in_range in attempts:
        if not pending.any():
            break
        if len(methods) > 1 and not _agrees(method, fluid, given):
            continue
        known = given.get(method.inputs)
        if method.trained and not (models and fluid.smiles):  # too little to train on, or no structure
            method = METHODS[property][BASES[property]]
        answer = method(temperature, constants, known)
        if method.trained and np.isfinite(answer).any():
            answer = answer * estimator.factor(models, property, fluid, temperature / critical)
        taken = pending & np.isfinite(answer) & (method.in_range(temperature, constants, known) == in_range)
        value[taken], name[taken], tier[taken] = answer[taken], method.name, method.inputs
        note[taken] = "; ".join(
            _basis(method, fluid, known) + ([] if in_range else ["outside the method's range"])
        )
        firm = fluid.has_firm_critical_point or method.inputs != "constants"
        key, reduced = f"{property} {method.name}", temperature[taken] / critical
        usual, outside = (
            intervals.width(calibration["widths"], key, fluid.fluid_class or ALL, firm=firm, in_range=case)[
                band_of(reduced)
            ]
            for case in (in_range, False)
        )
        spread[taken] = np.exp(np.where(intervals.is_near_critical(reduced), outside, usual))
        if method.inputs == "fitted" and data and (own := _own_width(method, fluid, data, known)):
            among = taken & (temperature >= own[0]) & (temperature <= own[1])
            spread[among] = np.exp(own[2])
            note[among] = [f"{text}; interval from its own data".lstrip("; ") for text in note[among][:1]]
        pending &= ~taken
    note[pending] = _why_not(fluid, methods)
    columns = (
        fluid.name,
        property,
        temperature,
        value,
        UNITS[property],
        value / spread,
        value * spread,
        name,
        tier,
        note,
    )
    return pd.DataFrame(dict(zip(COLUMNS, columns, strict=True)))


@dataclass
class Predictor:
    """Predictions by one named method, within one tier, or else by the best available."""

    engine: Engine
    recommendations: Recommendations
    calibration: dict[str, Any]
    method: str | None
    inputs: str | None
    _loaded: dict[str, tuple[Fluid, dict[str, Series]]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_choice("tier of inputs", self.inputs, TIERS)

    def load(self, name: str) -> tuple[Fluid, dict[str, Series]]:
        if name not in self._loaded:
            fluid = resolve(self.engine, name)
            with transaction(self.engine) as connection:
                usable = points.for_analysis(connection, fluid.id, usable=True)
            self._loaded[name] = fluid, {property: series for _, property, series in split(usable)}
        return self._loaded[name]

    def one(
        self,
        name: str,
        property: str,
        temperature: ArrayLike,
        constants: Mapping[str, float] | None = None,
        known: tuple[float, float] | None = None,
    ) -> pd.DataFrame:
        require_choice("property", property, PROPERTIES)
        require_choice(f"{property} method", self.method, METHODS[property])
        fluid, data = (own_fluid.from_constants(name, constants), {}) if constants else self.load(name)
        if known:
            if known[0] >= fluid.constants.critical_temperature:
                raise WickbenchError("the known point lies above the critical temperature")
            data = {property: own_fluid.known_point(*known)}
        methods = _candidates(
            fluid, property, self.inputs or ("one-point" if known else None), self.recommendations
        )
        if self.method and not (methods := [method for method in methods if method.name == self.method]):
            raise WickbenchError(
                f"{self.method} is a {METHODS[property][self.method].inputs} method, not {self.inputs}"
            )
        return _predict(
            fluid,
            property,
            np.asarray(temperature, dtype=float).ravel(),
            methods,
            data.get(property),
            self.calibration,
        )

    def batch(self, queries: pd.DataFrame) -> pd.DataFrame:
        if missing := {"fluid", "property", "temperature_K"} - set(queries):
            raise WickbenchError(f"the queries lack the column {', '.join(sorted(missing))}")
        queries = queries.reset_index(drop=True)
        kelvin = pd.to_numeric(queries.temperature_K, errors="coerce").to_numpy(float)
        answers = []
        groups = queries[["fluid", "property"]].fillna("").astype(str).groupby(["fluid", "property"]).indices
        for (name, property), rows in track(groups.items(), "Predicting"):
            try:
                answer = self.one(name, property, kelvin[rows])
            except WickbenchError as error:
                answer = pd.DataFrame(
                    {"property": property, "temperature_K": kelvin[rows], "note": str(error)}
                )
            answers.append(answer.assign(fluid=name).set_axis(rows))
        return (pd.concat(answers).sort_index() if answers else pd.DataFrame()).reindex(columns=COLUMNS)
