"""Tables that narrow each other's variables. A set of values, rows or variables is an integer with a bit for each."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import prod
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from configurator.engine.relations import Array, Labelled, Relation, height, rows_of, sizes_in
from configurator.memo import Memo

Left = list[int]
"""The values left of each variable, by its number."""

_OUTCOMES_REMEMBERED = 1_000_000
_ROWS_A_STEP = 2000


class Kept(NamedTuple):
    variable: int
    values: int


class Outcome(NamedTuple):
    """What one table makes of the values left."""

    narrowed: tuple[Kept, ...]
    """The variables that lose values. They keep none if no row is left."""
    tied: tuple[int, ...]
    """The variables that it still ties together: none, if it allows every combination of what is left."""


class Table:
    def __init__(self, table: Relation, numbers: Mapping[str, int]) -> None:
        self.variables = [numbers[name] for name in table]
        self.state_in = itemgetter(*self.variables)
        """All that its outcome depends on."""
        rows = dict.fromkeys(rows_of(table))
        self._rows_with = [_rows_by_value([row[at] for row in rows]) for at in range(len(table))]
        self.steps = len(table) + sum(map(len, self._rows_with)) * (1 + height(table) // _ROWS_A_STEP) // 8
        """What an outcome takes to work out."""

    def outcome(self, left: Left | Mapping[int, int]) -> Outcome:
        live = -1
        for variable, rows_with in zip(self.variables, self._rows_with, strict=True):
            live &= sum([rows for value, rows in rows_with.items() if value & left[variable]])
        kept = [
            Kept(variable, sum([value for value, rows in rows_with.items() if rows & live]))
            for variable, rows_with in zip(self.variables, self._rows_with, strict=True)
        ]
        narrowed = tuple([each for each in kept if each.values != left[each.variable]])
        if live.bit_count() == prod([each.values.bit_count() for each in kept]):
            return Outcome(narrowed, ())
        return Outcome(narrowed, tuple([each.variable for each in kept if each.values.bit_count() > 1]))

    def demand(self, variable: int, values: int) -> Kept:
        """For a table of two variables: what these values of one leave of the other."""
        own = self.variables.index(variable)
        live = sum([rows for value, rows in self._rows_with[own].items() if value & values])
        kept = sum([value for value, rows in self._rows_with[1 - own].items() if rows & live])
        return Kept(self.variables[1 - own], kept)


def _rows_by_value(column: list[int]) -> dict[int, int]:
    rows: dict[int, bytearray] = {position: bytearray(len(column) // 8 + 1) for position in set(column)}
    for at, position in enumerate(column):
        rows[position][at // 8] |= 1 << at % 8
    return {1 << position: int.from_bytes(own, "little") for position, own in rows.items()}


class Network:
    """The variables of `sizes` have the first numbers, and derived columns follow.

    Tables of two variables are kept apart. A yes/no model has thousands, and they can be dealt with in bulk.
    """

    def __init__(self, sizes: Mapping[str, int], tables: Sequence[Labelled]) -> None:
        every = {**sizes, **sizes_in(tables, sizes)}
        self.numbers = {name: at for at, name in enumerate(every)}
        self.every_value = [(1 << size) - 1 for size in every.values()]
        self.wide: list[Table] = []
        self.wide_of: list[list[Table]] = [[] for _ in every]
        self.pairs_of: list[list[Table]] = [[] for _ in every]
        self.partners = [0 for _ in every]
        """For each variable, those that it is in a pair with."""
        self.tables = [Table(table, self.numbers) for _, table in tables]
        for table in self.tables:
            self._add(table)

    def _add(self, table: Table) -> None:
        if len(table.variables) != 2:
            self.wide.append(table)
            for variable in table.variables:
                self.wide_of[variable].append(table)
            return
        for variable, partner in zip(table.variables, reversed(table.variables), strict=True):
            self.pairs_of[variable].append(table)
            self.partners[variable] |= 1 << partner


class Narrowing:
    """One question's work on a network, and what it has worked out so far."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.steps = 0
        room = _OUTCOMES_REMEMBERED // max(len(network.wide), 100)
        self._outcomes: dict[Table, Memo[object, Outcome]] = {table: Memo(room) for table in network.wide}
        self._demands: Memo[tuple[int, int], list[Kept]] = Memo()

    def start(self, allowed: Mapping[str, Array]) -> Left | None:
        """What the tables leave of these values. `None` if they leave a variable none."""
        left = list(self.network.every_value)
        for name, mask in allowed.items():
            left[self.network.numbers[name]] = as_bits(mask)
        return left if all(left) and self.narrow(left, range(len(left))) is not None else None

    def narrow(self, left: Left, changed: Iterable[int]) -> set[int] | None:
        """Drops values until every table has a row for each that is left, and gives the variables that changed.

        `None` if one has no value left.
        """
        waiting = set(changed)
        touched = set(waiting)
        while waiting:
            for variable, values in self._consequences(waiting.pop(), left):
                if left[variable] & ~values:
                    left[variable] &= values
                    if not left[variable]:
                        return None
                    waiting.add(variable)
                    touched.add(variable)
        return touched

    def _consequences(self, variable: int, left: Left) -> list[Kept]:
        key = variable, left[variable]
        demands = self._demands.get(key)
        if demands is None:
            demands = self._demands.keep(key, self._demands_of(*key))
        wide = self.network.wide_of[variable]
        self.steps += len(demands) // 4 + len(wide)
        return demands + [kept for table in wide for kept in self.outcome(table, left).narrowed]

    def _demands_of(self, variable: int, values: int) -> list[Kept]:
        pairs = self.network.pairs_of[variable]
        self.steps += sum(table.steps for table in pairs)
        demands = [table.demand(variable, values) for table in pairs]
        return [each for each in demands if each.values != self.network.every_value[each.variable]]

    def outcome(self, table: Table, left: Left) -> Outcome:
        state = table.state_in(left)
        known = self._outcomes[table].get(state)
        if known is None:
            self.steps += table.steps
            known = self._outcomes[table].keep(state, table.outcome(left))
        return known


def as_bits(mask: Array) -> int:
    return int.from_bytes(np.packbits(mask, bitorder="little").tobytes(), "little")


def members(bits: int) -> Iterator[int]:
    """The positions of the bits, lowest first."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
