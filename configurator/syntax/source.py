"""Source text, the spans in it, and the base class of the syntax tree's nodes."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from configurator.errors import Place
from configurator.records import record

_TEXT_OR_GAP = re.compile(r'(?P<text>"(?:\\.|[^"\\])*")|(?:\s|#[^\n]*)+')


class SourceText:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def place(self, start: int, end: int) -> Place:
        line = bisect_right(self._line_starts, start)
        column = start - self._line_starts[line - 1] + 1
        return Place(self.name, line, column, end - start, self.lines[line - 1])


class Span(NamedTuple):
    file: SourceText
    start: int
    end: int


@record
class Node:
    span: Span

    @property
    def text(self) -> str:
        file, start, end = self.span
        return file.text[start:end]

    @property
    def on_one_line(self) -> str:
        """The node's text without line breaks and comments, for a message."""
        return _TEXT_OR_GAP.sub(lambda match: match["text"] or " ", self.text)

    @property
    def place(self) -> Place:
        file, start, end = self.span
        return file.place(start, end)

    def place_of(self, piece: str, width: int) -> Place:
        """Returns the place at which `piece` first stands in this node's text."""
        file, start, _ = self.span
        start += max(0, self.text.find(piece))
        return file.place(start, start + width)

    def walk(self) -> Iterator["Node"]:
        """Yields this node and all nodes below it."""
        yield self
        for field in vars(self).values():
            for child in field if isinstance(field, tuple) else [field]:
                if isinstance(child, Node):
                    yield from child.walk()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.on_one_line}>"
