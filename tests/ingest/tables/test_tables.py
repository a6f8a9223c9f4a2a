"""One small table of each kind, saved in the ways in which people save them."""

import io
import re
import tarfile
import zipfile
from contextlib import suppress

import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from wickbench import ColumnMap, File, WickbenchError, inspect_file, reduce_log, template
from wickbench.ingest import contents
from wickbench.support import units
from wickbench.support.glossary import TEMPLATES

PROPERTIES = [
    ["Fluid", "Property", "Temperature [°C]", "Value", "Unit", "Uncertainty"],
    ["water", "surface_tension", 20.5, 72.74, "mN/m", "2%"],
    ["water", "liquid_density", 50, 0.988, "g/cm3", "2%"],
]
WIDE = [
    ["Substance", "T [°C]", "sigma [mN/m]", "Density [g/cm3]"],
    ["water", 20.5, 72.74, ""],
    ["water", 50, "", 0.988],
]
STEADY = [
    ["Run", "Pipe", "Tilt [deg]", "Q [W]", "T_evap [°C]", "T_cond [°C]", "Outcome"],
    ["a", "HP02", -5, 12.5, 40.25, 30, "held"],
    ["a", "HP02", -5, 20, 50.5, 35, "failed"],
]
LOG = [["Time [s]", "Q [W]", "Hot [°C]", "Cold [°C]"], *([10 * i, 12.5, 40.25, 30] for i in range(40))]
OF_LOG = ColumnMap(
    "log", {"Hot": "evaporator", "Cold": "condenser", "Q": "power"}, {"device": "HP02", "tilt": "-5"}
)


def text(rows, delimiter=",", point=".", end="\n"):
    return end.join(delimiter.join(str(c).replace(".", point) for c in row) for row in rows) + end


def xlsx(rows, percent=False):
    book = openpyxl.Workbook()
    book.create_sheet("Notes").append(["Nothing but a remark"])
    for row in rows:
        book.active.append([0.02 if percent and cell == "2%" else cell for cell in row])
    for cell in (cell for row in book.active.iter_rows() for cell in row if cell.value == 0.02):
        cell.number_format = "0.0%"
    book.save(content := io.BytesIO())
    return content.getvalue()


def xls(rows):
    sheet = (book := xlwt.Workbook()).add_sheet("Data")
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            sheet.write(i + 1, j + 1, cell)
    book.save(content := io.BytesIO())
    return content.getvalue()


def unit_row(rows):
    names, _, stated = zip(*(name.partition(" [") for name in rows[0]), strict=True)
    return [names, [unit.rstrip("]") for unit in stated], *rows[1:]]


WAYS = {
    **{
        encoding: lambda rows, encoding=encoding: text(rows).encode(encoding)
        for encoding in (
            "utf-8",
            "utf-8-sig",
            "utf-16",
            "utf-16-be",
            "utf-32",
            "cp1252",
            "cp850",
            "mac_roman",
        )
    },
    "semicolons": lambda rows: text(rows, ";", ",", "\r\n").encode(),
    "tabs": lambda rows: text(rows, "\t", ",", "\r").encode(),
    "quoted": lambda rows: text([[f'"{cell}"' for cell in row] for row in rows], ",", ",").encode(),
    "spaces": lambda rows: text(
        [[cell if cell != "" else "-" for cell in row] for row in rows], "   "
    ).encode(),
    "title": lambda rows: ("Bench 2, spring\nRate,2\n\n" + text(rows) + "End of file\n").encode(),
    "empty rows": lambda rows: text(rows, end=",,\n,,,,\n\n").encode(),
    "unit row": lambda rows: text(unit_row(rows)).encode(),
    "capitals": lambda rows: text(rows).upper().encode(),
    "small letters": lambda rows: text(rows).lower().encode(),
    "round brackets": lambda rows: text(rows).replace("[", "(").replace("]", ")").encode(),
    "xlsx": lambda rows: xlsx([["A title"], [], *unit_row(rows)], percent=True),
    "xls": xls,
}


def read(content, mapping=None, name="table.csv"):
    return contents.read(
        [File(name, content.encode() if isinstance(content, str) else content)], mapping or ColumnMap()
    )


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("rows", [PROPERTIES, WIDE], ids=["long", "wide"])
def test_property_points(way, rows):
    points = sorted(read(WAYS[way](rows)).datasets[0].points, key=lambda point: point.temperature_K)
    assert [point.property for point in points] == ["surface_tension", "liquid_density"]
    found = [number for point in points for number in (point.temperature_K, point.value)]
    assert found == pytest.approx([293.65, 0.07274, 323.15, 988])
    assert points[1].uncertainty == (pytest.approx(19.76) if rows is PROPERTIES else None)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(("rows", "mapping"), [(STEADY, None), (LOG, OF_LOG)], ids=["steady", "log"])
def test_heat_pipe_points(way, rows, mapping):
    (run,) = read(WAYS[way](rows), mapping).runs
    found = [run.points[0][name] for name in ("power_W", "evaporator_K", "condenser_K")]
    assert found == pytest.approx([12.5, 313.4, 303.15])
    assert (run.setting["tilt_deg"], run.points[0]["outcome"]) == (-5, "held")


