"""Orders the variables for elimination by the weighted min-fill heuristic.

Eliminating a variable links all its neighbours. Few new links mean small clusters, and the best order is NP-hard.
"""

from collections.abc import Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from math import log
from typing import NamedTuple

from configurator.engine.relations import RUNNING_SUM

_WHOLE = 1 << 30
"""Logarithms are scaled to whole numbers, which add up the same in any order."""


class _FillCost(NamedTuple):
    new_pairs: int
    """Each pair weighs the logarithm of its number of combinations."""
    log_of_rows: int
    variable: int


def min_fill_order(sizes: Mapping[str, int], scopes: Sequence[Sequence[str]]) -> Iterator[str]:
    """Next goes the variable that ties the fewest new pairs together; of equals, the one with the smallest table."""
    names = list(sizes)
    graph = _PrimalGraph([round(_WHOLE * log(max(1, sizes[name]))) for name in names], _neighbours(names, scopes))
    waiting = list(map(graph.cost, range(len(names))))
    heapify(waiting)
    gone: set[int] = set()
    followers = _followers(names, scopes)
    blocked = {variable for each in followers.values() for variable in each}
    while waiting:
        cost = heappop(waiting)
        # An entry is not removed when a cost changes, so it may be out of date.
        if cost.variable not in gone and cost.variable not in blocked and cost == graph.cost(cost.variable):
            yield names[cost.variable]
            gone.add(cost.variable)
            freed = followers.get(cost.variable, set())
            blocked -= freed
            for variable in graph.eliminate(cost.variable) | freed - gone:
                heappush(waiting, graph.cost(variable))


def _followers(names: Sequence[str], scopes: Sequence[Sequence[str]]) -> dict[int, set[int]]:
    """A sum is eliminated from its start. Only then are the states of two sums limited to those that occur together."""
    steps = [scope for scope in scopes if len(scope) == 3 and RUNNING_SUM in scope[0] and RUNNING_SUM in scope[2]]
    number = {name: at for at, name in enumerate(names)} if steps else {}
    return {number[before]: {number[term], number[after]} for before, term, after in steps}


def _neighbours(names: Sequence[str], scopes: Sequence[Sequence[str]]) -> list[set[int]]:
    """Gives for each variable the others that share a table with it."""
    number = {name: at for at, name in enumerate(names)}
    around: list[set[int]] = [set() for _ in names]
    for scope in scopes:
        numbers = [number[name] for name in scope]
        for variable in numbers:
            around[variable].update(numbers)
    return [near - {variable} for variable, near in enumerate(around)]


class _PrimalGraph:
    """Keeps each variable's cost up to date, which is far quicker than working it out again."""

    def __init__(self, weights: list[int], around: list[set[int]]) -> None:
        self._weights = weights
        self._around = around
        self._weight_around = list(map(self._weight_of, around))
        self._new_pairs = [
            sum([weights[other] * (len(near) - 1 - len(near & around[other])) for other in near]) for near in around
        ]

    def _weight_of(self, variables: set[int]) -> int:
        return sum(map(self._weights.__getitem__, variables))

    def cost(self, variable: int) -> _FillCost:
        return _FillCost(self._new_pairs[variable], self._weights[variable] + self._weight_around[variable], variable)

    def eliminate(self, variable: int) -> set[int]:
        """Ties its neighbours to each other, and gives the variables whose cost has changed."""
        near = self._around[variable]
        changed = set(near)
        for first in near:
            for second in near - self._around[first] - {first}:
                changed |= self._tie(first, second)
        for other in near:
            self._around[other].remove(variable)
            self._weight_around[other] -= self._weights[variable]
            weight_in_common = self._weight_around[variable] - self._weights[other]
            self._new_pairs[other] -= self._pairs_with(variable, other, len(near) - 1, weight_in_common)
        return changed - {variable}

    def _tie(self, first: int, second: int) -> set[int]:
        common = self._around[first] & self._around[second]
        for other in common:
            self._new_pairs[other] -= self._weights[first] + self._weights[second]
        weight_in_common = self._weight_of(common)
        for one, other in ((first, second), (second, first)):
            self._new_pairs[one] += self._pairs_with(other, one, len(common), weight_in_common)
            self._weight_around[one] += self._weights[other]
            self._around[one].add(other)
        return common

    def _pairs_with(self, newcomer: int, variable: int, in_common: int, weight_in_common: int) -> int:
        """Weighs the newcomer's pairs with the variable's neighbours that are not its own neighbours too."""
        strangers = len(self._around[variable]) - in_common
        return strangers * self._weights[newcomer] + self._weight_around[variable] - weight_in_common
