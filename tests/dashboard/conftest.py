import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 90_000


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


@pytest.fixture
def tab(unavailable):
    if not (chromium := shutil.which("chromium")):
        unavailable("Chromium is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(
            viewport={"width": 1300, "height": 2400}
        )
        page.set_default_timeout(PATIENCE_MS)
        yield page
