"""Devices, rigs, runs and steady points."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "devices",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("definition", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_devices")),
        sa.UniqueConstraint("name", name=op.f("uq_devices_name")),
    )
    op.create_table(
        "rigs",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rigs")),
        sa.UniqueConstraint("name", name=op.f("uq_rigs_name")),
    )
    op.create_table(
        "pipe_runs",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("run", sa.Text(), nullable=False),
        sa.Column("device_id", sa.Integer(), nullable=True),
        sa.Column("rig_id", sa.Integer(), nullable=True),
        sa.Column("tilt_deg", sa.Double(), nullable=True),
        sa.Column("bend_deg", sa.Double(), nullable=True),
        sa.Column("bend_radius_m", sa.Double(), nullable=True),
        sa.Column("bend_plane", sa.Text(), nullable=True),
        sa.Column("cooling", sa.Text(), nullable=True),
        sa.Column("sink_K", sa.Double(), nullable=True),
        sa.Column("flags", sa.Text(), nullable=True),
        sa.Column("source", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["device_id"], ["devices.id"], name=op.f("fk_pipe_runs_device_id")),
        sa.ForeignKeyConstraint(["rig_id"], ["rigs.id"], name=op.f("fk_pipe_runs_rig_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_pipe_runs")),
        sa.UniqueConstraint("fingerprint", name=op.f("uq_pipe_runs_fingerprint")),
    )
    op.create_table(
        "steady_points",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("evidence", sa.Text(), nullable=False),
        sa.Column("power_W", sa.Double(), nullable=True),
        sa.Column("power_uncertainty_W", sa.Double(), nullable=True),
        sa.Column("evaporator_K", sa.Double(), nullable=True),
        sa.Column("vapor_K", sa.Double(), nullable=True),
        sa.Column("condenser_K", sa.Double(), nullable=True),
        sa.Column("temperature_uncertainty_K", sa.Double(), nullable=True),
        sa.Column("conductance_W_per_K", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["run_id"], ["pipe_runs.id"], name=op.f("fk_steady_points_run_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_steady_points")),
    )
    op.create_index(op.f("ix_steady_points_run_id"), "steady_points", ["run_id"], unique=False)
