"""Tables and their look-ups.

The rows are indexed by a trie with one level for each key, built on first use. A text key is found by hashing. A number
is found by binary search, so that it can fall in a band or between two rows.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, repeat
from operator import attrgetter, eq, itemgetter
from typing import Any, NamedTuple

from configurator.errors import Place
from configurator.memo import Memo
from configurator.model.days import Period
from configurator.model.kinds import Kind, is_numeral
from configurator.model.values import Missing, Number, exact, number
from configurator.records import record
from configurator.syntax.operators import GRID_WAYS, InBetween

_BAND_SEPARATOR = re.compile(r" to | ?\.\. ?| ?– ?| - ")
_MISSING_MEMO_SIZE = 200
_MOST_ROWS_COMPARED = 200


class Band(NamedTuple):
    """A key that stands for all numbers from `low` to `high`."""

    low: Number
    high: Number

    @classmethod
    def of(cls, key: "Number | Band | str") -> "Band | None":
        """Converts a key to a band. Under a heading without a unit a key is a text, which need not spell numbers."""
        if not isinstance(key, str):
            return key if isinstance(key, Band) else cls(key, key)
        ends = _BAND_SEPARATOR.split(key.replace(",", "."))
        return cls(number(ends[0]), number(ends[-1])) if len(ends) <= 2 and all(map(is_numeral, ends)) else None


class KeyWording(NamedTuple):
    """A key or its heading that says how it is to be looked up, such as `100+` or `width up to`."""

    key: str
    meaning: InBetween
    text: str
    place: Place
    is_heading: bool


@record
class Table:
    name: str
    source: str
    keys: Mapping[str, Kind]
    columns: Mapping[str, Kind]
    rows: Sequence[tuple[Any, ...]]
    """Each row has its keys and then its cells, with `None` for a dash."""
    lines: Sequence[Place]
    """These are the places of the rows in their file."""
    dashes: Sequence[tuple[tuple[Any, ...], Place]] = ()
    """The cells of a matrix that say that there is no figure, each as a row with its place."""
    other_days: "Table | None" = None
    """This holds the dated rows that are not in effect."""
    periods: Mapping[Place, Period] = field(default_factory=dict)
    """The days on which each dated row is in effect."""
    wordings: Sequence[KeyWording] = ()
    """The first of each meaning, for each key."""
    look_up: Sequence[InBetween | None] = ()
    """In a table that `as_printed` gave, this says how each key is looked up."""
    lacks_bad_rows: bool = False
    """Whether rows were left out for a mistake, so that a row which seems to be missing may be one of them."""
    locate: Callable[[tuple[Any, ...], str], Place | None] | None = None
    """Finds a cell in the file, by its row's keys and its column. A long table does not keep what that takes."""

    @cached_property
    def root(self) -> "Branch":
        return Branch(self, (), self.rows)

    def as_printed(self, look_up: tuple[InBetween | None, ...] = ()) -> "Table":
        """Returns the table with a row for each dash of a matrix, so that no look-up passes over a dash."""
        if look_up not in self._printed:
            rows = [*self.rows, *(row for row, _ in self.dashes)]
            lines = [*self.lines, *(place for _, place in self.dashes)]
            self._printed[look_up] = replace(self, rows=rows, lines=lines, dashes=(), look_up=look_up)
        return self._printed[look_up]

    @cached_property
    def _printed(self) -> dict[tuple[InBetween | None, ...], "Table"]:
        return {}

    def position_of(self, column: str) -> int:
        """Returns where in a row the cell of this column stands."""
        return len(self.keys) + list(self.columns).index(column)

    def cells_at(self, position: int) -> list[Any]:
        return list(map(itemgetter(position), self.rows))

    def first_places(self, at: int) -> dict[Any, Place]:
        """Maps each value of the key at position `at` to the place where it first stands."""
        return {row[at]: place for row, place in zip(self.rows[::-1], self.lines[::-1], strict=True)}

    def place_of(self, keys: Sequence[Any], column: str = "") -> Place:
        """Returns the place of a cell or, if there is no such row, of the row that is most like it."""
        if cell := self.locate and self.locate(tuple(keys), column):
            return cell
        printed = self.as_printed()
        if not printed.rows:
            return next(iter(self.periods))
        # Of the rows that share as many keys, one with a misspelt key is the most alike.
        shared = [sum(map(eq, row, keys)) for row in printed.rows]
        most = max(shared)
        near = [at for at, count in enumerate(shared) if count == most][:_MOST_ROWS_COMPARED]
        return printed.lines[max(near, key=lambda at: _likeness(printed.rows[at][: len(keys)], keys))]

    def describe(self, keys: Sequence[Any], asked: Sequence[Any] = ()) -> str:
        """Puts the first keys of a row into words, followed by any that were asked for and not found."""
        ways = chain(self.look_up[: len(keys)], repeat(None))
        said = zip(self.keys.items(), (*keys, *asked), ways, strict=False)
        return ", ".join(f"{name.replace('_', ' ')} {_key_in_words(kind, key, way)}" for (name, kind), key, way in said)

    def lacks(self, keys: Sequence[Any], what: str = "figure", asked: Sequence[Any] = ()) -> Missing:
        lack = LackingFigure(f"{self.source or self.name} has no {what} for {self.describe(keys, asked)}")
        lack.table, lack.keys, lack.column = self, (*keys, *asked), what
        return Missing(cells=[lack])


