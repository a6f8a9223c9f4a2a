import json
from io import BytesIO

import openpyxl
import pandas as pd
import pytest

import wickbench
from wickbench import ColumnMap, Database, File, User, WickbenchError
from wickbench.cli import main
from wickbench.support import saving

# By the IAPWS equation, and one value that is far off.
POINTS = File(
    "lab.csv",
    b"fluid,T [degC],sigma [mN/m],source\nwater,20,72.74,=lab\nwater,100,58.91,=lab\nwater,50,99,=lab\n",
)
RUNS = File(
    "runs.csv", b"device,tilt,Q [W],Te [C],Tc [C],flags\nHP01,0,5,40,39,\nHP01,0,9,45,43,loose sensor\n"
)
WRITER = User("writer", "contributor")


def test_from_submission_to_retraction(location):
    database = Database(location)
    curator, before = database.curation(User("keeper", "curator")), database.status()
    preview = database.curation(WRITER).preview(POINTS)
    assert list(preview.points[preview.points.new]["flags"] != "") == [False, False, True]
    assert set(preview.points.property) == {"surface_tension"} and not preview.points.new.all()
    upload = database.curation(WRITER).submit(POINTS, note="first try").upload
    assert database.status() == before and database.data(source="=lab").empty

    report = curator.accept(upload, "plausible")
    assert (report.points_added, sum(report.flagged.values())) == (3, 1)
    assert {change["subject"] for change in report.changes} == {"surface_tension"}
    assert set(database.scores("surface_tension", evidence="measured").points) == {2}
    assert curator.originals(upload) == [POINTS]
    with pytest.raises(WickbenchError, match="is accepted"):
        curator.reject(upload, "too late")

    curator.overrule("checked twice", point=database.data(source="=lab").point_id.iloc[-1])
    assert set(database.scores("surface_tension", evidence="measured").points) == {3}
    assert curator.retract(upload, "the wrong sample")
    assert database.data(source="=lab").empty and database.status()["points"] == before["points"]
    assert database.scores("surface_tension", evidence="measured").empty
    assert database.import_files(POINTS).points_added == 0  # importing it again does not bring it back
    history = curator.history()
    assert list(history.act) == ["submit", "accept", "overrule flags", "retract"]
    assert list(history.who[:2]) == ["writer", "keeper"] and history.reason[3] == "the wrong sample"


def test_runs_are_rejected_overruled_retracted_and_reinstated(location):
    database = Database(location)
    curator = database.curation()

    def scored():
        return sorted(set(database.heat_pipes().tests().query("device == 'HP01'").power_W))

    curator.reject(curator.submit(RUNS).upload, "no rig is named")
    assert scored() == [] and list(curator.uploads().state) == ["rejected"]
    assert database.import_files(RUNS).points_added == 2 and scored() == [5]
    curator.overrule("it was tight", run=database.heat_pipes().runs("HP01").run_id.max())
    assert scored() == [5, 9]
    assert curator.retract("RUNS.csv", "in doubt") and scored() == []
    assert curator.retract("runs.csv", "cleared", undo=True) and scored() == [5, 9]


def test_every_write_checks_the_role(own_path):
    database = Database(own_path)
    upload = database.curation(WRITER).submit(RUNS).upload
    database.curation(WRITER).save_mapping("rig", ColumnMap())
    of_curators = [
        lambda c: c.accept(upload, "why"),
        lambda c: c.reject(upload, "why"),
        lambda c: c.retract("CoolProp", "why"),
        lambda c: c.overrule("why", point=1),
        lambda c: c.import_files(RUNS),
        lambda c: c.save_mapping("rig", ColumnMap()),
        lambda c: c.originals(upload),
    ]
    of_contributors = [
        lambda c: c.submit(RUNS),
        lambda c: c.preview(RUNS),
        lambda c: c.save_mapping("new", ColumnMap()),
    ]
    for user, acts in ((WRITER, of_curators), (User("anyone", "visitor"), of_curators + of_contributors)):
        for act in acts:
            with pytest.raises(WickbenchError, match="only a"):
                act(database.curation(user))
    with pytest.raises(WickbenchError, match="reason"):
        database.curation().reject(upload, " ")
    assert len(database.curation().history()) == 2


