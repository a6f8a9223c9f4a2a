"""Reading never writes, a backup keeps its times, and rescoring keeps the file small."""

import os
import subprocess
import sys
from pathlib import Path

import psycopg
import pytest
import thermo

from wickbench import ColumnMap, Database, WickbenchError
from wickbench.support import workers


def test_a_new_fluid_is_answered_from_a_read_only_database(trainable_path):
    database = Database(f"sqlite:///file:{trainable_path}?mode=ro&uri=true")
    expected = thermo.Chemical("nonanal", T=295.15).rhol
    assert database.predict("nonanal", "liquid_density", 295.15).value.item() == pytest.approx(
        expected, rel=0.05
    )
    assert "critical_temperature" in set(database.constants("nonanal").name)
    assert database.data("nonanal").empty and len(database.recommend("nonanal"))
    assert database.heat_pipes().limits("HP02", 400, fluid="nonanal").governing.any()
    assert "nonanal" not in set(database.fluids().fluid)
    with pytest.raises(WickbenchError, match="readonly"):
        database.curation().save_mapping("rig", ColumnMap())


def test_the_logs_times_survive_a_server_that_is_not_on_utc(postgres, own_path, tmp_path):
    Database(own_path).curation().save_mapping("rig", ColumnMap())
    logged = Database(own_path).curation().history()["at"][0]
    name = f"zoned_{os.getpid()}"
    with psycopg.connect(f"{postgres}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        connection.execute(f"ALTER DATABASE {name} SET timezone TO 'Asia/Kolkata'")
    Database.restore(own_path, f"{postgres}/{name}")
    on_server = Database(f"{postgres}/{name}")
    on_server.backup(tmp_path / "again.sqlite")
    for database in (on_server, Database(tmp_path / "again.sqlite")):
        assert database.curation().history()["at"][0] == logged


def test_a_further_run_keeps_no_deviations_and_can_be_compared(own_path):
    database = Database(own_path)
    before = os.path.getsize(own_path)
    database.rescore()
    assert os.path.getsize(own_path) - before < 700_000
    assert database.compare_runs(1, 2).empty and len(database.scores("latent_heat"))


def test_output_to_a_file_is_utf_8_in_any_code_page(small_path):
    program = Path(sys.executable).with_name("wickbench")
    line = ["predict", "β-fluid", "vapor_pressure", "-T", "300K", "--format", "csv"]
    for constant in (
        "critical_temperature=500K",
        "critical_pressure=30bar",
        "acentric_factor=0.3",
        "molar_mass=0.1kg/mol",
    ):
        line += ["--constant", constant]
    printed = subprocess.check_output(
        [program, "--db", small_path, *line], env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert "β-fluid" in printed.decode()


def test_a_worker_that_dies_gives_our_own_error_and_is_replaced():
    with pytest.raises(WickbenchError, match="worker process"):
        workers.run_all(os._exit, [(1,), (1,)], "Dying")
    assert os.getpid() not in workers.run_all(os.getpid, [(), ()], "Living")
