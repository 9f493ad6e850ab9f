"""Reads the tables of a YAML file as grids. Cells keep their text: `010` and `no` stay as written."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

import yaml

from configurator.errors import Mistake, Place
from configurator.tables.grids import MAX_ROWS, Description, Grid, Line, UnreadableTable
from configurator.tables.yaml_documents import YamlDocument, YamlEntry
from configurator.wording import did_you_mean

MAX_ROWS_PER_LINE = 10_000
_FIELDS = ("source", "keys", "columns", "across", "cells", "rows")


def items_of(node: yaml.Node) -> list[yaml.Node]:
    """Returns a list's items. Any other node counts as a list of one."""
    return list(node.value) if isinstance(node, yaml.SequenceNode) else [node]


def read_yaml_grids(name: str, data: bytes) -> dict[str, Grid | UnreadableTable]:
    """Returns each table by its name. A mistake that spoils the whole file is raised."""
    file = YamlFile(name, data)
    grids: dict[str, Grid | UnreadableTable] = {}
    for table, place in file.places.items():
        try:
            grids[table] = file.grid(table)
        except Mistake as mistake:
            grids[table] = UnreadableTable(place, mistake)
    return grids


class YamlFile:
    def __init__(self, name: str, data: bytes) -> None:
        self._document = YamlDocument(name, data, "table")
        top = self._document.top
        self._tables = {} if top is None else self._document.mapping(top, "The file should hold a table here.")

    @property
    def places(self) -> dict[str, Place]:
        return {name: self._document.place(entry.key) for name, entry in self._tables.items()}

    def fields(self, name: str) -> dict[str, YamlEntry]:
        fields = self._document.mapping(
            self._tables[name].value, f"The table {name} should hold columns and rows here."
        )
        self._require_fields(name, fields)
        return fields

    def grid(self, name: str) -> Grid:
        fields = self.fields(name)
        lines = [self._read_line(fields["columns"].value)]
        for row in fields["rows"].value.value:
            lines += self._expand_row(row, room=MAX_ROWS - len(lines))
        return Grid(self._document.place(self._tables[name].key), lines, self.description(name))

    def description(self, name: str) -> Description:
        fields = self.fields(name).items()
        said = {
            field: self._read_line(entry.value).cells for field, entry in fields if field not in ("columns", "rows")
        }
        first = {field: cells[0] for field, cells in said.items() if cells}
        return Description(
            source=first.get("source", ""),
            keys=said.get("keys", ()),
            across=first.get("across"),
            cell_unit=first.get("cells", "").removeprefix("in "),
        )

    def _require_fields(self, name: str, fields: dict[str, YamlEntry]) -> None:
        for field, entry in fields.items():
            if field not in _FIELDS:
                hint = did_you_mean(field, _FIELDS, "fields")
                raise Mistake("table-file", f"A table has no field {field}.", self._document.place(entry.key), hint)
        for field in ("columns", "rows"):
            if field not in fields or not isinstance(fields[field].value, yaml.SequenceNode):
                place = self._document.place(self._tables[name].key)
                advice = "Write columns: [size, min in mm] and under rows: a line such as - [2, 15] for each row."
                raise Mistake("table-file", f"The table {name} lacks its list of {field}.", place, advice)

    def _read_line(self, row: yaml.Node, cells: Sequence[yaml.Node] = ()) -> Line:
        cells = cells or items_of(row)
        for cell in cells:
            if not isinstance(cell, yaml.ScalarNode):
                hint = "Put text that holds a colon or brackets in quotes."
                raise Mistake("table-file", "A cell holds one number or text.", self._document.place(cell), hint)
        starts = [cell.start_mark.column + 1 if cell.start_mark.line == row.start_mark.line else 1 for cell in cells]
        return Line([cell.value for cell in cells], self._document.place(row), starts)

    def _expand_row(self, row: yaml.Node, room: int) -> Iterator[Line]:
        """A row with lists in its cells stands for their Cartesian product."""
        alternatives = [items_of(cell) or [cell] for cell in items_of(row)]
        if prod(map(len, alternatives)) > min(room, MAX_ROWS_PER_LINE):
            message = f"A table may have {MAX_ROWS} rows, and a line may stand for {MAX_ROWS_PER_LINE} of them."
            raise Mistake("limit", message, self._document.place(row), "Split the table, or say it with a rule.")
        return (self._read_line(row, cells) for cells in product(*alternatives))
