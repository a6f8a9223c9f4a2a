import sqlite3
from contextlib import closing

import pytest
from alembic import command, config
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from pandas.testing import assert_frame_equal
from sqlalchemy import create_engine

from wickbench import Database, WickbenchError
from wickbench.db import schema
from wickbench.db.connection import open_engine


def execute(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def test_the_migrations_build_the_declared_schema(location):
    with open_engine(location).connect() as connection:
        context = MigrationContext.configure(connection)
        assert context.get_current_revision() == schema.REVISION
        assert compare_metadata(context, schema.metadata) == []


def test_a_newer_database_is_refused(location):
    with open_engine(location).begin() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(WickbenchError, match="newer"):
        Database(location)


def test_a_newer_file_is_left_untouched(own_path):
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

    monkeypatch.setattr("wickbench.ingest.builtin.handbooks.datasets", interrupt)
    with pytest.raises(KeyboardInterrupt):
        Database(tmp_path / "new.sqlite")
    assert execute(tmp_path / "new.sqlite", "SELECT name FROM sqlite_master") == []


def test_changed_data_makes_the_scores_stale(own_path):
    assert not Database(own_path).status()["stale"]
    execute(own_path, "UPDATE datasets SET fingerprint = 'changed' WHERE id = 1")
    assert Database(own_path).status()["stale"]


@pytest.mark.parametrize("revision", ["0001", "0003"])
def test_an_older_database_is_copied_and_then_opens_whole(
    small_path, small, tmp_path, revision, small_catalogue
):
    path = tmp_path / "old.sqlite"
    with create_engine(f"sqlite:///{path}").begin() as connection:
        settings = config.Config(attributes={"connection": connection})
        settings.set_main_option("script_location", "wickbench:migrations")
        command.upgrade(settings, revision)
    with closing(sqlite3.connect(path)) as old, old:
        old.execute("ATTACH ? AS new", [str(small_path)])
        for table in schema.metadata.tables:
            if columns := ", ".join(row[1] for row in old.execute(f"PRAGMA main.table_info({table})")):
                old.execute(f"INSERT INTO main.{table} SELECT {columns} FROM new.{table}")
    database = Database(path)
    assert database.data().equals(small.data())
    assert not database.status()["stale"]
    assert database.predict("water", "latent_heat", 350).low.item() > 0
    assert len(database.heat_pipes().runs()) == len(small.heat_pipes().runs())
    (copy,) = tmp_path.glob("old.sqlite.*.bak")
    assert execute(copy, "SELECT * FROM alembic_version") == [(revision,)]
    assert execute(copy, "SELECT * FROM points") == execute(small_path, "SELECT * FROM points")


def test_a_password_is_never_quoted():
    with pytest.raises(WickbenchError) as refusal:
        Database("postgresql://ana:hidden-word@127.0.0.1:port/lab")
    assert "hidden-word" not in str(refusal.value)


def test_both_servers_give_the_same_scores(location, small):
    assert_frame_equal(Database(location).recommend(), small.recommend())
    assert_frame_equal(Database(location).heat_pipes().runs(), small.heat_pipes().runs())
