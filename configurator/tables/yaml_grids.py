"""Reads the tables of a YAML file as grids. Cells keep their text: `010` and `no` stay as written."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

import yaml

from configurator.errors import Mistake, Place
from configurator.files.text import decode
from configurator.syntax.source import SourceText
from configurator.tables.grids import MAX_ROWS, Description, Grid, Line, Unreadable
from configurator.wording import did_you_mean

MAX_ROWS_A_LINE = 10_000
_MAX_NESTING = 8
_INDENT = re.compile(r"^[ \t]+", re.MULTILINE)
_FIELDS = ("source", "keys", "columns", "across", "cells", "rows")
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class Entry(NamedTuple):
    key: yaml.Node
    value: yaml.Node


def items_of(node: yaml.Node) -> list[yaml.Node]:
    """A list's items. Anything else counts as a list of one."""
    return list(node.value) if isinstance(node, yaml.SequenceNode) else [node]


def yaml_grids(name: str, data: bytes) -> dict[str, Grid | Unreadable]:
    """Each table by its name. A mistake that spoils the whole file is raised."""
    file = YamlFile(name, data)
    grids: dict[str, Grid | Unreadable] = {}
    for table, place in file.places.items():
        try:
            grids[table] = file.grid(table)
        except Mistake as mistake:
            grids[table] = Unreadable(place, mistake)
    return grids


class YamlFile:
    def __init__(self, name: str, data: bytes) -> None:
        text = decode(data).replace("\xa0", " ")
        self._file = SourceText(name, _INDENT.sub(lambda indent: indent[0].replace("\t", "  "), text))
        document = self._compose()
        self._tables = {} if document is None else self._mapping(document, "The file should hold a table here.")

    @property
    def places(self) -> dict[str, Place]:
        """Where each table stands, by its name."""
        return {name: self._place(entry.key) for name, entry in self._tables.items()}

    def fields(self, name: str) -> dict[str, Entry]:
        fields = self._mapping(self._tables[name].value, f"The table {name} should hold columns and rows here.")
        self._require_fields(name, fields)
        return fields

    def grid(self, name: str) -> Grid:
        fields = self.fields(name)
        lines = [self._line(fields["columns"].value)]
        for row in fields["rows"].value.value:
            lines += self._lines(row, room=MAX_ROWS - len(lines))
        return Grid(self._place(self._tables[name].key), lines, self.description(name))

    def description(self, name: str) -> Description:
        fields = self.fields(name).items()
        said = {field: self._line(entry.value).cells for field, entry in fields if field not in ("columns", "rows")}
        first = {field: cells[0] for field, cells in said.items() if cells}
        return Description(
            source=first.get("source", ""),
            keys=said.get("keys", ()),
            across=first.get("across"),
            cell_unit=first.get("cells", "").removeprefix("in "),
        )

    def _require_fields(self, name: str, fields: dict[str, Entry]) -> None:
        for field, entry in fields.items():
            if field not in _FIELDS:
                hint = did_you_mean(field, _FIELDS, "fields")
                raise Mistake("table-file", f"A table has no field {field}.", self._place(entry.key), hint)
        for field in ("columns", "rows"):
            if field not in fields or not isinstance(fields[field].value, yaml.SequenceNode):
                raise Mistake(
                    "table-file",
                    f"The table {name} lacks its list of {field}.",
                    self._place(self._tables[name].key),
                    "Write columns: [size, min in mm] and under rows: a line such as - [2, 15] for each row.",
                )

    def _compose(self) -> Any:
        try:
            self._require_limits()
            return yaml.compose(self._file.text, _LOADER)
        except yaml.YAMLError as error:
            hint = "Close every [ and quote, indent evenly, and put text that holds : [ ] or # in quotes."
            message = "This line of the table file cannot be read."
            raise Mistake("table-file", message, self._blamed(error), hint) from None

    def _require_limits(self) -> None:
        depth = 0
        for event in yaml.parse(self._file.text, _LOADER):
            if isinstance(event, yaml.CollectionStartEvent):
                depth += 1
            elif isinstance(event, yaml.CollectionEndEvent):
                depth -= 1
            elif isinstance(event, yaml.AliasEvent):
                hint = "Write the cells out, or put the text in quotes if it starts with *."
                raise Mistake("limit", "Tables may not use YAML aliases.", self._place(event), hint)
            if depth > _MAX_NESTING:
                message = f"Brackets are nested more than {_MAX_NESTING} deep."
                raise Mistake("limit", message, self._place(event), "A row is one list in square brackets.")

    def _blamed(self, error: yaml.YAMLError) -> Place:
        """A bracket or quote that is never closed shows only further down, so the place where it opens is named."""
        if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
            return Place(self._file.name)
        if error.context_mark:
            start = self._at(error.context_mark)
            openers = ("[", "{") if isinstance(error, yaml.parser.ParserError) else ('"', "'")
            if start.text.startswith(openers, start.column - 1):
                return start
        return self._at(error.problem_mark)

    def _at(self, mark: Any, width: int = 1) -> Place:
        line = min(mark.line, len(self._file.lines) - 1)
        return Place(self._file.name, line + 1, mark.column + 1, width, self._file.lines[line])

    def _place(self, node: Any) -> Place:
        return self._at(node.start_mark, max(1, node.end_mark.index - node.start_mark.index))

    def _mapping(self, node: yaml.Node, complaint: str) -> dict[str, Entry]:
        if not isinstance(node, yaml.MappingNode) or not all(isinstance(key, yaml.ScalarNode) for key, _ in node.value):
            hint = "Write a name and a colon, with the content indented below it."
            raise Mistake("table-file", complaint, self._place(node), hint)
        found: dict[str, Entry] = {}
        for key, value in node.value:
            if earlier := found.get(key.value):
                hint = f"It first stands in line {earlier.key.start_mark.line + 1}. Remove or rename one."
                raise Mistake("duplicate-key", f"{key.value} is written twice.", self._place(key), hint)
            found[key.value] = Entry(key, value)
        return found

    def _line(self, row: yaml.Node, cells: Sequence[yaml.Node] = ()) -> Line:
        cells = cells or items_of(row)
        for cell in cells:
            if not isinstance(cell, yaml.ScalarNode):
                hint = "Put text that holds a colon or brackets in quotes."
                raise Mistake("table-file", "A cell holds one number or text.", self._place(cell), hint)
        starts = [cell.start_mark.column + 1 if cell.start_mark.line == row.start_mark.line else 1 for cell in cells]
        return Line([cell.value for cell in cells], self._place(row), starts)

    def _lines(self, row: yaml.Node, room: int) -> Iterator[Line]:
        """A cell that is a list stands for a row with each of its values."""
        alternatives = [items_of(cell) or [cell] for cell in items_of(row)]
        if prod(map(len, alternatives)) > min(room, MAX_ROWS_A_LINE):
            message = f"A table may have {MAX_ROWS} rows, and a line may stand for {MAX_ROWS_A_LINE} of them."
            raise Mistake("limit", message, self._place(row), "Split the table, or say it with a rule.")
        return (self._line(row, cells) for cells in product(*alternatives))
