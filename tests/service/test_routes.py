"""The HTTP routes, on a loopback server of the tests' own."""

import http.client
import json
import random
import re
import shlex
import shutil
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest
from serving import served

from wickbench import ColumnMap, Database
from wickbench.cli import main

pytestmark = pytest.mark.xdist_group("routes")
REQUESTS_PER_ROUTE = 25
USUAL = ("fluid", "device", "T", "load", "ambient")
SECRET = "a-secret-for-the-rig"
AS_RIG = {"Authorization": f"Bearer {SECRET}"}
LOG = b"Te [C],Tc [C],Q [W]\n" + b"45,40,10\n" * 50


@pytest.fixture(scope="module")
def server(small_path, free_port, tmp_path_factory):
    folder = tmp_path_factory.mktemp("routes")
    path = shutil.copy(small_path, folder / "lab.sqlite")
    channels = {"Te": "evaporator", "Tc": "condenser", "Q": "power"}
    Database(path).curation().save_mapping("bench", ColumnMap("log", channels, {"device": "HP02"}))
    port = free_port()

    def call(target, body=None, headers=(), method=None):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request(
            method or ("GET" if body is None else "POST"), f"/api/{target}", body, dict(headers)
        )
        response = connection.getresponse()
        text = response.read().decode()
        connection.close()
        return response.status, text

    with served(path, port, folder / "server.log", {"WICKBENCH_CONTRIBUTORS": f"rig:{SECRET}"}):
        yield SimpleNamespace(call=call, path=path)


@pytest.mark.parametrize(
    ("route", "command"),
    [
        ("predict?fluid=water&property=latent_heat&T=60degC", "predict water latent_heat -T 60degC"),
        (
            "predict?fluid=R717&property=surface_tension&P=2bar,5bar",
            "predict R717 surface_tension -P 2bar,5bar",
        ),
        ("merit?fluid=acetone&temperature=20degC:60degC:20K", "merit acetone -T 20degC:60degC:20K"),
        ("recommend?fluid=ethanol&published=true", "recommend ethanol --published"),
        ("recommend?class=nonpolar&ranked=1", "recommend --class nonpolar --ranked"),
        ("equation?fluid=water&T=10degC:90degC&language=c", "equation water -T 10degC:90degC --language c"),
        ("equation?class=nonpolar&property=latent_heat", "equation --class nonpolar latent_heat"),
        ("qmax?device=HP02&T=60degC&tilt=-5&load=9W", "qmax HP02 -T 60degC --tilt -5 --load 9W"),
        ("qmax?device=HP02&T=60degC&budget=true", "qmax HP02 -T 60degC --budget"),
        (
            "operate?device=HP02&load=9W&sink=2K/W&ambient=40degC&pipes=2&any-tilt=true",
            "operate HP02 --load 9W --sink 2K/W --ambient 40degC --pipes 2 --any-tilt",
        ),
        ("data?fluid=argon&property=latent_heat", "data --fluid argon --property latent_heat"),
    ],
)
def test_a_route_equals_its_command(server, capsys, route, command):
    for format in ("json", "csv"):
        assert main(["--db", str(server.path), *shlex.split(command), "--format", format]) == 0
        status, text = server.call(f"v1/{route}&format={format}")
        assert (status, text.strip()) == (200, capsys.readouterr().out.strip()) and len(text) > 100


def test_a_bare_number_and_code(server):
    _, text = server.call("v1/predict?fluid=water&property=latent_heat&T=100degC&format=number")
    assert float(text) == pytest.approx(2256.4e3, rel=0.001)  # IAPWS
    _, text = server.call("v1/merit?fluid=water&T=100degC&format=number")
    assert float(text) == pytest.approx(958.35 * 0.05891 * 2256.4e3 / 281.6e-6, rel=0.01)
    module = {}
    exec(server.call("v1/equation?fluid=water&language=python&format=text")[1], module)
    assert module["vapor_pressure"](373.15) == pytest.approx(101420, rel=0.003)


def test_a_device_is_a_name_or_the_body_and_never_a_path(server, cases, capsys):
    path = cases / "HP-6mm.toml"
    main(["--db", str(server.path), "qmax", str(path), "-T", "60degC", "--format", "json"])
    assert server.call("v1/qmax?T=60degC", path.read_bytes()) == (200, capsys.readouterr().out.strip())
    status, text = server.call(f"v1/qmax?{urlencode({'device': path, 'T': '60degC'})}")
    assert status == 400 and "unknown device" in text


