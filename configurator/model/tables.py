"""Tables, and the ways to look a row up."""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from configurator.errors import Place
from configurator.memo import Memo
from configurator.model.kinds import Kind, is_numeral
from configurator.model.values import Missing, Number, exact, number
from configurator.records import record
from configurator.syntax.operators import InBetween

_BETWEEN_ENDS = re.compile(r" to | ?\.\. ?| ?– ?| - ")
_LACKS_REMEMBERED = 200


class Band(NamedTuple):
    """A key that stands for all numbers from `low` to `high`."""

    low: Number
    high: Number

    @classmethod
    def of(cls, key: "Number | Band | str") -> "Band | None":
        """Under a heading without a unit a key is a text, which may or may not spell numbers."""
        if not isinstance(key, str):
            return key if isinstance(key, Band) else cls(key, key)
        ends = _BETWEEN_ENDS.split(key.replace(",", "."))
        return cls(number(ends[0]), number(ends[-1])) if len(ends) <= 2 and all(map(is_numeral, ends)) else None


@record
class Table:
    """Each row is found by its keys."""

    name: str
    source: str
    keys: Mapping[str, Kind]
    columns: Mapping[str, Kind]
    rows: Sequence[tuple[Any, ...]]
    """The keys and then the cells, with `None` for a dash."""
    lines: Sequence[Place]
    """Where each row stands."""
    dashes: Sequence[tuple[Any, ...]] = ()
    """Like `rows`, for the cells of a matrix that say that there is no figure."""

    @cached_property
    def root(self) -> "Branch":
        return Branch(self, (), self.rows)

    def first_places(self, at: int) -> dict[Any, Place]:
        """Where each value of the key at this position first stands."""
        return {row[at]: place for row, place in zip(self.rows[::-1], self.lines[::-1], strict=True)}

    def describe(self, keys: Sequence[Any]) -> str:
        """The first keys of a row in words."""
        pairs = zip(self.keys.items(), keys, strict=False)
        return ", ".join(f"{name.replace('_', ' ')} {_key_in_words(kind, key)}" for (name, kind), key in pairs)

    def lacks(self, keys: Sequence[Any], what: str = "figure") -> Missing:
        return Missing(cells=[f"{self.source or self.name} has no {what} for {self.describe(keys)}"])


def _key_in_words(kind: Kind, key: Any) -> str:
    if isinstance(key, Band):
        return f"{kind.show(key.low)} to {kind.show(key.high)}"
    return key if isinstance(key, str) else kind.unit.show(key)


class Row:
    __slots__ = ("cells", "keys", "table")

    def __init__(self, table: Table, keys: Sequence[Any], cells: Sequence[Any]) -> None:
        self.table = table
        self.keys = keys
        self.cells = dict(zip(table.columns, cells, strict=True))

    def cell(self, column: str) -> Any:
        """The only name that is no column is `source`."""
        if column not in self.cells:
            return self.table.source
        value = self.cells[column]
        return self.table.lacks(self.keys, column) if value is None else value


class Stretch(NamedTuple):
    """The numbers that lead to a row, or to a branch."""

    low: Number
    high: Number
    child: Any


_LOW = attrgetter("low")


class Branch:
    """The rows that share their first keys. Each step takes one more key, and the last ends at a `Row`."""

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
    def stretches(self) -> list[Stretch]:
        stretches = []
        for key, child in self.children.items():
            if band := Band.of(key):
                stretches.append(Stretch(*band, child))
        return sorted(stretches, key=_LOW)

    def _lacks(self, key: Any) -> Missing:
        """Putting the keys into words takes far longer than a look-up."""
        return self._lacking.get(key) or self._lacking.keep(key, self.table.lacks((*self.path, key)))

    @cached_property
    def _lacking(self) -> Memo[Any, Missing]:
        return Memo(_LACKS_REMEMBERED)

    def by_text(self, key: str) -> Any:
        return self.children.get(key) or self._lacks(key)

    def by_number(self, key: Number, in_between: InBetween | None) -> Any:
        """Beyond the first key and the last there is never a figure."""
        stretches = self.stretches
        above = bisect_right(stretches, key, key=_LOW)
        if above and key <= stretches[above - 1].high:
            return stretches[above - 1].child
        if in_between is None or above in (0, len(stretches)):
            return self._lacks(key)
        return self._between(key, stretches[above - 1], stretches[above], in_between)

    def _between(self, key: Number, below: Stretch, above: Stretch, in_between: InBetween) -> Any:
        if in_between is InBetween.NEXT_ABOVE:
            return above.child
        if in_between is InBetween.NEXT_BELOW:
            return below.child
        (start,) = below.child.cells.values()
        (end,) = above.child.cells.values()
        if start is None or end is None:
            return self._lacks(key)
        if in_between is InBetween.LOWER_NEIGHBOUR:
            return below.child if start <= end else above.child
        share = Fraction(key - below.high, above.low - below.high)
        return Row(self.table, (*self.path, key), [exact(start + (end - start) * share)])
