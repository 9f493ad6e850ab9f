"""What a search of boxes can be for: a count, the open values, or the cheapest point by branch and bound."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import NamedTuple

import numpy as np

from configurator.engine.boxes.boxes import Boxes
from configurator.engine.boxes.outcomes import PRESENT
from configurator.engine.boxes.range_rules import RangeRule
from configurator.engine.boxes.search import BoxSearch, Goal, TooManyBoxes, box_test_for
from configurator.engine.boxes.spans import EXACT_BELOW, as_float
from configurator.engine.relations import Array
from configurator.engine.runs import NO_RUNS, LinearCosts, Runs, spread

MAX_RUNS = 200_000
_PRECISION = 1e-11
"""Figures that differ by less than this share of their size count as equal."""


class Count(Goal):
    def __init__(self, cells: int, axis_sizes: Sequence[int]) -> None:
        self.counts = np.zeros(cells, float if prod(axis_sizes) < EXACT_BELOW else object)

    def add(self, solutions: Boxes) -> None:
        sides = solutions.highs - solutions.lows + 1
        if self.counts.dtype == object:
            np.add.at(self.counts, solutions.cells, sides.astype(np.int64).astype(object).prod(axis=0))
        else:
            self.counts += np.bincount(solutions.cells, sides.prod(axis=0), len(self.counts))


class Profile(Goal):
    """Counts the solutions of two axes for each cell, and for each position on the first axis."""

    def __init__(self, cells: int, positions: int) -> None:
        self._rises = np.zeros((cells, positions + 1), np.int64)

    def add(self, solutions: Boxes) -> None:
        lows, highs = solutions.lows.astype(np.int64), solutions.highs.astype(np.int64)
        np.add.at(self._rises, (solutions.cells, lows[0]), highs[1] - lows[1] + 1)
        np.subtract.at(self._rises, (solutions.cells, highs[0] + 1), highs[1] - lows[1] + 1)

    @property
    def counts(self) -> Array:
        return self._rises.cumsum(axis=1)[:, :-1]


class Weights(NamedTuple):
    """How many solutions each position of an axis stands for."""

    sums: Array
    """Each row holds the total weight before each position."""
    row_of_cell: Array


class WeightedCount(Goal):
    """Counts for the cells of a larger region. Each of them lies in one cell of the search, and has its own weights."""

    def __init__(self, own_cell: Array, cells: Array, weights: Mapping[int, Weights], kind: type) -> None:
        self._weights = weights
        self._cells = cells[np.argsort(own_cell[cells], kind="stable")]
        self._own_cells = own_cell[self._cells]
        self.counts: Array = np.zeros(len(own_cell), kind)

    def add(self, solutions: Boxes) -> None:
        own = self._own_cells
        box, places = spread(own.searchsorted(solutions.cells), own.searchsorted(solutions.cells, "right") - 1)
        cells, counts = self._cells[places], np.ones(len(box), self.counts.dtype)
        for axis, (lows, ends) in enumerate(
            zip(solutions.lows.astype(np.int64), solutions.highs.astype(np.int64) + 1, strict=True)
        ):
            if axis in self._weights:
                sums, rows = self._weights[axis].sums, self._weights[axis].row_of_cell[cells]
                counts *= sums[rows, ends[box]] - sums[rows, lows[box]]
            else:
                counts *= (ends - lows).astype(counts.dtype)[box]
        np.add.at(self.counts, cells, counts)


class Witness(Goal):
    """Finds which cells have a solution."""

    def __init__(self, cells: int) -> None:
        self.has_one = np.zeros(cells, bool)

    def select(self, boxes: Boxes) -> Boxes:
        return boxes.where(~self.has_one.take(boxes.cells))

    def add(self, solutions: Boxes) -> None:
        self.has_one[solutions.cells] = True


class Projection(Goal):
    """Finds the positions that solutions have on one axis. A box that lies within those found adds nothing."""

    def __init__(self, axis: int) -> None:
        self._axis = axis
        self.runs = NO_RUNS

    def select(self, boxes: Boxes) -> Boxes:
        if not self.runs:
            return boxes
        return boxes.where(~self.runs.covers(boxes.lows[self._axis], boxes.highs[self._axis]))

    def add(self, solutions: Boxes) -> None:
        if solutions.size:
            found = Runs.union(solutions.lows[self._axis], solutions.highs[self._axis])
            self.runs = self.runs | found if self.runs else found
        if len(self.runs.lows) > MAX_RUNS:
            raise TooManyBoxes


class Cheapest(Goal):
    """Finds each cell's least cost, and a box that has it. Here the cost is a sum of one term for each axis."""

    def __init__(self, cells: int, costs: Sequence[LinearCosts]) -> None:
        self._costs = costs
        self.least = np.full(cells, np.inf)
        self.takes_any = False
        """Once this is set, only the cells without any solution are searched on."""
        self._lows, self._highs = np.zeros((2, len(costs), cells))

    def _lower_bounds(self, boxes: Boxes) -> Array:
        return np.asarray(sum(map(LinearCosts.least, self._costs, boxes.lows, boxes.highs)))

    def select(self, boxes: Boxes) -> Boxes:
        low = self._lower_bounds(boxes)
        least = self.least.take(boxes.cells)
        return _most_promising_first(boxes, low, np.isinf(least) if self.takes_any else low < least)

    def add(self, solutions: Boxes) -> Array | None:
        self._keep(solutions, self._lower_bounds(solutions))
        return None

    def _keep(self, solutions: Boxes, costs: Array) -> None:
        order = np.lexsort((*solutions.lows[::-1], costs))
        cells, firsts = np.unique(solutions.cells[order], return_index=True)
        is_better = costs[order[firsts]] < self.least[cells]
        cells, best = cells[is_better], order[firsts[is_better]]
        self.least[cells] = costs[best]
        self._lows[:, cells], self._highs[:, cells] = solutions.lows[:, best], solutions.highs[:, best]

    def point(self, cell: int) -> list[int]:
        return list(map(LinearCosts.cheapest, self._costs, self._lows[:, cell], self._highs[:, cell]))


