import gzip
import shutil
from pathlib import Path

import pytest

from wickbench import Database

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    """The folder that tools/release wrote with a released commit installed."""
    return request.param


@pytest.fixture
def released_path(release, tmp_path):
    path = tmp_path / "released.sqlite"
    path.write_bytes(gzip.decompress((release / "database.sqlite.gz").read_bytes()))
    return path


@pytest.fixture
def upgraded_path(release, released_path, made_once, ten_fluids, tmp_path):
    """A copy of the released database, which is opened in place once for all tests."""

    def upgrade(path):
        with ten_fluids():
            Database(shutil.copy(released_path, path)).close()

    return shutil.copy(made_once(release.name, upgrade), tmp_path / "upgraded.sqlite")
