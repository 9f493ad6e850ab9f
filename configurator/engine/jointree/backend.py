"""Answers questions about all solutions by message passing over the join tree, without listing them.

Each question is a pass from the leaves to the roots, and perhaps back, so it takes time linear in the tree's rows.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from configurator.engine.backend import Allowed, Optimum, Positions, restrict_costs, shares_of
from configurator.engine.jointree import enumeration
from configurator.engine.jointree.clusters import Clusters, TreeValues
from configurator.engine.jointree.min_sum import TreeCosts
from configurator.engine.jointree.sum_product import EXACT_IN_FLOAT, TreeCounts
from configurator.engine.relations import Array, Relation, RuleTable

_MOST_SHARES = 64
_TOO_MANY = 2
"""Broken choices are counted up to here, since an alternative breaks just one."""


class JoinTree:
    """Implements `Backend`."""

    def __init__(self, sizes: Mapping[str, int], tables: Sequence[RuleTable]) -> None:
        self._clusters = Clusters(sizes, tables)
        self._sizes = sizes

    # Counting

    @cached_property
    def _counts(self) -> TreeCounts:
        return TreeCounts(self._clusters)

    def count(self, allowed: Allowed, weights: Mapping[str, Array] | None = None) -> int:
        return 0 if self._clusters.is_empty else self._counts.count(allowed, weights or {})

    count_if_quick = count_at_hand = count

    # Open values

    def is_possible(self, allowed: Allowed) -> bool:
        return self._clusters.rows_from_below(allowed) is not None

    def open_values(self, allowed: Allowed, names: Sequence[str]) -> dict[str, bytes]:
        rows = self._clusters.rows(allowed)
        return dict.fromkeys(names, b"") if rows is None else self._values.in_rows(rows, names)

    @cached_property
    def _values(self) -> TreeValues:
        return TreeValues(self._clusters)

    def alternatives(self, allowed: Allowed, chosen: Allowed) -> dict[str, bytes]:
        """For all choices at once: a value is an alternative if some solution with it breaks no other choice."""
        clusters = self._clusters
        if clusters.is_empty:
            return dict.fromkeys(chosen, b"")
        broken = self._fewest_broken(allowed, chosen)
        in_all_trees = sum(int(broken[root].min()) for root in clusters.roots if root in broken)
        found = {}
        for name, is_chosen in chosen.items():
            in_its_tree = broken[clusters.home[name]]
            elsewhere = in_all_trees - int(in_its_tree.min())
            fewest = _least(clusters.columns[name], in_its_tree, len(is_chosen))
            found[name] = (fewest + min(elsewhere, _TOO_MANY) == ~is_chosen).tobytes()
        return found

    def _fewest_broken(self, allowed: Allowed, chosen: Allowed) -> dict[int, Array]:
        """Gives for each row the fewest choices that a solution through it breaks. Untouched clusters are left out."""
        clusters = self._clusters
        broken: dict[int, Array] = {}
        for masks, weight in ((allowed, _TOO_MANY), (chosen, 1)):
            for name, mask in masks.items():
                home = clusters.home[name]
                broken[home] = broken.get(home, 0) + (~mask * weight).take(clusters.columns[name])
        passed_up = []
        for edge in clusters.edges:
            if edge.child in broken:
                below = _least(edge.child_keys, broken[edge.child], edge.bound)
                broken[edge.parent] = broken.get(edge.parent, 0) + below.take(edge.parent_keys)
                passed_up.append((edge, below))
        for edge, below in reversed(passed_up):
            above = _least(edge.parent_keys, broken[edge.parent], edge.bound) - below
            broken[edge.child] += above.take(edge.child_keys)
        return broken

    # The nearest solution

    def one(self, allowed: Allowed) -> Positions | None:
        return self._cheapest_allowed(allowed, {})

    def _cheapest_allowed(self, allowed: Allowed, costs: Mapping[str, Array]) -> Positions | None:
        found = self.cheapest(restrict_costs(allowed, costs))
        return found.positions() if found else None

    def cheapest(self, costs: Mapping[str, Array]) -> Optimum | None:
        if self._clusters.is_empty:
            return None
        found = self._costs.without_costs.with_costs(costs)
        return None if found.cost == np.inf else found

    @cached_property
    def _costs(self) -> TreeCosts:
        return TreeCosts(self._clusters)

    # Listing

    def blocks(self, allowed: Allowed, size: int) -> Iterator[Relation]:
        names = list(self._sizes)
        waiting = [allowed]
        while waiting:
            allowed = waiting.pop()
            rows = self._clusters.rows(allowed)
            if rows is None:
                continue
            count = self.count(allowed)
            if count <= size:
                yield enumeration.solutions(self._clusters, rows, names)
            else:
                blocks_needed = (count + size - 1) // size
                open_values = self._values.in_rows(rows, names)
                shares = self._leap(allowed, open_values, blocks_needed)
                shares = shares or shares_of(allowed, open_values, self._sizes, min(blocks_needed, _MOST_SHARES)) or []
                waiting += reversed(shares)

    def _leap(self, allowed: Allowed, open_values: Mapping[str, bytes], blocks_needed: int) -> list[Allowed]:
        """Divides a vast set by many variables at once: their first combination, and all that comes after it."""
        strides = _strides(open_values, min(blocks_needed // _MOST_SHARES, EXACT_IN_FLOAT))
        if len(strides) < 2:
            return []
        first = self._cheapest_allowed(
            allowed, {name: np.arange(self._sizes[name]) * stride for name, stride in strides.items()}
        )
        assert first
        later = []
        for name in strides:
            positions = np.arange(self._sizes[name])
            after = np.frombuffer(open_values[name], bool) & (positions > first[name])
            later.append({**allowed, name: after})
            allowed = {**allowed, name: positions == first[name]}
        return [allowed, *reversed(later)]

    def combinations(self, allowed: Allowed, names: Collection[str]) -> Relation:
        rows = self._clusters.rows(allowed)
        if rows is None:
            return {name: np.zeros(0, int) for name in names}
        return enumeration.combinations(self._clusters, rows, names)


def _least(groups: Array, broken: Array, bound: int) -> Array:
    least = np.full(bound, _TOO_MANY)
    np.minimum.at(least, groups, broken)
    return least


def _strides(open_values: Mapping[str, bytes], most_combinations: int) -> dict[str, float]:
    """Gives the place values of the first undecided variables, read as the digits of one mixed-radix number."""
    names, combinations = [], 1
    for name in (name for name, mask in open_values.items() if mask.count(1) > 1):
        if combinations * len(open_values[name]) > most_combinations:
            break
        names.append(name)
        combinations *= len(open_values[name])
    strides = {}
    for name in names:
        combinations //= len(open_values[name])
        strides[name] = float(combinations)
    return strides
