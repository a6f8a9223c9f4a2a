"""Results that can be replaced fluid by fluid, and a record of what they were made by.

The deviations that are dropped are worked out again in the same transaction.
"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column(
        "datasets", sa.Column("superseded", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.add_column("benchmark_runs", sa.Column("training", sa.JSON(), nullable=True))
    op.drop_table("deviations")
    op.create_table(
        "state",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("content", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_state")),
    )
    op.create_table(
        "fluid_deviations",
        sa.Column("fluid_id", sa.Integer(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["fluid_id"], ["fluids.id"], name=op.f("fk_fluid_deviations_fluid_id")),
        sa.PrimaryKeyConstraint("fluid_id", name=op.f("pk_fluid_deviations")),
    )
    op.create_table(
        "ranking_cells",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_ranking_cells")),
    )
    op.create_table(
        "recommendations",
        sa.Column("property", sa.Text(), nullable=False),
        sa.Column("content", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("property", name=op.f("pk_recommendations")),
    )
    # A vertical bend used to turn a rising pipe toward the horizontal, and now always turns it upward.
    op.execute(
        "UPDATE pipe_runs SET bend_plane = 'downward' "
        "WHERE bend_plane = 'vertical' AND bend_deg > 0 AND tilt_deg > 0 AND tilt_deg < 90"
    )
