"""Every method's deviation from every usable point, with the point's own source held out."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from wickbench.correlations import METHODS, Known, Method, coolprop
from wickbench.db.fluids import Fluid
from wickbench.support import workers
from wickbench.support.glossary import BANDS
from wickbench.support.progress import track
from wickbench.validation.evidence import band_of, best_evidence, known_values
from wickbench.validation.series import MEASURED, REFERENCE, IntArray, Mask, Series, split

SOURCE_FOLDS = 5


def _held_out(series: Series, critical: float) -> Iterator[tuple[IntArray, dict[str, Known]]]:
    """Yield folds of whole sources, each with what the others give the methods that use data."""
    _, source_number = np.unique(series.source, return_inverse=True)
    fold_of_point = source_number % SOURCE_FOLDS
    is_paper = series.evidence == MEASURED
    # A reference equation may have been fitted to a paper, so it predicts none.
    may_predict_papers = series.evidence != REFERENCE
    for fold in np.unique(fold_of_point):
        in_fold = fold_of_point == fold
        for tested, given in (
            (in_fold & is_paper, ~in_fold & may_predict_papers),
            (in_fold & ~is_paper, ~in_fold),
        ):
            if tested.any():
                yield np.flatnonzero(tested), known_values(series.take(given), critical)


def _predictions(
    series: Series, fluid: Fluid, methods: list[Method]
) -> Iterator[tuple[str, np.ndarray, Mask]]:
    """Yield each method's name, its value at each point, and whether the point is in its range."""
    constants = fluid.constants
    kelvin = series.temperature
    held_out = []
    if any(method.uses_data for method in methods):
        held_out = list(_held_out(series, constants.critical_temperature))
    for method in methods:
        if method.uses_data:
            folds = held_out
        elif method.inputs == "fitted":  # the reference points are its own
            folds = [(np.flatnonzero(series.evidence != REFERENCE), {})]
        else:
            folds = [(np.arange(len(kelvin)), {})]
        value = np.full_like(kelvin, np.nan)
        in_range = np.zeros(len(kelvin), dtype=bool)
        for rows, given in folds:
            value[rows] = method(kelvin[rows], constants, given.get(method.inputs))
            in_range[rows] = method.in_range(kelvin[rows], constants, given.get(method.inputs))
        yield method.name, value, in_range


def _methods_to_score(fluid: Fluid, property: str, of_coolprop: bool) -> list[Method]:
    methods = [method for method in METHODS[property].values() if not method.trained]
    # Fluids with an estimated critical point score nothing, but calibrate their own intervals.
    if not fluid.has_firm_critical_point:
        methods = [method for method in methods if method.inputs == "constants"]
    return [method for method in methods if (method.name == coolprop.NAME) == of_coolprop]


def _rows(work: Iterable[tuple[Fluid, str, Series]], *, of_coolprop: bool) -> pd.DataFrame:
    parts: dict[str, list[np.ndarray]] = defaultdict(list)
    for fluid, property, series in work:
        critical = fluid.constants.critical_temperature
        best = best_evidence(series, critical)
        methods = _methods_to_score(fluid, property, of_coolprop)
        for name, value, in_range in _predictions(series, fluid, methods):
            parts["id"].append(series.id)
            parts["method"].append(np.full(len(value), name, dtype=object))
            parts["reduced_temperature"].append(series.temperature / critical)
            parts["deviation_pct"].append(100 * (value / series.value - 1))
            parts["in_range"].append(in_range)
            parts["best_evidence"].append(best)
    return pd.DataFrame({name: np.concatenate(arrays) for name, arrays in parts.items()})


def compute(points: pd.DataFrame, fluids: dict[int, Fluid]) -> pd.DataFrame:
    """Return a row for each point and method. The deviation is NaN where the method has no answer."""
    scored = {key: f for key, f in fluids.items() if f.fluid_class and f.constants.critical_temperature > 0}
    points = points[points.fluid_id.isin(scored)]
    work = [(scored[fluid_id], property, series) for fluid_id, property, series in split(points)]
    # Loading CoolProp takes about as long as scoring all the other methods.
    with workers.pool(1) as pool:
        aside = pool.submit(_rows, work, of_coolprop=True)
        frame = pd.concat([_rows(track(work, "Scoring"), of_coolprop=False), aside.result()])
    about = points[["id", "fluid_id", "property", "temperature_K", "source_id", "evidence"]].assign(
        firm=points.fluid_id.map({key: fluid.has_firm_critical_point for key, fluid in scored.items()}),
        fluid=points.fluid_id.map({key: fluid.name for key, fluid in scored.items()}),
        fluid_class=points.fluid_id.map({key: fluid.fluid_class for key, fluid in scored.items()}),
        family=points.fluid_id.map({key: fluid.constants.family for key, fluid in scored.items()}),
    )
    labels = dict.fromkeys(["property", "evidence", "fluid", "fluid_class", "family"], "category")
    frame = frame.astype({"method": "category"}).merge(about.astype(labels), on="id")
    frame["band"] = pd.Categorical.from_codes(band_of(frame.reduced_temperature.to_numpy()), BANDS)
    return frame
