import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import create_engine

from wickbench import Database, WickbenchError
from wickbench.db import schema


def execute(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def test_the_migrations_build_the_declared_schema(built_in_path):
    with create_engine(f"sqlite:///{built_in_path}").connect() as connection:
        context = MigrationContext.configure(connection)
        assert context.get_current_revision() == schema.REVISION
        assert compare_metadata(context, schema.metadata) == []


def test_a_newer_database_is_refused_untouched(own_path):
    execute(own_path, "UPDATE alembic_version SET version_num = '9999'")
    before = own_path.read_bytes()
    with pytest.raises(WickbenchError, match="newer"):
        Database(own_path)
    assert own_path.read_bytes() == before


def test_other_files_are_refused(tmp_path):
    (tmp_path / "notes.txt").write_text("not a database" * 20)
    execute(tmp_path / "other.sqlite", "CREATE TABLE invoices (id)")
    for name, message in (("notes.txt", "not a database"), ("other.sqlite", "another program")):
        with pytest.raises(WickbenchError, match=message):
            Database(tmp_path / name)


def test_an_interrupted_build_leaves_nothing(tmp_path, monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr("wickbench.ingest.builtin.datasets", interrupt)
    with pytest.raises(KeyboardInterrupt):
        Database(tmp_path / "new.sqlite")
    assert execute(tmp_path / "new.sqlite", "SELECT name FROM sqlite_master") == []


def test_changed_data_makes_the_scores_stale(own_path):
    assert not Database(own_path).status()["stale"]
    execute(own_path, "UPDATE datasets SET fingerprint = 'changed' WHERE id = 1")
    assert Database(own_path).status()["stale"]


def test_a_database_of_the_first_schema_keeps_its_points_and_gains_the_pipes(own_path, built_in):
    for table in ("steady_points", "pipe_runs", "rigs", "devices"):
        execute(own_path, f"DROP TABLE {table}")
    execute(own_path, "ALTER TABLE benchmark_runs DROP COLUMN calibration")
    execute(own_path, "UPDATE alembic_version SET version_num = '0001'")
    database = Database(own_path)
    assert database.status()["points"] == built_in.status()["points"]
    assert database.predict("water", "latent_heat", 350).low.item() > 0
    assert len(database.heat_pipes().runs()) == len(built_in.heat_pipes().runs())
