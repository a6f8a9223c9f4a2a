"""Streaming ThermoML files, folders and archives through the reader, on every core."""

import tarfile
import zlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from itertools import islice
from pathlib import Path

from wickbench.ingest.files import ARCHIVES, File, is_document
from wickbench.ingest.records import Dataset
from wickbench.ingest.thermoml import document
from wickbench.support import workers
from wickbench.support.errors import WickbenchError
from wickbench.support.progress import progress_bar

MAX_DOCUMENT_BYTES = 256 * 2**20
MAX_PACKING_RATIO = 200
MAX_MEMBERS = 200_000
BATCH = 8
_TOO_LARGE = f"larger than {MAX_DOCUMENT_BYTES >> 20} MiB"

Document = tuple[str, bytes]


def _members(file: File, malformed: list[str], advance: Callable[[float], None]) -> Iterator[Document]:
    """Yield an archive's documents. They are never written out, and an inner archive is not opened."""
    allowed = max(2 * MAX_DOCUMENT_BYTES, MAX_PACKING_RATIO * file.size())
    done = 0
    with file.open() as packed, tarfile.open(fileobj=packed, mode="r:*") as archive:
        for count, member in enumerate(archive, 1):
            if member.offset_data + member.size > allowed or count > MAX_MEMBERS:
                raise WickbenchError(
                    f"{file.name}: unpacks to over {MAX_PACKING_RATIO} times its size, "
                    f"or to over {MAX_MEMBERS:,} files"
                )
            if member.size > MAX_DOCUMENT_BYTES:
                malformed.append(f"{member.name}: {_TOO_LARGE}")
            elif member.isfile() and is_document(member.name):
                content = archive.extractfile(member)
                assert content is not None
                yield member.name, content.read()
            advance(packed.tell() - done)
            done = packed.tell()


def _documents(file: File, malformed: list[str], advance: Callable[[float], None]) -> Iterator[Document]:
    file.check_size()
    if file.name.lower().endswith(ARCHIVES):
        try:
            yield from _members(file, malformed, advance)
        except (tarfile.TarError, EOFError, zlib.error, OSError):
            raise WickbenchError(f"{file.name}: the archive is damaged or cut short") from None
        return
    size = file.size()
    advance(size)
    if size > MAX_DOCUMENT_BYTES:
        malformed.append(f"{file.name}: {_TOO_LARGE}")
    else:
        yield file.name, file.read()


def _read_batch(batch: list[Document]) -> list[Dataset | str]:
    results: list[Dataset | str] = []
    for name, content in batch:
        try:
            results.append(document.read(Path(name).name, content))
        except WickbenchError as error:
            results.append(f"{name}: {error}")
    return results


def read_all(files: Sequence[File]) -> tuple[list[Dataset], list[str]]:
    """Return every document's dataset, and a message for each one that is malformed."""
    results: list[Dataset | str] = []
    malformed: list[str] = []
    pending: deque[Future[list[Dataset | str]]] = deque()
    with (
        workers.pool() as pool,
        progress_bar("Reading ThermoML", sum(file.size() for file in files)) as advance,
    ):
        documents = (document for file in files for document in _documents(file, malformed, advance))
        while batch := list(islice(documents, BATCH)):
            pending.append(pool.submit(_read_batch, batch))
            if len(pending) > 4 * workers.count():  # bounds the memory
                results += pending.popleft().result()
        for future in pending:
            results += future.result()
    malformed += [result for result in results if isinstance(result, str)]
    datasets = [result for result in results if isinstance(result, Dataset)]
    if malformed and not datasets:
        raise WickbenchError(malformed[0])
    if not datasets:
        raise WickbenchError(f"no ThermoML file in {', '.join(file.name for file in files)}")
    return datasets, malformed
