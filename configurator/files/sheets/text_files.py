"""Reads a text file as a sheet in each way that its lines might be split: at a separator, or in fixed-width columns."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, pairwise
from typing import IO, NamedTuple

from configurator.errors import ConfiguratorError
from configurator.files.sheets.cells import SAMPLE_ROWS, TRUNCATION_MARK, Sheet
from configurator.files.sheets.separated import Splitter, is_ruled, likely_separators, usual_width
from configurator.files.text import open_text

MAX_LINE = 100_000
FIXED_WIDTH = "fixed-width text"
_STATED_SEPARATOR = re.compile(r'(?i)"?sep=(.)"?[;,\t]*')
_GUESS_LINES = 300
_PIECE = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\S+")


class _FixedColumns(NamedTuple):
    spans: tuple[range, ...]

    def cells(self, line: str) -> list[str]:
        """Splits a line without ever cutting a word: what runs past its column stays whole."""
        cells = [""] * len(self.spans)
        for start, end in self._pieces(line):
            at = max(range(len(cells)), key=lambda each: _overlap(self.spans[each], start, end))
            cells[at] = f"{cells[at]}  {line[start:end]}".lstrip()
        return cells

    def _pieces(self, line: str) -> Iterator[tuple[int, int]]:
        """Yields the spans of a line's cells. A single space splits only where it is all that parts two columns."""
        narrow = [left.stop for left, right in pairwise(self.spans) if right.start == left.stop + 1]
        for piece in _PIECE.finditer(line):
            start = piece.start()
            for gap in narrow:
                if start < gap < piece.end() and line[gap] == " ":
                    yield start, gap
                    start = gap + 1
            yield start, piece.end()


class TextFile:
    def __init__(self, file: IO[bytes], name: str, encoding: str) -> None:
        self._file = file
        self._name = name
        self._encoding = encoding
        self._sample = list(islice(self._lines(), SAMPLE_ROWS))
        stated = _STATED_SEPARATOR.fullmatch(self._sample[0].rstrip("\r\n")) if self._sample else None
        self._stated = stated[1] if stated else None

    def sheets(self, separator: str | None) -> Iterator[Sheet]:
        """Yields a sheet for each way of splitting, the likeliest first. An empty `separator` keeps the lines whole."""
        separator = self._stated if separator is None else separator
        if separator is not None:
            yield self.separated_by(separator)._replace(is_separator_stated=True)
            return
        separators = likely_separators(self._sample[:_GUESS_LINES])
        yield from map(self.separated_by, separators)
        if separators[0] in ("", ","):
            yield from map(self._fixed_width_sheet, dict.fromkeys(_likely_columns(self._sample[:_GUESS_LINES])))

    def separated_by(self, separator: str) -> Sheet:
        splitter = Splitter(separator, usual_width(self._sample[bool(self._stated) :], separator))
        # A CSV file is opened in a spreadsheet, which counts rows. Other text is looked at line by line.
        counts_lines = not self._name.lower().endswith((".csv", ".tsv"))

        def rows() -> Iterator[list[str]]:
            lines = self._lines()
            if self._stated:
                next(lines)
                yield []
            yield from splitter.rows(lines, counts_lines=counts_lines)

        return Sheet("", rows, separator=separator, encoding=self._encoding)

    def as_lines(self) -> Sheet:
        """Reads the file as running text, with one cell a line. Quotes mean nothing here."""
        return Sheet("", lambda: ([line.rstrip("\r\n")] for line in self._lines()), encoding=self._encoding)

    def _fixed_width_sheet(self, columns: _FixedColumns) -> Sheet:
        return Sheet("", lambda: map(columns.cells, self._lines()), FIXED_WIDTH, encoding=self._encoding)

    def _lines(self) -> Iterator[str]:
        text = open_text(self._file, self._encoding)
        try:
            pieces = iter(partial(text.readline, MAX_LINE), "")
            for line in pieces:
                if len(line) == MAX_LINE and line[-1] not in "\r\n":
                    next((piece for piece in pieces if piece[-1] in "\r\n"), None)
                    line += f"{TRUNCATION_MARK}\n"
                yield line.lstrip("\ufeff\x1a")
        except UnicodeError as error:
            raise ConfiguratorError(f"{self._name} is not {self._encoding} text: {error}.") from error
        finally:
            if not self._file.closed:
                text.detach()


def _overlap(span: range, start: int, end: int) -> int:
    """Returns the length of the overlap, or minus the distance if the two do not meet."""
    return min(span.stop, end) - max(span.start, start)


def _likely_columns(sample: Sequence[str]) -> Iterator[_FixedColumns]:
    """Guesses columns first from the wide gaps, then from every gap that runs through all the table's lines."""
    lines = [line.rstrip() for line in sample if line.strip() and not is_ruled(line)]
    pieces = [[piece.span() for piece in _PIECE.finditer(line)] for line in lines]
    counts = Counter(len(each) for each in pieces if len(each) > 1)
    if not counts:
        return
    # The header fills every column, though most rows may not.
    for count in dict.fromkeys([max(counts, key=lambda each: (counts[each], each)), max(counts)]):
        yield _merge_spans([span for each in pieces if len(each) == count for span in each], gap=2)
        yield _merge_spans([span for each in pieces if len(each) == count for span in each], gap=1)
    in_table = [line for line, each in zip(lines, pieces, strict=True) if len(each) > 1]
    yield _merge_spans([word.span() for line in in_table for word in _WORD.finditer(line)], gap=1)


def _merge_spans(stretches: list[tuple[int, int]], gap: int) -> _FixedColumns:
    spans: list[range] = []
    for start, end in sorted(set(stretches)):
        if spans and start < spans[-1].stop + gap:
            spans[-1] = range(spans[-1].start, max(spans[-1].stop, end))
        else:
            spans.append(range(start, end))
    return _FixedColumns(tuple(spans))
