"""Exact model counting (#SAT) by DPLL search with component caching, for tables that have no join tree.

It branches on one variable and propagates. The variables that are left fall into independent components, whose counts
multiply. The same component turns up under many choices, so each count is cached.
"""

from collections.abc import Generator, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from configurator.engine.propagation import BitDomains, BitTable, Network, Propagator, members
from configurator.engine.relations import Array

MAX_STEPS = 6_000_000
"""Each is a look at a table or a variable. The memory that is used grows no faster."""
ComponentCache = dict[object, int]


class TooManySteps(Exception):
    pass


class _Component(NamedTuple):
    """Variables that their pairs and these tables tie together, and that nothing ties to others."""

    variables: list[int]
    tables: list[BitTable]
    busiest: int


_Counting = Generator["_Counting", int, int]
"""Yields each count that it needs, and is sent the result. Python's own stack would be too shallow."""


def count(network: Network, allowed: Mapping[str, Array], max_steps: int, known: ComponentCache) -> int:
    """The parts that are counted on the way are added to `known`."""
    propagator = Propagator(network)
    left = propagator.start(allowed)
    if left is None:
        return 0
    waiting = [_Counter(propagator, max_steps, known).by_components(left, range(len(left)), network.wide)]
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
    def __init__(self, propagator: Propagator, max_steps: int, known: ComponentCache) -> None:
        self._propagator = propagator
        self._partners = propagator.network.partners
        self._max_steps = max_steps
        self._counts = known

    def by_components(self, left: BitDomains, variables: Sequence[int], tables: list[BitTable]) -> _Counting:
        self._propagator.steps += len(tables) + len(variables)
        if self._propagator.steps > self._max_steps:
            raise TooManySteps
        total = 1
        for component in self._components(left, variables, tables):
            if len(component.variables) == 1:
                total *= left[component.busiest].bit_count()
            else:
                total *= yield self._of_component(left, component)
            if not total:
                break
        return total

    def _of_component(self, left: BitDomains, component: _Component) -> _Counting:
        values = [left[variable] for variable in component.variables]
        states = [table.state_in(left) for table in component.tables]
        key = tuple(component.variables), tuple(values), tuple(component.tables), tuple(states)
        if key not in self._counts:
            total = 0
            for position in members(left[component.busiest]):
                narrower = left.copy()
                narrower[component.busiest] = 1 << position
                if self._propagator.narrow(narrower, [component.busiest]) is not None:
                    total += yield self.by_components(narrower, component.variables, component.tables)
            self._counts[key] = total
        return self._counts[key]

    def _components(self, left: BitDomains, variables: Sequence[int], tables: list[BitTable]) -> list[_Component]:
        undecided = [variable for variable in variables if left[variable].bit_count() > 1]
        all_undecided = sum([1 << variable for variable in undecided])
        neighbours = {variable: self._partners[variable] & all_undecided for variable in undecided}
        load = {variable: near.bit_count() for variable, near in neighbours.items()}
        tables_from: dict[int, list[BitTable]] = {variable: [] for variable in undecided}
        for table in tables:
            if tied := self._propagator.revise(table, left).tied:
                tables_from[tied[0]].append(table)
                together = sum([1 << variable for variable in tied])
                for variable in tied:
                    neighbours[variable] |= together
                    load[variable] += 1
        return [
            _Component(
                group, [table for each in group for table in tables_from[each]], max(group, key=load.__getitem__)
            )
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
