import os
import shutil
import socket
import subprocess
import tempfile
import uuid
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
import psycopg
import pytest
from filelock import FileLock
from playwright.sync_api import expect, sync_playwright

from wickbench import Database
from wickbench.db import provenance
from wickbench.ingest.builtin import handbooks, reference_equations

collect_ignore = ["cases"]  # importing the made-up wick there would declare it
PATIENCE_MS = 60_000
HEPTANE = ("heptane", "InChI=1S/C7H16/c1-3-5-7-6-4-2/h3-7H2,1-2H3")
# By CAS number: water, ammonia, methanol, ethanol, acetone, pentane, heptane, toluene, R134a and argon.
TEN_FLUIDS = {"7732-18-5", "7664-41-7", "67-56-1", "64-17-5", "67-64-1", "109-66-0", "142-82-5", "108-88-3"}
TEN_FLUIDS |= {"811-97-2", "7440-37-1"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Leave the archive and the servers to `make test-full`. The tests of each server share a process."""
    for item in items:
        parameters = item.callspec.params.values() if hasattr(item, "callspec") else ()
        needs = {*item.fixturenames, *(each for each in parameters if isinstance(each, str))}
        if needs & {"archive_path", "tab", "postgres", "postgresql"}:
            item.add_marker(pytest.mark.full)
        if "tab" in needs:
            item.add_marker(pytest.mark.xdist_group("browser"))
        elif needs & {"postgres", "postgresql"}:
            item.add_marker(pytest.mark.xdist_group("postgresql"))


@pytest.fixture(scope="session")
def unavailable():
    """Skips for want of something outside the repository; in CI that is a failure."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def shared_data(unavailable):
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        unavailable("the third-party data in ../shared/data is absent")
    return folder


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def made_once(tmp_path_factory):
    """Makes a database for all the processes that run tests, and keeps it if a folder is named for that."""
    folder = tmp_path_factory.getbasetemp()
    if kept := os.environ.get("WICKBENCH_TEST_DATABASES"):
        parts = provenance.installed()
        folder = Path(kept) / f"{parts[provenance.METHODS]}-{parts[provenance.BUILT_IN_DATA]}"
        folder.mkdir(parents=True, exist_ok=True)
    elif os.environ.get("PYTEST_XDIST_WORKER"):
        folder = folder.parent

    def make(name, fill):
        path = folder / f"{name}.sqlite"
        with FileLock(folder / f"{name}.lock"):
            if not path.exists():
                fill(folder / f"{name}.draft")
                (folder / f"{name}.draft").rename(path)
            Database(path).close()  # which renews a kept one's scores of the heat pipe models
        return path

    return make


@pytest.fixture(scope="session")
def built_in_path(made_once):
    return made_once("built-in", lambda path: Database(path).close())


@pytest.fixture(scope="session")
def built_in(built_in_path):
    """Shared by many tests, so it takes no imports."""
    return Database(built_in_path)


@cache
def _datasets_of_ten_fluids(module):
    return [
        replace(dataset, points=[point for point in dataset.points if point.compound.cas in TEN_FLUIDS])
        for dataset in module.datasets()
    ]


@contextmanager
def only(reference_datasets, handbook_datasets):
    with (
        patch.object(reference_equations, "datasets", return_value=reference_datasets),
        patch.object(handbooks, "datasets", return_value=handbook_datasets),
        patch("wickbench.ingest.builtin.products.datasets", return_value=[]),
        patch("wickbench.ingest.builtin.catalogue.identities", return_value=[]),
    ):
        yield


@pytest.fixture(scope="session")
def ten_fluids():
    """Within it, the built-in data is that of ten fluids, which are scored in a second or two."""
    return lambda: only(_datasets_of_ten_fluids(reference_equations), _datasets_of_ten_fluids(handbooks))


@pytest.fixture
def small_catalogue(ten_fluids):
    with ten_fluids():
        yield


@pytest.fixture(scope="session")
def small_path(made_once, ten_fluids):
    def fill(path):
        with ten_fluids():
            Database(path).close()

    return made_once("small", fill)


@pytest.fixture(scope="session")
def trainable_path(made_once):
    """CoolProp's fluids alone, which are just enough to train the estimator."""

    def fill(path):
        with only(reference_equations.datasets(), []):
            Database(path).close()

    return made_once("trainable", fill)


@pytest.fixture(scope="session")
def small(small_path):
    """What `own_path` and `location` start as. It takes no imports."""
    return Database(small_path)


@pytest.fixture
def own_path(small_path, tmp_path):
    return shutil.copy(small_path, tmp_path / "own.sqlite")


@pytest.fixture(scope="session")
def archive_path(shared_data, built_in_path, made_once):
    def fill(path):
        shutil.copy(built_in_path, path)
        with Database(path) as database:
            assert not database.import_files(shared_data / "thermoml" / "archive-subset.tgz").malformed

    return made_once("archive", fill)


@pytest.fixture(scope="session")
def browser(unavailable):
    if not (chromium := shutil.which("chromium")):
        unavailable("Chromium is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def tab(browser):
    page = browser.new_page(viewport={"width": 1300, "height": 2400})
    page.set_default_timeout(PATIENCE_MS)
    yield page
    page.close()


@pytest.fixture(scope="session")
def free_port():
    def find():
        with socket.create_server(("127.0.0.1", 0)) as free:
            return free.getsockname()[1]

    return find


@pytest.fixture(scope="session")
def postgres(unavailable, free_port, ten_fluids):
    """The URL of a server of our own, with a database named built_in."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    if not found[-1]:
        unavailable("PostgreSQL is not installed")
    port, user = (
        free_port(),
        "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None,
    )  # it will not run as root
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [Path(found[-1]).resolve().with_name(program), "-D", "data", *arguments]
            subprocess.run(command, check=True, user=user, cwd=folder, stdout=subprocess.DEVNULL)

        run("initdb", "-U", "lab", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        run("pg_ctl", "-l", "log", "-o", f"-h 127.0.0.1 -p {port} -k '' -F", "start")
        try:
            server = f"postgresql://lab@127.0.0.1:{port}"
            with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
                connection.execute("CREATE DATABASE built_in")
            with ten_fluids():
                Database(f"{server}/built_in")
            yield server
        finally:
            run("pg_ctl", "-m", "immediate", "stop")


@pytest.fixture(params=["sqlite", "postgresql"])
def location(request):
    """A small database of one's own, on each kind of server."""
    if request.param == "sqlite":
        return request.getfixturevalue("own_path")
    server, name = request.getfixturevalue("postgres"), f"own_{uuid.uuid4().hex}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE built_in")
    return f"{server}/{name}"


@pytest.fixture(scope="session")
def log_text():
    """A made-up log: each step settles exponentially on 0.5 K/W above a condenser at 20 C + 0.2 K/W."""

    def write(powers=(10, 20), samples=400, runaway=False):
        watts = np.repeat(powers, samples).astype(float)
        felt = (
            pd.Series(np.concatenate([[0], watts]))
            .ewm(alpha=10 / samples, adjust=False)
            .mean()[1:]
            .to_numpy()
        )
        noise = np.random.default_rng(0).normal(0, 0.02, (3, len(watts)))
        cold = 20 + 0.2 * felt
        hot = cold + 0.5 * felt
        hot[-samples:] += np.linspace(0, 80, samples) * runaway
        columns = {"Time [s]": np.arange(len(watts)), "Heater [W]": watts, "TC1": hot + noise[0]}
        columns |= {"TC2": hot + noise[1], "TC3": cold + noise[2], "Open": 9.9e37, "Stuck": 25.0}
        return pd.DataFrame(columns).to_csv(index=False, float_format="%.7g")

    return write


@pytest.fixture(scope="session")
def thermoml():
    """Writes a ThermoML document with made-up values. A row is (temperature, value)."""

    def document(
        rows=((300, 678),),
        name="Mass density, kg/m3",
        phase="Liquid",
        phases=("Liquid", "Gas"),
        kilopascal=None,
        method="Pycnometer",
        compound=HEPTANE,
        doi="10.0000/test",
        components=1,
        uncertainty="",
    ):
        constraint = f"""<Constraint><ConstraintID><ConstraintType><ePressure>Pressure, kPa</ePressure>
            </ConstraintType></ConstraintID><nConstraintValue>{kilopascal}</nConstraintValue></Constraint>"""
        values = "".join(
            f"""<NumValues><VariableValue><nVarNumber>1</nVarNumber><nVarValue>{kelvin}</nVarValue>
            </VariableValue><PropertyValue><nPropNumber>1</nPropNumber><nPropValue>{value}</nPropValue>
            {uncertainty}</PropertyValue></NumValues>"""
            for kelvin, value in rows
        )
        return f"""<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
            <Citation><sTitle>Made up for a test</sTitle><sDOI>{doi}</sDOI></Citation>
            <Compound><RegNum><nOrgNum>1</nOrgNum></RegNum><sStandardInChI>{compound[1]}</sStandardInChI>
            <sCommonName>{compound[0]}</sCommonName></Compound>
            <PureOrMixtureData>{"<Component><RegNum><nOrgNum>1</nOrgNum></RegNum></Component>" * components}
            <Property><nPropNumber>1</nPropNumber><ePropName>{name}</ePropName>
            <sMethodName>{method}</sMethodName><PropPhaseID><ePropPhase>{phase}</ePropPhase></PropPhaseID>
            <ePresentation>Direct value, X</ePresentation></Property>
            {"".join(f"<PhaseID><ePhase>{each}</ePhase></PhaseID>" for each in phases)}
            {constraint if kilopascal else ""}
            <Variable><nVarNumber>1</nVarNumber><VariableID><VariableType>
            <eTemperature>Temperature, K</eTemperature></VariableType></VariableID></Variable>
            {values}</PureOrMixtureData></DataReport>""".encode()

    return document
