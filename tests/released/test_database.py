"""What a user stored with a release opens whole. The expected values are the uploads of tools/release."""

import sqlite3
import uuid
from contextlib import closing
from pathlib import Path

import psycopg
import pytest

from wickbench import ColumnMap, Database, WickbenchError

# Flags, constants and names are worked out by the product, which may correct them.
STORED_BY_USERS = (
    "sources datasets points devices rigs pipe_runs steady_points uploads originals acts overruled_flags "
    "mappings benchmark_runs"
).split()


# The oldest release goes through every migration, so the later ones can wait for the full suite.
OLDEST = Path(__file__).with_name("e83bd43")
UPGRADED = [
    pytest.param(file.parent, marks=() if file.parent == OLDEST else pytest.mark.full)
    for file in sorted(Path(__file__).parent.glob("*/interface.json"))
]


@pytest.fixture(params=["sqlite", "postgresql"])
def opened(request, upgraded_path):
    """A copy of the file opened in place, or restored to a server."""
    if request.param == "sqlite":
        return Database(upgraded_path)
    server = request.getfixturevalue("postgres")
    name = f"restored_{uuid.uuid4().hex}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    Database.restore(upgraded_path, f"{server}/{name}")
    return Database(f"{server}/{name}")


def plain(rows):
    """A backup writes an empty JSON field as JSON's null, which reads the same."""
    return {tuple(None if value == "null" else value for value in row) for row in rows}


def check_that_every_row_is_kept(opened, released_path, tmp_path):
    opened.backup(tmp_path / "after.sqlite")
    with (
        closing(sqlite3.connect(released_path)) as before,
        closing(sqlite3.connect(tmp_path / "after.sqlite")) as after,
    ):
        for table in STORED_BY_USERS:
            rows = before.execute(f"SELECT * FROM {table}")
            columns = ", ".join(f'"{column[0]}"' for column in rows.description)
            released = plain(rows)
            assert released, table
            assert released <= plain(after.execute(f"SELECT {columns} FROM {table}")), table


@pytest.mark.parametrize("release", UPGRADED, ids=lambda folder: folder.name)
def test_what_was_stored_is_kept_and_can_be_read_and_worked_on(opened, released_path, tmp_path):
    check_that_every_row_is_kept(opened, released_path, tmp_path)
    points = opened.data(source="lab book 1")
    assert list(points.value) == pytest.approx([784, 1.05e-3, 900])
    assert list(points.uncertainty[:2]) == pytest.approx([784 * 0.005, 1.05e-3 * 0.02])
    assert list(points["flags"]) == ["", "", ""]  # that of the density of 900 was overruled

    pipes = opened.heat_pipes()
    assert pipes.describe("pinned")["envelope.wall_thickness"] == "0.3 mm +- 5%"
    assert pipes.limits("pinned", 333.15).governing.sum() == 1
    runs = pipes.runs("pinned")
    assert list(runs.outcome) == ["held", "failed", "held"]
    # 10 W over 2 K and over 4 K, beside a rod with 10 W over 50 K.
    assert list(runs.copper_equivalence.dropna()) == pytest.approx([25, 12.5])
    assert runs["flags"].isna().all()

    curation = opened.curation()
    assert list(curation.uploads().state) == ["accepted", "accepted", "pending", "retracted"]
    assert {"please review", "wrong sample", "checked twice"} <= set(curation.history().reason)
    channels = {"TC1": "evaporator", "TC2": "condenser"}
    assert curation.mappings() == {
        "bench": ColumnMap("log", channels, {"tilt": "0"}, {"temperature": "degC"})
    }
    assert curation.originals(3)[0].read().endswith(b"water,300,71.6,lab book 2\n")
    assert opened.data(source="lab book 2").empty and opened.data(source="lab book 3").empty

    curation.accept(3, "it agrees")
    curation.retract(4, "the sample was right", undo=True)
    assert opened.data(source="lab book 2").value.item() == pytest.approx(0.0716)
    assert opened.data(source="lab book 3").value.item() == pytest.approx(0.86e-3)
    assert set(opened.data(source="lab book 1")["flags"]) == {""}


@pytest.mark.parametrize("release", [OLDEST])
def test_a_backup_of_a_release_is_restored(released_path, small_catalogue, tmp_path):
    before = released_path.read_bytes()
    Database.restore(released_path, tmp_path / "restored.sqlite")
    check_that_every_row_is_kept(Database(tmp_path / "restored.sqlite"), released_path, tmp_path)
    assert released_path.read_bytes() == before


@pytest.mark.parametrize("release", [Path(__file__).with_name("b10315f")])
def test_a_read_only_file_of_a_release_answers(released_path, small_catalogue, tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    before = released_path.read_bytes()
    database = Database(f"sqlite:///{released_path.as_uri()}?mode=ro&uri=true")
    assert "read-only" in caplog.text and released_path.read_bytes() == before
    assert len(database.data(source="lab book 1")) == 3
    with pytest.raises(WickbenchError, match="readonly"):
        database.curation().save_mapping("rig", ColumnMap())