class LeastFigure(Cheapest):
    """Here the cost is a formula. A box of solutions is split on until the formula is level in it."""

    def __init__(
        self, cells: int, costs: Sequence[LinearCosts], search: BoxSearch, figure: RangeRule, slack: float
    ) -> None:
        """A cell whose figure is more than `slack` above that of another cannot win, whatever else it costs."""
        self._slack = slack
        super().__init__(cells, costs)
        self._search, self._figure = search, figure
        self._test = box_test_for(figure)
        self._ceilings = np.full(cells, np.inf)

    def _bounds(self, boxes: Boxes) -> tuple[Array, Array, Array]:
        """Gives the least figure that a box may have, one that it surely reaches, and where to split it."""
        scene = self._search.scene(self._figure, boxes)
        with np.errstate(all="ignore"):
            low, high, unit, _, presence = self._test.evaluator.numbers(self._figure.condition.formula)(scene)
            low, high, _ = np.broadcast_arrays(low * as_float(unit), high * as_float(unit), boxes.cells)
            low, high = np.where(presence & PRESENT, low, np.inf), np.where(presence == PRESENT, high, np.inf)
            is_undecided = (low < np.inf) & ~(high - low <= np.abs(low) * _PRECISION) | (low == -np.inf)
        if len(points := self._test.points_among(scene, is_undecided)):
            exactly = self._test.exactly(scene, points).as_numbers()
            low[points] = high[points] = np.where(
                exactly.presence == PRESENT, exactly.low * as_float(exactly.unit), np.inf
            )
            is_undecided[points] = False
        urgency = np.zeros(boxes.lows.shape)
        for axis, own in self._search.urgency(self._figure, scene, is_undecided).items():
            urgency[axis] = own
        return low, high, urgency

    def select(self, boxes: Boxes) -> Boxes:
        if not boxes.size:
            return boxes
        low, _, _ = self._bounds(boxes)
        least = self.least.take(boxes.cells)
        is_better = low + np.nan_to_num(np.abs(low), posinf=0) * _PRECISION < least
        ceilings = np.minimum(self._ceilings, self._ceilings.min() + self._slack)
        return _most_promising_first(boxes, low, is_better & (low <= ceilings.take(boxes.cells)))

    def add(self, solutions: Boxes) -> Array | None:
        if not solutions.size:
            return None
        low, high, urgency = self._bounds(solutions)
        np.minimum.at(self._ceilings, solutions.cells, high)
        is_level = ~urgency.any(axis=0)
        self._keep(solutions.where(is_level), low[is_level])
        return urgency


def _most_promising_first(boxes: Boxes, lower_bounds: Array, is_kept: Array) -> Boxes:
    kept = is_kept.nonzero()[0]
    return boxes.take(kept[lower_bounds[kept].argsort(kind="stable")])
