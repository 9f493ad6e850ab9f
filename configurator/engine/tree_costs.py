"""Finds the cheapest solution of a join tree. Questions in a row differ in few costs, so each subtree is remembered."""

from collections.abc import Mapping
from functools import reduce
from math import inf
from operator import iadd
from typing import Any

import numpy as np

from configurator.engine.clusters import Clusters, Edge
from configurator.engine.relations import Array
from configurator.engine.solutions import Positions
from configurator.memo import Memo

_MOST_CELLS_REMEMBERED = 6_000_000
_CELLS_OF_AN_ENTRY = 200
"""What one takes in memory besides its rows."""


class _Cluster:
    def __init__(self, height: int) -> None:
        self.columns: dict[str, Array] = {}
        """Of the variables whose home it is."""
        self.edges_down: list[Edge] = []
        self._height = height

    def totals(self, costs: Mapping[str, Array], subtrees: "Mapping[int, _Subtree]") -> Array:
        """For each row, the least cost of it and all below. `subtrees` holds the children."""
        terms = [costs[name].take(column) for name, column in self.columns.items() if name in costs]
        terms += [subtrees[edge.child].least.take(edge.parent_keys) for edge in self.edges_down]
        return reduce(iadd, terms) if terms else np.zeros(self._height)


class _Subtree:
    """A cluster and all below it, under some costs, as its parent sees it."""

    def __init__(self, totals: Array, edge_up: Edge) -> None:
        self.least = np.empty(edge_up.bound)
        """For each key of the edge."""
        self.least.fill(inf)
        np.minimum.at(self.least, edge_up.child_keys, totals)
        self._totals = totals
        self._keys = edge_up.child_keys
        self._best_rows: dict[int, int] = {}

    def best_row(self, key: int) -> int:
        if key not in self._best_rows:
            fitting = (self._keys == key).nonzero()[0]
            self._best_rows[key] = fitting.item(self._totals.take(fitting).argmin())
        return self._best_rows[key]


class TreeCosts:
    def __init__(self, clusters: Clusters) -> None:
        self._tree = clusters
        self._clusters = list(map(_Cluster, clusters.heights))
        for edge in clusters.edges:
            self._clusters[edge.parent].edges_down.append(edge)
        for name, column in clusters.columns.items():
            self._clusters[clusters.home[name]].columns[name] = column
        share = len(clusters.edges) or 1
        self._known: dict[int, Memo[tuple[Any, ...], _Subtree]] = {
            edge.child: Memo(_MOST_CELLS_REMEMBERED // share // (len(edge.child_keys) + _CELLS_OF_AN_ENTRY))
            for edge in clusters.edges
        }

    def cheapest(self, costs: Mapping[str, Array]) -> tuple[float, Positions] | None:
        """The costs are floats."""
        tree = self._tree
        subtrees = self._subtrees(costs)
        total, rows = 0.0, {}
        for root in tree.roots:
            totals = self._clusters[root].totals(costs, subtrees)
            rows[root] = int(totals.argmin())
            total += totals.item(rows[root])
        if total == inf:
            return None
        for child, parent, _, parent_keys, _ in reversed(tree.edges):
            rows[child] = subtrees[child].best_row(parent_keys.item(rows[parent]))
        return total, {name: column.item(rows[tree.home[name]]) for name, column in tree.columns.items()}

    def _subtrees(self, costs: Mapping[str, Array]) -> dict[int, _Subtree]:
        subtrees: dict[int, _Subtree] = {}
        for edge in self._tree.edges:
            cluster, known = self._clusters[edge.child], self._known[edge.child]
            key: tuple[Any, ...] = ()
            for name in cluster.columns:
                key += (costs[name].tobytes() if name in costs else None,)
            for below in cluster.edges_down:
                key += (subtrees[below.child],)
            subtrees[edge.child] = known.get(key) or known.keep(key, _Subtree(cluster.totals(costs, subtrees), edge))
        return subtrees
