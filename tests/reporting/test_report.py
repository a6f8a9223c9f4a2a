import re

import pandas as pd
import pytest

import wickbench
from wickbench import Database, File, WickbenchError
from wickbench.display.operation import runs_alike
from wickbench.reporting import references


def body(report):
    return report.html.partition("</head>")[2]


@pytest.mark.parametrize(
    ("subject", "expected"),
    [
        ({}, ["Ambrose-Walton", "VDI Heat Atlas"]),
        (
            {"fluid": "R717", "temperature_unit": "degC"},
            ["Properties of ammonia", "Temperature [°C]", "Bell"],
        ),
        (
            {"device": "HP02", "tilt": -90},
            ["gravity exceeds", "dried out at or below 40 W", "Bendable Heat Pipes"],
        ),
    ],
)
def test_a_report_says_what_it_rests_on(built_in, subject, expected):
    made = wickbench.report(built_in, **subject)
    for text in (*expected, built_in.status()["data_hash"], "CoolProp", "Plotly.newPlot"):
        assert text in body(made)
    keys = re.findall(r"^@\w+\{(.*),", made.bibtex, re.MULTILINE)
    assert len(set(keys)) == len(keys) == body(made).count("<li>")


def test_a_devices_report_names_the_values_that_are_extrapolated(built_in):
    made = wickbench.report(built_in, device="HP02", temperature=640)
    assert "Vapor pressure [kPa], extrapolated from the data" in body(made)


def test_uploaded_text_stays_text_and_nothing_is_fetched(own_path, tmp_path, tab):
    hostile = "</script><img src=x> **a** {b} 5%"
    database = Database(own_path)
    database.import_files(
        File("a.csv", f"fluid,T [K],sigma [mN/m],source\nwater,373.15,58.9,{hostile}\n".encode())
    )
    made, requests = wickbench.report(database, fluid="water"), []
    (path := tmp_path / "report.html").write_text(made.html)
    tab.on("request", lambda request: requests.append(request.url))
    tab.goto(path.as_uri())
    assert tab.locator(".js-plotly-plot").count() == 9 and hostile in tab.locator("ol").inner_text()
    assert requests == [path.as_uri()] and tab.locator("img").count() == 0


def test_bibtex():
    paper = references.of_source("10.0000/a_b", "Öz, A.; Li, B. (2010). 5% of {R&D}. Journal, 1, 2")
    assert references.bibtex([paper, paper]).split("\n\n")[1] == (
        "@misc{oz2010-2,\n  author = {Öz, A. and Li, B.},\n  year = {2010},\n"
        "  note = {5\\% of \\textbraceleft{}R\\&D\\textbraceright{}. Journal, 1, 2},\n"
        "  doi = {10.0000/a_b}\n}\n"
    )


def test_one_subject_at_a_time(built_in):
    with pytest.raises(WickbenchError, match="not of both"):
        wickbench.report(built_in, fluid="water", device="HP02")


def test_a_pipes_report_opens_with_a_summary_to_sign(own_path, cases):
    database = Database(own_path)
    database.import_files(cases / "bend-series.csv", cases / "HP-6mm.toml")
    made = body(
        wickbench.report(database, device="HP-6mm", temperature=333.15, load=25, temperature_unit="degC")
    )
    summary, _, rest = made.partition("Reviewed by")
    for text in (
        "Vapor at 60 °C, level",
        "25 W",
        "capillary limit",
        "Margin",
        "Pore radius",
        "between 20 W and 30 W",
    ):
        assert text in summary
    assert "Copper equivalence against bend angle" in rest and "Q max against tilt" in rest
    assert re.findall(r"<tr><td>([\d.]+)</td>", rest)[:3] == ["20", "40", "60"]
    cited = re.findall("<li>(.*)</li>", made)
    assert not [text for text in cited if "Eq." in text] and any("169-186" in text for text in cited)


def test_a_changed_pipe_borrows_no_tests(built_in):
    longer = built_in.heat_pipes().device_file("HP02", {"envelope.adiabatic_length": "500 mm"})
    assert "No test of this pipe" in wickbench.report(built_in, device=longer).html


def test_no_reference_is_a_remark():
    for source in [*wickbench.methods().source, *wickbench.pipe_models().source]:
        assert not [
            cited for cited in references.of_method(source) if re.search("Eq\\.|Wickbench", cited.text)
        ]


@pytest.mark.parametrize(("bend", "expected"), [(90, [1, 2]), (0, [3])])
def test_only_runs_bent_in_the_same_plane_are_drawn(bend, expected):
    planes = ["vertical", "horizontal", None, "vertical"]
    runs = pd.DataFrame({"tilt_deg": 0, "bend_deg": [90, 90, 90, 0], "bend_plane": planes})
    assert list(runs_alike(runs, {"tilt": 0, "bend": bend, "bend_plane": "horizontal"}).index) == expected
