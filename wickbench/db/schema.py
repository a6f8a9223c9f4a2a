"""The tables. A change here needs a new migration."""

from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    DateTime,
    Double,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    false,
)

REVISION = "0007"

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)


def _id() -> Column[int]:
    return Column("id", Integer, primary_key=True)


def _required(name: str, kind: Any, **options: Any) -> Column[Any]:
    return Column(name, kind, nullable=False, **options)


def _of_curation() -> list[Column[Any]]:
    # No foreign key, since SQLite would have to rebuild the table to gain one.
    return [Column("upload_id", Integer), _required("retracted", Boolean, server_default=false())]


fluids = Table(
    "fluids",
    metadata,
    _id(),
    _required("inchikey", Text, unique=True),
    _required("name", Text),
    Column("cas", Text),
    _required("smiles", Text),
    Column("fluid_class", Text),
    _required("family", Text),
)
aliases = Table(
    "aliases",
    metadata,
    Column("key", Text, primary_key=True),
    _required("alias", Text),
    _required("fluid_id", ForeignKey("fluids.id")),
)
constants = Table(
    "constants",
    metadata,
    Column("fluid_id", ForeignKey("fluids.id"), primary_key=True),
    Column("name", Text, primary_key=True),
    _required("value", Double),
    _required("origin", Text),
    _required("estimated", Boolean),
    Column("confirmed_by", Text),  # another table
    Column("contradicted_by", Text),  # the fluid's own points; nothing uses such a constant
)
coefficient_sets = Table(
    "coefficient_sets",
    metadata,
    Column("fluid_id", ForeignKey("fluids.id"), primary_key=True),
    Column("property", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    _required("low_K", Double),
    _required("high_K", Double),
    _required("coefficients", JSON),
)
sources = Table(
    "sources",
    metadata,
    _id(),
    _required("key", Text, unique=True),  # the DOI, where there is one
    _required("citation", Text),
    _required("terms", Text),
)
datasets = Table(
    "datasets",
    metadata,
    _id(),
    _required("source_id", ForeignKey("sources.id")),
    _required("name", Text),
    _required("fingerprint", Text, unique=True),
    _required("imported_at", DateTime(timezone=True)),
    *_of_curation(),
    _required("superseded", Boolean, server_default=false()),  # by a later edition of the built-in data
)
IS_PUBLISHED = ~datasets.c.retracted & ~datasets.c.superseded
points = Table(
    "points",
    metadata,
    _id(),
    _required("dataset_id", ForeignKey("datasets.id"), index=True),
    _required("fluid_id", ForeignKey("fluids.id"), index=True),
    _required("property", Text),
    _required("temperature_K", Double),
    _required("value", Double),
    Column("uncertainty", Double),  # expanded, 95%, in the unit of the value
    Column("pressure_Pa", Double),
    _required("phase", Text),
    _required("saturated", Boolean),
    _required("evidence", Text),
    Column("method", Text),
    _required("locator", Text),
    _required("original_value", Double),
    _required("original_unit", Text),
    Column("stated_molar_mass", Double),  # where the source gives one of its own
)
flags = Table(
    "flags",
    metadata,
    Column("point_id", ForeignKey("points.id"), primary_key=True),
    Column("rule", Text, primary_key=True),
    _required("reason", Text),
)
benchmark_runs = Table(
    "benchmark_runs",
    metadata,
    _id(),
    _required("created_at", DateTime(timezone=True)),
    _required("data_hash", Text),
    _required("settings", JSON),
    _required("versions", JSON),
    _required("recommendations", JSON),  # those for whole classes, in brief
    _required("deviations", LargeBinary),  # empty, but in the runs of schemas before 0006
    Column("calibration", JSON),  # interval widths, correlations between errors
    Column("training", JSON),  # the run that trained its estimators, and the fluids that changed since
)
# A run gains another whenever the heat pipe runs change. Its last one counts.
pipe_scores = Table(
    "pipe_scores",
    metadata,
    _id(),
    _required("run_id", ForeignKey("benchmark_runs.id")),
    _required("data_hash", Text),
    _required("content", JSON),
)
# What each device's runs say of the models, kept so that a change to one device rescores only that one.
pipe_tests = Table(
    "pipe_tests",
    metadata,
    Column("device", Text, primary_key=True),
    _required("data_hash", Text),
    _required("content", LargeBinary),  # Parquet
)
# What the stored results were made by and from, so that it is known when they are old.
state = Table("state", metadata, Column("name", Text, primary_key=True), _required("content", JSON))
# These five hold the results of the latest benchmark run alone.
fluid_deviations = Table(
    "fluid_deviations",
    metadata,
    Column("fluid_id", ForeignKey("fluids.id"), primary_key=True),
    _required("content", LargeBinary),  # Arrow: a row for each point and method
)
ranking_cells = Table(
    "ranking_cells",
    metadata,
    Column("name", Text, primary_key=True),
    _required("content", LargeBinary),  # NumPy's arrays
)
recommendations = Table(
    "recommendations", metadata, Column("property", Text, primary_key=True), _required("content", JSON)
)
curves = Table(
    "curves",
    metadata,
    Column("fluid_id", ForeignKey("fluids.id"), primary_key=True),
    _required("content", LargeBinary),
)
estimators = Table(
    "estimators", metadata, Column("property", Text, primary_key=True), _required("content", LargeBinary)
)
devices = Table(
    "devices",
    metadata,
    _id(),
    _required("name", Text, unique=True),
    _required("definition", JSON),  # the device file as written, units and tolerances included
)
rigs = Table("rigs", metadata, _id(), _required("name", Text, unique=True))
pipe_runs = Table(
    "pipe_runs",
    metadata,
    _id(),
    _required("fingerprint", Text, unique=True),
    _required("run", Text),
    Column("device_id", ForeignKey("devices.id")),  # none for a rig's rod or loss calibration
    Column("rig_id", ForeignKey("rigs.id")),
    Column("tilt_deg", Double),
    Column("bend_deg", Double),
    Column("bend_radius_m", Double),
    Column("bend_plane", Text),
    Column("cooling", Text),
    Column("sink_K", Double),
    Column("flags", Text),
    _required("source", Text),
    *_of_curation(),
    _required("overruled", Boolean, server_default=false()),  # its flags
)
steady_points = Table(
    "steady_points",
    metadata,
    _id(),
    _required("run_id", ForeignKey("pipe_runs.id"), index=True),
    _required("outcome", Text),
    _required("evidence", Text),
    Column("power_W", Double),
    Column("power_uncertainty_W", Double),
    Column("evaporator_K", Double),
    Column("vapor_K", Double),
    Column("condenser_K", Double),
    Column("temperature_uncertainty_K", Double),
    Column("conductance_W_per_K", Double),  # where the source gives it in place of temperatures
    Column("labelled", Boolean),  # whether the user gave the outcome
    Column("sensors", JSON),  # each one's name, section, position_m and temperature_K
)
uploads = Table(
    "uploads",
    metadata,
    _id(),
    _required("name", Text),
    _required("state", Text),
    _required("submitted_by", Text),
    _required("submitted_at", DateTime(timezone=True)),
    _required("points", Integer),
    _required("mapping", JSON),
)
originals = Table(
    "originals",
    metadata,
    _id(),
    _required("upload_id", ForeignKey("uploads.id"), index=True),
    _required("name", Text),
    _required("content", LargeBinary),  # zlib
)
acts = Table(
    "acts",
    metadata,
    _id(),
    _required("at", DateTime(timezone=True)),
    *(_required(name, Text) for name in ("who", "act", "subject", "reason")),
)
overruled_flags = Table(
    "overruled_flags",
    metadata,
    Column("point_id", ForeignKey("points.id"), primary_key=True),
    Column("rule", Text, primary_key=True),
)
mappings = Table("mappings", metadata, Column("name", Text, primary_key=True), _required("definition", JSON))
