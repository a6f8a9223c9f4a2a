"""Measure the speed targets beside their peers: python tools/benchmarks ARCHIVE.tgz [PART...]"""

import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

PARTS = (
    "accuracy",
    "properties",
    "logs",
    "damage",
    "pipes",
    "safety",
    "studies",
    "pages",
    "routes",
    "uploads",
    "scaling",
)

if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(PARTS):
    sys.exit(f"{__doc__}\nThe parts are {', '.join(PARTS)}.")
if len(sys.argv) == 3:
    with tempfile.TemporaryDirectory() as folder:
        import_module(sys.argv[2]).run(Path(folder), Path(sys.argv[1]))
else:
    for part in sys.argv[2:] or PARTS:  # a process each, so that no part warms another
        subprocess.run([sys.executable, "-u", Path(__file__).parent, sys.argv[1], part], check=True)