@pytest.mark.parametrize(
    ("route", "status", "cause"),
    [
        ("predict?fluid=watre&property=latent_heat&T=300K", 400, "did you mean water"),
        ("predict?fluid=water&T=300K", 422, "property: field required"),
        ("qmax?device=HP02&T=300K&tlit=-90", 422, "tlit: there is no such argument"),
        ("qmax?device=HP02&T=300K&tilt=0&tilt=-90", 400, "tilt takes one value"),
        ("qmax?device=HP02&T=300K&tilt=nan", 422, "tilt"),
        ("qmax?device=HP02&T=300K:400K:0.25K&T=300K:400K:0.25K", 422, "500 points at most"),
        ("predict?fluid=water&property=latent_heat&T=300K,310K&format=number", 400, "one record"),
        ("operate?device=HP02&load=9W&sink=-50degC&format=number", 400, "freezes the fluid"),
    ],
)
def test_a_refusal_names_its_cause(server, route, status, cause):
    found, text = server.call(f"v1/{route}")
    assert found == status and cause in json.loads(text)["detail"]


def test_a_body_beyond_the_limit_is_refused_before_it_is_sent(server):
    status, text = server.call("v1/qmax?T=300K", headers={"Content-Length": str(2**21)}, method="POST")
    assert status == 413 and "1 MiB" in text


def test_a_rig_posts_a_file_and_a_visitor_cannot(server):
    curation = Database(server.path).curation()
    before = len(curation.history())
    target = "v1/uploads?name=log.csv&mapping=bench&set=tilt=0"
    for headers in ({}, {"Origin": "http://127.0.0.1"}, {"Authorization": "Bearer not-the-rigs-secret"}):
        assert server.call(target, LOG, headers)[0] == 401
    assert server.call("v1/uploads/1")[0] == 401 and len(curation.history()) == before
    status, text = server.call(target, LOG, AS_RIG)
    number = json.loads(text)["upload"]
    assert status == 202 and json.loads(text)["points"] == 1
    state = json.loads(server.call(f"v1/uploads/{number}", headers=AS_RIG)[1])
    assert (state["state"], state["submitted_by"]) == ("pending", "rig")
    curation.reject(number, "a trial")
    assert "rejected" in server.call(f"v1/uploads/{number}", headers=AS_RIG)[1]


def test_the_description_needs_no_outside_network(server):
    status, page = server.call("docs")
    assert status == 200 and "/api/v1/operate" in page and not re.search(r"https?:|//cdn", page)
    assert json.loads(server.call("v1/health")[1])["status"] == "ready"


AWKWARD = [
    "",
    " ",
    "0",
    "-1",
    "1e308",
    "1e-300",
    "nan",
    "inf",
    "true",
    "\0",
    "\n",
    "水",
    "%",
    "a" * 3000,
    "0K",
    "1e99K",
]
AWKWARD += [
    "1e300W",
    "1e-300m",
    "300K:200K",
    "1:2:3:4",
    "=",
    "a=b",
    "smiles:",
    "smiles:C",
    "../a.toml",
    "9@9:9",
    ",",
]


def test_seeded_requests_from_the_description_meet_no_fault(server):
    chance = random.Random(26)
    paths = json.loads(server.call("openapi.json")[1])["paths"]
    routes = [(path, method, about) for path, methods in paths.items() for method, about in methods.items()]
    statuses = set()
    for path, method, about in routes * REQUESTS_PER_ROUTE:
        query = {}
        for each in about.get("parameters", ()):
            if each["in"] == "query" and chance.random() < (
                0.9 if each["required"] or each["name"] in USUAL else 0.12
            ):
                usual = each["schema"].get("examples") or each["schema"].get("enum") or ["true"]
                query[each["name"]] = chance.choice(usual if chance.random() < 0.8 else AWKWARD)
        target = (
            path[1:].format(number=chance.choice(["1", "-1", "x", "9" * 30]))
            + "?"
            + urlencode(query, doseq=True)
        )
        body = chance.choice([b"", b"\xff\0", b"name = 1", b"a,b\n1,2", LOG]) if method == "post" else None
        status, text = server.call(target, body, AS_RIG)
        assert status < 500, target[:300]
        assert status < 400 or json.loads(text)["detail"]
        statuses.add(status)
    assert {200, 400, 422} <= statuses
