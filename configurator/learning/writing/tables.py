"""Collects a learnt family's tables, and writes them as YAML with their columns lined up."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from configurator.learning.constraints import Key
from configurator.learning.input.columns import Figure
from configurator.learning.names import Names
from configurator.learning.options.option import LearntOption
from configurator.model.units import Unit
from configurator.model.values import spell
from configurator.tables.yaml_documents import quote

_WIDEST_PADDING = 30
_MOST_ALIGNED_ROWS = 5000


def heading(name: str, unit: Unit | None) -> str:
    return name if unit is None else f"{name} in {unit.name or 'number'}"


def figure_cells(figures: Iterable[Figure], unit: Unit | None) -> list[str]:
    @cache
    def cell(figure: Figure) -> str:
        if figure is None:
            return "-"
        return quote(str(figure)) if isinstance(figure, str) or unit is None else spell(unit.amount(figure))

    return list(map(cell, figures))


def value_cells(option: LearntOption) -> list[str]:
    return [spell(value) if option.unit else quote(value or option.name_of_none) for value in option.values]


class TableDraft(NamedTuple):
    name: str
    keys: dict[str, str]
    """For each key's name, the formula that it is looked up by."""
    columns: dict[str, list[str]]
    """The cells under each heading, the keys' first."""

    def look_up(self, column: str) -> str:
        """Returns the formula for a cell. It is right only once the table has all its columns."""
        row = f"{self.name}[{', '.join(self.keys.values())}]"
        return f"{row}.{column}" if column and len(self.columns) > len(self.keys) + 1 else row


class Tables:
    def __init__(self, options: Sequence[LearntOption], names: Names) -> None:
        self._options = options
        self._cells = list(map(value_cells, options))
        self._names = names
        self.all: list[TableDraft] = []

    def add(self, name: str, keys: dict[str, str], columns: dict[str, list[str]]) -> TableDraft:
        self.all.append(TableDraft(self._names.take(name), keys, columns))
        return self.all[-1]

    def add_keyed(self, name: str, keys: Key, rows: Iterable[Key]) -> TableDraft:
        return self.add_lines(name, keys, [tuple([each] for each in row) for row in rows])

    def add_lines(self, name: str, keys: Key, lines: Sequence[tuple[list[int], ...]]) -> TableDraft:
        columns = {}
        for at, key in enumerate(keys):
            cells = self._cells[key]
            lists = ([cells[value] for value in line[at]] for line in lines)
            option = self._options[key]
            columns[heading(option.name, option.unit)] = [each[0] if len(each) == 1 else _list(each) for each in lists]
        return self.add(name, {self._options[key].name: self._options[key].as_key for key in keys}, columns)

    def as_yaml(self, source: str) -> str:
        return "\n".join(_table_text(table, source) for table in self.all)


def _list(cells: Iterable[str]) -> str:
    return f"[{', '.join(cells)}]"


def _table_text(table: TableDraft, source: str) -> str:
    *front, last = table.columns.values()
    padded = [_padded(cells) for cells in front]
    lines = [f"{table.name}:", f"  source: {quote(source)}"]
    if len(table.keys) > 1:
        lines.append(f"  keys: {_list(table.keys)}")
    lines += [f"  columns: {_list(map(quote, table.columns))}", "  rows:"]
    lines += [f"    - [{''.join(row)}]" for row in zip(*padded, last, strict=True)]
    return "\n".join(lines) + "\n"


def _padded(cells: list[str]) -> list[str]:
    width = min(max(map(len, cells)), _WIDEST_PADDING) if len(cells) <= _MOST_ALIGNED_ROWS else 0
    return [f"{cell}, ".ljust(width + 2) for cell in cells]
