"""Counts without a join tree: tries each value of one variable, and counts apart what then falls apart.

The same part turns up under many choices, so the count of each is remembered.
"""

from collections.abc import Generator, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from configurator.engine.propagation import Left, Narrowing, Network, Table, members
from configurator.engine.relations import Array

MAX_STEPS = 6_000_000
"""Each is a look at a table or a variable. The memory that is used grows no faster."""
PartCounts = dict[object, int]


class TooManySteps(Exception):
    pass


class _Part(NamedTuple):
    """Variables that their pairs and these tables tie together, and that nothing ties to others."""

    variables: list[int]
    tables: list[Table]
    busiest: int


_Counting = Generator["_Counting", int, int]
"""Yields each count that it needs, and is sent the result. Python's own stack would be too shallow."""


def count(network: Network, allowed: Mapping[str, Array], max_steps: int, known: PartCounts) -> int:
    """The parts that are counted on the way are added to `known`."""
    narrowing = Narrowing(network)
    left = narrowing.start(allowed)
    if left is None:
        return 0
    waiting = [_Counter(narrowing, max_steps, known).in_parts(left, range(len(left)), network.wide)]
    result = None
    while waiting:
        try:
            waiting.append(next(waiting[-1]) if result is None else waiting[-1].send(result))
            result = None
        except StopIteration as finished:
            waiting.pop()
            result = finished.value
    assert result is not None
    return int(result)


class _Counter:
    def __init__(self, narrowing: Narrowing, max_steps: int, known: PartCounts) -> None:
        self._narrowing = narrowing
        self._partners = narrowing.network.partners
        self._max_steps = max_steps
        self._counts = known

    def in_parts(self, left: Left, variables: Sequence[int], tables: list[Table]) -> _Counting:
        self._narrowing.steps += len(tables) + len(variables)
        if self._narrowing.steps > self._max_steps:
            raise TooManySteps
        total = 1
        for part in self._parts(left, variables, tables):
            if len(part.variables) == 1:
                total *= left[part.busiest].bit_count()
            else:
                total *= yield self._of_part(left, part)
            if not total:
                break
        return total

    def _of_part(self, left: Left, part: _Part) -> _Counting:
        values = [left[variable] for variable in part.variables]
        states = [table.state_in(left) for table in part.tables]
        key = tuple(part.variables), tuple(values), tuple(part.tables), tuple(states)
        if key not in self._counts:
            total = 0
            for position in members(left[part.busiest]):
                narrower = left.copy()
                narrower[part.busiest] = 1 << position
                if self._narrowing.narrow(narrower, [part.busiest]) is not None:
                    total += yield self.in_parts(narrower, part.variables, part.tables)
            self._counts[key] = total
        return self._counts[key]

    def _parts(self, left: Left, variables: Sequence[int], tables: list[Table]) -> list[_Part]:
        undecided = [variable for variable in variables if left[variable].bit_count() > 1]
        all_undecided = sum([1 << variable for variable in undecided])
        neighbours = {variable: self._partners[variable] & all_undecided for variable in undecided}
        load = {variable: near.bit_count() for variable, near in neighbours.items()}
        tables_from: dict[int, list[Table]] = {variable: [] for variable in undecided}
        for table in tables:
            if tied := self._narrowing.outcome(table, left).tied:
                tables_from[tied[0]].append(table)
                together = sum([1 << variable for variable in tied])
                for variable in tied:
                    neighbours[variable] |= together
                    load[variable] += 1
        return [
            _Part(group, [table for each in group for table in tables_from[each]], max(group, key=load.__getitem__))
            for group in _connected(neighbours, all_undecided)
        ]


def _connected(neighbours: Mapping[int, int], unreached: int) -> Iterator[list[int]]:
    while unreached:
        group: list[int] = []
        border = unreached & -unreached
        while border:
            unreached ^= border
            new = list(members(border))
            group += new
            border = reduce(or_, [neighbours[variable] for variable in new]) & unreached
        yield sorted(group)
