"""Lists the solutions of a join tree, or their projection, by joining the rows that are left along its edges."""

from collections.abc import Collection, Iterable
from functools import reduce
from math import prod

import numpy as np

from configurator.engine.jointree.clusters import Clusters, Rows
from configurator.engine.relations import Array, Relation, height, join, keys, matching_rows, project, take


def combinations(clusters: Clusters, rows: Rows, names: Collection[str]) -> Relation:
    """Projects the solutions within the rows onto the named variables."""
    found = [table if kept is None else take(table, kept) for table, kept in zip(clusters.tables, rows, strict=True)]
    for edge in clusters.edges:
        child, parent = found[edge.child], found[edge.parent]
        if any(name in names and name not in parent for name in child):
            passed_on = [name for name in child if name in names or name in clusters.tables[edge.parent]]
            found[edge.parent] = join(parent, project(child, passed_on))
    parts = [(found[root], [name for name in found[root] if name in names]) for root in clusters.roots]
    return reduce(join, [project(table, wanted) for table, wanted in parts if wanted])


def solutions(clusters: Clusters, rows: Rows, names: Iterable[str]) -> Relation:
    """Gives all solutions within the rows, in the order of the named variables and their values."""
    left = [
        np.arange(height(table)) if kept is None else kept for table, kept in zip(clusters.tables, rows, strict=True)
    ]
    homes = {name: clusters.home[name] for name in names}
    taken: dict[int, Array] = {}
    size = 1
    edges_above = dict.fromkeys(clusters.roots) | {edge.child: edge for edge in reversed(clusters.edges)}
    for at, edge in edges_above.items():
        if edge is None:
            old, new = np.divmod(np.arange(size * len(left[at])), len(left[at]))
        else:
            old, new = matching_rows(edge.parent_keys[taken[edge.parent]], edge.child_keys[left[at]], edge.bound)
        if len(old) > size:
            taken = {cluster: chosen.take(old) for cluster, chosen in taken.items()}
        taken[at], size = left[at][new], len(old)
    order = _order(clusters, homes, taken, size)
    taken = {home: taken[home].take(order) for home in set(homes.values())}
    return {name: clusters.tables[home][name].take(taken[home]) for name, home in homes.items()}


def _order(clusters: Clusters, homes: dict[str, int], taken: dict[int, Array], size: int) -> Array:
    stride = 1 << size.bit_length()
    if stride * prod(clusters.sizes[name] for name in homes) >= 1 << 63:
        (key,), _ = keys([{name: clusters.tables[home][name][taken[home]] for name, home in homes.items()}], homes)
        return np.argsort(key)
    # Each solution becomes one number that ends in its position, and plain numbers sort quickest.
    shares: dict[int, Array] = {}
    for name, home in reversed(homes.items()):
        shares[home] = shares.get(home, 0) + clusters.tables[home][name].astype(np.int64) * stride
        stride *= clusters.sizes[name]
    key = np.arange(size)
    for home, share in shares.items():
        key += share.take(taken[home])
    key.sort()
    return key & ((1 << size.bit_length()) - 1)
