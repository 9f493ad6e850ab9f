"""Finds the cheapest solution of a join tree by min-sum message passing, as the Viterbi algorithm does on a chain.

In goes a cost for each value. When one changes, only the clusters above its variable are computed again.
"""

from collections.abc import Mapping
from functools import cached_property
from math import inf

import numpy as np

from configurator.engine.backend import Positions
from configurator.engine.jointree.clusters import Clusters, TreeEdge
from configurator.engine.relations import Array

Costs = Mapping[str, Array]


class _CostNode:
    def __init__(self, height: int) -> None:
        self.height = height
        self.edge_up: TreeEdge | None = None
        self.edges_down: list[TreeEdge] = []
        self.columns: dict[str, Array] = {}
        """The columns of the variables whose home this cluster is."""
        self._rows_by_key: dict[int, Array] = {}

    def rows_with(self, key: int) -> Array:
        """Gives the rows that go with the parent's rows of this key."""
        if key not in self._rows_by_key:
            assert self.edge_up
            self._rows_by_key[key] = (self.edge_up.child_keys == key).nonzero()[0]
        return self._rows_by_key[key]


class _Subtree:
    """A cluster and all below it, under some costs."""

    __slots__ = ("least", "totals")

    def __init__(self, cluster: _CostNode, costs: Costs, subtrees: "Mapping[int, _Subtree]") -> None:
        self.totals = np.zeros(cluster.height)
        """This holds for each row its least cost, with that of all clusters below."""
        for name, column in cluster.columns.items():
            if name in costs:
                self.totals += costs[name].take(column)
        for edge in cluster.edges_down:
            self.totals += subtrees[edge.child].least.take(edge.parent_keys)
        if edge_up := cluster.edge_up:
            self.least: Array = np.empty(edge_up.bound)
            """This holds the least total for each key of the edge to the parent."""
            self.least.fill(inf)
            np.minimum.at(self.least, edge_up.child_keys, self.totals)


class TreeCosts:
    def __init__(self, tree: Clusters) -> None:
        self.tree = tree
        self.clusters = list(map(_CostNode, tree.heights))
        for edge in tree.edges:
            self.clusters[edge.child].edge_up = edge
            self.clusters[edge.parent].edges_down.append(edge)
        for name, column in tree.columns.items():
            self.clusters[tree.home[name]].columns[name] = column
        self.turn = {at: turn for turn, at in enumerate([*(edge.child for edge in tree.edges), *tree.roots])}
        """Each cluster comes after all below it."""

    @cached_property
    def without_costs(self) -> "TreeOptimum":
        subtrees: dict[int, _Subtree] = {}
        for at in self.turn:
            subtrees[at] = _Subtree(self.clusters[at], {}, subtrees)
        return TreeOptimum(self, {}, subtrees)

    def touched_by(self, costs: Costs) -> list[int]:
        """Gives the homes of these variables and all clusters above them, children first."""
        touched = {self.tree.home[name] for name in costs}
        waiting = list(touched)
        for at in waiting:
            edge = self.clusters[at].edge_up
            if edge and edge.parent not in touched:
                touched.add(edge.parent)
                waiting.append(edge.parent)
        return sorted(touched, key=self.turn.__getitem__)


class TreeOptimum:
    """Implements `Optimum`."""

    is_proved = True

    def __init__(self, shape: TreeCosts, costs: Costs, subtrees: dict[int, _Subtree]) -> None:
        self.costs = costs
        self._shape, self._subtrees = shape, subtrees
        self._root_rows = {root: int(subtrees[root].totals.argmin()) for root in shape.tree.roots}
        self.cost = sum([subtrees[root].totals.item(row) for root, row in self._root_rows.items()], 0.0)

    def with_costs(self, changed: Costs) -> "TreeOptimum":
        shape, costs, subtrees = self._shape, {**self.costs, **changed}, self._subtrees.copy()
        for at in shape.touched_by(changed):
            subtrees[at] = _Subtree(shape.clusters[at], costs, subtrees)
        return TreeOptimum(shape, costs, subtrees)

    def positions(self) -> Positions:
        """Takes, from the roots down, the row with the least total that goes with the row above."""
        tree, rows = self._shape.tree, self._root_rows.copy()
        for child, parent, _, parent_keys, _ in reversed(tree.edges):
            fitting = self._shape.clusters[child].rows_with(parent_keys.item(rows[parent]))
            rows[child] = fitting.item(self._subtrees[child].totals.take(fitting).argmin())
        return {name: column.item(rows[tree.home[name]]) for name, column in tree.columns.items()}
