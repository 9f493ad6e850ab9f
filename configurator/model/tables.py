"""Tables, and the ways to look a row up."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple

from configurator.errors import Place
from configurator.model.kinds import Kind, is_numeral
from configurator.model.values import Missing, Number, exact, number


class Band(NamedTuple):
    """A key that stands for all numbers from `low` to `high`."""

    low: Number
    high: Number


class Row:
    __slots__ = ("cells", "keys", "table")

    def __init__(self, table: "Table", keys: Sequence[Any], cells: Sequence[Any]) -> None:
        self.table = table
        self.keys = keys
        self.cells = dict(zip(table.columns, cells, strict=True))

    def cell(self, column: str) -> Any:
        if column not in self.cells:
            return self.table.source
        value = self.cells[column]
        return self.table.lacks(self.keys, column) if value is None else value


class Table:
    """`rows` hold the keys and then the cells, with `None` for a dash. `lines` say where each row stands."""

    def __init__(
        self,
        name: str,
        source: str,
        keys: Mapping[str, Kind],
        columns: Mapping[str, Kind],
        rows: Sequence[tuple[Any, ...]],
        lines: Sequence[Place],
    ) -> None:
        self.name = name
        self.source = source
        self.keys = keys
        self.columns = columns
        self.rows = rows
        self.lines = lines

    @cached_property
    def root(self) -> "Branch":
        return Branch(self, (), self.rows)

    def describe(self, keys: Sequence[Any]) -> str:
        def shown(kind: Kind, key: Any) -> str:
            if isinstance(key, Band):
                return f"{kind.show(key.low)} to {kind.show(key.high)}"
            return key if isinstance(key, str) else kind.unit.show(key)

        pairs = zip(self.keys.items(), keys, strict=False)
        return ", ".join(f"{name.replace('_', ' ')} {shown(kind, key)}" for (name, kind), key in pairs)

    def lacks(self, keys: Sequence[Any], what: str = "figure") -> Missing:
        return Missing(cells=[f"{self.source or self.name} has no {what} for {self.describe(keys)}"])


class Branch:
    """The rows that share their first keys. Each step takes one more key and ends at a `Row`."""

    def __init__(self, table: Table, path: tuple[Any, ...], rows: Sequence[tuple[Any, ...]]) -> None:
        self.table = table
        self.path = path
        self.rows = rows

    @cached_property
    def children(self) -> dict[Any, Any]:
        depth = len(self.path)
        if depth == len(self.table.keys) - 1:
            return {row[depth]: Row(self.table, row[: depth + 1], row[depth + 1 :]) for row in self.rows}
        groups: dict[Any, list[tuple[Any, ...]]] = {}
        for row in self.rows:
            groups.setdefault(row[depth], []).append(row)
        return {key: Branch(self.table, (*self.path, key), rows) for key, rows in groups.items()}

    @cached_property
    def _ordered(self) -> list[tuple[Number, Number, Any]]:
        spans = []
        for key, child in self.children.items():
            if isinstance(key, str) and not is_numeral(key):
                continue
            point = number(key) if isinstance(key, str) else key
            spans.append((*point, child) if isinstance(point, Band) else (point, point, child))
        return sorted(spans, key=itemgetter(0))

    def _lacks(self, key: Any) -> Missing:
        return self.table.lacks((*self.path, key))

    def named(self, key: str) -> Any:
        return self.children.get(key) or self._lacks(key)

    def numbered(self, key: Number, between: str = "") -> Any:
        """`between` says what to do between two listed keys. Beyond the first and the last there is no figure."""
        spans = self._ordered
        after = bisect_right(spans, key, key=itemgetter(0))
        if after and key <= spans[after - 1][1]:
            return spans[after - 1][2]
        if not between or after in (0, len(spans)):
            return self._lacks(key)
        (_, low, below), (high, _, above) = spans[after - 1], spans[after]
        if between in ("next_above", "next_below"):
            return above if between == "next_above" else below
        (start,), (end,) = below.cells.values(), above.cells.values()
        if start is None or end is None:
            return self._lacks(key)
        if between == "lower_neighbour":
            return below if start <= end else above
        return Row(self.table, (*self.path, key), [exact(start + (end - start) * Fraction(key - low, high - low))])
