"""A benchmark run's trained corrections and interval widths."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("benchmark_runs", sa.Column("calibration", sa.JSON(), nullable=True))
