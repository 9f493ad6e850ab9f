"""Answers questions about all solutions by passes over a tree of tables, without listing them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import reduce
from math import prod
from typing import NamedTuple

import numpy as np

from configurator.engine.elimination import eliminate
from configurator.engine.relations import Array, Labelled, Relation, height, join, keys, pairs, present, project, take

Allowed = Mapping[str, Array]
"""For some variables, a truth for each value: whether it may be taken."""
Rows = list[Array | None]
"""For each cluster, which of its rows are left; `None` for all."""

_EXACT_IN_FLOAT = 2**53


class _Edge(NamedTuple):
    child: int
    parent: int
    child_keys: Array
    parent_keys: Array
    bound: int


class JoinTree:
    """Every row that is kept is part of a solution, so no value that it offers is a dead end."""

    def __init__(self, sizes: Mapping[str, int], tables: Sequence[Labelled]) -> None:
        clusters = eliminate(sizes, tables)
        self.sizes = sizes
        self._tables = [cluster.table for cluster in clusters]
        self._edges = [self._edge(child, at) for at, cluster in enumerate(clusters) for child in cluster.children]
        self._drop_dead_rows()
        self._roots = sorted(set(range(len(clusters))) - {edge.child for edge in self._edges})
        self._home: dict[str, int] = {}
        for at in sorted(range(len(clusters)), key=lambda at: -height(self._tables[at])):
            self._home |= dict.fromkeys(self._tables[at], at)
        self.is_empty = any(height(table) == 0 for table in self._tables)
        self._untouched: list[Array] = []
        self.total = 0 if self.is_empty else self._weigh()

    def _edge(self, child: int, parent: int) -> _Edge:
        below, above = self._tables[child], self._tables[parent]
        (child_keys, parent_keys), bound = keys([below, above], [name for name in below if name in above])
        return _Edge(child, parent, child_keys, parent_keys, bound)

    def _drop_dead_rows(self) -> None:
        kept = [np.ones(height(table), bool) for table in self._tables]
        for edge in reversed(self._edges):
            kept[edge.child] &= present(edge.parent_keys[kept[edge.parent]], edge.bound)[edge.child_keys]
        self._tables = [take(table, np.flatnonzero(keep)) for table, keep in zip(self._tables, kept, strict=True)]
        for at, edge in enumerate(self._edges):
            below, above = edge.child_keys[kept[edge.child]], edge.parent_keys[kept[edge.parent]]
            used = present(below, edge.bound)
            number = np.cumsum(used) - 1
            self._edges[at] = edge._replace(child_keys=number[below], parent_keys=number[above], bound=int(used.sum()))

    def _weigh(self) -> int:
        """Counts all solutions, and keeps what each subtree contributes for the queries that leave it untouched."""
        weights = [np.ones(height(table)) for table in self._tables]
        for edge in self._edges:
            sums = _sums(edge.child_keys, weights[edge.child], edge.bound)
            self._untouched.append(sums)
            weights[edge.parent] = _times(weights[edge.parent], sums[edge.parent_keys])
        self._root_totals = {root: _total(weights[root]) for root in self._roots}
        return prod(self._root_totals.values())

    def _own_rows(self, allowed: Allowed) -> Rows:
        rows: Rows = [None] * len(self._tables)
        for name, values in allowed.items():
            _narrow(rows, self._home[name], values[self._tables[self._home[name]][name]])
        return rows

    def rows(self, allowed: Allowed) -> Rows | None:
        """The rows that are part of a solution with allowed values only; `None` if there is none."""
        rows = self._own_rows(allowed)
        for edge in self._edges:
            _pass_on(rows, edge.child, edge.child_keys, edge.parent, edge.parent_keys, edge.bound)
        if self.is_empty or any((kept := rows[root]) is not None and not kept.any() for root in self._roots):
            return None
        for edge in reversed(self._edges):
            _pass_on(rows, edge.parent, edge.parent_keys, edge.child, edge.child_keys, edge.bound)
        return rows

    def open_values(self, rows: Rows | None, names: Iterable[str]) -> dict[str, Array]:
        if rows is None:
            return {name: np.zeros(self.sizes[name], bool) for name in names}
        found = {}
        for name in names:
            home = self._home[name]
            column, kept = self._tables[home][name], rows[home]
            found[name] = present(column if kept is None else column[kept], self.sizes[name])
        return found

    def count(self, allowed: Allowed) -> int:
        """Exact, however large."""
        if self.is_empty:
            return 0
        rows = self._own_rows(allowed)
        below: dict[int, list[tuple[_Edge, Array]]] = {}
        touched = {at for at, kept in enumerate(rows) if kept is not None}

        def weighed(at: int) -> tuple[Array, Array]:
            kept = rows[at]
            left = np.arange(height(self._tables[at])) if kept is None else np.flatnonzero(kept)
            for edge, sums in below.get(at, ()):
                if edge.child in touched:
                    left = left[(sums != 0)[edge.parent_keys[left]]]
            weights = np.ones(len(left))
            for edge, sums in below.get(at, ()):
                weights = _times(weights, sums[edge.parent_keys[left]])
            return left, weights

        for edge, sums in zip(self._edges, self._untouched, strict=True):
            if edge.child in touched:
                left, weights = weighed(edge.child)
                sums = _sums(edge.child_keys[left], weights, edge.bound)
                touched.add(edge.parent)
            below.setdefault(edge.parent, []).append((edge, sums))
        return prod(_total(weighed(root)[1]) if root in touched else self._root_totals[root] for root in self._roots)

    def cheapest(self, costs: Mapping[str, Array]) -> tuple[float, dict[str, int]] | None:
        """The solution whose values cost least together. An infinite cost forbids a value."""
        if self.is_empty:
            return None
        totals = [np.zeros(height(table)) for table in self._tables]
        for name, cost in costs.items():
            totals[self._home[name]] += cost.take(self._tables[self._home[name]][name])
        for edge in self._edges:
            least = np.full(edge.bound, np.inf)
            np.minimum.at(least, edge.child_keys, totals[edge.child])
            totals[edge.parent] += least.take(edge.parent_keys)
        chosen = {root: int(totals[root].argmin()) for root in self._roots}
        total = sum(float(totals[root][row]) for root, row in chosen.items())
        if total == np.inf:
            return None
        for edge in reversed(self._edges):
            fitting = np.flatnonzero(edge.child_keys == edge.parent_keys[chosen[edge.parent]])
            chosen[edge.child] = int(fitting[totals[edge.child][fitting].argmin()])
        return total, {name: int(self._tables[self._home[name]][name][chosen[self._home[name]]]) for name in self.sizes}

    def combinations(self, rows: Rows, names: Collection[str]) -> Relation:
        """Those that the named variables take in the solutions within the rows, each once."""
        found = [
            table if kept is None else take(table, np.flatnonzero(kept))
            for table, kept in zip(self._tables, rows, strict=True)
        ]
        for edge in self._edges:
            child, parent = found[edge.child], found[edge.parent]
            if any(name in names and name not in parent for name in child):
                passed_on = project(
                    child, [name for name in child if name in names or name in self._tables[edge.parent]]
                )
                found[edge.parent] = join(parent, passed_on)
        parts = [(found[root], [name for name in found[root] if name in names]) for root in self._roots]
        return reduce(join, [project(table, wanted) for table, wanted in parts if wanted])

    def solutions(self, rows: Rows, names: Iterable[str]) -> Relation:
        """All solutions within the rows, in the order of the named variables and their values."""
        left = [
            np.arange(height(table)) if kept is None else np.flatnonzero(kept)
            for table, kept in zip(self._tables, rows, strict=True)
        ]
        homes = {name: self._home[name] for name in names}
        taken: dict[int, Array] = {}
        size = 1
        for at, edge in [
            *((root, None) for root in self._roots),
            *((edge.child, edge) for edge in reversed(self._edges)),
        ]:
            if edge is None:
                old, new = np.divmod(np.arange(size * len(left[at])), len(left[at]))
            else:
                old, new = pairs(edge.parent_keys[taken[edge.parent]], edge.child_keys[left[at]], edge.bound)
            if len(old) > size:
                taken = {cluster: chosen.take(old) for cluster, chosen in taken.items()}
            taken[at], size = left[at][new], len(old)
        order = self._order(homes, taken, size)
        taken = {home: taken[home].take(order) for home in set(homes.values())}
        return {name: self._tables[home][name].take(taken[home]) for name, home in homes.items()}

    def _order(self, homes: dict[str, int], taken: dict[int, Array], size: int) -> Array:
        stride = 1 << size.bit_length()
        if stride * prod(self.sizes[name] for name in homes) >= 1 << 63:
            (key,), _ = keys([{name: self._tables[home][name][taken[home]] for name, home in homes.items()}], homes)
            return np.argsort(key)
        # Each solution becomes one number that ends in its position, and plain numbers sort quickest.
        shares: dict[int, Array] = {}
        for name, home in reversed(homes.items()):
            shares[home] = shares.get(home, 0) + self._tables[home][name].astype(np.int64) * stride
            stride *= self.sizes[name]
        key = np.arange(size)
        for home, share in shares.items():
            key += share.take(taken[home])
        key.sort()
        return key & ((1 << size.bit_length()) - 1)


def _narrow(rows: Rows, at: int, keep: Array) -> None:
    kept = rows[at]
    rows[at] = keep if kept is None else kept & keep


def _pass_on(rows: Rows, source: int, source_keys: Array, target: int, target_keys: Array, bound: int) -> None:
    if (kept := rows[source]) is not None:
        seen = present(source_keys.compress(kept), bound)
        if not seen.all():
            _narrow(rows, target, seen.take(target_keys))


# Counts are floats while those are exact, and Python's integers beyond.


def _as_integers(weights: Array) -> Array:
    return weights if weights.dtype == object else weights.astype(np.int64).astype(object)


def _times(a: Array, b: Array) -> Array:
    if object not in (a.dtype, b.dtype) and (result := a * b).max(initial=0) < _EXACT_IN_FLOAT:
        return np.asarray(result)
    return np.asarray(_as_integers(a) * _as_integers(b))


def _sums(groups: Array, weights: Array, bound: int) -> Array:
    if weights.dtype != object and (sums := np.bincount(groups, weights, bound)).max(initial=0) < _EXACT_IN_FLOAT:
        return sums.astype(float, copy=False)
    sums = np.zeros(bound, object)
    np.add.at(sums, groups, _as_integers(weights))
    return sums


def _total(weights: Array) -> int:
    if weights.dtype != object and (total := weights.sum()) < _EXACT_IN_FLOAT:
        return int(total)
    return int(_as_integers(weights).sum())
