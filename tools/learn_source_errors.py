"""Learn how wrong each kind of source is, and write `wickbench/db/data/source_errors.csv`.

    python tools/learn_source_errors.py DATABASE_WITH_THE_ARCHIVE

Every source is set against a curve from measured papers alone, and each paper against the other papers'
curve. Only half of the fluids are used, so that the other half can check the result. The curves rest on the
table that is being learnt, so run it again until the table no longer changes.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from wickbench.benchmarks.correlations.curve_scores import taught_source_errors
from wickbench.db.connection import open_engine, transaction
from wickbench.properties.curves import source_errors
from wickbench.properties.curves.evaluation import Evaluation
from wickbench.properties.curves.inputs import CurveInputs
from wickbench.properties.curves.observations import is_well_studied, kind_of
from wickbench.properties.curves.source_errors import ESTIMATED_MODEL, HANDBOOK, PAPER, REFERENCE_EQUATION
from wickbench.support import workers
from wickbench.support.glossary import PROPERTIES
from wickbench.validation.series import MEASURED

TABLE = Path(__file__).parents[1] / "wickbench/db/data/source_errors.csv"
# A curve of vapor density needs the vapor pressure, so papers on it alone give none to compare with.
LEARNT = [name for name in PROPERTIES if name != "vapor_density"]
FOLDS = 5
LEAST_FLUIDS = 8
# A kind's own figure counts as this share, n / (n + SHRINKAGE), beside that of all handbooks.
SHRINKAGE = 10
FREEDOM = 3


def _rows(batch: CurveInputs, key: int, property: str, given, tested) -> list[pd.DataFrame]:
    """Set the tested points against the curve of the given ones, where that curve has data."""
    fluid = batch.fluids[key]
    series = batch.data[key][property]
    evaluation = Evaluation(fluid, {property: series.take(given)}, batch.corrections[key], batch.sources)
    curve = evaluation.curves([property]).curves.get(property)
    if curve is None or curve.data_range is None:
        return []
    margin = 0.02 * fluid.constants.critical_temperature
    distance = np.abs(series.temperature[:, None] - series.temperature[given]).min(axis=1)
    own = series.take(tested & (distance < margin))
    reduced = own.temperature / fluid.constants.critical_temperature
    cold, hot = source_errors.difficulty(property, reduced, own.value)
    kinds = [
        kind_of(batch.sources[source], kind) for source, kind in zip(own.source, own.evidence, strict=True)
    ]
    with np.errstate(all="ignore"):
        miss = np.log(own.value / curve.value(own.temperature))
    columns = {"property": property, "fluid": key, "source": own.source, "kind": kinds, "miss": miss}
    columns |= {"curve_width": curve.width(own.temperature), "cold": cold, "hot": hot}
    return [pd.DataFrame(columns | {"studied": is_well_studied(batch.data[key])})]


def misses(batch: CurveInputs) -> pd.DataFrame:
    parts = [pd.DataFrame()]
    for key in filter(lambda key: taught_source_errors(batch.fluids[key]), batch.fluids):
        for property, series in batch.data[key].items():
            is_paper = series.evidence == MEASURED
            if is_paper.any() and not is_paper.all():
                parts += _rows(batch, key, property, is_paper, ~is_paper)
            papers = np.unique(series.source[is_paper])
            for fold in range(min(FOLDS, len(papers)) if len(papers) > 1 else 0):
                left_out = np.isin(series.source, papers[fold::FOLDS])
                parts += _rows(batch, key, property, is_paper & ~left_out, left_out)
    return pd.concat(parts)


def _weights(rows: pd.DataFrame) -> np.ndarray:
    """Each fluid weighs one, which its sources share."""
    points = rows.groupby(["fluid", "source"]).miss.transform("size")
    return (1 / (points * rows.groupby("fluid").source.transform("nunique"))).to_numpy()


def _factor(rows: pd.DataFrame, cold: float, hot: float, studied: float) -> np.ndarray:
    return ((1 + cold * rows.cold + hot * rows.hot) * np.where(rows.studied, studied, 1)).to_numpy()


def _misfit(rows: pd.DataFrame, weight: np.ndarray, typical: np.ndarray) -> float:
    """Return minus the log-likelihood of Student's t, allowing for the curve's own error."""
    scale = np.hypot(typical, rows.curve_width.to_numpy() / source_errors.WIDE_OVER_TYPICAL)
    tail = (FREEDOM + 1) / 2 * np.log1p((rows.miss.to_numpy() / scale) ** 2 / FREEDOM)
    return float(weight @ (np.log(scale) + tail))


def _growth(rows: pd.DataFrame) -> np.ndarray:
    """Return the factors for the cold, for the critical region and for a well-studied fluid."""
    weight = _weights(rows)
    start = np.log([rows.miss.abs().median(), 0.3, 1.0, 0.9])

    def misfit(logarithms: np.ndarray) -> float:
        typical, *growth = np.exp(logarithms)
        # A weak prior holds a factor on which the data is silent.
        return _misfit(rows, weight, typical * _factor(rows, *growth)) + ((logarithms - start) ** 2).sum() / 2

    cold, hot, studied = np.exp(minimize(misfit, start).x[1:])
    return np.array([cold, hot, min(studied, 1)])


def _errors(rows: pd.DataFrame, growth: np.ndarray) -> np.ndarray:
    """Return the typical error, and the width that holds 95% of the misses beside the curve's own."""
    weight = _weights(rows)
    factor = _factor(rows, *growth)
    start = np.log(np.median(rows.miss.abs() / factor))
    # Where the curve's own error hides a source's, the prior keeps it from going to zero.
    found = minimize(lambda x: _misfit(rows, weight, np.exp(x) * factor) + (x[0] - start) ** 2, [start])
    typical = np.exp(found.x[0])
    beyond_curve = np.sqrt(np.maximum(rows.miss**2 - rows.curve_width**2, 0)) / factor
    wide = np.quantile(beyond_curve, 0.95, weights=weight, method="inverted_cdf")
    return np.array([typical, max(wide, source_errors.WIDE_OVER_TYPICAL * typical)])


