"""Turning a file's bytes into text."""

import codecs
import re

from wickbench.support.errors import WickbenchError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
_EASTERN = ("cp932", "gb18030", "big5", "cp949")
_CODE_PAGES = [*_WESTERN, "cp1250", "cp1251", *_EASTERN]
_SAMPLE_BYTES = 100_000


def _unicode_form(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Unmarked UTF-16 has a zero beside every plain character.
    even = content[0:2000:2].count(0)
    odd = content[1:2000:2].count(0)
    if max(even, odd) > len(content[:2000]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _code_page(content: bytes) -> str:
    from charset_normalizer import from_bytes

    sample = content[:_SAMPLE_BYTES]
    mended = sample.decode("utf-8", "replace")
    sound_characters = len(re.findall(r"[^\x00-\x7f\ufffd]", mended))
    if 2 * mended.count("\ufffd") < sound_characters:  # UTF-8 with a stray byte
        return "utf-8"
    # Nothing in one byte tells a code page, but a degree sign before its scale does.
    for encoding in _WESTERN:
        if re.search(r"(?<![^\x00-\x7f])°\s?[CF]", sample.decode(encoding, "replace"), re.IGNORECASE):
            return encoding
    for encoding in _EASTERN:
        text = sample.decode(encoding, "replace")
        if re.search("[℃℉]|[°\uff9f][CF]", text) and "\ufffd" not in text[:-1]:
            return encoding
    if not re.search(rb"[\x80-\xff]{3}", sample):  # single accents among Latin letters
        return "cp1252"
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def guess(content: bytes) -> str:
    """Return the code page that the text is taken to be in, or nothing for Unicode."""
    try:
        content.decode(_unicode_form(content))
    except ValueError:
        return _code_page(content)
    return ""


def decode(name: str, content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """Return the text with plain line ends, and a notice where the encoding had to be guessed."""
    notices = []
    try:
        text = content.decode(encoding or _unicode_form(content))
    except (LookupError, ValueError):
        if encoding or _unicode_form(content) != "utf-8":
            raise WickbenchError(
                f"{name}: not text in the encoding {encoding or 'that it marks'}; give its --encoding"
            ) from None
        encoding = _code_page(content)
        text = content.decode(encoding, "replace")
        notices.append(f"{name}: not valid UTF-8; read as {encoding}. If names look wrong, give --encoding")
    if "\uff9f" in text:  # Japanese loggers write the degree with a half-width sound mark
        text = re.sub("\uff9f(?=[CF])", "°", text)
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    has_surrogates = not text.isascii() and re.search("[\ud800-\udfff]", text)
    if "\0" in text or has_surrogates:
        raise WickbenchError(f"{name}: not a text file or an Excel workbook")
    return text.replace("\r\n", "\n").replace("\r", "\n"), notices