@pytest.mark.parametrize(
    ("unit", "si", "expected"),
    [
        ("mPa·s", "Pa s", (1e-3, 0)),
        ("µPa.s", "Pa s", (1e-6, 0)),
        ("MPA", "Pa", (1e6, 0)),
        ("mPa", "Pa", (1e-3, 0)),
        ("W/mK", "W/(m K)", (1, 0)),
        ("kJ kg⁻¹ K⁻¹", "J/(kg K)", (1e3, 0)),
        ("kJ/mol", "J/kg", (1e3, -1)),
        ("mol/L", "kg/m3", (1e3, 1)),
        ("MW", "W", None),
        ("9**9**9", "W", None),
    ],
)
def test_units(unit, si, expected):
    assert units.per_mass(unit, si) == (expected and pytest.approx(expected))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("fluid,T,density [kg/m3]\nwater,20,998", "line 2: T is '20'; no unit"),
        ("fluid,T [K],density\nwater,300,998", "no unit"),
        ("fluid,T [K],density [W]\nwater,300,998", "'W' is unclear"),
        ("fluid;T [K];density [kg/m3]\nwater;300;1.001", "decimal or thousands"),
        ("fluid;T [K];density [kg/m3]\nwater;300;1,001", "decimal or thousands"),
        ("fluid,T [K],density [kg/m3]\nwater,300,998,2", "line 2: more cells"),
        ("fluid,T [K],density [kg/m3]\nwater,300,heavy\nwater,301,998", "no number"),
        ('fluid,T [K],density [kg/m3]\nwater,300,998\n"water,301,997', "line 3: a quotation mark"),
        ("fluid,T [K],T [C],density [kg/m3]\nwater,300,27,998", "both give temperature"),
        ("T [K],density [kg/m3]\n300,998", "no column gives fluid"),
        ("time,power [W],evaporator [C],condenser [C]\n0,5,40,30", "read it as a log"),
        ("", "no header"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(table, cause):
    with pytest.raises(WickbenchError, match=re.escape(cause)):
        read(table)


def test_a_mapping_settles_it():
    mapping = ColumnMap(
        None,
        {"x": "temperature", "y": "liquid_density"},
        {"fluid": "water"},
        {"temperature": "degF", "liquid_density": "kg/m3"},
        decimal=",",
    )
    (point,) = read("x;y\n212;1.001\n", mapping).datasets[0].points
    assert (point.temperature_K, point.value) == pytest.approx((373.15, 1001))


def test_what_is_assumed_is_said():
    said = " ".join(read("fluid,T [°C],sigma [N/m],operator\nwater,20,0.07,x".encode("cp1252")).notices)
    assert all(part in said for part in ("cp1252", "not read: operator", "count as measured"))


@pytest.mark.parametrize("kind", TEMPLATES)
def test_templates_are_understood(kind):
    if kind == "device":
        assert contents.read([template(kind)], ColumnMap()).devices[0]["fluid"] == "water"
    else:
        found = inspect_file(template(kind))
        assert "ignore" not in set(found.columns.field) and found.kind != "log"


def test_the_limits(monkeypatch):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        member = tarfile.TarInfo("a.xml")
        member.size = 2**40  # the header alone claims it
        archive.fileobj.write(member.tobuf())
    with zipfile.ZipFile(book := io.BytesIO(), "w") as package:
        package.writestr("xl/workbook.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>')
    monkeypatch.setattr("wickbench.ingest.files.MAX_ROWS", 30)
    for name, content, cause in (
        ("a.tgz", packed.getvalue(), "unpacks to over"),
        ("a.xlsx", book.getvalue(), "entities"),
        ("a.xml", "<a>" * 10_000, "depth"),
        ("a.toml", "a = " + "[" * 10_000, "nested too deeply"),
        ("a.toml", "#" * 2**19, "larger than"),
        ("a.csv", text(LOG), "rows|no header"),
        ("a.xlsx", xlsx([["a"] * 1001]), "columns"),
    ):
        with pytest.raises(WickbenchError, match=cause):
            read(content, name=name)


seeded = settings(max_examples=150, derandomize=True, deadline=None, database=None)
PIECES = st.sampled_from([*',;\t\n"[]()%-. ', "", "1e999", "0", "nan", "1,000", "°C", "T", "12:00", "\0"])


def read_or_refuse(content, name):
    for mapping in (ColumnMap(), OF_LOG):
        with suppress(WickbenchError):
            assert read(content, mapping, name).documents == 1


@seeded
@given(
    st.sampled_from([PROPERTIES, WIDE, STEADY, LOG]),
    st.lists(st.tuples(st.integers(0, 200), st.integers(0, 9), PIECES | st.text(max_size=3)), max_size=6),
)
def test_an_edited_table_is_read_or_refused(rows, edits):
    content = text(rows)
    for at, cut, piece in edits:
        content = content[:at] + piece + content[at + cut :]
    read_or_refuse(content, "table.csv")


@seeded
@given(st.data())
def test_a_damaged_file_is_read_or_refused(thermoml, data):
    samples = {
        "a.xlsx": xlsx(STEADY),
        "a.xls": xls(STEADY),
        "a.xml": thermoml(),
        "a.toml": template("device").read(),
    }
    name = data.draw(st.sampled_from([*samples, "a.txt", "a.tgz"]))
    content = samples.get(name, b"")
    at = int(data.draw(st.integers(0, 1000)) * len(content) / 1000)
    piece = data.draw(st.binary(max_size=40))
    read_or_refuse(content[:at] + piece + content[at + len(piece) :], name)


@seeded
@given(
    st.lists(
        st.tuples(*[st.sampled_from([0, 5, 20.5, -56028, 1e30, ""])] * 3, st.integers(1, 30)), max_size=5
    )
)
def test_any_trace_is_reduced_or_refused(stretches):
    rows = [["Q [W]", "Hot [C]", "Cold [C]"], *(row[:3] for row in stretches for _ in range(row[3]))]
    with suppress(WickbenchError):
        assert (reduce_log(File("log.csv", text(rows).encode()), OF_LOG).points.power_W >= 0).all()
