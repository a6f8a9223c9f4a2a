import shutil
import sqlite3
from contextlib import ExitStack, closing
from types import SimpleNamespace

import pytest
from serving import served


@pytest.fixture
def serve(free_port, tmp_path):
    """Starts a `wickbench serve` of the test's own, whose output goes to server.log."""
    with ExitStack() as servers:

        def start(database, **environment):
            return servers.enter_context(served(database, free_port(), tmp_path / "server.log", environment))

        yield start


@pytest.fixture(scope="session")
def site(built_in_path, free_port, tmp_path_factory):
    """The address of the dashboard on a new database, for all the tests that only read."""
    with served(built_in_path, free_port(), tmp_path_factory.mktemp("site") / "server.log") as url:
        yield url


@pytest.fixture(scope="session")
def archive_site(archive_path, free_port, tmp_path_factory):
    with served(archive_path, free_port(), tmp_path_factory.mktemp("site") / "server.log") as url:
        yield url


@pytest.fixture(scope="session")
def lab_server(small_path, free_port, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    path = shutil.copy(small_path, folder / "lab.sqlite")
    with served(path, free_port(), folder / "server.log") as url:
        yield SimpleNamespace(url=url, path=path)


@pytest.fixture
def lab_site(lab_server, small_path):
    """The `url` of a dashboard to write to, and the `path` of its small database, which is as new."""
    with closing(sqlite3.connect(small_path)) as new, closing(sqlite3.connect(lab_server.path)) as used:
        new.backup(used)
    return lab_server
