"""Import and scoring of the archive, and of ten copies of it that count as other papers."""

import io
import re
import tarfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from timing import PROGRAM, cost

from wickbench import Database

COPIES = 10
_VALUE = re.compile(rb"(<nPropValue>\d+)\.?(\d*)<")


def write_copy(archive: Path, folder: Path, number: int) -> Path:
    """Other DOIs, and a further digit on each value, or the points would be flagged as repeats."""
    path = folder / f"copy-{number}.tgz"
    with tarfile.open(archive) as source, tarfile.open(path, "w:gz", compresslevel=1) as copy:
        for member in source:
            if member.name.endswith(".xml") and (file := source.extractfile(member)):
                content = file.read().replace(b"</sDOI>", b"-%d</sDOI>" % number)
                content = _VALUE.sub(rb"\1.\g<2>000%d<" % number, content)
                member.size = len(content)
                copy.addfile(member, io.BytesIO(content))
    return path


def run(folder: Path, archive: Path) -> None:
    with ProcessPoolExecutor() as pool:
        copies = list(pool.map(partial(write_copy, archive, folder), range(COPIES)))
    for count in (1, COPIES):
        database = folder / f"{count}.sqlite"
        program = PROGRAM, "--db", database
        cost(*program, "devices")
        importing = cost(*program, "import", *copies[:count])
        scoring = cost(*program, "score", "--rescore", "--property", "latent_heat")
        points = sum(Database(database).status()["points"].values())
        print(f"{points:,} points: import with rescoring {importing}; rescoring {scoring}")