class LackingFigure(str):
    """Says in words which figure a table lacks, and remembers where it should stand."""

    table: Table
    keys: tuple[Any, ...]
    column: str


def _likeness(first: Sequence[Any], second: Sequence[Any]) -> float:
    from difflib import SequenceMatcher

    return SequenceMatcher(None, " ".join(map(str, first)), " ".join(map(str, second))).ratio()


def _key_in_words(kind: Kind, key: Any, way: InBetween | None) -> str:
    if isinstance(key, Band):
        return f"{kind.show(key.low)} to {kind.show(key.high)}"
    shown = key if isinstance(key, str) else kind.unit.show(key)
    return f"{way.value} {shown}" if way in GRID_WAYS else shown


class TableRow:
    __slots__ = ("cells", "keys", "table")

    def __init__(self, table: Table, keys: Sequence[Any], cells: Sequence[Any]) -> None:
        self.table = table
        self.keys = keys
        self.cells = dict(zip(table.columns, cells, strict=True))

    def cell(self, column: str) -> Any:
        """Returns a cell, or the table's source for `source`, which is the only name that is not a column."""
        if column not in self.cells:
            return self.table.source
        value = self.cells[column]
        return self.table.lacks(self.keys, column) if value is None else value


class KeyRange(NamedTuple):
    """The numbers that lead to a row, or to a branch."""

    low: Number
    high: Number
    child: Any


_LOW = attrgetter("low")


class Branch:
    """A trie node: the rows that share their first keys. Each step takes a key, and the last gives a `TableRow`."""

    def __init__(self, table: Table, path: tuple[Any, ...], rows: Sequence[tuple[Any, ...]]) -> None:
        self.table = table
        self.path = path
        self.rows = rows

    @cached_property
    def children(self) -> dict[Any, Any]:
        depth = len(self.path)
        if depth == len(self.table.keys) - 1:
            return {row[depth]: TableRow(self.table, row[: depth + 1], row[depth + 1 :]) for row in self.rows}
        groups: dict[Any, list[tuple[Any, ...]]] = {}
        for row in self.rows:
            groups.setdefault(row[depth], []).append(row)
        return {key: Branch(self.table, (*self.path, key), rows) for key, rows in groups.items()}

    @cached_property
    def key_ranges(self) -> list[KeyRange]:
        key_ranges = [KeyRange(*band, child) for key, child in self.children.items() if (band := Band.of(key))]
        return sorted(key_ranges, key=_LOW)

    def _missing_row(self, key: Any) -> Missing:
        """Caches the `Missing` for a key, since putting the keys into words takes far longer than a look-up."""
        return self._missing_rows.get(key) or self._missing_rows.keep(key, self.table.lacks(self.path, asked=[key]))

    @cached_property
    def _missing_rows(self) -> Memo[Any, Missing]:
        return Memo(_MISSING_MEMO_SIZE)

    def by_text(self, key: str) -> Any:
        return self.children.get(key) or self._missing_row(key)

    def by_number(self, key: Number, in_between: InBetween | None) -> Any:
        """Looks a number up. Nothing is extrapolated: beyond the table's ends there is only the `open_end`."""
        key_ranges = self.key_ranges
        above = bisect_right(key_ranges, key, key=_LOW)
        if above and key <= key_ranges[above - 1].high:
            return key_ranges[above - 1].child
        if in_between and 0 < above < len(key_ranges):
            return self._between(key, key_ranges[above - 1], key_ranges[above], in_between)
        end = self.open_end(in_between)
        is_on_its_side = (above == 0) == (in_between is InBetween.UP_TO)
        return end.child if end and is_on_its_side else self._missing_row(key)

    def open_end(self, in_between: InBetween | None) -> KeyRange | None:
        """Returns the first row for `up to` and the last for `from`, unless it is a band, which states both ends."""
        if in_between not in GRID_WAYS or not self.key_ranges:
            return None
        end = self.key_ranges[0 if in_between is InBetween.UP_TO else -1]
        return end if end.low == end.high else None

    def _between(self, key: Number, below: KeyRange, above: KeyRange, in_between: InBetween) -> Any:
        if in_between in (InBetween.NEXT_ABOVE, InBetween.UP_TO):
            return above.child
        if in_between in (InBetween.NEXT_BELOW, InBetween.FROM):
            return below.child
        (start,) = below.child.cells.values()
        (end,) = above.child.cells.values()
        if start is None or end is None:
            return self._missing_row(key)
        if in_between is InBetween.LOWER_NEIGHBOUR:
            return below.child if start <= end else above.child
        share = Fraction(key - below.high, above.low - below.high)
        return TableRow(self.table, (*self.path, key), [exact(start + (end - start) * share)])
