"""A region holds the solutions for some ranges that rules tie together, cell by cell.

A cell has one band of each range and one context of each rule. To the other solvers it is a value of one variable, and
a region tells them which cells have solutions, how many, and at what least cost.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from math import prod
from typing import Any, TypeVar

import numpy as np

from configurator.engine.boxes.boxes import Boxes
from configurator.engine.boxes.goals import (
    Cheapest,
    Count,
    LeastFigure,
    Profile,
    Projection,
    WeightedCount,
    Weights,
    Witness,
)
from configurator.engine.boxes.range_rules import RangeRule
from configurator.engine.boxes.search import BoxSearch, Goal, TooManyBoxes, blocks_of
from configurator.engine.boxes.shared_terms import TERM, over_shared_terms
from configurator.engine.boxes.spans import EXACT_BELOW
from configurator.engine.relations import Array, Relation, keys, present, take
from configurator.engine.runs import LinearCosts, Runs, spread
from configurator.memo import Memo

G = TypeVar("G", bound=Goal)
_SHARE_FOR_A_PAVING = 400
_PAVINGS_KEPT = 32
_COUNTS_KEPT = 1000
_MOST_WEIGHTS = 10_000_000
_SHARE_FOR_THE_NEAREST = 10


class Region:
    """Questions take `allowed`, which may hold runs for each range, and say which cells they are about."""

    def __init__(
        self,
        column: str,
        rules: Sequence[RangeRule],
        cells: Relation,
        bands: Mapping[str, tuple[Array, Array]],
        limit: int,
    ) -> None:
        """`bands` gives for each range where its bands start, and the band of each cell."""
        self.column, self.axes, self.rules = column, list(bands), rules
        self._cells, self._bands, self._limit = cells, bands, limit
        self._search = BoxSearch(self.axes, rules, cells)
        self._sizes = [int(starts[-1]) for starts, _ in bands.values()]
        lows = np.array([starts[own] for starts, own in bands.values()])
        highs = np.array([starts[own + 1] - 1 for starts, own in bands.values()])
        self.size = lows.shape[1]
        self.whole = Boxes(np.arange(self.size), lows, highs)
        self._pavings: Memo[Any, Boxes | None] = Memo(_PAVINGS_KEPT)
        self._counts: Memo[Any, Array | None] = Memo(_COUNTS_KEPT)

    def _part(self, rules: Sequence[RangeRule], bands: Mapping[str, tuple[Array, Array]]) -> "tuple[Region, Array]":
        """Gives the region of some rules alone, and for each of our cells the one that it lies in there."""
        columns = {rule.column: self._cells[rule.column] for rule in rules} | {
            name: own for name, (_, own) in bands.items()
        }
        (key,), _ = keys([columns], columns)
        _, firsts, own_cell = np.unique(key, return_index=True, return_inverse=True)
        cells = take(columns, firsts)
        return Region(
            "", rules, cells, {name: (starts, cells[name]) for name, (starts, _) in bands.items()}, self._limit
        ), own_cell

    def _bands_of(self, axes: Iterable[str]) -> dict[str, tuple[Array, Array]]:
        return {name: self._bands[name] for name in axes}

    @cached_property
    def _relaxations(self) -> "list[tuple[Region, Array]]":
        if len(blocks := blocks_of(self.rules)) > 1:
            return [self._part(block, self._bands_of(block[0].axes)) for block in blocks]
        return [
            self._part(rules, {TERM.name: (np.array([0.0, len(domain)]), np.zeros(self.size, int))})
            for domain, rules in (over_shared_terms(self.rules) if len(self.axes) > 2 else ())
        ]

    @cached_property
    def _leaves(self) -> "list[tuple[Region, Array]]":
        """A leaf ties one axis, which nothing else reads, to one other. That other comes first among its axes."""
        _, *others = blocks = blocks_of(self.rules) or [[]]
        leaves = []
        for block in (each for each in others if len(each[0].axes) == 2):
            elsewhere = {name for other in blocks if other is not block for name in other[0].axes}
            stem, tip = sorted(block[0].axes, key=lambda name: name not in elsewhere)
            leaf, own_cell = self._part(block, self._bands_of([stem, tip]))
            if tip not in elsewhere and leaf._sizes[0] * leaf.size <= _MOST_WEIGHTS:
                leaves.append((leaf, own_cell))
        return leaves

    def _key(self, allowed: Mapping[str, Any]) -> tuple[bytes | None, ...]:
        return tuple([allowed[name].key if name in allowed else None for name in self.axes])

    def _within(self, allowed: Mapping[str, Any], boxes: Boxes | None = None) -> Boxes:
        boxes = boxes or self.whole
        for axis, name in enumerate(self.axes):
            if name in allowed:
                boxes = boxes.within(axis, allowed[name])
        return boxes

    def pave(self, allowed: Mapping[str, Any]) -> None:
        """Keeps all solutions as disjoint boxes, a paving, if those are few. Later questions then need no search."""
        key = self._key(allowed)
        if key in self._pavings:
            return
        if (whole := self._pavings.get(self._key({}))) is not None:
            self._pavings.keep(key, self._within(allowed, whole))
            self._pavings[self._key({})] = whole
            return
        goal, start, paving = Goal(), self._within(allowed), None
        with suppress(TooManyBoxes):
            self._search.run(start, goal, self._limit // _SHARE_FOR_A_PAVING)
            paving = Boxes.joined(goal.found or [start])
        self._pavings.keep(key, paving)

    def _search_for(self, goal: G, allowed: Mapping[str, Any], cells: Array, limit: int | None = None) -> G:
        paving = self._pavings.get(self._key(allowed))
        start = paving or self._within(allowed)
        # That a cell has no solutions often shows far sooner in a few of its rules than in all.
        for part, own_cell in self._relaxations if paving is None else ():
            cells = cells & part.feasible(allowed, present(own_cell[cells], part.size))[own_cell]
        start = start if cells.all() else start.where(cells.take(start.cells))
        self._search.run(start, goal, limit or self._limit, are_solutions=paving is not None)
        return goal

    def counts(self, allowed: Mapping[str, Any], cells: Array, limit: int) -> Array | None:
        """Gives `None` past the limit."""
        key = self._key(allowed), cells.tobytes(), limit
        with suppress(KeyError):
            return self._counts[key]
        self.pave(allowed)
        with suppress(TooManyBoxes):
            if self._leaves and self._pavings.get(self._key(allowed)) is None:
                return self._counts.keep(key, self._counts_by_leaves(allowed, cells, limit))
            return self._counts.keep(key, self._search_for(Count(self.size, self._sizes), allowed, cells, limit).counts)
        return self._counts.keep(key, None)

    def _counts_by_leaves(self, allowed: Mapping[str, Any], cells: Array, limit: int) -> Array:
        """Eliminates the leaves: each becomes a weight on the positions of the axis that it hangs from."""
        kind = np.int64 if prod(self._sizes) < EXACT_BELOW else object
        core, own_cell = self._core
        weights = {}
        for axis, name in enumerate(core.axes):
            if leaves := [(leaf, own) for leaf, own in self._leaves if leaf.axes[0] == name]:
                (key,), _ = keys([{str(at): own for at, (_, own) in enumerate(leaves)}], map(str, range(len(leaves))))
                _, firsts, rows = np.unique(np.where(cells, key, -1), return_index=True, return_inverse=True)
                if len(firsts) * core._sizes[axis] > _MOST_WEIGHTS:
                    raise TooManyBoxes
                each = np.ones((len(firsts), core._sizes[axis] + 1), kind)
                for leaf, own in leaves:
                    goal = leaf._search_for(
                        Profile(leaf.size, leaf._sizes[0]), allowed, present(own[cells], leaf.size), limit
                    )
                    each[:, 1:] *= goal.counts[own[firsts]].astype(kind)
                weights[axis] = Weights(each.cumsum(axis=1), rows)
        count = WeightedCount(own_cell, np.flatnonzero(cells), weights, kind)
        counts = core._search_for(count, allowed, present(own_cell[cells], core.size), limit).counts
        return counts if kind is object else counts.astype(float)

    @cached_property
    def _core(self) -> "tuple[Region, Array]":
        tips = {leaf.axes[1] for leaf, _ in self._leaves}
        of_leaves = {rule for leaf, _ in self._leaves for rule in leaf.rules}
        return self._part(
            [rule for rule in self.rules if rule not in of_leaves and not rule.is_a_cost],
            self._bands_of(name for name in self.axes if name not in tips),
        )

    def feasible(self, allowed: Mapping[str, Any], cells: Array) -> Array:
        return self._search_for(Witness(self.size), allowed, cells).has_one

    def open_runs(self, name: str, allowed: Mapping[str, Any], cells: Array) -> Runs:
        return self._search_for(Projection(self.axes.index(name)), allowed, cells).runs

    def cheapest(self, costs: Mapping[str, Any], cells: Array, slack: float) -> Cheapest:
        """Past the limit, the nearest point is the best that was found. The least figure is always proved."""
        everything = [LinearCosts.level(Runs.between(0, size - 1)) for size in self._sizes]
        own = [costs.get(name, level) for name, level in zip(self.axes, everything, strict=True)]
        allowed = {
            name: each.allowed
            for name, each, size in zip(self.axes, own, self._sizes, strict=True)
            if each.allowed.size < size
        }
        figure = next((rule for rule in self.rules if rule.is_a_cost and rule.condition.name in costs), None)
        if figure is not None:
            return self._search_for(LeastFigure(self.size, own, self._search, figure, slack), allowed, cells)
        goal = Cheapest(self.size, own)
        try:
            return self._search_for(goal, allowed, cells, self._limit // _SHARE_FOR_THE_NEAREST)
        except TooManyBoxes:
            goal.takes_any = True
            return self._search_for(goal, allowed, cells)

    def points(self, allowed: Mapping[str, Any], cells: Array) -> Relation:
        """Writes the solutions out, each with its cell."""
        boxes = Boxes.joined(self._search_for(Goal(), allowed, cells).found or [self.whole.take(np.zeros(0, int))])
        box = np.arange(boxes.size)
        columns: Relation = {}
        for name, lows, highs in zip(self.axes, boxes.lows.astype(np.int64), boxes.highs.astype(np.int64), strict=True):
            origin, positions = spread(lows[box], highs[box])
            box, columns = box[origin], {other: column[origin] for other, column in columns.items()} | {name: positions}
        return columns | {self.column: boxes.cells[box]}
