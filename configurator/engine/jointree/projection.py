"""Reads off a join tree's rows which values they have, for all the variables of a cluster at once."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from configurator.engine.jointree.clusters import Clusters, Rows
from configurator.engine.relations import Array


class TreeValues:
    """Every value of every variable has a place in one long line."""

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
