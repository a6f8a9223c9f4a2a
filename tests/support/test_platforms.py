"""The rules of Windows and of containers, imitated."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from wickbench import Database
from wickbench.cli import main
from wickbench.dashboard import warm_up
from wickbench.properties.curves import source_errors
from wickbench.support import saving


def open_files():
    return {os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()}


@pytest.mark.skipif(sys.platform != "linux", reason="it lists the open files in /proc")
def test_a_closed_database_holds_no_file_open(own_path):
    """Windows refuses to rename a file that is open."""
    with Database(own_path) as database:
        database.heat_pipes().q_max("HP02", 330)
        assert os.path.realpath(own_path) in open_files()
    assert os.path.realpath(own_path) not in open_files()


def test_a_draft_is_written_beside_its_target(tmp_path):
    """On Windows a file keeps the permissions of the folder in which it was made."""
    with saving.replacing(tmp_path / "report.html") as draft:
        assert draft.parent == tmp_path
        draft.write_text("whole")
    with pytest.raises(KeyboardInterrupt), saving.replacing(tmp_path / "report.html") as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("report.html", "whole")]


def test_a_pattern_that_the_shell_left_is_expanded(small_path, cases, tmp_path, capsys):
    for name in ("HP-6mm.toml", "thin-flat.toml"):
        shutil.copy(cases / name, tmp_path)
    assert (
        main(["--db", str(small_path), "import", str(tmp_path / "*.toml"), "--dry-run", "--format", "csv"])
        == 0
    )
    assert "2,files read" in capsys.readouterr().out


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system has no affinity")
def test_the_workers_keep_to_the_cores_that_are_allowed():
    script = "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]); "
    script += "from wickbench.support import workers; print(workers.count())"
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"1"


def test_the_pages_load_without_streamlits_private_module(monkeypatch):
    monkeypatch.setitem(sys.modules, "streamlit.emojis", None)
    warm_up.load_pages()
    assert "wickbench.dashboard.navigation" in sys.modules


def test_a_stated_uncertainty_lapses_with_its_equation(monkeypatch):
    water = ("7732-18-5", "vapor_pressure", np.array([350.0]))
    assert source_errors.stated_width(*water) == pytest.approx(0.00025)  # Wagner and Pruss 2002
    monkeypatch.setattr("CoolProp.CoolProp.get_fluid_param_string", lambda *_: "Another-2030")
    assert np.isnan(source_errors.stated_width(*water))


def test_no_temperatures_give_no_rows(small):
    pipes = small.heat_pipes()
    for ask in (lambda kelvin: small.merit("water", kelvin), lambda kelvin: pipes.q_max("HP02", kelvin)):
        assert ask([]).empty and list(ask([])) == list(ask([330]))
    assert pipes.resistance("HP02", [], 5).empty
