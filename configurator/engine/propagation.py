"""Constraint propagation: makes table constraints generalised arc consistent (GAC), as the AC-3 algorithm does.

In go the values left of each variable. Each table drops those that none of its remaining rows supports, until nothing
changes. A set of values, rows or variables is an integer with a bit for each, since Python handles those in bulk.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import prod
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from configurator.engine.relations import Array, Relation, RuleTable, height, rows_of, sizes_in
from configurator.memo import Memo

BitDomains = list[int]
"""The values left of each variable, by its number."""

_OUTCOMES_REMEMBERED = 1_000_000
_ROWS_A_STEP = 2000


class Support(NamedTuple):
    variable: int
    values: int


class Revision(NamedTuple):
    """The effect of one table on the domains that are left."""

    narrowed: tuple[Support, ...]
    """The variables that lose values. They keep none if no row is left."""
    tied: tuple[int, ...]
    """The variables that it still ties together: none, if it allows every combination of what is left."""


class BitTable:
    def __init__(self, table: Relation, numbers: Mapping[str, int]) -> None:
        self.variables = [numbers[name] for name in table]
        self.state_in = itemgetter(*self.variables)
        """Picks out the domains that a revision depends on."""
        rows = dict.fromkeys(rows_of(table))
        self._rows_with = [_rows_by_value([row[at] for row in rows]) for at in range(len(table))]
        self.steps = len(table) + sum(map(len, self._rows_with)) * (1 + height(table) // _ROWS_A_STEP) // 8
        """This is the cost of one revision, in the steps that model counting is limited to."""

    def revise(self, left: BitDomains | Mapping[int, int]) -> Revision:
        live = -1
        for variable, rows_with in zip(self.variables, self._rows_with, strict=True):
            live &= sum([rows for value, rows in rows_with.items() if value & left[variable]])
        kept = [
            Support(variable, sum([value for value, rows in rows_with.items() if rows & live]))
            for variable, rows_with in zip(self.variables, self._rows_with, strict=True)
        ]
        narrowed = tuple([each for each in kept if each.values != left[each.variable]])
        if live.bit_count() == prod([each.values.bit_count() for each in kept]):
            return Revision(narrowed, ())
        return Revision(narrowed, tuple([each.variable for each in kept if each.values.bit_count() > 1]))

    def demand(self, variable: int, values: int) -> Support:
        """In a table of two variables, gives the values of the other that go with these values of one."""
        own = self.variables.index(variable)
        live = sum([rows for value, rows in self._rows_with[own].items() if value & values])
        kept = sum([value for value, rows in self._rows_with[1 - own].items() if rows & live])
        return Support(self.variables[1 - own], kept)


def _rows_by_value(column: list[int]) -> dict[int, int]:
    rows: dict[int, bytearray] = {position: bytearray(len(column) // 8 + 1) for position in set(column)}
    for at, position in enumerate(column):
        rows[position][at // 8] |= 1 << at % 8
    return {1 << position: int.from_bytes(own, "little") for position, own in rows.items()}


class Network:
    """The variables of `sizes` have the first numbers, and derived columns follow.

    Tables of two variables are kept apart. A yes/no model has thousands, and they can be dealt with in bulk.
    """

    def __init__(self, sizes: Mapping[str, int], tables: Sequence[RuleTable]) -> None:
        every = {**sizes, **sizes_in(tables, sizes)}
        self.numbers = {name: at for at, name in enumerate(every)}
        self.every_value = [(1 << size) - 1 for size in every.values()]
        self.wide: list[BitTable] = []
        self.wide_of: list[list[BitTable]] = [[] for _ in every]
        self.pairs_of: list[list[BitTable]] = [[] for _ in every]
        self.partners = [0 for _ in every]
        """Each entry has a bit for every variable that shares a table of two with this one."""
        self.tables = [BitTable(table, self.numbers) for _, table in tables]
        for table in self.tables:
            self._add(table)

    def _add(self, table: BitTable) -> None:
        if len(table.variables) != 2:
            self.wide.append(table)
            for variable in table.variables:
                self.wide_of[variable].append(table)
            return
        for variable, partner in zip(table.variables, reversed(table.variables), strict=True):
            self.pairs_of[variable].append(table)
            self.partners[variable] |= 1 << partner


class Propagator:
    """Runs the propagation for one question, and memoises its revisions."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.steps = 0
        room = _OUTCOMES_REMEMBERED // max(len(network.wide), 100)
        self._outcomes: dict[BitTable, Memo[object, Revision]] = {table: Memo(room) for table in network.wide}
        self._demands: Memo[tuple[int, int], list[Support]] = Memo()

    def start(self, allowed: Mapping[str, Array]) -> BitDomains | None:
        """Gives the allowed values that survive propagation, or `None` if a variable has none left."""
        left = list(self.network.every_value)
        for name, mask in allowed.items():
            left[self.network.numbers[name]] = as_bits(mask)
        return left if all(left) and self.narrow(left, range(len(left))) is not None else None

    def narrow(self, left: BitDomains, changed: Iterable[int]) -> set[int] | None:
        """Drops values until every table has a row for each that is left, and gives the variables that changed.

        Gives `None` if a variable has no value left.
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

    def _consequences(self, variable: int, left: BitDomains) -> list[Support]:
        key = variable, left[variable]
        demands = self._demands.get(key)
        if demands is None:
            demands = self._demands.keep(key, self._demands_of(*key))
        wide = self.network.wide_of[variable]
        self.steps += len(demands) // 4 + len(wide)
        return demands + [kept for table in wide for kept in self.revise(table, left).narrowed]

    def _demands_of(self, variable: int, values: int) -> list[Support]:
        pairs = self.network.pairs_of[variable]
        self.steps += sum(table.steps for table in pairs)
        demands = [table.demand(variable, values) for table in pairs]
        return [each for each in demands if each.values != self.network.every_value[each.variable]]

    def revise(self, table: BitTable, left: BitDomains) -> Revision:
        state = table.state_in(left)
        known = self._outcomes[table].get(state)
        if known is None:
            self.steps += table.steps
            known = self._outcomes[table].keep(state, table.revise(left))
        return known


def as_bits(mask: Array) -> int:
    return int.from_bytes(np.packbits(mask, bitorder="little").tobytes(), "little")


def members(bits: int) -> Iterator[int]:
    """Yields the positions of the set bits, lowest first."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
