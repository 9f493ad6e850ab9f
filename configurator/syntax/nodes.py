"""The syntax tree of a rule file."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from configurator.errors import Place

_ESCAPE = re.compile(r'\\(["\\])')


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


class Node:
    """A piece of a rule file. `kind` is its name in the grammar."""

    __slots__ = ("children", "end", "file", "kind", "start")

    def __init__(self, kind: str, file: SourceText, start: int, end: int, children: list["Node"]) -> None:
        self.kind = kind
        self.file = file
        self.start = start
        self.end = end
        self.children = children

    def __getitem__(self, index: int) -> "Node":
        return self.children[index]

    def __iter__(self) -> Iterator["Node"]:
        return iter(self.children)

    @property
    def text(self) -> str:
        return self.file.text[self.start : self.end]

    @property
    def word(self) -> str:
        """The text without its quotes. Strings that follow each other are joined."""
        if self.kind == "text":
            return " ".join(child.word for child in self)
        return _ESCAPE.sub(lambda match: match[1], self.text[1:-1]) if self.kind == "STRING" else self.text

    @property
    def formula(self) -> str:
        """The text on one line, without comments."""
        return re.sub(r'("(?:\\.|[^"\\])*")|(?:\s|#[^\n]*)+', lambda match: match[1] or " ", self.text)

    @property
    def place(self) -> Place:
        return self.file.place(self.start, self.end)

    def all(self, *kinds: str) -> list["Node"]:
        return [child for child in self.children if child.kind in kinds]

    def first(self, *kinds: str) -> "Node | None":
        return next(iter(self.all(*kinds)), None)

    def meaning(self) -> tuple[Any, ...]:
        """Equal for two pieces that differ in layout and comments alone."""
        return (self.kind, self.text if self.kind.isupper() else "", *(child.meaning() for child in self))

    def to_json(self) -> list[Any]:
        return [self.kind, self.start, self.end, [child.to_json() for child in self]]

    @classmethod
    def from_json(cls, data: list[Any], file: SourceText) -> "Node":
        return cls(data[0], file, data[1], data[2], [cls.from_json(child, file) for child in data[3]])
