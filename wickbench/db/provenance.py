"""What the stored results were made by, so that a changed Wickbench knows when to renew them.

The version of a part is a hash of its files, since a number that is raised by hand would be forgotten.
"""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

from sqlalchemy import Connection

from wickbench.db import results

METHODS = "methods"
BUILT_IN_DATA = "built-in data"
PIPE_MODELS = "heat pipe models"
LIBRARIES = ("chemicals", "thermo", "CoolProp", "rdkit")  # those that supply data
_FILES = {
    METHODS: (
        "benchmarks/correlations benchmarks/ranking benchmarks/rescoring.py correlations properties/curves "
        "properties/estimates properties/availability.py properties/intervals.py "
        "support/glossary.py validation"
    ),
    BUILT_IN_DATA: "db/data fluids ingest/builtin",
    PIPE_MODELS: "benchmarks/pipes capacity heatpipes ingest/devices runs",
}
_PACKAGE = Path(__file__).parents[1]
_VERSIONS = "versions"


def _hash(names: str) -> str:
    digest = hashlib.sha256()
    for name in names.split():
        place = _PACKAGE / name
        files = sorted(place.rglob("*"), key=Path.as_posix) if place.is_dir() else [place]
        for path in files:
            if path.suffix in (".py", ".csv", ".toml"):
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))  # Git on Windows changes line ends
    return digest.hexdigest()[:12]


@cache
def installed() -> dict[str, str]:
    """Return the version of each part of this installation that results depend on."""
    own = {part: _hash(names) for part, names in _FILES.items()}
    return own | {library: version(library) for library in LIBRARIES}


def outdated(connection: Connection) -> list[str]:
    """Return the parts whose installed version is not the one that made the stored results."""
    stored = results.state.load(connection, [_VERSIONS]).get(_VERSIONS, {})
    return [part for part, current in installed().items() if stored.get(part) != current]


def record(connection: Connection) -> None:
    results.state.replace(connection, {_VERSIONS: installed()}, [_VERSIONS])
