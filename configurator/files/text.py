"""Detects the encoding of the files that editors and spreadsheets save, and decodes, edits and encodes their text."""

import codecs
import io
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import IO, NamedTuple

from configurator.errors import ConfiguratorError, ParameterNeededError
from configurator.files.code_pages import WESTERN, EncodingGuess, guess_page
from configurator.wording import series

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BLOCK_BYTES = 1 << 20
_SAMPLE_BYTES = 200_000


def _decode_as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.start + 1]
    return stray.decode(WESTERN, "ignore") or stray.decode("latin-1"), error.start + 1


# A line pasted in from an older file must not cost the rest.
codecs.register_error("configurator.windows", _decode_as_windows)


def unicode_encoding(file: IO[bytes]) -> str | None:
    file.seek(0)
    start = file.read(_BLOCK_BYTES)
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if start.count(0) * 5 > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    beyond_ascii = undecodable = 0
    for block in codecs.iterdecode(read_blocks(file), "utf-8", "replace"):
        beyond_ascii += len(block) - len(block.encode("ascii", "ignore"))
        undecodable += block.count("\ufffd")
    if not undecodable:
        return "utf-8"
    if undecodable * 2 > beyond_ascii:
        return None
    # Chinese and Korean pages are partly good UTF-8 by chance, but not whole lines of them.
    lines = _non_ascii_lines(file).splitlines()
    sound = sum("\ufffd" not in line.decode("utf-8", "replace") for line in lines)
    return "utf-8" if sound * 2 >= len(lines) or undecodable * 4 <= beyond_ascii else None


def likeliest_encoding(file: IO[bytes]) -> EncodingGuess:
    encoding = unicode_encoding(file)
    return EncodingGuess(encoding) if encoding else guess_page(_non_ascii_lines(file))


def certain_encoding(file: IO[bytes], name: str) -> str:
    guess = likeliest_encoding(file)
    if guess.rivals:
        problem = f"{name} is not Unicode, and one of its words may be {series(guess.readings, 'or')}."
        raise ParameterNeededError("encoding", problem, "Say which")
    return guess.page


def read_blocks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, _BLOCK_BYTES), b"")


def _non_ascii_lines(file: IO[bytes]) -> bytes:
    """Samples the first lines that are not pure ASCII, however far down the file they are."""
    sample = bytearray()
    for block in read_blocks(file):
        if len(sample) > _SAMPLE_BYTES:
            break
        if not block.isascii():
            sample += b"".join(line for line in block.splitlines(keepends=True) if not line.isascii())
    return bytes(sample[:_SAMPLE_BYTES])


def open_text(file: IO[bytes], encoding: str) -> io.TextIOWrapper:
    """Opens the file's text from the start, with its line ends untouched."""
    file.seek(0)
    try:
        errors = "configurator.windows" if encoding in ("utf-8", "utf-8-sig", WESTERN) else "replace"
        return io.TextIOWrapper(file, encoding, errors, newline="")
    except (LookupError, ValueError):
        raise ConfiguratorError(f"There is no encoding {encoding}. Try utf-8, cp1252 or cp1250.") from None


def decode(data: bytes) -> str:
    """Decodes a whole file, and turns every line end into a line feed."""
    file = io.BytesIO(data)
    text = open_text(file, likeliest_encoding(file).page).read()
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")


class Replacement(NamedTuple):
    start: int
    end: int
    text: str


def apply_replacements(text: str, replacements: Iterable[Replacement]) -> str:
    """The replacements must not overlap."""
    pieces = []
    done = 0
    for start, end, new in sorted(set(replacements)):
        pieces += [text[done:start], new]
        done = end
    return "".join(pieces) + text[done:]


def encode_like(text: str, old: bytes) -> bytes:
    """Encodes as UTF-8 with the old line ends. Unless the old file was plain UTF-8, a BOM tells Notepad and Excel."""
    line_end = "\r\n" if b"\r" in old else "\n"
    text = text.replace("\r\n", "\n").replace("\n", line_end)
    was_plain_utf8 = unicode_encoding(io.BytesIO(old)) == "utf-8"
    mark = b"" if was_plain_utf8 else codecs.BOM_UTF8
    return mark + text.encode("utf-8", "replace")


def decode_as(data: bytes, name: str, asked: str | None, declared: str | None) -> tuple[str, str]:
    """Returns the text and its encoding. Bytes that prove to be Unicode override the encoding that a file declares."""
    file = io.BytesIO(data)
    encoding = asked or unicode_encoding(file) or _code_page(declared) or certain_encoding(file, name)
    return open_text(file, encoding).read().lstrip("\ufeff"), encoding


def _code_page(declared: str | None) -> str | None:
    with suppress(LookupError):
        page = codecs.lookup(declared or "").name
        if not page.startswith(("utf", "ascii")):
            # Browsers read the one as the other, so pages that declare it rely on that.
            return WESTERN if page == "iso8859-1" else page
    return None
