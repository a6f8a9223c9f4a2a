"""A file to import, on disk or in memory, and the limits on it."""

import re
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

from wickbench.support.errors import WickbenchError
from wickbench.support.glossary import MAX_FILE_BYTES

MAX_ROWS = 10_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 100_000_000
ARCHIVES = (".tgz", ".tar.gz", ".tar")


def is_document(name: str) -> bool:
    return name.lower().endswith(".xml") and not Path(name).name.startswith("._")


def is_thermoml(name: str) -> bool:
    return is_document(name) or name.lower().endswith(ARCHIVES)


@dataclass(frozen=True)
class File:
    """A file on disk or in memory.

    Parameters
    ----------
    name : str
        Its name or, without `content`, its path.
    content : bytes, optional
        Its bytes.

    Examples
    --------
    >>> table = wickbench.File("points.csv", b"fluid,T [K],density [kg/m3]")
    """

    name: str
    content: bytes | None = None

    @classmethod
    def of(cls, source: "str | Path | File") -> "File":
        """Return the file at a path, or a `File` as it is.

        Parameters
        ----------
        source : str, Path or File
            The path or the file.
        """
        return source if isinstance(source, File) else cls(str(source))

    @property
    def base_name(self) -> str:
        """The name without any folder."""
        return re.split(r"[/\\]", self.name)[-1]

    def format(self) -> str:
        """Tell what the file is: a device, thermoml or a table."""
        if self.name.lower().endswith(".toml"):
            return "device"
        with self.open() as file:
            start = file.read(2000).replace(b"\0", b"")
        if is_thermoml(self.name) or re.search(rb"<(\w+:)?DataReport", start):
            return "thermoml"
        return "table"

    def size(self) -> int:
        """Return the number of bytes."""
        with self.open() as file:
            return file.seek(0, 2)

    def open(self) -> BinaryIO:
        """Open the file to read its bytes."""
        if self.content is not None:
            return BytesIO(self.content)
        try:
            return Path(self.name).open("rb")
        except FileNotFoundError:
            raise WickbenchError(f"{self.name}: no such file or folder") from None
        except OSError as error:
            raise WickbenchError(f"{self.name}: {error.strerror}") from None

    def check_size(self, limit: int = MAX_FILE_BYTES) -> None:
        """Raise `WickbenchError` if the file is too large.

        Parameters
        ----------
        limit : int
            The most bytes allowed.
        """
        if self.size() > limit:
            raise WickbenchError(f"{self.name}: larger than {limit / 2**20:g} MiB")

    def read(self, limit: int = MAX_FILE_BYTES) -> bytes:
        """Return the bytes, unless there are too many.

        Parameters
        ----------
        limit : int
            The most bytes allowed.
        """
        self.check_size(limit)
        with self.open() as file:
            return file.read()


def check_shape(name: str, rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise WickbenchError(f"{name}: more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells; split the file")
