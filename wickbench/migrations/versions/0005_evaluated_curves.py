"""Published coefficient sets, checks on constants, and the evaluated curves with their estimators."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("constants", sa.Column("confirmed_by", sa.Text(), nullable=True))
    op.add_column("constants", sa.Column("contradicted_by", sa.Text(), nullable=True))
    op.create_table(
        "coefficient_sets",
        sa.Column("fluid_id", sa.Integer(), nullable=False),
        sa.Column("property", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("low_K", sa.Double(), nullable=False),
        sa.Column("high_K", sa.Double(), nullable=False),
        sa.Column("coefficients", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["fluid_id"], ["fluids.id"], name=op.f("fk_coefficient_sets_fluid_id")),
        sa.PrimaryKeyConstraint("fluid_id", "property", "name", name=op.f("pk_coefficient_sets")),
    )
    op.create_table(
        "curves",
        sa.Column("fluid_id", sa.Integer(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["fluid_id"], ["fluids.id"], name=op.f("fk_curves_fluid_id")),
        sa.PrimaryKeyConstraint("fluid_id", name=op.f("pk_curves")),
    )
    op.create_table(
        "estimators",
        sa.Column("property", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("property", name=op.f("pk_estimators")),
    )
