"""Joins the solved tables into a tree of clusters, by eliminating variables in min-fill order."""

from collections.abc import Mapping, Sequence
from itertools import combinations, count, islice
from math import inf
from typing import NamedTuple

import numpy as np

from configurator.engine.min_fill import min_fill_order
from configurator.engine.relations import (
    MAX_CELLS,
    Labelled,
    Relation,
    TooLarge,
    compact,
    height,
    join,
    join_height,
    narrowed,
    project,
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
    labels: tuple[str, ...]
    cluster: int | None


def eliminate(sizes: Mapping[str, int], tables: Sequence[Labelled]) -> list[Cluster]:
    """Children come before their parent. `sizes` names the variables that must appear even in no table."""
    used_sizes = {name: int(column.max(initial=0)) + 1 for _, table in tables for name, column in table.items()}
    free = [name for name in sizes if name not in used_sizes]
    clusters = [Cluster({name: compact(np.arange(sizes[name]))}, []) for name in free]
    tied = {name: sizes.get(name, size) for name, size in used_sizes.items()}
    pending = [_Pending(table, (label,), None) for label, table in tables]
    cells = 0
    for name in min_fill_order(tied, [list(table) for _, table in tables]):
        scope = {other for each in pending if name in each.table for other in each.table}
        if not scope:
            continue
        inside = [each for each in pending if each.table.keys() <= scope]
        pending = [each for each in pending if not each.table.keys() <= scope]
        labels = tuple(dict.fromkeys(label for each in reversed(inside) for label in each.labels))
        neighbours = [each.table for each in pending if not scope.isdisjoint(each.table)]
        try:
            table = _joined([each.table for each in inside], neighbours)
        except TooLarge:
            raise Entangled(labels) from None
        cells += height(table) * len(table)
        if cells > MAX_TOTAL_CELLS:
            raise Entangled(labels)
        clusters.append(Cluster(table, [each.cluster for each in inside if each.cluster is not None]))
        if shared := [other for other in table if any(other in neighbour for neighbour in neighbours)]:
            pending.append(_Pending(project(table, shared), labels, len(clusters) - 1))
    return clusters


def _joined(tables: list[Relation], neighbours: list[Relation]) -> Relation:
    """Joins next the two tables that give the fewest rows, and drops the rows that a neighbour rules out."""
    left: dict[int, Relation] = {}
    heights: dict[tuple[int, int], float] = {}
    serial = count()

    def add(table: Relation) -> None:
        for at in [at for at, other in left.items() if other.keys() <= table.keys()]:
            table = narrowed(table, left.pop(at))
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
                table = narrowed(table, neighbour)
        add(table)
    return left.popitem()[1]
