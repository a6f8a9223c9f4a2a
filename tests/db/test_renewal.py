"""Stored results are renewed when what made them has changed."""

from dataclasses import replace

import pytest

from wickbench import Database
from wickbench.cli import main
from wickbench.db import provenance
from wickbench.ingest.builtin import handbooks


@pytest.fixture
def change(monkeypatch, small_catalogue):
    def of(part):
        changed = provenance.installed() | {part: provenance.installed()[part] + "+"}
        monkeypatch.setattr(provenance, "installed", lambda: changed)

    return of


def test_a_version_follows_the_files_but_not_their_line_ends(tmp_path, monkeypatch):
    monkeypatch.setattr(provenance, "_PACKAGE", tmp_path)
    (tmp_path / "data").mkdir()
    hashes = []
    for content in (b"a,1\n", b"a,1\r\n", b"a,2\n"):
        (tmp_path / "data" / "table.csv").write_bytes(content)
        hashes.append(provenance._hash("data"))
    assert hashes[0] == hashes[1] != hashes[2]


@pytest.mark.parametrize(("part", "runs"), [("methods", 2), ("CoolProp", 2), ("heat pipe models", 1)])
def test_a_changed_part_renews_the_results_once(own_path, small, change, part, runs):
    change(part)
    for _ in range(2):
        database = Database(own_path)
        assert len(database.benchmark_runs()) == runs and database.status()["outdated"] == []
    assert database.data().equals(small.data())


def test_corrected_data_replaces_the_old_and_keeps_a_curators_decisions(location, change):
    def edition(factor):
        """The VDI table with one of ethanol's densities made wrong, and toluene's times a factor."""
        points = []
        for point in table.points:
            if point.property == "liquid_density" and point.compound.cas == "108-88-3":
                point = point._replace(value=factor * point.value)
            points.append(point._replace(value=1500.0) if point is wrong else point)
        handbooks.datasets.return_value = [replace(table, points=points)]
        change("built-in data")
        return Database(location)

    def densities(database, fluid):
        return database.data(fluid, "liquid_density", source="VDI Heat Atlas")

    table = handbooks.datasets()[0]
    wrong = next(p for p in table.points if (p.compound.cas, p.property) == ("64-17-5", "liquid_density"))
    database = edition(1.0)
    before = densities(database, "toluene").value.to_numpy()
    curve = database.predict("toluene", "liquid_density", 400).value.item()
    database.curation().overrule(
        "checked", point=densities(database, "ethanol").query("value == 1500").point_id.item()
    )

    database = edition(1.004)
    assert densities(database, "toluene").value.to_numpy() == pytest.approx(1.004 * before)
    assert database.predict("toluene", "liquid_density", 400).value.item() != curve
    assert densities(database, "ethanol").query("value == 1500")["flags"].item() == ""

    database.curation().retract("VDI Heat Atlas", "not trusted")
    assert edition(1.0).data(source="VDI Heat Atlas").empty


def test_an_outdated_read_only_database_answers_with_a_notice(small_path, change, caplog, capsys):
    change("methods")
    location = f"sqlite:///file:{small_path}?mode=ro&uri=true"
    assert main(["--db", location, "predict", "water", "vapor_pressure", "-T", "100degC"]) == 0
    assert "101.4" in capsys.readouterr().out  # kPa, by IAPWS
    assert "read-only" in caplog.text and "methods" in caplog.text
    assert Database(location).status()["outdated"] == ["methods"]
