"""A region holds the solutions for some ranges that rules tie together, cell by cell.

A cell has one band of each range and one context of each rule. To the other solvers it is a value of one variable, and
a region tells them which cells have solutions, how many, and at what least cost.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np

from configurator.engine.boxes.boxes import Boxes
from configurator.engine.boxes.goals import Cheapest, Count, LeastFigure, Projection, Witness
from configurator.engine.boxes.range_rules import RangeRule
from configurator.engine.boxes.search import BoxSearch, Goal, TooManyBoxes
from configurator.engine.relations import Array, Relation
from configurator.engine.runs import LinearCosts, Runs, spread
from configurator.memo import Memo

G = TypeVar("G", bound=Goal)
_BOXES_FOR_A_PAVING = 150_000
_PAVINGS_KEPT = 32
_COUNTS_KEPT = 1000
_SHARE_FOR_THE_NEAREST = 5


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
        self._limit = limit
        self._search = BoxSearch(self.axes, rules, cells)
        self._sizes = [int(starts[-1]) for starts, _ in bands.values()]
        lows = np.array([starts[own] for starts, own in bands.values()])
        highs = np.array([starts[own + 1] - 1 for starts, own in bands.values()])
        self.size = lows.shape[1]
        self.whole = Boxes(np.arange(self.size), lows, highs)
        self._pavings: Memo[Any, Boxes | None] = Memo(_PAVINGS_KEPT)
        self._counts: Memo[Any, Array | None] = Memo(_COUNTS_KEPT)

    def _key(self, allowed: Mapping[str, Any]) -> tuple[bytes | None, ...]:
        return tuple([allowed[name].key if name in allowed else None for name in self.axes])

    def _within(self, allowed: Mapping[str, Any], boxes: Boxes | None = None) -> Boxes:
        boxes = boxes or self.whole
        for axis, name in enumerate(self.axes):
            if name in allowed:
                boxes = boxes.within(axis, allowed[name])
        return boxes

    def pave(self, allowed: Mapping[str, Any]) -> None:
        """Keeps all boxes of solutions if they are few, so that the next questions need no search."""
        if (key := self._key(allowed)) not in self._pavings:
            goal, start, paving = Goal(), self._within(allowed), None
            if (whole := self._pavings.get(self._key({}))) is not None:
                self._pavings.keep(key, self._within(allowed, whole))
                self._pavings[self._key({})] = whole
                return
            with suppress(TooManyBoxes):
                self._search.run(start, goal, _BOXES_FOR_A_PAVING)
                paving = Boxes.joined(goal.found or [start])
            self._pavings.keep(key, paving)

    def _reach(self, goal: G, allowed: Mapping[str, Any], cells: Array, limit: int | None = None) -> G:
        paving = self._pavings.get(self._key(allowed))
        start = paving or self._within(allowed)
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
            return self._counts.keep(key, self._reach(Count(self.size, self._sizes), allowed, cells, limit).counts)
        return self._counts.keep(key, None)

    def inhabited(self, allowed: Mapping[str, Any], cells: Array) -> Array:
        return self._reach(Witness(self.size), allowed, cells).has_one

    def open_runs(self, name: str, allowed: Mapping[str, Any], cells: Array) -> Runs:
        return self._reach(Projection(self.axes.index(name)), allowed, cells).runs

    def cheapest(self, costs: Mapping[str, Any], cells: Array) -> Cheapest:
        """Past the limit, the nearest point is the best that was found. The least figure is always proved."""
        everything = [LinearCosts.level(Runs.between(0, size - 1)) for size in self._sizes]
        own = [costs.get(name, level) for name, level in zip(self.axes, everything, strict=True)]
        allowed = {
            name: each.allowed
            for name, each, size in zip(self.axes, own, self._sizes, strict=True)
            if each.allowed.size < size
        }
        for figure in (rule for rule in self.rules if rule.is_a_cost and rule.condition.name in costs):
            return self._reach(LeastFigure(self.size, own, self._search, figure), allowed, cells)
        goal = Cheapest(self.size, own)
        try:
            return self._reach(goal, allowed, cells, self._limit // _SHARE_FOR_THE_NEAREST)
        except TooManyBoxes:
            if np.isinf(goal.least).all():
                raise
            return goal

    def points(self, allowed: Mapping[str, Any], cells: Array) -> Relation:
        """Writes the solutions out, each with its cell."""
        boxes = Boxes.joined(self._reach(Goal(), allowed, cells).found)
        box = np.arange(boxes.size)
        columns: Relation = {}
        for name, lows, highs in zip(self.axes, boxes.lows.astype(np.int64), boxes.highs.astype(np.int64), strict=True):
            origin, positions = spread(lows[box], highs[box])
            box, columns = box[origin], {other: column[origin] for other, column in columns.items()} | {name: positions}
        return columns | {self.column: boxes.cells[box]}
