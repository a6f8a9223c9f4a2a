"""Streaming ThermoML files, folders and archives through the reader, on every core."""

import gzip
import tarfile
import zlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from itertools import islice
from pathlib import Path

from wickbench import parallel
from wickbench.errors import WickbenchError
from wickbench.ingest import thermoml
from wickbench.ingest.records import Dataset
from wickbench.progress import progress_bar

MAX_DOCUMENT_BYTES = 256 * 2**20
BATCH = 8
_ARCHIVES = (".tgz", ".tar.gz", ".tar")

Document = tuple[str, bytes]


def _is_document(name: str) -> bool:
    return name.lower().endswith(".xml") and not Path(name).name.startswith("._")


def _files(path: Path) -> list[Path]:
    if not path.exists():
        raise WickbenchError(f"{path}: no such file or folder")
    if not path.is_dir():
        return [path]
    wanted = (p for p in path.rglob("*") if _is_document(p.name) or p.name.lower().endswith(_ARCHIVES))
    return sorted(p for p in wanted if p.is_file())


def _documents(path: Path, malformed: list[str], advance: Callable[[float], None]) -> Iterator[Document]:
    """Members are read in memory and never written out."""
    too_large = f"larger than {MAX_DOCUMENT_BYTES >> 20} MiB"
    try:
        if not path.name.lower().endswith(_ARCHIVES):
            advance(size := path.stat().st_size)
            if size > MAX_DOCUMENT_BYTES:
                malformed.append(f"{path}: {too_large}")
            else:
                yield str(path), path.read_bytes()
            return
        with path.open("rb") as file, tarfile.open(fileobj=file, mode="r:*") as archive:
            done = 0
            for member in archive:
                if member.size > MAX_DOCUMENT_BYTES:
                    malformed.append(f"{member.name}: {too_large}")
                elif (
                    member.isfile() and _is_document(member.name) and (content := archive.extractfile(member))
                ):
                    yield member.name, content.read()
                advance(file.tell() - done)
                done = file.tell()
    except (tarfile.TarError, EOFError, zlib.error, gzip.BadGzipFile):
        raise WickbenchError(f"{path}: the archive is damaged or cut short; nothing was imported") from None
    except OSError as error:
        raise WickbenchError(f"{path}: {error.strerror}") from None


def _read_batch(batch: list[Document]) -> list[Dataset | str]:
    results: list[Dataset | str] = []
    for name, content in batch:
        try:
            results.append(thermoml.read(Path(name).name, content))
        except WickbenchError as error:
            results.append(f"{name}: {error}")
    return results


def read_all(paths: Sequence[Path]) -> tuple[list[Dataset], list[str]]:
    """Every document's dataset, and a message for each one that is malformed."""
    files = [file for path in paths for file in _files(path)]
    results: list[Dataset | str] = []
    malformed: list[str] = []
    pending: deque[Future[list[Dataset | str]]] = deque()
    with (
        parallel.pool() as pool,
        progress_bar("Reading ThermoML", sum(file.stat().st_size for file in files)) as advance,
    ):
        documents = (document for file in files for document in _documents(file, malformed, advance))
        while batch := list(islice(documents, BATCH)):
            pending.append(pool.submit(_read_batch, batch))
            if len(pending) > 4 * parallel.WORKERS:  # bounds the memory
                results += pending.popleft().result()
        results += [result for future in pending for result in future.result()]
    malformed += [result for result in results if isinstance(result, str)]
    datasets = [result for result in results if isinstance(result, Dataset)]
    if not datasets:
        raise WickbenchError(
            malformed[0] if malformed else f"no ThermoML file in {', '.join(map(str, paths))}"
        )
    return datasets, malformed
