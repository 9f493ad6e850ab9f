"""Splits lines whose columns are lined up with spaces."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from configurator.files.sheets.separated import is_ruled

_PIECE = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\S+")


class Columns(NamedTuple):
    spans: tuple[range, ...]

    def cells(self, line: str) -> list[str]:
        """No word is ever cut: what runs past its column stays whole."""
        cells = [""] * len(self.spans)
        for start, end in self._pieces(line):
            at = max(range(len(cells)), key=lambda each: _overlap(self.spans[each], start, end))
            cells[at] = f"{cells[at]}  {line[start:end]}".lstrip()
        return cells

    def _pieces(self, line: str) -> Iterator[tuple[int, int]]:
        """A single space parts two cells only where it is all that lies between their columns."""
        narrow = [left.stop for left, right in zip(self.spans, self.spans[1:], strict=False) if _touch(left, right)]
        for piece in _PIECE.finditer(line):
            start = piece.start()
            for gap in narrow:
                if start < gap < piece.end() and line[gap] == " ":
                    yield start, gap
                    start = gap + 1
            yield start, piece.end()


def _touch(left: range, right: range) -> bool:
    return right.start == left.stop + 1


def _overlap(span: range, start: int, end: int) -> int:
    """Below zero by the distance if they do not meet."""
    return min(span.stop, end) - max(span.start, start)


def likely_columns(sample: Sequence[str]) -> Iterator[Columns]:
    """First by the wide gaps, then by every gap that runs through all the table's lines."""
    lines = [line.rstrip() for line in sample if line.strip() and not is_ruled(line)]
    pieces = [[piece.span() for piece in _PIECE.finditer(line)] for line in lines]
    counts = Counter(len(each) for each in pieces if len(each) > 1)
    if not counts:
        return
    # The header fills every column, though most rows may not.
    for count in dict.fromkeys([max(counts, key=lambda each: (counts[each], each)), max(counts)]):
        yield _covering([span for each in pieces if len(each) == count for span in each], gap=2)
        yield _covering([span for each in pieces if len(each) == count for span in each], gap=1)
    in_table = [line for line, each in zip(lines, pieces, strict=True) if len(each) > 1]
    yield _covering([word.span() for line in in_table for word in _WORD.finditer(line)], gap=1)


def _covering(stretches: list[tuple[int, int]], gap: int) -> Columns:
    spans: list[range] = []
    for start, end in sorted(set(stretches)):
        if spans and start < spans[-1].stop + gap:
            spans[-1] = range(spans[-1].start, max(spans[-1].stop, end))
        else:
            spans.append(range(start, end))
    return Columns(tuple(spans))
