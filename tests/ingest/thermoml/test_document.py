import io
import tarfile

import pytest

from wickbench import Database, WickbenchError
from wickbench.ingest.thermoml.document import read

GAS = {"phase": "Gas", "phases": ("Gas",)}


@pytest.mark.parametrize(
    ("options", "property", "kelvin", "value"),
    [
        ({"name": "Vapor or sublimation pressure, kPa"}, "vapor_pressure", 300, 4000),
        ({"name": "Boiling temperature at pressure P, K", "kilopascal": 50}, "vapor_pressure", 4, 50e3),
        ({"name": "Normal boiling temperature, K"}, "vapor_pressure", 4, 101325),
        ({"name": "Specific volume, m3/kg"}, "liquid_density", 300, 0.25),
        ({"phase": "Gas"}, "vapor_density", 300, 4),
        ({"name": "Viscosity, Pa*s", "kilopascal": 100, **GAS}, "vapor_viscosity", 300, 4),
    ],
)
def test_forms_of_a_property(thermoml, options, property, kelvin, value):
    (point,) = read("a.xml", thermoml([(300, 4)], **options)).points
    assert (point.property, point.temperature_K, point.value) == (property, kelvin, value)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"components": 2}, "mixture"),
        ({"phase": "Crystal"}, "solid or liquid crystal"),
        ({"name": "Speed of sound, m/s"}, "not one of the nine properties"),
        ({"name": "Viscosity, Pa*s", "kilopascal": 900, **GAS}, "dense-gas viscosity"),
        (GAS, "gas or supercritical fluid"),
    ],
)
def test_reasons_for_leaving_out(thermoml, options, reason):
    dataset = read("a.xml", thermoml(**options))
    assert (dataset.points, dataset.left_out) == ([], {reason: 1})


def test_derived_values_are_not_called_measured(thermoml):
    assert read("a.xml", thermoml(method="Correlation gas chromatography")).points[0].evidence == "calculated"


def test_entities_are_not_resolved(thermoml, tmp_path):
    (tmp_path / "private.txt").write_text("private")
    header = f'<!DOCTYPE DataReport [<!ENTITY x SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'
    with pytest.raises(WickbenchError, match="entities"):
        read("a.xml", header.encode() + thermoml(doi="10.1/&x;"))


def test_a_bad_number_is_placed(thermoml):
    with pytest.raises(WickbenchError, match=r"line \d+: nPropValue is '6,7'"):
        read("a.xml", thermoml([(300, "6,7")]))


def pack(path, members):
    with tarfile.open(path, "w:gz") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return path


def test_importing_an_archive(own_path, thermoml, tmp_path):
    members = {
        "molar.xml": thermoml(
            [(300, 224)],
            "Molar heat capacity at constant pressure, J/K/mol",
            uncertainty="<nStdUncertValue>1</nStdUncertValue>",
        ),
        "broken.xml": thermoml()[:300],
        "salt.xml": thermoml(compound=("salt", "InChI=1S/ClH.Na/h1H;/q;+1/p-1"), doi="10.0000/salt"),
    }
    archive, database = pack(tmp_path / "a.tgz", members), Database(own_path)
    before = database.status()
    assert database.import_files(archive, dry_run=True).points_added == 1
    assert database.status() == before

    report = database.import_files(archive)
    assert (report.points_added, report.left_out) == (1, {"salt, ionic liquid or metal compound": 1})
    assert report.malformed[0].startswith("broken.xml: not well-formed")
    (point,) = database.data(source="10.0000/TEST").itertuples()
    assert (point.value, point.uncertainty) == pytest.approx((224 / 0.100205, 2 / 0.100205), rel=1e-4)
    assert (point.original_value, point.method, point.evidence) == (224, "Pycnometer", "measured")
    assert set(database.scores(evidence="measured").points) == {1}
    assert database.status()["data_hash"] != before["data_hash"]

    (tmp_path / "folder").mkdir()
    (tmp_path / "folder" / "renamed.xml").write_bytes(members["molar.xml"])
    again = database.import_files(tmp_path / "folder")
    assert (again.points_added, again.left_out) == (0, {"already in the database": 1})


def test_a_cut_archive_imports_nothing(own_path, thermoml, tmp_path):
    archive = pack(tmp_path / "a.tgz", {f"{n}.xml": thermoml(doi=f"10.0/{n**9}") for n in range(200)})
    archive.write_bytes(archive.read_bytes()[:-900])
    with pytest.raises(WickbenchError, match="damaged or cut short"):
        Database(own_path).import_files(archive)
    assert "measured" not in Database(own_path).status()["points"]
