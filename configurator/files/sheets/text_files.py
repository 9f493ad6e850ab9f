"""A text file as a sheet, in each of the ways in which its lines might be split."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import IO

from configurator.errors import ConfiguratorError
from configurator.files.sheets.cells import CUT, SAMPLE_ROWS, Sheet
from configurator.files.sheets.fixed_width import Columns, likely_columns
from configurator.files.sheets.separated import Splitter, likely_separators, usual_width
from configurator.files.text import open_text

MAX_LINE = 100_000
FIXED_WIDTH = "fixed-width text"
_STATED_SEPARATOR = re.compile(r'(?i)"?sep=(.)"?[;,\t]*')
_LINES_WEIGHED = 300


class TextFile:
    def __init__(self, file: IO[bytes], name: str, encoding: str) -> None:
        self._file = file
        self._name = name
        self._encoding = encoding
        self._sample = list(islice(self._lines(), SAMPLE_ROWS))
        stated = _STATED_SEPARATOR.fullmatch(self._sample[0].rstrip("\r\n")) if self._sample else None
        self._stated = stated[1] if stated else None

    def sheets(self, separator: str | None) -> Iterator[Sheet]:
        """The likeliest first. An empty `separator` keeps the lines whole."""
        separator = self._stated if separator is None else separator
        if separator is not None:
            yield self.separated_by(separator)._replace(is_separator_stated=True)
            return
        separators = likely_separators(self._sample[:_LINES_WEIGHED])
        yield from map(self.separated_by, separators)
        if separators[0] in ("", ","):
            yield from map(self._lined_up, dict.fromkeys(likely_columns(self._sample[:_LINES_WEIGHED])))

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
        """Running text, in which a quote means nothing."""
        return Sheet("", lambda: ([line.rstrip("\r\n")] for line in self._lines()), encoding=self._encoding)

    def _lined_up(self, columns: Columns) -> Sheet:
        return Sheet("", lambda: map(columns.cells, self._lines()), FIXED_WIDTH, encoding=self._encoding)

    def _lines(self) -> Iterator[str]:
        text = open_text(self._file, self._encoding)
        try:
            pieces = iter(partial(text.readline, MAX_LINE), "")
            for line in pieces:
                if len(line) == MAX_LINE and line[-1] not in "\r\n":
                    next((piece for piece in pieces if piece[-1] in "\r\n"), None)
                    line += f"{CUT}\n"
                yield line.lstrip("\ufeff\x1a")
        except UnicodeError as error:
            raise ConfiguratorError(f"{self._name} is not {self._encoding} text: {error}.") from error
        finally:
            if not self._file.closed:
                text.detach()
