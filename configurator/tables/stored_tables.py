"""Stores a long table as JSON, for the cache. Reading one back is many times quicker than reading its file.

A table is stored by columns. A column of figures is dictionary-encoded, so that each distinct figure is made only once.
"""

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from configurator.errors import Place
from configurator.model.kinds import Kind, text_of
from configurator.model.tables import Band, Table
from configurator.model.units import Unit
from configurator.model.values import exact

_FEWEST_ROWS = 2000


def is_worth_storing(table: Table) -> bool:
    """A table with dates, dashes in a matrix or worded keys holds more than is stored."""
    return len(table.rows) >= _FEWEST_ROWS and not (table.periods or table.dashes or table.wordings)


class _Places(Sequence[Place]):
    """Makes the place of a row only when it is asked for."""

    def __init__(self, file: str, fields: list[list[Any]]) -> None:
        self._file = file
        self._fields = fields

    def __len__(self) -> int:
        return len(self._fields[0])

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return [self[each] for each in range(len(self))[at]]
        return Place(self._file, *[field[at] for field in self._fields])


def to_json(table: Table) -> bytes:
    kinds = {**table.keys, **table.columns}
    columns = [_column_to_json(name, kind, table.cells_at(at)) for at, (name, kind) in enumerate(kinds.items())]
    files, *places = zip(*table.lines, strict=True)
    stored = [table.name, table.source, len(table.keys), columns, files[0], places]
    return json.dumps(stored, default=str, separators=(",", ":")).encode()


def _column_to_json(name: str, kind: Kind, cells: list[Any]) -> list[Any]:
    if kind.sort == "text":
        return [name, None, cells, None]
    positions = {cell: at for at, cell in enumerate(dict.fromkeys(cells))}
    return [name, kind.unit, list(positions), list(map(positions.__getitem__, cells))]


def from_json(data: bytes) -> Table:
    name, source, key_count, stored_columns, file, places = json.loads(data)
    kinds, columns = [], []
    for column, unit, cells, positions in stored_columns:
        if unit is None:
            kinds.append((column, text_of(filter(None, dict.fromkeys(cells)))))
            columns.append(cells)
        else:
            kinds.append((column, Kind("number", _unit(*unit))))
            columns.append(list(map([*map(_figure, cells)].__getitem__, positions)))
    rows = list(zip(*columns, strict=True))
    return Table(name, source, dict(kinds[:key_count]), dict(kinds[key_count:]), rows, _Places(file, places))


def _figure(stored: Any) -> Any:
    if isinstance(stored, list):
        return Band(*map(_figure, stored))
    return exact(Fraction(stored)) if isinstance(stored, str) else stored


def _unit(
    name: str,
    factor: Any,
    dimension: list[Any],
    zero: Any,
    is_difference: bool,
    larger: list[Any],
    decimals: int | None,
) -> Unit:
    bases = tuple(map(tuple, dimension))
    return Unit(
        name, _figure(factor), bases, _figure(zero), is_difference, tuple(_unit(*each) for each in larger), decimals
    )
