"""Reads table files as grids of text, before any cell is understood."""

import io
import re
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from configurator.errors import ConfiguratorError, Mistake, Place
from configurator.files.text import decode
from configurator.syntax.nodes import SourceText
from configurator.wording import did_you_mean, series

MAX_ROWS = 1_000_000
_MAX_NESTING = 8
_INDENT = re.compile(r"^[ \t]+", re.MULTILINE)
_FIELDS = ("source", "keys", "columns", "across", "cells", "rows")


class Line(NamedTuple):
    """A row of text. `starts` holds each cell's column in the file, where that is known."""

    cells: Sequence[str]
    place: Place
    starts: Sequence[int] = ()

    def cell_place(self, index: int) -> Place:
        if self.starts:
            start = self.starts[index]
        else:
            start = 1
            for cell in self.cells[:index]:
                start = max(start, self.place.text.find(cell, start - 1) + len(cell) + 2)
            start = max(start, self.place.text.find(self.cells[index], start - 1) + 1)
        return self.place._replace(column=start, width=len(self.cells[index]))


class Grid(NamedTuple):
    place: Place
    lines: list[Line]
    """The header and the rows. From a spreadsheet, titles may stand above the header."""
    fields: dict[str, list[str]]
    """What a YAML table says about itself: source, keys, across, cells."""
    from_spreadsheet: bool = False
    separator: str = ""


def sheet_grid(name: str, data: bytes, sheet: str | None, table: str, asked_at: Place) -> Grid:
    from configurator.files.sheets import read_sheets
    from configurator.files.workbooks import require_no_error_cells

    try:
        sheets = {each.name: each for each in read_sheets(io.BytesIO(data), name)}
        require_no_error_cells(io.BytesIO(data), name)
        chosen = sheet if sheet is not None else table if table in sheets else next(iter(sheets), "")
        if chosen not in sheets:
            message = f"{name} has no sheet {chosen}." if chosen else f"{name} is empty."
            raise Mistake("table-file", message, asked_at, did_you_mean(chosen, filter(None, sheets), "sheets"))
        if sheet is None and len(sheets) > 1 and table not in sheets:
            message = f"{name} has several sheets: {series(sheets)}."
            raise Mistake("table-file", message, asked_at, f'Say which one with: sheet "{chosen}"')
        lines = []
        for number, cells in enumerate(sheets[chosen].rows(), 1):
            if number > MAX_ROWS:
                raise ConfiguratorError(f"{name} has more than the limit of {MAX_ROWS} rows.")
            if any(map(str.strip, cells)):
                lines.append(Line(cells, Place(name, number, text=(sheets[chosen].separator or " | ").join(cells))))
    except ConfiguratorError as error:
        raise Mistake(
            "table-file", str(error), asked_at, "Open it in a spreadsheet program, mend it and save it again."
        ) from None
    return Grid(Place(name), lines, {}, from_spreadsheet=True, separator=sheets[chosen].separator)


class YamlTables:
    """The tables of one YAML file. Cells keep their text: `010` and `no` stay as written."""

    def __init__(self, name: str, data: bytes) -> None:
        self._file = SourceText(
            name, _INDENT.sub(lambda match: match[0].replace("\t", "  "), decode(data).replace("\xa0", " "))
        )
        document = self._compose()
        self._nodes = {} if document is None else self._mapping(document, "The file", "a table")

    @property
    def places(self) -> dict[str, Place]:
        return {name: self._place(key) for name, (key, _) in self._nodes.items()}

    def grid(self, name: str) -> Grid:
        key, node = self._nodes[name]
        fields = self._mapping(node, f"The table {name}", "columns and rows")
        for field, (field_key, _) in fields.items():
            if field not in _FIELDS:
                hint = did_you_mean(field, _FIELDS, "fields")
                raise Mistake("table-file", f"A table has no field {field}.", self._place(field_key), hint)
        for field in ("columns", "rows"):
            if field not in fields or fields[field][1].id != "sequence":
                hint = "Write columns: [size, min in mm] and under rows: a line such as - [2, 15] for each row."
                raise Mistake("table-file", f"The table {name} lacks its list of {field}.", self._place(key), hint)
        lines = [self._line(fields.pop("columns")[1])]
        for row in fields.pop("rows")[1].value:
            lines += self._lines(row, MAX_ROWS - len(lines))
        said = {field: list(self._line(value).cells) for field, (_, value) in fields.items()}
        return Grid(self._place(key), lines, said)

    def _compose(self) -> Any:
        import yaml

        loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
        depth = 0
        try:
            for event in yaml.parse(self._file.text, loader):
                depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
                if isinstance(event, yaml.AliasEvent):
                    hint = "Write the cells out, or put the text in quotes if it starts with *."
                    raise Mistake("limit", "Tables may not use YAML aliases.", self._place(event), hint)
                if depth > _MAX_NESTING:
                    message = f"Brackets are nested more than {_MAX_NESTING} deep."
                    raise Mistake("limit", message, self._place(event), "A row is one list in square brackets.")
            return yaml.compose(self._file.text, loader)
        except yaml.YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            if "flow" in (getattr(error, "context", None) or "") or "quoted" in (getattr(error, "context", None) or ""):
                mark = getattr(error, "context_mark", mark)
            place = self._at(mark) if mark else Place(self._file.name)
            hint = "Close every [ and quote, indent evenly, and put text that holds : [ ] or # in quotes."
            raise Mistake("table-file", "This line of the table file cannot be read.", place, hint) from None

    def _at(self, mark: Any, width: int = 1) -> Place:
        line = min(mark.line, len(self._file.lines) - 1)
        return Place(self._file.name, line + 1, mark.column + 1, width, self._file.lines[line])

    def _place(self, node: Any) -> Place:
        return self._at(node.start_mark, max(1, node.end_mark.index - node.start_mark.index))

    def _mapping(self, node: Any, what: str, content: str) -> dict[str, tuple[Any, Any]]:
        if node.id != "mapping" or any(key.id != "scalar" for key, _ in node.value):
            hint = "Write a name and a colon, with the content indented below it."
            raise Mistake("table-file", f"{what} should hold {content} here.", self._place(node), hint)
        found: dict[str, tuple[Any, Any]] = {}
        for key, value in node.value:
            if key.value in found:
                hint = f"It first stands in line {found[key.value][0].start_mark.line + 1}. Remove or rename one."
                raise Mistake("duplicate-key", f"{key.value} is written twice.", self._place(key), hint)
            found[key.value] = (key, value)
        return found

    def _line(self, node: Any, cells: Sequence[Any] | None = None) -> Line:
        cells = cells or (node.value if node.id == "sequence" else [node])
        for cell in cells:
            if cell.id != "scalar":
                hint = "Put text that holds a colon or brackets in quotes."
                raise Mistake("table-file", "A cell holds one number or text.", self._place(cell), hint)
        starts = [cell.start_mark.column + 1 if cell.start_mark.line == node.start_mark.line else 1 for cell in cells]
        return Line([cell.value for cell in cells], self._place(node), starts)

    def _lines(self, row: Any, room: int) -> Iterator[Line]:
        """A cell that is a list stands for a row with each of its values."""
        cells = row.value if row.id == "sequence" else [row]
        each = [cell.value or [cell] if cell.id == "sequence" else [cell] for cell in cells]
        if prod(map(len, each)) > min(room, 10_000):
            message = f"A table may have {MAX_ROWS} rows, and a line may stand for 10000 of them."
            raise Mistake("limit", message, self._place(row), "Split the table, or say it with a rule.")
        return (self._line(row, combination) for combination in product(*each))
