import gzip
from pathlib import Path

import pytest

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    """The folder that tools/release wrote with a released commit installed."""
    return request.param


@pytest.fixture
def released_path(release, tmp_path, small_catalogue):
    path = tmp_path / "released.sqlite"
    path.write_bytes(gzip.decompress((release / "database.sqlite.gz").read_bytes()))
    return path
