"""A `wickbench serve` on loopback, for tests and benchmarks."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path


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