def test_a_misspelt_fluid_stores_nothing(own_path):
    with pytest.raises(WickbenchError, match=r"line 3: unknown fluid 'watre'; did you mean water"):
        Database(own_path).import_files(
            RUNS, File("a.csv", POINTS.read().replace(b"water,100", b"watre,100"))
        )
    assert Database(own_path).curation().uploads().empty


def test_backup_and_restore(location, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    database, backup = Database(location), tmp_path / "backup.sqlite"
    upload = database.curation().submit(RUNS).upload
    database.backup(backup)
    database.curation().accept(upload, "fine")
    with pytest.raises(WickbenchError, match="exists"):
        database.backup(backup)
    with pytest.raises(WickbenchError, match="holds data"):
        Database.restore(backup, location)
    kept = Database.restore(backup, location, replace=True)
    assert list(Database(kept).curation().uploads().state) == ["accepted"]
    assert database.curation().accept(upload, "again").points_added == 2
    Database.restore(backup, tmp_path / "new.sqlite")
    assert Database(tmp_path / "new.sqlite").data().equals(database.data())


def test_exported_text_stays_text():
    rows = pd.DataFrame({"value": [-1.5], "source": ["=1+1"], "citation": ["@cited"]})
    assert "-1.5,'=1+1,'@cited" in saving.table_bytes(rows, ".csv").decode()
    book = openpyxl.load_workbook(BytesIO(saving.table_bytes(rows, ".xlsx")))
    assert [(cell.value, cell.data_type) for cell in book["Citations"][2]] == [("=1+1", "s"), ("@cited", "s")]
    assert pd.read_parquet(BytesIO(saving.table_bytes(rows, ".parquet"))).equals(rows)


def test_the_same_steps_on_the_command_line(own_path, tmp_path, log_text, capsys, monkeypatch):
    def run(line):
        assert main(["--db", str(own_path), *line.split()]) == 0
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text(log_text())
    (tmp_path / "pipe.toml").write_text(run("template device"))
    channels = "--evaporator TC1,TC2 --condenser TC3 --power Heater --temperature-unit C"
    run(f"reduce log.csv {channels} --save-mapping rig")
    assert "TC3" in run("mappings")
    run("import log.csv pipe.toml --mapping rig --set device=my-pipe --set tilt=10 --pending")
    assert "pending" in run("uploads") and "full_balance" in run("review 1")
    assert "coulson_network" in run("accept 1 --reason sound")
    assert [row["power_W"] for row in json.loads(run("runs --device my-pipe --format json"))] == [10, 20]
    run("export runs.csv --device my-pipe")
    assert list(pd.read_csv("runs.csv").source) == ["log.csv"] * 2
    assert main(["--db", str(own_path), "export", "log.csv"]) == 1
    run("export water.parquet --fluid water")
    assert pd.read_parquet("water.parquet").citation.str.len().min() > 10
    run("originals 1 kept")
    assert (tmp_path / "kept/log.csv").read_text() == log_text()
    assert "mistaken" in run("retract 1 --reason mistaken") + run("history")
    run("backup copy.sqlite")
    run("restore copy.sqlite --replace")


def test_a_grown_table_adds_only_its_new_points(location):
    database, device = Database(location), wickbench.template("device")
    table = b"tilt,Q [W],T_evap 1 [C],T_evap 2 [C],Tc [C],result\n0,5,40,42,39,ok\n"
    database.import_files(File("a.csv", table), device)
    report = database.import_files(File("a.csv", table + b"0,90,85,,39,Dry-out\n"), device)
    assert report.points_added == 1 and "upload 1 has points of the same run" in report.notices[-1]
    runs = database.heat_pipes().runs("my-pipe")
    assert list(runs.evaporator_K) == pytest.approx([314.15, 358.15]) and list(runs.outcome) == [
        "held",
        "failed",
    ]


def test_celsius_taken_for_kelvin_is_flagged(own_path):
    report = Database(own_path).import_files(File("a.csv", RUNS.read().replace(b"[C]", b"[K]")))
    assert "check the unit" in report.notices[-1]
    assert "HP01" not in set(Database(own_path).heat_pipes().tests().device)
