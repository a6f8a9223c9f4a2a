"""Reading property points and storing their flags."""

from collections.abc import Collection

import pandas as pd
from sqlalchemy import ColumnElement, Connection, Select, bindparam, delete, func, insert, select

from wickbench.db.schema import IS_PUBLISHED, datasets, flags, fluids, overruled_flags, points, sources
from wickbench.db.sources import REFERENCE_KIN_ID
from wickbench.db.sources import load as load_sources
from wickbench.support.glossary import UNITS

NEWEST_COMPILATION = 2018  # the year of REFPROP 10; no other compilation assesses later work
_DISPLAYED = (
    "fluid inchikey property temperature_K value unit uncertainty pressure_Pa phase evidence method "
    "source locator original_value original_unit flags flag_reasons citation terms point_id upload"
).split()


def _frame(connection: Connection, query: Select) -> pd.DataFrame:  # type: ignore[type-arg]
    result = connection.execute(query)
    with result:  # the driver's own tuples, which pandas takes several times as fast as SQLAlchemy's rows
        frame = pd.DataFrame.from_records(result.cursor.fetchall(), columns=list(result.keys()))
    optional = {"uncertainty", "pressure_Pa", "stated_molar_mass", "upload"} & set(frame)
    return frame.astype(dict.fromkeys(optional, float))


def fluids_of_upload(connection: Connection, upload: int) -> list[int]:
    query = select(points.c.fluid_id).join(datasets).where(datasets.c.upload_id == upload)
    return list(connection.scalars(query.distinct()))


def _published(fluid_ids: Collection[int] | None) -> list[ColumnElement[bool]]:
    """Select the published points of these fluids, or of all."""
    if fluid_ids is None:
        return [IS_PUBLISHED]
    return [IS_PUBLISHED, points.c.fluid_id.in_(fluid_ids)]


def for_analysis(
    connection: Connection,
    fluid_ids: Collection[int] | None = None,
    *,
    usable: bool = False,
    unflagged: bool = False,
) -> pd.DataFrame:
    """Return what validation and scoring need. `usable` leaves out flagged and calculated points."""
    names = "id fluid_id property temperature_K value pressure_Pa phase saturated evidence"
    names += " uncertainty original_unit stated_molar_mass method"
    query = (
        select(*(points.c[name] for name in names.split()), datasets.c.source_id)
        .join_from(points, datasets)
        .where(*_published(fluid_ids))
    )
    if usable:
        query = query.where(points.c.evidence != "calculated")
    if usable or unflagged:
        query = query.where(points.c.id.not_in(select(flags.c.point_id)))
    frame = _frame(connection, query.order_by(points.c.id))
    known = load_sources(connection)
    frame["kin"] = frame.source_id.map({key: source.kin for key, source in known.items()})
    frame["is_set"] = frame.source_id.isin([key for key, source in known.items() if source.set_name])
    frame["is_cited"] = frame.source_id.isin([key for key, source in known.items() if source.is_cited])
    frame["is_recent"] = _is_recent(frame)
    return frame.drop(columns="method")


def _is_recent(frame: pd.DataFrame) -> pd.Series:
    """Mark the points of CoolProp's equations that are newer than every compilation, by their BibTeX keys."""
    is_equation = (frame.evidence == "reference") & (frame.kin == REFERENCE_KIN_ID)
    keys = frame.method[is_equation].drop_duplicates().astype(str)
    years = keys.str.extract(r"\b(20\d\d)\b", expand=False).astype(float)
    return is_equation & frame.method.isin(keys[years > NEWEST_COMPILATION])


