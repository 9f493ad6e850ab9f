"""Detects the encoding of the files that editors and spreadsheets save, and decodes, edits and encodes their text."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from functools import partial
from typing import IO, NamedTuple

from configurator.errors import ConfiguratorError, ParameterNeededError
from configurator.files.code_pages import WESTERN, EncodingGuess, guess_page
from configurator.wording import series

_CODEC_AFTER_MARK = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_LINE_END = re.compile(r"\r\n?|\n")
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
    for mark, codec in _CODEC_AFTER_MARK.items():
        if start.startswith(mark):
            # These codecs skip the mark.
            return "utf-8-sig" if codec == "utf-8" else codec.rpartition("-")[0]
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
    """Encodes with the encoding, the byte-order mark and the line ends of the old file.

    A text that the old encoding cannot hold, or that would be misread in it, becomes UTF-8. A byte-order mark then
    tells Notepad and Excel.
    """
    text = _LINE_END.sub("\n", text)
    encoding = encoding_of(old)
    with_line_ends = _with_line_ends_of(text, open_text(io.BytesIO(old), encoding.codec).read())
    if encoding.codec.startswith("utf"):
        return encoding.mark + with_line_ends.encode(encoding.codec, "replace")
    with suppress(UnicodeError):
        data = with_line_ends.encode(encoding.codec)
        if decode(data) == text:
            return data
    return codecs.BOM_UTF8 + with_line_ends.encode("utf-8", "replace")


class FileEncoding(NamedTuple):
    codec: str
    mark: bytes = b""
    """This is the byte-order mark, which the codec does not write."""


def encoding_of(data: bytes) -> FileEncoding:
    for mark, codec in _CODEC_AFTER_MARK.items():
        if data.startswith(mark):
            return FileEncoding(codec, mark)
    return FileEncoding(likeliest_encoding(io.BytesIO(data)).page)


def _with_line_ends_of(text: str, old: str) -> str:
    """Each line keeps its own end, since Excel ends a row with CR LF, but a line within a cell with LF."""
    old_ends = _LINE_END.findall(old)
    usual = old_ends[-1] if old_ends else "\n"
    if len(set(old_ends)) <= 1:
        return text.replace("\n", usual)
    *lines, last = text.split("\n")
    ends = [usual] * len(lines)
    old_lines = _LINE_END.split(old.lstrip("\ufeff"))[:-1]
    for _, start, stop, new_start, new_stop in SequenceMatcher(None, old_lines, lines).get_opcodes():
        if stop - start == new_stop - new_start:
            ends[new_start:new_stop] = old_ends[start:stop]
    return "".join(line + end for line, end in zip(lines, ends, strict=True)) + last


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
