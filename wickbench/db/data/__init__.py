"""The theses' numeric tables and devices."""

import csv
from importlib.resources import files

FOLDER = files(__name__)


def table(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(FOLDER.joinpath(f"{name}.csv").read_text(encoding="utf-8").splitlines()))
