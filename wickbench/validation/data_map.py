"""Where the database has usable points, and where it has none."""

import numpy as np
import pandas as pd

from wickbench.db.fluids import Fluid
from wickbench.support.glossary import BANDS, PROPERTIES, SCORED_EVIDENCE
from wickbench.validation.evidence import band_of


def table(points: pd.DataFrame, fluids: dict[int, Fluid]) -> pd.DataFrame:
    """A row for each property and band of each fluid that has a class and a critical temperature."""
    about = (
        pd.DataFrame(
            [
                (key, f.name, f.fluid_class, f.constants.family, f.constants.critical_temperature)
                for key, f in fluids.items()
            ],
            columns=["fluid_id", "fluid", "fluid_class", "family", "critical"],
        )
        .dropna()
        .set_index("fluid_id")
    )
    points = points[points.fluid_id.isin(about.index)]
    band = band_of((points.temperature_K / points.fluid_id.map(about.critical)).to_numpy(float))
    cells = points.assign(
        band=np.array(BANDS)[band], best=pd.Index(SCORED_EVIDENCE).get_indexer(points.evidence)
    )
    keys = ["fluid_id", "property", "band"]
    found = cells.groupby(keys).best.agg(best="min", points="size")
    found = found.reindex(pd.MultiIndex.from_product([about.index, PROPERTIES, BANDS], names=keys))
    evidence = np.array([*SCORED_EVIDENCE, "none"])[found.best.fillna(-1).astype(int)]
    rows = (
        found.assign(evidence=evidence, points=found.points.fillna(0).astype(int))
        .reset_index()
        .join(about, on="fluid_id")
    )
    return rows[["fluid", "fluid_class", "family", "property", "band", "evidence", "points"]]
