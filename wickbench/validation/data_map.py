"""Where the database has usable points, and where it has none."""

import numpy as np
import pandas as pd

from wickbench.fluids.fluid import Fluid
from wickbench.support.glossary import BANDS, PROPERTIES, SCORED_EVIDENCE
from wickbench.validation.evidence import band_of


def table(points: pd.DataFrame, fluids: dict[int, Fluid]) -> pd.DataFrame:
    """Return a row for each property and band of each fluid that has a class and a critical temperature."""
    described = [
        (key, fluid.name, fluid.fluid_class, fluid.constants.family, fluid.constants.critical_temperature)
        for key, fluid in fluids.items()
    ]
    about = pd.DataFrame(described, columns=["fluid_id", "fluid", "fluid_class", "family", "critical"])
    about = about.dropna().set_index("fluid_id")
    points = points[points.fluid_id.isin(about.index)]
    reduced = (points.temperature_K / points.fluid_id.map(about.critical)).to_numpy(float)
    points = points.assign(
        band=np.array(BANDS)[band_of(reduced)], rank=pd.Index(SCORED_EVIDENCE).get_indexer(points.evidence)
    )
    keys = ["fluid_id", "property", "band"]
    cells = points.groupby(keys)["rank"].agg(best="min", points="size")
    cells = cells.reindex(pd.MultiIndex.from_product([about.index, PROPERTIES, BANDS], names=keys))
    cells["evidence"] = cells.best.map(dict(enumerate(SCORED_EVIDENCE))).fillna("none")
    cells["points"] = cells.points.fillna(0).astype(int)
    rows = cells.reset_index().join(about, on="fluid_id")
    return rows[["fluid", "fluid_class", "family", "property", "band", "evidence", "points"]]
