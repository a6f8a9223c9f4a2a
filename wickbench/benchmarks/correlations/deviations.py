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
    """Folds of whole sources. A reference equation may have been fitted to a paper, so it predicts none."""
    fold = np.unique(series.source, return_inverse=True)[1] % SOURCE_FOLDS
    for number in np.unique(fold):
        tested = fold == number
        for is_paper in (True, False):
            rows = np.flatnonzero(tested & ((series.evidence == MEASURED) == is_paper))
            if len(rows):
                others = ~tested & (series.evidence != REFERENCE) if is_paper else ~tested
                yield rows, known_values(series.take(others), critical)


def _predictions(
    series: Series, fluid: Fluid, methods: list[Method]
) -> Iterator[tuple[str, np.ndarray, Mask]]:
    constants, kelvin = fluid.constants, series.temperature
    uses_data = any(method.uses_data for method in methods)
    folds = list(_held_out(series, constants.critical_temperature)) if uses_data else []
    for method in methods:
        value, in_range = np.full_like(kelvin, np.nan), np.zeros(len(kelvin), dtype=bool)
        for rows, given in folds if method.uses_data else [(np.arange(len(kelvin)), {})]:
            if method.inputs == "fitted" and not method.uses_data:  # the reference points are its own
                rows = rows[series.evidence[rows] != REFERENCE]
            value[rows] = method(kelvin[rows], constants, given.get(method.inputs))
            in_range[rows] = method.in_range(kelvin[rows], constants, given.get(method.inputs))
        yield method.name, value, in_range


def _rows(work: Iterable[tuple[Fluid, str, Series]], *, of_coolprop: bool) -> pd.DataFrame:
    parts: dict[str, list[np.ndarray]] = defaultdict(list)
    for fluid, property, series in work:
        critical = fluid.constants.critical_temperature
        best = best_evidence(series, critical)
        methods = [m for m in METHODS[property].values() if (m.name == coolprop.NAME) == of_coolprop]
        # Fluids with an estimated critical point score nothing, but calibrate their own intervals.
        methods = [
            m for m in methods if not m.trained and (fluid.has_firm_critical_point or m.inputs == "constants")
        ]
        for name, value, in_range in _predictions(series, fluid, methods):
            parts["id"].append(series.id)
            parts["method"].append(np.full(len(value), name, dtype=object))
            parts["reduced_temperature"].append(series.temperature / critical)
            parts["deviation_pct"].append(100 * (value / series.value - 1))
            parts["in_range"].append(in_range)
            parts["best_evidence"].append(best)
    return pd.DataFrame({name: np.concatenate(arrays) for name, arrays in parts.items()})


def compute(points: pd.DataFrame, fluids: dict[int, Fluid]) -> pd.DataFrame:
    """A row for each point and method. The deviation is NaN where the method has no answer."""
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
