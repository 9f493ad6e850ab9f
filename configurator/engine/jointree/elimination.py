"""Builds the clusters of a join tree from the rules' tables, by bucket elimination (Dechter, 1999).

To eliminate a variable, all tables around it are joined into a cluster. The cluster's projection onto the variables
that other tables still use takes their place, and the cluster that later takes it in becomes the parent.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain, combinations, count, islice
from math import inf
from typing import NamedTuple

import numpy as np

from configurator.engine.jointree.min_fill import min_fill_order
from configurator.engine.relations import (
    MAX_CELLS,
    Relation,
    RuleTable,
    TooLarge,
    compact,
    height,
    join,
    join_height,
    project,
    semijoin,
    sizes_in,
)

MAX_TOTAL_CELLS = 2 * MAX_CELLS
_MAX_PAIRS = 60
_WORTH_NARROWING = 4
"""A table is narrowed by a neighbour unless that has this many times its rows."""


class Entangled(Exception):
    """The tables with these labels cannot be joined within the size limit."""

    def __init__(self, labels: Sequence[str]) -> None:
        self.labels = list(dict.fromkeys(labels))


class Cluster(NamedTuple):
    table: Relation
    children: list[int]
    """Positions of earlier clusters."""


class _Pending(NamedTuple):
    table: Relation
    label: str
    cluster: int | None
    """The cluster that passes this table on, if no rule gave it."""


class _Buckets:
    """The tables that no cluster has taken in yet, in the order in which they came, and found by their variables."""

    def __init__(self) -> None:
        self._tables: dict[int, _Pending] = {}
        self._by_variable: dict[str, set[int]] = defaultdict(set)
        self._serial = count()

    def add(self, pending: _Pending) -> None:
        number = next(self._serial)
        self._tables[number] = pending
        for name in pending.table:
            self._by_variable[name].add(number)

    def scope_around(self, name: str) -> set[str]:
        return {other for number in self._by_variable[name] for other in self._tables[number].table}

    def take_within(self, scope: set[str]) -> tuple[list[_Pending], list[Relation]]:
        """Removes and gives the tables within the scope. Also gives the others that share several of its variables."""
        shared = Counter(chain.from_iterable([self._by_variable[name] for name in scope]))
        inside, neighbours = [], []
        for number, size in sorted(shared.items()):
            table = self._tables[number].table
            if size == len(table):
                inside.append(self._tables.pop(number))
                for name in table:
                    self._by_variable[name].remove(number)
            elif size > 1:
                neighbours.append(table)
        return inside, neighbours

    def reads(self, name: str) -> bool:
        return bool(self._by_variable[name])


def eliminate(sizes: Mapping[str, int], tables: Sequence[RuleTable]) -> list[Cluster]:
    """Children come before their parent. `sizes` names the variables that must appear even in no table."""
    every = {**sizes, **sizes_in(tables, sizes)}
    tied = {name: every[name] for _, table in tables for name in table}
    clusters = [Cluster({name: compact(np.arange(sizes[name]))}, []) for name in sizes if name not in tied]
    waiting = _Buckets()
    for label, table in tables:
        waiting.add(_Pending(table, label, None))
    sources: dict[int, list[_Pending]] = {}
    cells = 0
    for name in min_fill_order(tied, [list(table) for _, table in tables]):
        scope = waiting.scope_around(name)
        if not scope:
            continue
        inside, neighbours = waiting.take_within(scope)
        try:
            table = _join_greedily([each.table for each in inside], neighbours)
        except TooLarge:
            raise Entangled(_labels(inside, sources)) from None
        cells += height(table) * len(table)
        if cells > MAX_TOTAL_CELLS:
            raise Entangled(_labels(inside, sources))
        sources[len(clusters)] = [each._replace(table={}) for each in inside]
        clusters.append(Cluster(table, [each.cluster for each in inside if each.cluster is not None]))
        if shared := list(filter(waiting.reads, table)):
            waiting.add(_Pending(project(table, shared), "", len(clusters) - 1))
    return clusters


def _labels(inside: list[_Pending], sources: Mapping[int, list[_Pending]]) -> list[str]:
    """Gives the labels of all the tables that went into these, the latest first."""
    labels = []
    waiting = list(inside)
    while waiting:
        each = waiting.pop()
        if each.cluster is None:
            labels.append(each.label)
        else:
            waiting += sources[each.cluster]
    return labels


def _join_greedily(tables: list[Relation], neighbours: list[Relation]) -> Relation:
    """Joins next the two tables that give the fewest rows, and drops the rows that a neighbour rules out."""
    left: dict[int, Relation] = {}
    heights: dict[tuple[int, int], float] = {}
    serial = count()

    def add(table: Relation) -> None:
        for at in [at for at, other in left.items() if other.keys() <= table.keys()]:
            table = semijoin(table, left.pop(at))
        left[next(serial)] = table

    def joined_height(pair: tuple[int, int]) -> float:
        if pair not in heights:
            first, second = left[pair[0]], left[pair[1]]
            heights[pair] = inf if first.keys().isdisjoint(second) else join_height(first, second)
        return heights[pair]

    for table in sorted(tables, key=len):
        add(table)
    while len(left) > 1:
        # Among very many tables, weighing every pair would cost more than a poor order.
        candidates = list(islice(combinations(reversed(left), 2), _MAX_PAIRS))
        first, second = map(left.pop, min(candidates, key=joined_height) if len(left) > 2 else candidates[0])
        table = join(first, second)
        for neighbour in neighbours:
            shared = neighbour.keys() & table.keys()
            is_new = not (shared <= first.keys() or shared <= second.keys())
            if is_new and height(table) * _WORTH_NARROWING > height(neighbour):
                table = semijoin(table, neighbour)
        add(table)
    return left.popitem()[1]
