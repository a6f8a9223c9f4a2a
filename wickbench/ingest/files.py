"""A file to import, on disk or in memory, the limits on it, and its text."""

import codecs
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

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
_CODE_PAGES = [*_WESTERN, "cp1250", "cp1251", "cp932", "gb18030", "big5", "cp949"]
_SAMPLE_BYTES = 100_000


def is_document(name: str) -> bool:
    return name.lower().endswith(".xml") and not Path(name).name.startswith("._")


def is_thermoml(name: str) -> bool:
    return is_document(name) or name.lower().endswith(ARCHIVES)


@dataclass(frozen=True)
class File:
    """A named file. Without `content`, the name is a path."""

    name: str
    content: bytes | None = None

    @classmethod
    def of(cls, source: "str | Path | File") -> "File":
        return source if isinstance(source, File) else cls(str(source))

    @property
    def base_name(self) -> str:
        return re.split(r"[/\\]", self.name)[-1]

    def format(self) -> str:
        """device, thermoml or table."""
        if self.name.lower().endswith(".toml"):
            return "device"
        with self.open() as file:
            start = file.read(2000).replace(b"\0", b"")
        return "thermoml" if is_thermoml(self.name) or re.search(rb"<(\w+:)?DataReport", start) else "table"

    def size(self) -> int:
        with self.open() as file:
            return file.seek(0, 2)

    def open(self) -> BinaryIO:
        try:
            return Path(self.name).open("rb") if self.content is None else BytesIO(self.content)
        except FileNotFoundError:
            raise WickbenchError(f"{self.name}: no such file or folder") from None
        except OSError as error:
            raise WickbenchError(f"{self.name}: {error.strerror}") from None

    def check_size(self, limit: int = MAX_FILE_BYTES) -> None:
        if self.size() > limit:
            raise WickbenchError(f"{self.name}: larger than {limit / 2**20:g} MiB")

    def read(self, limit: int = MAX_FILE_BYTES) -> bytes:
        self.check_size(limit)
        with self.open() as file:
            return file.read()


def check_shape(name: str, rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise WickbenchError(f"{name}: more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells; split the file")


def _unicode_form(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Unmarked UTF-16 has a zero beside every plain character.
    even, odd = content[0:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > len(content[:2000]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _code_page(content: bytes) -> str:
    from charset_normalizer import from_bytes

    sample = content[:_SAMPLE_BYTES]
    mended = sample.decode("utf-8", "replace")
    if 2 * mended.count("\ufffd") < len(re.findall(r"[^\x00-\x7f\ufffd]", mended)):  # a stray byte
        return "utf-8"
    # Nothing in one byte tells a code page, but a degree sign before its scale does.
    for encoding in _WESTERN:
        if re.search(r"(?<![^\x00-\x7f])°\s?[CF]", sample.decode(encoding, "replace"), re.IGNORECASE):
            return encoding
    if not re.search(rb"[\x80-\xff]{3}", sample):  # single accents among Latin letters
        return "cp1252"
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def decode(name: str, content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with plain line ends, and a notice where the file does not say what its encoding is."""
    notices = []
    try:
        text = content.decode(encoding or _unicode_form(content))
    except (LookupError, ValueError):
        if encoding or _unicode_form(content) != "utf-8":
            raise WickbenchError(f"{name}: not text in the encoding {encoding or 'that it marks'}") from None
        encoding = _code_page(content)
        text = content.decode(encoding, "replace")
        notices.append(f"{name}: not valid UTF-8; read as {encoding}. If names look wrong, give the encoding")
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text or not (text.isascii() or not re.search("[\ud800-\udfff]", text)):
        raise WickbenchError(f"{name}: not a text file or an Excel workbook")
    return text.replace("\r\n", "\n").replace("\r", "\n"), notices
