"""Sampling the published coefficient sets, so that they are validated and used like any handbook's points."""

from collections import defaultdict
from collections.abc import Iterator
from importlib.metadata import version
from math import ceil, log

import numpy as np
from sqlalchemy import Connection, select

from wickbench.correlations import METHODS, FloatArray
from wickbench.correlations.inputs import CoefficientSet
from wickbench.correlations.published_sets import COMPILATIONS
from wickbench.db import fluids, schema
from wickbench.fluids.fluid import Fluid
from wickbench.ingest import store
from wickbench.ingest.builtin.handbooks import table_point
from wickbench.ingest.records import Compound, Dataset, Point

DATASET = "Samples of coefficient sets"
REDUCED_STEP = 0.05
GAS_STEP = 0.15  # of the logarithm of the temperature
HIGHEST_REDUCED = 0.98
LOWEST_PRESSURE = 1.0  # Pa; below it a set only extrapolates, whatever range it states
_TERMS = "Copyright of its publisher; read from the installed `chemicals` or `thermo`, not redistributed"


def _temperatures(fluid: Fluid, property: str, published: CoefficientSet) -> FloatArray:
    critical = fluid.constants.critical_temperature
    if property == "vapor_viscosity":
        count = ceil(log(published.high / published.low) / GAS_STEP) + 1
        return np.geomspace(published.low, published.high, count)
    low = published.low
    if "melting_temperature" in fluid.confirmed:
        low = max(low, fluid.constants.melting_temperature)
    high = min(published.high, HIGHEST_REDUCED * critical)
    if low > high:
        return np.array([])
    return np.linspace(low, high, ceil((high - low) / (REDUCED_STEP * critical)) + 1)


def sample(fluid: Fluid) -> Iterator[tuple[str, Point]]:
    """Yield each point with the name of its set. A vapor density is only derived, so it gives none."""
    if not fluid.is_served or fluid.is_metal:
        return
    compound = Compound(fluid.name, inchikey=fluid.constants.inchikey)
    for (property, name), published in sorted(fluid.constants.coefficient_sets.items()):
        if property == "vapor_density":
            continue
        kelvin = _temperatures(fluid, property, published)
        values = METHODS[property][name](kelvin, fluid.constants)
        lowest = LOWEST_PRESSURE if property == "vapor_pressure" else 0.0
        for temperature, value in zip(kelvin[values > lowest], values[values > lowest], strict=True):
            yield name, table_point(compound, property, temperature, value, fluid.name)._replace(method=name)


def store_missing(connection: Connection) -> None:
    """Store the samples of the fluids that have none yet, except from a source that was retracted."""
    datasets = schema.datasets
    own = select(datasets.c.id).where(datasets.c.name == DATASET)
    sampled = set(
        connection.scalars(
            select(schema.points.c.fluid_id).where(schema.points.c.dataset_id.in_(own)).distinct()
        )
    )
    retracted = set(
        connection.scalars(select(schema.sources.c.key).join(datasets).where(datasets.c.retracted))
    )
    points = defaultdict(list)
    fluid_of = {}
    for fluid in fluids.load(connection).values():
        if fluid.id in sampled:
            continue
        for name, point in sample(fluid):
            points[name].append(point)
            fluid_of[point.compound] = fluid
    read_from = f"as tabulated in chemicals {version('chemicals')} or thermo {version('thermo')}"
    new = [
        Dataset(DATASET, compilation.title, f"{compilation.citation}; {read_from}", _TERMS, points[name])
        for name, compilation in COMPILATIONS.items()
        if compilation.title not in retracted
    ]
    store.store(connection, new, fluid_of=fluid_of)
