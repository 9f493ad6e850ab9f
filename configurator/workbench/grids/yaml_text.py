"""Finds the nodes of a YAML file in its text, as it is written."""

from itertools import accumulate
from typing import Any

import yaml

from configurator.tables.yaml_grids import items_of
from configurator.workbench.grids.alignment import Extents
from configurator.workbench.grids.yaml_lists import BlockSequence, FlowSequence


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
        """A list with dashes ends with the line of its last item."""
        if _has_dashes(node):
            last = self.extent(node.value[-1])
            end_of_line = self.text.find("\n", last.stop)
            return range(self._start_of_dashes(node), len(self.text) if end_of_line < 0 else end_of_line)
        return range(self._offset(node.start_mark), self._offset(node.end_mark))

    def _start_of_dashes(self, node: yaml.Node) -> int:
        """PyYAML's own parser starts a list that is not indented after its first dash."""
        return self.text.rindex("-", 0, self._offset(node.start_mark) + 1)

    def of(self, node: yaml.Node) -> str:
        extent = self.extent(node)
        return self.text[extent.start : extent.stop]

    def indent_of(self, node: yaml.Node) -> str:
        """What leads up to the node in its line, as white space."""
        start = self.extent(node).start
        before = self.text[self.text.rfind("\n", 0, start) + 1 : start]
        return before if before.isspace() else " " * len(before)

    def as_list(self, node: yaml.Node) -> FlowSequence | BlockSequence:
        whole = self.extent(node)
        items = [self.extent(item) for item in items_of(node)]
        if not isinstance(node, yaml.SequenceNode):
            return FlowSequence(["[", "]"], self.indent_of(node))
        starts = [whole.start, *(item.stop for item in items)]
        ends = [*(item.start for item in items), whole.stop]
        gaps = [self.text[start:end] for start, end in zip(starts, ends, strict=True)]
        return (BlockSequence if _has_dashes(node) else FlowSequence)(gaps, self.indent_of(node))

    def extents_in_line(self, row: yaml.Node) -> Extents | None:
        """`None` unless the row is a list in brackets on one line."""
        if not isinstance(row, yaml.SequenceNode) or _has_dashes(row) or "\n" in self.of(row):
            return None
        bracket = self.extent(row).start
        return [range(cell.start - bracket, cell.stop - bracket) for cell in map(self.extent, row.value)]


def _has_dashes(node: yaml.Node) -> bool:
    return isinstance(node, yaml.SequenceNode) and not node.flow_style