def learn(property: str, rows: pd.DataFrame) -> list[dict]:
    records = []

    def add(kind: str, own: pd.DataFrame, errors: np.ndarray, growth: np.ndarray) -> None:
        names = ("typical_pct", "wide_pct", "cold", "hot", "studied")
        figures = dict(zip(names, [*100 * errors, *growth], strict=True))
        records.append({"property": property, "source": kind, **figures, "fluids": own.fluid.nunique()})

    papers = rows[rows.kind == PAPER]
    if papers.fluid.nunique() >= LEAST_FLUIDS:
        growth = _growth(papers)
        add(PAPER, papers, _errors(papers, growth), growth)
    compilations = rows[~rows.kind.isin([PAPER, ESTIMATED_MODEL])]
    if compilations.fluid.nunique() < LEAST_FLUIDS:
        return records
    growth = _growth(compilations)
    handbooks = compilations[compilations.kind != REFERENCE_EQUATION]
    of_all = _errors(handbooks, growth)
    add(HANDBOOK, handbooks, of_all, growth)
    for kind, own in rows[~rows.kind.isin([PAPER, HANDBOOK])].groupby("kind"):
        count = own.fluid.nunique()
        if count >= LEAST_FLUIDS:
            share = count / (count + SHRINKAGE)
            add(kind, own, _errors(own, growth) ** share * of_all ** (1 - share), growth)
    return records


def main(database: str) -> None:
    with transaction(open_engine(database)) as connection:
        curve_inputs = CurveInputs.load(connection)
    with_data = {key: fluid for key, fluid in curve_inputs.fluids.items() if key in curve_inputs.data}
    jobs = [(batch,) for batch in curve_inputs._replace(fluids=with_data).split()]
    rows = pd.concat(workers.run_all(misses, jobs, "Comparing")).dropna(subset="miss")
    records = []
    for property in LEARNT:
        records += learn(property, rows[rows.property == property].astype({"studied": bool}))
    pd.DataFrame(records).to_csv(TABLE, index=False, float_format="%.2g")


if __name__ == "__main__":
    main(sys.argv[1])