def for_display(
    connection: Connection,
    fluid_ids: Collection[int] | None = None,
    property: str | None = None,
    source: str | None = None,
    evidence: str | None = None,
) -> pd.DataFrame:
    """Return points with their fluid, source and flags."""
    wanted = {
        points.c.property: property,
        func.lower(sources.c.key): func.lower(source) if source else None,
        points.c.evidence: evidence,
    }
    selected = (
        select(points, fluids.c.name.label("fluid"), fluids.c.inchikey, sources.c.key.label("source"))
        .add_columns(sources.c.citation, sources.c.terms, datasets.c.upload_id.label("upload"))
        .where(*_published(fluid_ids))
        .select_from(points.join(fluids).join(datasets).join(sources))
        .where(*(column == value for column, value in wanted.items() if value is not None))
    )
    frame = _frame(connection, selected.order_by(points.c.id))
    chosen = flags.c.point_id.in_(selected.with_only_columns(points.c.id))
    raised = _frame(connection, select(flags).where(chosen).order_by(flags.c.rule))
    for column, part in (("flags", "rule"), ("flag_reasons", "reason")):
        # Summing the texts is much faster than joining them group by group.
        terminated = raised[part].astype(str) + "; "
        joined = terminated.groupby(raised.point_id).sum().astype(str).str.removesuffix("; ")
        frame[column] = joined.reindex(frame.id, fill_value="").to_numpy()
    frame["unit"] = frame.property.map(UNITS)
    return frame.rename(columns={"id": "point_id"})[_DISPLAYED]


def coolprop_spans(connection: Connection, fluid_id: int) -> dict[str, tuple[float, float]]:
    """Return the coldest and the hottest of CoolProp's samples of a fluid, by property."""
    query = (
        select(points.c.property, func.min(points.c.temperature_K), func.max(points.c.temperature_K))
        .select_from(points.join(datasets).join(sources))
        .where(*_published([fluid_id]), datasets.c.upload_id.is_(None), sources.c.key.startswith("CoolProp "))
    )
    return {name: (low, high) for name, low, high in connection.execute(query.group_by(points.c.property))}


def source_table(connection: Connection) -> pd.DataFrame:
    published = _counts(connection, datasets.c.source_id)
    rows = _frame(connection, select(sources).order_by(sources.c.id)).set_index("id")
    return rows.rename(columns={"key": "source"}).assign(points=published.reindex(rows.index, fill_value=0))


def fluid_table(connection: Connection) -> pd.DataFrame:
    rows = _frame(connection, select(fluids).order_by(fluids.c.id)).set_index("id")
    rows = rows.assign(points=_counts(connection, points.c.fluid_id).reindex(rows.index, fill_value=0))
    return rows.rename(columns={"name": "fluid"}).reset_index(drop=True)


def _counts(connection: Connection, by: ColumnElement[int]) -> pd.Series:
    query = select(by, func.count()).select_from(points.join(datasets)).where(*_published(None)).group_by(by)
    return pd.Series({key: count for key, count in connection.execute(query)}, dtype=int)  # noqa: C416


def replace_flags(
    connection: Connection, raised: pd.DataFrame, fluid_ids: Collection[int] | None = None
) -> pd.DataFrame:
    """Store and return the flags that no curator has overruled, in place of these fluids' or of all."""
    overruled = [tuple(row) for row in connection.execute(select(overruled_flags))]
    if overruled:
        keys = pd.MultiIndex.from_frame(raised[["point_id", "rule"]])
        raised = raised[~keys.isin(overruled)]
    # Most flags stay as they are from run to run, so only the changes are written.
    query = select(flags)
    if fluid_ids is not None:
        query = query.join(points).where(points.c.fluid_id.in_(fluid_ids))
    stored = _frame(connection, query).astype({"point_id": int, "rule": str, "reason": str})
    both = stored.merge(raised.astype(stored.dtypes), how="outer", indicator="side")
    lifted = both[both.side == "left_only"].drop(columns="side").to_dict("records")
    added = both[both.side == "right_only"].drop(columns="side").to_dict("records")
    if lifted:
        is_lifted = (flags.c.point_id == bindparam("point_id")) & (flags.c.rule == bindparam("rule"))
        connection.execute(delete(flags).where(is_lifted), lifted)
    if added:
        connection.execute(insert(flags), added)
    return raised


def flag_counts(connection: Connection, upload: int) -> dict[str, int]:
    own = select(flags.c.rule, func.count()).select_from(flags.join(points).join(datasets))
    counts = connection.execute(own.where(datasets.c.upload_id == upload).group_by(flags.c.rule))
    return {rule: count for rule, count in counts}  # noqa: C416
