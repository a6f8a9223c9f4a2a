import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest


@contextmanager
def served(database, port, log_path, environment=()):
    command = [Path(sys.executable).with_name("wickbench"), "--db", database, "serve", "--port", str(port)]
    with log_path.open("a") as log:
        server = subprocess.Popen(command, env=os.environ | dict(environment), stdout=log, stderr=log)
    try:
        for _ in range(600):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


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
