"""Turns the bytes that editors and spreadsheets save into text."""

import codecs
import io
from functools import partial
from typing import IO

from configurator.errors import ConfiguratorError
from configurator.habits.diameter_signs import count_diameters

WINDOWS = "cp1252"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BLOCK = 1 << 20


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.start + 1]
    return stray.decode(WINDOWS, "ignore") or stray.decode("latin-1"), error.start + 1


# A line pasted in from an older file must not cost the rest.
codecs.register_error("configurator.windows", _as_windows)


def detect_encoding(file: IO[bytes]) -> str:
    file.seek(0)
    start = file.read(_BLOCK)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if start.count(0) * 5 > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    file.seek(0)
    beyond_ascii = undecodable = 0
    for block in codecs.iterdecode(iter(partial(file.read, _BLOCK), b""), "utf-8", "replace"):
        beyond_ascii += len(block) - len(block.encode("ascii", "ignore"))
        undecodable += block.count("\ufffd")
    if undecodable * 2 <= beyond_ascii:
        return "utf-8"
    # Excel's "CSV (MS-DOS)" and "CSV (Macintosh)" give themselves away by the diameter sign.
    return max((WINDOWS, "cp850", "mac-roman"), key=lambda page: count_diameters(start.decode(page, "replace")))


def open_text(file: IO[bytes], encoding: str) -> io.TextIOWrapper:
    """The file's text from the start, with its line ends untouched."""
    file.seek(0)
    try:
        errors = "configurator.windows" if encoding in ("utf-8", "utf-8-sig", WINDOWS) else "replace"
        return io.TextIOWrapper(file, encoding, errors, newline="")
    except LookupError:
        raise ConfiguratorError(f"There is no encoding {encoding}. Try utf-8, cp1252 or cp1250.") from None


def decode(data: bytes) -> str:
    """The whole text, with every line ending in a line feed alone."""
    file = io.BytesIO(data)
    text = open_text(file, detect_encoding(file)).read()
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
