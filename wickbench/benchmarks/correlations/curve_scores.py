"""How the evaluated curves do on papers that they were not given."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from wickbench.benchmarks.correlations.coverage import interval_figures
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves import source_errors
from wickbench.properties.curves.curve import Curve
from wickbench.properties.curves.evaluation import Evaluation
from wickbench.properties.curves.inputs import CurveInputs
from wickbench.properties.estimates.estimator import fold_of
from wickbench.properties.estimates.from_structure import NO_STRUCTURE
from wickbench.properties.intervals import LEVEL
from wickbench.support import workers
from wickbench.support.glossary import PROPERTIES
from wickbench.validation.series import MEASURED, FluidData, Mask, Series
from wickbench.validation.weights import Sample

FOLDS = 10
COLUMNS = (
    "property fluids papers points median_pct p90_pct coverage_pct median_width_pct interval_score_pct "
    "halves_fluids halves_agree_pct halves_width_pct"
).split()


def taught_source_errors(fluid: Fluid) -> bool:
    """Tell whether the fluid is in the half from which the errors of the kinds of source were learnt."""
    return fold_of(fluid.constants.inchikey) % 2 == 0


def _curve(batch: CurveInputs, key: int, property: str, data: FluidData) -> Curve | None:
    structure = batch.structures.get(key, NO_STRUCTURE)
    evaluation = Evaluation(batch.fluids[key], data, batch.corrections[key], batch.sources, structure)
    return evaluation.curves([property]).curves.get(property)


def _without(data: FluidData, papers: np.ndarray) -> FluidData:
    """Leave these papers out of every property, since Clapeyron's equation ties some of them together."""
    kept = {name: series.take(~np.isin(series.source, papers)) for name, series in data.items()}
    return {name: series for name, series in kept.items() if len(series.id)}


def _about(fluid: Fluid, property: str, series: Series) -> dict[str, Any]:
    return {
        "id": series.id,
        "property": property,
        "fluid_id": fluid.id,
        "source_id": series.source,
        "evidence": "measured",
        "temperature_K": series.temperature,
        "reduced_temperature": series.temperature / fluid.constants.critical_temperature,
    }


def _measured(fluid: Fluid, property: str, series: Series) -> Mask:
    """Mark the measured points at which a curve answers."""
    is_liquid = ~(series.temperature < fluid.coldest_liquid)
    is_liquid &= series.temperature < fluid.constants.critical_temperature
    return np.asarray((series.evidence == MEASURED) & (is_liquid | (property == "vapor_viscosity")))


def _left_out(batch: CurveInputs, key: int, property: str) -> Iterator[pd.DataFrame]:
    fluid = batch.fluids[key]
    data = batch.data[key]
    measured = data[property].take(_measured(fluid, property, data[property]))
    every_source = np.unique(np.concatenate([own.source[own.evidence == MEASURED] for own in data.values()]))
    for fold in np.unique(measured.source % FOLDS):
        curve = _curve(batch, key, property, _without(data, every_source[every_source % FOLDS == fold]))
        if curve is None:
            continue
        tested = measured.take(measured.source % FOLDS == fold)
        value = curve.value(tested.temperature)
        reduced = tested.temperature / fluid.constants.critical_temperature
        of_paper = source_errors.measurement_width(property, reduced, value)
        width = np.hypot(curve.width(tested.temperature), of_paper)
        yield pd.DataFrame(
            _about(fluid, property, tested) | {"error": np.log(value / tested.value), "width": width}
        )


def _halves(batch: CurveInputs, key: int, property: str) -> Iterator[pd.DataFrame]:
    """Set two curves against each other, each from half of the papers and from no other source."""
    fluid = batch.fluids[key]
    series = batch.data[key][property]
    measured = series.take(_measured(fluid, property, series))
    papers = np.unique(measured.source)
    if len(papers) < 2:
        return
    in_first = np.isin(measured.source, papers[::2])
    first = _curve(batch, key, property, {property: measured.take(in_first)})
    second = _curve(batch, key, property, {property: measured.take(~in_first)})
    if first and second:
        kelvin = measured.temperature
        error = np.log(first.value(kelvin) / second.value(kelvin))
        width = np.hypot(first.width(kelvin), second.width(kelvin))
        yield pd.DataFrame(_about(fluid, property, measured) | {"error": error, "width": width})


def _of_batch(batch: CurveInputs) -> pd.DataFrame:
    parts = [pd.DataFrame(columns=["check"])]
    for key, data in batch.data.items():
        for property in data:
            parts += [rows.assign(check="left out") for rows in _left_out(batch, key, property)]
            parts += [rows.assign(check="halves") for rows in _halves(batch, key, property)]
    return pd.concat(parts)


def errors(curve_inputs: CurveInputs) -> pd.DataFrame:
    """Return a row for each measured point and `check`, with its logarithmic `error` and `width`."""
    measured = {}
    for key, fluid in curve_inputs.fluids.items():
        own = curve_inputs.data.get(key, {}).values()
        if not fluid.is_metal and any((series.evidence == MEASURED).any() for series in own):
            measured[key] = fluid
    jobs = [(batch,) for batch in curve_inputs._replace(fluids=measured).split()]
    parts = workers.run_all(_of_batch, jobs, "Leaving papers out")
    return pd.concat([pd.DataFrame(columns=["check", "property"]), *parts], ignore_index=True)


def _figures(rows: pd.DataFrame) -> dict[str, Any]:
    sample = Sample.of(rows.astype({"fluid_id": int, "source_id": int}))
    error = rows.error.to_numpy()
    weight = sample.weights()
    median, p90 = np.quantile(
        np.abs(100 * np.expm1(error)), [0.5, 0.9], weights=weight, method="inverted_cdf"
    )
    figures = interval_figures(weight, error, rows.width.to_numpy(), LEVEL)
    return sample.counts() | {"median_pct": median, "p90_pct": p90} | figures


def table(rows: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each property that has measured points."""
    records = []
    for property in PROPERTIES:
        left_out = rows[(rows.property == property) & (rows.check == "left out")]
        halves = rows[(rows.property == property) & (rows.check == "halves")]
        if left_out.empty:
            continue
        record = {"property": property} | _figures(left_out)
        if len(halves):
            figures = _figures(halves)
            record["halves_fluids"] = figures["fluids"]
            record["halves_agree_pct"] = figures["coverage_pct"]
            record["halves_width_pct"] = figures["median_width_pct"]
        records.append(record)
    return pd.DataFrame(records, columns=COLUMNS)
