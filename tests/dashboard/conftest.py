import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest


@pytest.fixture
def serve(free_port, tmp_path):
    """Starts `wickbench serve`, whose output goes to server.log."""
    servers = []

    def start(database, *options, **environment):
        port = free_port()
        command = [
            Path(sys.executable).with_name("wickbench"),
            "--db",
            database,
            "serve",
            "--port",
            str(port),
        ]
        with (tmp_path / "server.log").open("a") as log:
            servers.append(
                subprocess.Popen([*command, *options], env=os.environ | environment, stdout=log, stderr=log)
            )
        for _ in range(600):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        return f"http://127.0.0.1:{port}"

    yield start
    for server in servers:
        server.kill()
        server.wait()
