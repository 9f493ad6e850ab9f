"""The join tree itself: clusters of rows, and the separators that say which rows of two neighbours go together.

Rows are filtered as in Yannakakis' algorithm, by semijoins from the leaves up and then down again. Afterwards each row
that is left belongs to a solution, so the open values can be read off the rows.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from configurator.engine.backend import Allowed
from configurator.engine.jointree.elimination import eliminate
from configurator.engine.relations import Array, RuleTable, height, keys, present, take

Masks = list[Array | None]
"""For each cluster, a truth for each row: whether it is left. `None` for all."""
Rows = list[Array | None]
"""For each cluster, the numbers of the rows that are left. `None` for all."""

_MOST_SIBLINGS_TRIED = 30


class TreeEdge(NamedTuple):
    """A row of the child goes with those rows of the parent that have its key. Keys are below `bound`."""

    child: int
    parent: int
    child_keys: Array
    parent_keys: Array
    bound: int


class Clusters:
    """Every row is part of a solution. An edge comes after all the edges below it."""

    def __init__(self, sizes: Mapping[str, int], tables: Sequence[RuleTable]) -> None:
        found = eliminate(sizes, tables)
        self.sizes = sizes
        self.tables = [cluster.table for cluster in found]
        self.edges: list[TreeEdge] = []
        for parent in reversed(range(len(found))):
            self._hang_below(parent, found[parent].children)
        self.edges.reverse()
        self.roots = sorted(set(range(len(found))) - {edge.child for edge in self.edges})
        self.heights = list(map(height, self.tables))
        self.is_empty = 0 in self.heights
        self.home: dict[str, int] = {}
        """The smallest cluster that has each variable."""
        for at in sorted(range(len(found)), key=lambda at: -self.heights[at]):
            self.home |= dict.fromkeys(self.tables[at], at)
        self.columns = {name: self.tables[self.home[name]][name].astype(np.intp) for name in sizes}
        """Each variable's values at its home, in the form that is quickest to look up by."""

    def _hang_below(self, parent: int, children: list[int]) -> None:
        """A child hangs from a sibling if that has all it shares with the parent, and fewer rows to go through."""
        shared = {child: self.tables[child].keys() & self.tables[parent].keys() for child in children}
        hosts = [parent]
        for child in sorted(children, key=lambda child: -len(shared[child])):
            fitting = [at for at in (parent, *hosts[-_MOST_SIBLINGS_TRIED:]) if shared[child] <= self.tables[at].keys()]
            self._hang(child, min(fitting, key=lambda at: height(self.tables[at])))
            hosts.append(child)

    def _hang(self, child: int, parent: int) -> None:
        """Adds an edge, and drops the child's rows that have no partner. Every row of the parent has one."""
        below, above = self.tables[child], self.tables[parent]
        (child_keys, parent_keys), bound = keys([below, above], [name for name in below if name in above])
        is_used = present(parent_keys, bound)
        kept = is_used[child_keys].nonzero()[0]
        if len(kept) < len(child_keys):
            self.tables[child] = take(below, kept)
        number = is_used.cumsum() - 1
        self.edges.append(TreeEdge(child, parent, number[child_keys[kept]], number[parent_keys], int(is_used.sum())))

    def own_rows(self, allowed: Allowed) -> Masks:
        """Masks the rows of each variable's home cluster, without passing anything on."""
        rows: Masks = [None] * len(self.tables)
        for name, values in allowed.items():
            _narrow(rows, self.home[name], values.take(self.columns[name]))
        return rows

    def rows_from_below(self, allowed: Allowed) -> Masks | None:
        """Does the upward pass. Gives `None` if there is no solution."""
        if self.is_empty:
            return None
        rows = self.own_rows(allowed)
        for child, parent, child_keys, parent_keys, bound in self.edges:
            if (kept := rows[child]) is not None:
                _pass_on(rows, child_keys.compress(kept), parent, parent_keys, bound)
        if any((kept := rows[root]) is not None and not kept.any() for root in self.roots):
            return None
        return rows

    def rows(self, allowed: Allowed) -> Rows | None:
        """Does both passes, which leave the rows that are part of a solution. Gives `None` if there is none."""
        masks = self.rows_from_below(allowed)
        if masks is None:
            return None
        rows: Rows = [None] * len(masks)
        for root in self.roots:
            rows[root] = _numbers(masks[root])
        for child, parent, child_keys, parent_keys, bound in reversed(self.edges):
            if (left := rows[parent]) is not None:
                _pass_on(masks, parent_keys.take(left), child, child_keys, bound)
            rows[child] = _numbers(masks[child])
        return rows


def _numbers(mask: Array | None) -> Array | None:
    return None if mask is None else mask.nonzero()[0]


def _narrow(masks: Masks, at: int, keep: Array) -> None:
    kept = masks[at]
    masks[at] = keep if kept is None else kept & keep


def _pass_on(masks: Masks, keys_left: Array, target: int, target_keys: Array, bound: int) -> None:
    seen = present(keys_left, bound)
    if not seen[seen.argmin()]:
        _narrow(masks, target, seen.take(target_keys))


class TreeValues:
    """Reads off which values some rows have. All values share one flat array, so a cluster takes one look-up."""

    def __init__(self, clusters: Clusters) -> None:
        self._home = clusters.home
        ends = [0, *accumulate(clusters.sizes.values())]
        self._length = ends[-1]
        self._stretches = {name: slice(*own) for name, own in zip(clusters.sizes, pairwise(ends), strict=True)}
        columns: dict[int, list[Array]] = {}
        for name, stretch in self._stretches.items():
            columns.setdefault(clusters.home[name], []).append(clusters.columns[name] + stretch.start)
        self._places = {home: np.column_stack(own) for home, own in columns.items()}
        self._all_places = {home: np.unique(places) for home, places in self._places.items()}

    def in_rows(self, rows: Rows, names: Sequence[str]) -> dict[str, bytes]:
        is_there = np.zeros(self._length, bool)
        for home in {self._home[name] for name in names}:
            left = rows[home]
            is_there[self._all_places[home] if left is None else self._places[home].take(left, 0)] = True
        line = is_there.tobytes()
        return {name: line[self._stretches[name]] for name in names}
