"""Counts the solutions of a join tree by sum-product message passing.

A row has as many solutions below it as the product, over its children, of the sums of their matching rows.
"""

from collections import Counter
from collections.abc import Mapping
from math import prod

import numpy as np

from configurator.engine.backend import Allowed
from configurator.engine.jointree.clusters import Clusters, TreeEdge
from configurator.engine.relations import Array

EXACT_IN_FLOAT = 2**53


class TreeCounts:
    """Keeps what lies on each side of an edge, so that a question goes only through the clusters between choices."""

    def __init__(self, clusters: Clusters) -> None:
        self._clusters = clusters
        self._edge_above = {edge.child: edge for edge in clusters.edges}
        self._edges_below: list[list[TreeEdge]] = [[] for _ in clusters.tables]
        self._inside: dict[int, Array] = {}
        """For each key of the edge above a cluster, the solutions of the cluster and all below it."""
        self._outside: dict[int, Array] = {}
        """This counts, for the same keys, the solutions of the rest of the tree. It is filled on first use."""
        for edge in clusters.edges:
            self._edges_below[edge.parent].append(edge)
            self._inside[edge.child] = _sums(edge.child_keys, self._weights(edge.child, {}), edge.bound)
        self._totals = {root: _total(self._weights(root, {})) for root in clusters.roots}
        self._root_of = {root: root for root in clusters.roots}
        for edge in reversed(clusters.edges):
            self._root_of[edge.child] = self._root_of[edge.parent]

    def count(self, allowed: Allowed, weights: Mapping[str, Array]) -> int:
        masks = self._clusters.own_rows(allowed)

        def left_in(at: int) -> tuple[Array, Array]:
            left = self._rows_left(at, masks[at], inside)
            counts = self._weights(at, inside, left)
            for name in (name for name in weights if self._clusters.home[name] == at):
                counts = _times(counts, weights[name].take(self._clusters.columns[name].take(left)))
            return left, counts

        choices_within = Counter(self._clusters.home[name] for name in allowed)
        choices_in_tree = Counter(self._root_of[self._clusters.home[name]] for name in allowed)
        inside: dict[int, Array] = {}
        totals = dict(self._totals)
        for edge in self._clusters.edges:
            if edge.child not in choices_within:
                continue
            left, counts = left_in(edge.child)
            sums = _sums(edge.child_keys.take(left), counts, edge.bound)
            root = self._root_of[edge.child]
            if choices_within[edge.child] == choices_in_tree[root]:
                keys = sums.nonzero()[0]
                totals[root] = _total(_times(sums.take(keys), self._outside_of(edge).take(keys)))
            else:
                inside[edge.child] = sums
                choices_within[edge.parent] += choices_within[edge.child]
        for root in choices_within.keys() & totals.keys():
            totals[root] = _total(left_in(root)[1])
        return prod(totals.values())

    def _rows_left(self, at: int, mask: Array | None, inside: Mapping[int, Array]) -> Array:
        left = np.arange(self._clusters.heights[at]) if mask is None else mask.nonzero()[0]
        for edge in self._edges_below[at]:
            if edge.child in inside:
                left = left.compress((inside[edge.child] != 0).take(edge.parent_keys.take(left)))
        return left

    def _weights(self, at: int, inside: Mapping[int, Array], rows: Array | None = None) -> Array:
        """Counts the solutions below each of these rows, or all. `inside` has the children that choices touch."""
        weights = np.ones(self._clusters.heights[at] if rows is None else len(rows))
        for edge in self._edges_below[at]:
            sums = inside.get(edge.child, self._inside[edge.child])
            weights = _times(weights, sums.take(edge.parent_keys if rows is None else edge.parent_keys.take(rows)))
        return weights

    def _outside_of(self, edge: TreeEdge) -> Array:
        way_up = []
        at = edge.child
        while at in self._edge_above and at not in self._outside:
            way_up.append(self._edge_above[at])
            at = way_up[-1].parent
        for step in reversed(way_up):
            weights = self._weights(step.parent, {step.child: np.ones(step.bound)})
            if above := self._edge_above.get(step.parent):
                weights = _times(weights, self._outside[step.parent].take(above.child_keys))
            self._outside[step.child] = _sums(step.parent_keys, weights, step.bound)
        return self._outside[edge.child]


# Counts are floats while those are exact, and Python's integers beyond.


def _as_integers(weights: Array) -> Array:
    return weights if weights.dtype == object else weights.astype(np.int64).astype(object)


def _times(a: Array, b: Array) -> Array:
    if object not in (a.dtype, b.dtype) and (result := a * b).max(initial=0) < EXACT_IN_FLOAT:
        return np.asarray(result)
    return np.asarray(_as_integers(a) * _as_integers(b))


def _sums(groups: Array, weights: Array, bound: int) -> Array:
    if weights.dtype != object and (sums := np.bincount(groups, weights, bound)).max(initial=0) < EXACT_IN_FLOAT:
        return sums.astype(float, copy=False)
    sums = np.zeros(bound, object)
    np.add.at(sums, groups, _as_integers(weights))
    return sums


def _total(weights: Array) -> int:
    if weights.dtype != object and (total := weights.sum()) < EXACT_IN_FLOAT:
        return int(total)
    return int(_as_integers(weights).sum())
