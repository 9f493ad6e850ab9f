"""Reads separated text and workbooks as rows of text cells."""

import csv
import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import chain, islice
from typing import IO, NamedTuple

from configurator.errors import ConfiguratorError
from configurator.files.text import detect_encoding, open_text
from configurator.files.workbooks import require_small

MAX_LINE = 100_000
CUT = " [cut here: too long]"
SAMPLE_ROWS = 2000
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Stored(str):
    """The text of a workbook cell that holds a number, date or truth value, which is in `value`."""

    value: object


class Sheet(NamedTuple):
    name: str
    rows: Callable[[], Iterator[list[str]]]
    """Starts at the first row on every call."""
    separator: str = ""
    encoding: str = ""
    declared: bool = False
    """Whether the separator was stated rather than guessed."""


def read_sheets(file: IO[bytes], name: str, encoding: str | None = None, separator: str | None = None) -> list[Sheet]:
    """Goes by the content, since a file's ending often lies. An empty `separator` keeps lines whole."""
    file.seek(0)
    start = file.read(1024)
    if start.startswith((_ZIP, _OLE)):
        return _workbook(file, name, zipped=start.startswith(_ZIP))
    encoding = encoding or detect_encoding(file)
    sample = list(islice(_lines(file, name, encoding), SAMPLE_ROWS))
    first = sample[0].strip() if sample else ""
    if first.startswith(("%PDF", "{\\rtf")) or re.match(r"(?i)<(\?xml|!doctype|html|table)", first):
        raise ConfiguratorError(f"{name} is a document, not a list. Save it as CSV, text or xlsx.")
    if len(re.findall("[\0-\b]", opening := "".join(sample[:50]))) > 2 + len(opening) // 100:
        raise ConfiguratorError(f"{name} is neither text nor a workbook. Save it as CSV, text or xlsx.")
    stated = re.fullmatch(r'(?i)"?sep=(.)"?[;,\t]*', sample[0].rstrip("\r\n")) if sample else None
    declared = separator is not None or stated is not None
    if separator is None:
        separator = stated[1] if stated else _guess_separator(sample)

    def rows() -> Iterator[list[str]]:
        lines = _lines(file, name, encoding)
        if stated:
            lines = chain(["\n"], islice(lines, 1, None))
        return _split(lines, separator)

    return [Sheet("", rows, separator, encoding, declared)]


def _lines(file: IO[bytes], name: str, encoding: str) -> Iterator[str]:
    text = open_text(file, encoding)
    try:
        pieces = iter(partial(text.readline, MAX_LINE), "")
        for line in pieces:
            if len(line) == MAX_LINE and line[-1] not in "\r\n":
                next((piece for piece in pieces if piece[-1] in "\r\n"), None)
                line += f"{CUT}\n"
            yield line.lstrip("\ufeff\x1a")
    except UnicodeError as error:
        raise ConfiguratorError(f"{name} is not {encoding} text: {error}.") from error
    finally:
        if not file.closed:
            text.detach()


def _split(lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    """Splits a row at a time, so that a stray quote cannot swallow the rows below it."""
    pending: list[str] = []

    def following(taken: list[str]) -> Iterator[str]:
        yield taken[0]
        while len(taken) < 50 and (line := pending.pop() if pending else next(lines, None)) is not None:
            taken.append(line)
            yield line

    while (line := pending.pop() if pending else next(lines, None)) is not None:
        bare = line.rstrip("\r\n")
        cells = bare.split(separator) if separator else [bare]
        if '"' in bare:
            taken = [line]
            try:
                # Spaces after a closing quote are a slip of the hand, not a stray quote.
                tidied = (re.sub(rf'" +(?=[{re.escape(separator)}\r\n]|$)', '"', each) for each in following(taken))
                cells = next(csv.reader(tidied, delimiter=separator or "\x1f", strict=True, skipinitialspace=True))
            except csv.Error:
                pending += reversed(taken[1:])
        yield cells


def _guess_separator(sample: Sequence[str]) -> str:
    """The sign that most rows hold equally often. A comma comes last: it may be a decimal one."""
    for separator in filter("".join(sample).__contains__, "\t;|,"):
        widths = [len(row) for row in _split(iter(sample[:300]), separator) if any(map(str.strip, row))]
        split = Counter(width for width in widths if width > 1)
        if split and (split.total() * 2 > len(widths) or (separator == "\t" and split.total() > 1)):
            return separator
    return ""


def _workbook(file: IO[bytes], name: str, zipped: bool) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        if zipped:
            require_small(file, name)
        file.seek(0)
        book = CalamineWorkbook.from_filelike(file)
        sheets = [book.get_sheet_by_name(title) for title in book.sheet_names]
    except (ConfiguratorError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The Rust reader panics on some damaged files.
        raise ConfiguratorError(
            f"{name} cannot be read as a workbook ({error}). It may be damaged or have a password."
        ) from None
    return [Sheet(each.name, partial(_cells, each.iter_rows, each.start[1])) for each in sheets if each.start]


def _cells(rows: Callable[[], Iterable[Sequence[object]]], indent: int) -> Iterator[list[str]]:
    for row in rows():
        yield [""] * indent + [cell if isinstance(cell, str) else _stored(cell) for cell in row]


def _stored(value: object) -> Stored:
    if isinstance(value, float):
        text = Stored(f"{Decimal(f'{value:.15g}'):f}")
    elif isinstance(value, datetime.datetime):
        text = Stored(value.isoformat(" "))
    else:
        text = Stored(value)
    text.value = value
    return text
