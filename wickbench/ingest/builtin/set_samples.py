"""Sampling the published coefficient sets, so that they are validated and used like any handbook's points."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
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
from wickbench.ingest.builtin import editions
from wickbench.ingest.builtin.handbooks import table_point
from wickbench.ingest.records import Compound, Dataset, Point

DATASET = "Samples of coefficient sets"
REDUCED_STEP = 0.05
GAS_STEP = 0.15  # of the logarithm of the temperature
HIGHEST_REDUCED = 0.98
LOWEST_PRESSURE = 1.0  # Pa; below it a set only extrapolates, whatever range it states
_TERMS = "Copyright of its publisher; read from the installed `chemicals` or `thermo`, not redistributed"
_IS_SAMPLES = editions.IS_CURRENT & (schema.datasets.c.name == DATASET)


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


def _datasets(sampled: Iterable[Fluid]) -> tuple[list[Dataset], dict[Compound, Fluid]]:
    """Return a dataset of these fluids' samples for each compilation, and the fluid of each compound."""
    points = defaultdict(list)
    fluid_of = {}
    for fluid in sampled:
        for name, point in sample(fluid):
            points[name].append(point)
            fluid_of[point.compound] = fluid
    read_from = f"as tabulated in chemicals {version('chemicals')} or thermo {version('thermo')}"
    found = [
        Dataset(DATASET, compilation.title, f"{compilation.citation}; {read_from}", _TERMS, points[name])
        for name, compilation in COMPILATIONS.items()
    ]
    return found, fluid_of


def store_missing(connection: Connection, fluid_ids: Collection[int] | None = None) -> None:
    """Store the samples of these fluids, or of all, where they have none. A retracted source gives none."""
    datasets = schema.datasets
    with_samples = select(schema.points.c.fluid_id).join(datasets).where(_IS_SAMPLES).distinct()
    if fluid_ids is not None:
        with_samples = with_samples.where(schema.points.c.fluid_id.in_(fluid_ids))
    sampled = set(connection.scalars(with_samples))
    missing = [fluid for fluid in fluids.load(connection, fluid_ids).values() if fluid.id not in sampled]
    new, fluid_of = _datasets(missing)
    if not fluid_of:
        return
    retracted = set(
        connection.scalars(select(schema.sources.c.key).join(datasets).where(datasets.c.retracted))
    )
    store.store(connection, [each for each in new if each.source not in retracted], fluid_of=fluid_of)


def renew(connection: Connection) -> None:
    """Sample every fluid again, and supersede the stored samples of each compilation that now differs."""
    columns = schema.points.c
    query = select(schema.sources.c.key, columns.dataset_id, columns.fluid_id, columns.property)
    query = query.add_columns(columns.temperature_K, columns.value).where(_IS_SAMPLES)
    stored_points = defaultdict(set)
    dataset_ids = defaultdict(set)
    for source, dataset_id, *point in connection.execute(
        query.select_from(schema.points.join(schema.datasets).join(schema.sources))
    ):
        stored_points[source].add(tuple(point))
        dataset_ids[source].add(dataset_id)
    if not stored_points:  # a new database, whose first run samples them
        return
    current, fluid_of = _datasets(fluids.load(connection).values())
    for dataset in current:
        points = {
            (fluid_of[point.compound].id, point.property, point.temperature_K, point.value)
            for point in dataset.points
        }
        if points != stored_points[dataset.source]:
            editions.supersede(connection, dataset_ids[dataset.source], dataset, fluid_of)
