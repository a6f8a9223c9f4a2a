"""Reading property points and storing their flags."""

import pandas as pd
from sqlalchemy import Connection, Select, delete, func, insert, select

from wickbench.db.schema import datasets, flags, fluids, points, sources
from wickbench.glossary import UNITS

_DISPLAYED = (
    "fluid inchikey property temperature_K value unit uncertainty pressure_Pa phase evidence method "
    "source locator original_value original_unit flags flag_reasons"
).split()


def _frame(connection: Connection, query: Select) -> pd.DataFrame:  # type: ignore[type-arg]
    result = connection.execute(query)
    frame = pd.DataFrame(result.fetchall(), columns=list(result.keys()))
    optional = {"uncertainty", "pressure_Pa", "stated_molar_mass"} & set(frame)
    return frame.astype(dict.fromkeys(optional, float))


def for_analysis(
    connection: Connection, fluid_id: int | None = None, *, usable: bool = False
) -> pd.DataFrame:
    """The columns that validation and scoring need. `usable` leaves out flagged and calculated points."""
    names = "id fluid_id property temperature_K value pressure_Pa phase saturated evidence"
    names += " original_unit stated_molar_mass"
    query = select(*(points.c[name] for name in names.split()), datasets.c.source_id).join_from(
        points, datasets
    )
    if fluid_id is not None:
        query = query.where(points.c.fluid_id == fluid_id)
    if usable:
        query = query.where(points.c.evidence != "calculated", points.c.id.not_in(select(flags.c.point_id)))
    return _frame(connection, query.order_by(points.c.id))


def for_display(
    connection: Connection,
    fluid_id: int | None,
    property: str | None,
    source: str | None,
    evidence: str | None,
) -> pd.DataFrame:
    """Points with their fluid, source and flags."""
    wanted = {
        points.c.fluid_id: fluid_id,
        points.c.property: property,
        func.lower(sources.c.key): source and source.lower(),
        points.c.evidence: evidence,
    }
    selected = (
        select(points, fluids.c.name.label("fluid"), fluids.c.inchikey, sources.c.key.label("source"))
        .select_from(points.join(fluids).join(datasets).join(sources))
        .where(*(column == value for column, value in wanted.items() if value is not None))
    )
    frame = _frame(connection, selected.order_by(points.c.id))
    chosen = flags.c.point_id.in_(selected.with_only_columns(points.c.id))
    raised = _frame(connection, select(flags).where(chosen).order_by(flags.c.rule))
    for column, part in (("flags", "rule"), ("flag_reasons", "reason")):
        joined = (raised[part].astype(str) + "; ").groupby(raised.point_id).sum().astype(str).str[:-2]
        frame[column] = joined.reindex(frame.id, fill_value="").to_numpy()
    frame["unit"] = frame.property.map(UNITS)
    return frame[_DISPLAYED]


def source_table(connection: Connection) -> pd.DataFrame:
    return _frame(connection, select(sources)).set_index("id").rename(columns={"key": "source"})


def replace_flags(connection: Connection, raised: pd.DataFrame) -> None:
    connection.execute(delete(flags))
    if len(raised):
        connection.execute(insert(flags), raised.to_dict("records"))
