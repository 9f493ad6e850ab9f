"""Edits YAML in place, since dumping it again would lose comments and layout.

PyYAML's marks give each node's position. A sequence is split into its items and the gaps between them, which hold the
punctuation and comments, and is rebuilt from new items and the old gaps.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import yaml

from configurator.files.text import Replacement, apply_replacements
from configurator.tables.yaml_grids import items_of
from configurator.workbench.grids.alignment import Extents

_COMMENT = re.compile("#.*")
_DASH = re.compile(r"^[ \t]*(?=-\s)", re.MULTILINE)


class Item(NamedTuple):
    origin: int | None
    text: str


def comments_in(texts: Iterable[str]) -> list[str]:
    return [comment for text in texts for comment in _COMMENT.findall(text)]


class FlowSequence(NamedTuple):
    """A flow sequence is written as `[a, b]`, on any number of lines."""

    gaps: Sequence[str]
    """The gaps are the text before the first item, between each two, and after the last."""
    indent: str

    def with_items(self, items: Sequence[Item]) -> str:
        if not items:
            return f"[{self._comment_lines(self.gaps)}]"
        opening, *between, closing = self.gaps
        unused = dict(enumerate(between))
        usual = next((gap for gap in reversed(between) if "#" not in gap), ", ")
        text = opening
        for item in items[:-1]:
            text += item.text + (usual if item.origin is None else unused.pop(item.origin, usual))
        return text + items[-1].text + self._comment_lines(unused.values()) + closing

    def _comment_lines(self, gaps: Iterable[str]) -> str:
        return "".join(f"  {comment}\n{self.indent} " for comment in comments_in(gaps))


class _Surroundings(NamedTuple):
    lines_above: str = ""
    dash: str = "- "
    rest_of_line: str = ""


class BlockSequence(NamedTuple):
    """A block sequence has a dash for each item. Comments move with their item, and those above it outlive it."""

    gaps: Sequence[str]
    indent: str

    def with_items(self, items: Sequence[Item]) -> str:
        old = self._surroundings()
        kept = {item.origin for item in items}
        lines = []
        for item in items:
            around = _Surroundings() if item.origin is None else old[item.origin]
            orphans = _orphaned_comments(old, kept, before=item.origin or 0)
            text = '"-"' if item.text == "-" else item.text  # After a dash, another would start a list.
            lines.append(f"{orphans}{around.lines_above}{self.indent}{around.dash}{text}{around.rest_of_line}")
        last_orphans = _orphaned_comments(old, kept, before=len(old)).rstrip()
        lines = lines or [f"{self.indent}  []"]
        return "\n".join(filter(None, [*lines, last_orphans])).lstrip("\n").removeprefix(self.indent)

    def _surroundings(self) -> list[_Surroundings]:
        found = []
        for at, (before, after) in enumerate(zip(self.gaps, self.gaps[1:], strict=False)):
            above = before.partition("\n")[2] if at else before
            dash = _DASH.search(f"{above} ")
            assert dash
            found.append(_Surroundings(above[: dash.start()], above[dash.end() :], after.partition("\n")[0]))
        return found


def _orphaned_comments(old: Sequence[_Surroundings], kept: set[int | None], before: int) -> str:
    """Returns the comments above the removed items that stood directly before this position."""
    start = before
    while start and start - 1 not in kept:
        start -= 1
    return "".join(each.lines_above for each in old[start:before])


class YamlText:
    def __init__(self, text: str) -> None:
        self.text = text
        self._lines = text.split("\n")
        self._line_starts = [0, *accumulate(len(line) + len("\n") for line in self._lines)]

    def _offset(self, mark: Any) -> int:
        """The file is parsed with two spaces for each tab in an indent."""
        line = self._lines[mark.line] if mark.line < len(self._lines) else ""
        tabs = line[: len(line) - len(line.lstrip(" \t"))].count("\t")
        return int(self._line_starts[mark.line] + mark.column - tabs)

    def extent(self, node: yaml.Node) -> range:
        """A block sequence extends to the end of its last item's line."""
        if _is_block_sequence(node):
            last = self.extent(node.value[-1])
            end_of_line = self.text.find("\n", last.stop)
            # PyYAML's own parser starts a sequence that is not indented after its first dash.
            first_dash = self.text.rindex("-", 0, self._offset(node.start_mark) + 1)
            return range(first_dash, len(self.text) if end_of_line < 0 else end_of_line)
        start, stop = self._offset(node.start_mark), self._offset(node.end_mark)
        # A scalar that begins with | or > takes the line break after it, which belongs to the layout.
        return range(start, start + len(self.text[start:stop].rstrip()))

    def of(self, node: yaml.Node) -> str:
        extent = self.extent(node)
        return self.text[extent.start : extent.stop]

    def comments_among(self, nodes: Sequence[yaml.Node], first_line: int) -> dict[int, str]:
        """Maps each line from the first to the last of the nodes to its comment, which may be empty."""
        scalars = [self.extent(scalar) for node in nodes for scalar in _scalars_in(node)]
        # Only the line breaks of a scalar are left, since a # in it begins no comment.
        blanks = [
            Replacement(each.start, each.stop, "\n" * self.text.count("\n", each.start, each.stop)) for each in scalars
        ]
        lines = apply_replacements(self.text, blanks).split("\n")
        last_line = self.text.count("\n", 0, max(self.extent(node).stop for node in nodes) - 1)
        return {number: "".join(comments_in([lines[number]])) for number in range(first_line, last_line + 1)}

    def indent_of(self, node: yaml.Node) -> str:
        """Returns white space as wide as the text before the node in its line."""
        start = self.extent(node).start
        before = self.text[self.text.rfind("\n", 0, start) + 1 : start]
        return before if before.isspace() else " " * len(before)

    def as_sequence(self, node: yaml.Node) -> FlowSequence | BlockSequence:
        whole = self.extent(node)
        items = [self.extent(item) for item in items_of(node)]
        if not isinstance(node, yaml.SequenceNode):
            return FlowSequence(["[", "]"], self.indent_of(node))
        starts = [whole.start, *(item.stop for item in items)]
        ends = [*(item.start for item in items), whole.stop]
        gaps = [self.text[start:end] for start, end in zip(starts, ends, strict=True)]
        return (BlockSequence if _is_block_sequence(node) else FlowSequence)(gaps, self.indent_of(node))

    def extents_in_line(self, row: yaml.Node) -> Extents | None:
        """Returns the positions of the row's cells, or `None` unless it is a flow sequence on one line."""
        if not isinstance(row, yaml.SequenceNode) or _is_block_sequence(row) or "\n" in self.of(row):
            return None
        bracket = self.extent(row).start
        return [range(cell.start - bracket, cell.stop - bracket) for cell in map(self.extent, row.value)]


def _scalars_in(node: yaml.Node) -> list[yaml.Node]:
    if not isinstance(node, yaml.SequenceNode):
        return [node]
    return [scalar for item in node.value for scalar in _scalars_in(item)]


def _is_block_sequence(node: yaml.Node) -> bool:
    return isinstance(node, yaml.SequenceNode) and not node.flow_style
