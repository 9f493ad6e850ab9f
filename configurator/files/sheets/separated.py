"""Splits delimited text such as CSV into cells. Unlike with the `csv` module, a stray quote cannot swallow a row."""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from configurator.files.sheets.cells import Cell

SEPARATORS = "\t;|,"
"""The likeliest comes first. The comma is last, since it may be a decimal mark."""
_MAX_LINES_PER_ROW = 50
_RULED = re.compile(r"[-=_+|*~#:─-╿–—\s;,]*")
_STROKES = re.compile(r"[-=_*~#─-╿–—]{3}")
_QUOTED = re.compile(rf'(?:^|(?<=[{SEPARATORS}])) *=?"(?:[^"]|"")*+" *(?=[{SEPARATORS}\r\n]|$)', re.MULTILINE)


def is_ruled(line: str) -> bool:
    return bool(_STROKES.search(line) and _RULED.fullmatch(line))


def likely_separators(sample: Sequence[str]) -> list[str]:
    """Returns the separators that the sample may have, the likeliest first. `""` stands for none."""
    unquoted = _QUOTED.sub("q", "".join(line.rstrip("\r\n") + "\n" for line in sample)).split("\n")
    lines = [line for line in unquoted if line.strip() and not is_ruled(line)]
    holding = {sign: sum(sign in line for line in lines) for sign in SEPARATORS}
    in_most = [sign for sign in SEPARATORS if holding[sign] * 2 > len(lines) or (sign == "\t" and holding[sign] > 1)]
    if "," in in_most and in_most[0] not in lines[0] and len({line.count(",") for line in lines}) == 1:
        in_most.insert(0, ",")
    in_some = [sign for sign in SEPARATORS if holding[sign] > 1]
    return list(dict.fromkeys([*in_most, "", *in_some]))


def usual_width(sample: Sequence[str], separator: str) -> int:
    """Returns the commonest number of cells in a line, judging by the lines without quotes if there are any."""
    filled = [line for line in sample if line.strip() and not is_ruled(line)]
    plain = [line for line in filled if '"' not in line] or filled[:1]
    widths = Counter(line.count(separator) + 1 if separator else 1 for line in plain)
    return max(widths, key=lambda width: (widths[width], width), default=1)


class _ParsedRow(NamedTuple):
    cells: list[str]
    is_open: bool
    """Whether a quote begins a cell, and nothing closes it."""


class Splitter:
    def __init__(self, separator: str, width: int) -> None:
        self._separator = separator
        self._width = width
        sign = re.escape(separator)
        end = rf"(?={sign}|\Z)" if separator else r"\Z"
        self._quoted = re.compile(rf' *(=?)"((?:[^"]|"")*+)" *{end}')
        self._closing = re.compile(rf'(?:[^"]|"")*+" *{end}')
        self._inner = re.compile(r'(?:[^"]|"")*+\Z')
        self._open = re.compile(r' *"(?:[^"]|"")*+\Z')

    def rows(self, lines: Iterator[str], *, counts_lines: bool = False) -> Iterator[list[str]]:
        """With `counts_lines`, a row over several lines is followed by a row without cells for each further one."""
        ahead: deque[str] = deque()
        while (line := ahead.popleft() if ahead else next(lines, None)) is not None:
            bare = line.rstrip("\r\n")
            if '"' not in bare:
                yield self._split_ignoring_quotes(bare)
                continue
            cells, is_open = self._parse(bare)
            taken = self._lines_of_the_row(line, ahead, lines) if is_open else []
            if not taken:
                yield self._restore_ditto_marks(bare, cells)
                continue
            yield self._parse("".join(taken).rstrip("\r\n")).cells
            for _ in taken[1:]:
                ahead.popleft()
                if counts_lines:
                    yield []

    def _split_ignoring_quotes(self, line: str) -> list[str]:
        return line.split(self._separator) if self._separator else [line]

    def _parse(self, text: str) -> _ParsedRow:
        """Splits one row. A quote that does not enclose a whole cell is part of the cell's text."""
        cells = []
        is_open = False
        start = 0
        while start <= len(text):
            if quoted := self._quoted.match(text, start):
                cells.append(_unquote(quoted))
                start = quoted.end() + 1
                continue
            is_open = is_open or self._open.match(text, start) is not None
            end = text.find(self._separator, start) if self._separator else -1
            end = len(text) if end < 0 else end
            cells.append(text[start:end])
            start = end + 1
        return _ParsedRow(cells, is_open)

    def _restore_ditto_marks(self, line: str, cells: list[str]) -> list[str]:
        literal = self._split_ignoring_quotes(line)
        return literal if len(cells) < len(literal) == self._width and _has_ditto(literal) else cells

    def _lines_of_the_row(self, first: str, ahead: deque[str], lines: Iterator[str]) -> list[str]:
        """Returns the lines that a quoted cell runs over, or no lines if the quote is a stray one."""
        taken = [first]
        while len(taken) < _MAX_LINES_PER_ROW:
            if len(ahead) < len(taken):
                ahead.extend(filter(None, [next(lines, None)]))
            if len(ahead) < len(taken):
                return []
            taken.append(ahead[len(taken) - 1])
            if '"' not in taken[-1]:
                continue
            if not self._closing.match(taken[-1].rstrip("\r\n")) and not self._inner.match(taken[-1]):
                return []
            cells, is_open = self._parse("".join(taken).rstrip("\r\n"))
            if not is_open:
                return [] if self._are_rows_of_their_own(taken, cells) else taken
        return []

    def _are_rows_of_their_own(self, lines: list[str], cells: list[str]) -> bool:
        quoted_breaks = sum(len(re.findall(r"\r\n?|\n", cell)) for cell in cells if isinstance(cell, _MultilineCell))
        if quoted_breaks < len(lines) - 1:
            return True
        rows = [self._split_ignoring_quotes(line.rstrip("\r\n")) for line in lines if line.strip()]
        if _has_ditto(rows[0]) and _has_ditto(rows[-1]):
            return True
        return len(rows[0]) >= self._width and any(map(self._is_a_full_row, rows[1:]))

    def _is_a_full_row(self, cells: list[str]) -> bool:
        """Tells a row from a sentence, in which a space follows each comma or semicolon."""
        is_sentence = any(cell.startswith(" ") and cell.strip() for cell in cells[1:]) and self._separator in ",;"
        return len(cells) >= self._width and (not is_sentence or _has_ditto(cells))


class _MultilineCell(str):
    """A cell that holds a line break."""


def _unquote(quoted: re.Match[str]) -> str:
    text = quoted[2].replace('""', '"')
    if quoted[1]:
        # `="007"` is how an export keeps a spreadsheet from taking text for a number.
        cell = Cell(text)
        cell.spelling = quoted[0].strip()
        return cell
    return _MultilineCell(text) if "\n" in text or "\r" in text else text


def _has_ditto(cells: list[str]) -> bool:
    return any(cell.strip() == '"' for cell in cells)
