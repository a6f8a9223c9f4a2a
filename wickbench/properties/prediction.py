"""A fluid's property by the best method that can answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sqlalchemy import Engine

from wickbench.correlations import METHODS, FloatArray, Method, coolprop
from wickbench.db import fluids, points
from wickbench.db.connection import transaction
from wickbench.db.fluids import Fluid, resolve
from wickbench.properties import own_fluid
from wickbench.properties.answers import Answer, Calibration, answer
from wickbench.properties.recommendations import Recommendations
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import ALL, PROPERTIES, TIERS, UNITS
from wickbench.support.progress import track
from wickbench.validation.series import Series, split

COLUMNS = "fluid property temperature_K value unit low high method inputs note".split()


def candidates(
    fluid: Fluid, property: str, inputs: str | None, recommendations: Recommendations
) -> list[Method]:
    """The methods in order of preference: the best informed tier first, and in a tier by rank."""
    methods, ordered = METHODS[property], []
    for tier in [inputs] if inputs else reversed(TIERS):
        recommended = recommendations.find(
            property, tier, fluid.fluid_class or ALL, fluid.constants.family, ALL
        )
        ranking = dict.fromkeys([*(recommended["ranking"] if recommended else ()), *methods])
        ordered += [methods[name] for name in ranking if name in methods and methods[name].inputs == tier]
    # CoolProp serves too few fluids to win every class, but it spans the whole liquid range.
    return sorted(ordered, key=lambda method: method.name != coolprop.NAME)


@dataclass
class Predictor:
    """Predictions by one named method, within one tier, or else by the best available."""

    engine: Engine
    recommendations: Recommendations
    calibration: Calibration
    method: str | None = None
    inputs: str | None = None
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

    def load_all(self) -> list[tuple[Fluid, dict[str, Series]]]:
        with transaction(self.engine) as connection:
            known, usable = fluids.load(connection), points.for_analysis(connection, usable=True)
        data: dict[int, dict[str, Series]] = {key: {} for key in known}
        for key, property, series in split(usable):
            data[key][property] = series
        return [(fluid, data[key]) for key, fluid in known.items()]

    def one(
        self,
        name: str,
        property: str,
        temperature: ArrayLike,
        constants: Mapping[str, float] | None = None,
        known: tuple[float, float] | None = None,
    ) -> pd.DataFrame:
        require_choice("property", property, PROPERTIES)
        fluid, data = (own_fluid.from_constants(name, constants), {}) if constants else self.load(name)
        if known:
            if known[0] >= fluid.constants.critical_temperature:
                raise WickbenchError("the known point lies above the critical temperature")
            data = {property: own_fluid.known_point(*known)}
        kelvin, inputs = (
            np.asarray(temperature, dtype=float).ravel(),
            self.inputs or ("one-point" if known else None),
        )
        found = replace(self, inputs=inputs).arrays(fluid, property, kelvin, data.get(property))
        bounds = found.value / np.exp(found.width), found.value * np.exp(found.width)
        columns = fluid.name, property, kelvin, found.value, UNITS[property], *bounds, *found[2:]
        return pd.DataFrame(dict(zip(COLUMNS, columns, strict=True)))

    def arrays(self, fluid: Fluid, property: str, kelvin: FloatArray, data: Series | None) -> Answer:
        require_choice(f"{property} method", self.method, METHODS[property])
        methods = candidates(fluid, property, self.inputs, self.recommendations)
        if self.method and not (methods := [method for method in methods if method.name == self.method]):
            raise WickbenchError(
                f"{self.method} is a {METHODS[property][self.method].inputs} method, not {self.inputs}"
            )
        return answer(fluid, property, kelvin, methods, data, self.calibration)

    def batch(self, queries: pd.DataFrame) -> pd.DataFrame:
        if missing := {"fluid", "property", "temperature_K"} - set(queries):
            raise WickbenchError(f"the queries lack the column {', '.join(sorted(missing))}")
        queries = queries.reset_index(drop=True)
        kelvin = pd.to_numeric(queries.temperature_K, errors="coerce").to_numpy(float)
        answers = []
        groups = queries[["fluid", "property"]].fillna("").astype(str).groupby(["fluid", "property"]).indices
        for (name, property), rows in track(groups.items(), "Predicting"):
            try:
                found = self.one(name, property, kelvin[rows])
            except WickbenchError as error:
                found = pd.DataFrame(
                    {"property": property, "temperature_K": kelvin[rows], "note": str(error)}
                )
            answers.append(found.assign(fluid=name).set_axis(rows))
        return (pd.concat(answers).sort_index() if answers else pd.DataFrame()).reindex(columns=COLUMNS)
