"""Interval branch and prune (Van Hentenryck et al., 1997) over whole-number boxes, many of them at a time.

A box gives each range an interval of positions. It is dropped if some rule fails throughout, handed to the goal if all
hold throughout, and split otherwise. On a single point the ordinary evaluator has the last word, so answers are exact.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.boxes import labels, outcomes
from configurator.engine.boxes.evaluation import BoxEvaluator, Scene
from configurator.engine.boxes.labels import Labelling, Palette
from configurator.engine.boxes.range_rules import RangeRule
from configurator.engine.relations import Array, Relation
from configurator.engine.runs import Runs
from configurator.model.evaluate import closure_of

MAX_BOXES = 30_000_000
_BOXES_A_CALL = 40
"""A run of the ordinary evaluator counts as this many boxes against a limit."""
_BOXES_A_ROUND = 1500
"""A round takes as long as this many further boxes would, so few boxes are split into many pieces."""
_MOST_AT_A_TIME = 16_000
_MOST_PIECES = 40
_URGENCY = 2.0**50


class TooManyBoxes(Exception):
    """The search has passed its limit."""


class Boxes(NamedTuple):
    cells: Array
    lows: Array
    """There is a row for each axis, and a column for each box. Positions are floats, which hold them exactly."""
    highs: Array

    @property
    def size(self) -> int:
        return len(self.cells)

    def take(self, which: Array) -> "Boxes":
        return Boxes(self.cells.take(which), self.lows.take(which, 1), self.highs.take(which, 1))

    def where(self, is_kept: Any) -> "Boxes":
        return self.take(is_kept.nonzero()[0])

    def within(self, axis: int, runs: Runs) -> "Boxes":
        if not runs:
            return self.where(np.zeros(self.size, bool))
        near = self.where((self.highs[axis] >= runs.lows[0]) & (self.lows[axis] <= runs.highs[-1]))
        origin, lows, highs = runs.clip(near.lows[axis], near.highs[axis])
        found = near.take(origin)
        found.lows[axis], found.highs[axis] = lows, highs
        return found

    @classmethod
    def joined(cls, parts: Sequence["Boxes"]) -> "Boxes":
        return cls(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))


class Goal:
    """Says what a search is for. This one keeps every box of solutions."""

    def __init__(self) -> None:
        self.found: list[Boxes] = []

    def select(self, boxes: Boxes) -> Boxes:
        """Drops the boxes that can add nothing to what has been found."""
        return boxes

    def add(self, solutions: Boxes) -> Array | None:
        """Takes boxes of solutions in. May give for each box and axis how urgent it is to split it further."""
        self.found.append(solutions)
        return None


class BoxTest:
    """Decides one rule on boxes."""

    def __init__(self, rule: RangeRule) -> None:
        self.rule = rule
        self.evaluator = BoxEvaluator(rule)
        accepted = sum(outcomes.bit_of(each) for each in outcomes.OUTCOMES if rule.condition.accepts(each))
        self._accepted, self._refused = np.uint8(accepted), ~np.uint8(accepted)

    def decide(self, scene: Scene) -> tuple[Array, Array]:
        """Says for each box whether the rule may hold in it, and whether it may fail."""
        hints = self.rule.condition.hints
        if hints is None:
            return self._by_formula(scene)
        holds, fails = (self._truths(each, scene) == outcomes.TRUE for each in (hints.holds, hints.fails))
        rest = np.flatnonzero(~(holds | fails))
        if len(rest):
            part = scene[rest]
            holds[rest], fails[rest] = self._by_formula(part)
            scene.calls += part.calls
        return holds, fails

    def _truths(self, formula: Any, scene: Scene) -> Array:
        found = self.evaluator.truths(formula)(scene)
        return found if np.shape(found) == scene.contexts.shape else np.broadcast_to(found, scene.contexts.shape)

    def _by_formula(self, scene: Scene) -> tuple[Array, Array]:
        found = self._truths(self.rule.condition.formula, scene)
        may_hold, may_fail = (found & self._accepted).astype(bool), (found & self._refused).astype(bool)
        if len(points := self.points_among(scene, may_hold & may_fail)):
            exactly = self.exactly(scene, points)
            may_hold[points] = (exactly.as_truths() & self._accepted).astype(bool)
            may_fail[points] = ~may_hold[points]
        return may_hold, may_fail

    def points_among(self, scene: Scene, is_undecided: Array) -> Array:
        for name in self.rule.axes:
            is_undecided = is_undecided & (scene.lows[name] == scene.highs[name])
        return is_undecided.nonzero()[0]

    def exactly(self, scene: Scene, points: Array) -> Labelling:
        rule = self.rule
        operands = [
            Labelling(scene.lows[name][points].astype(np.int64), Palette(each)) for name, each in rule.axes.items()
        ]
        operands += [Labelling(scene.contexts[points], palette) for palette in rule.palettes.values()]
        names, formula = [*rule.axes, *rule.palettes], closure_of(rule.condition.formula)
        found, calls = labels.applied(lambda *values: formula(dict(zip(names, values, strict=True))), operands)
        scene.calls += calls
        return found


def test_of(rule: RangeRule) -> BoxTest:
    found: BoxTest = rule.solved.get("test") or rule.solved.setdefault("test", BoxTest(rule))
    return found


class BoxSearch:
    """A search over some axes. Each box belongs to a cell, which has a context for each rule."""

    def __init__(self, axes: Sequence[str], rules: Sequence[RangeRule], cells: Relation) -> None:
        self.axes = list(axes)
        self._cells = cells
        self._tests = [test_of(rule) for rule in rules if not rule.is_a_cost]

    def scene(self, rule: RangeRule, boxes: Boxes) -> Scene:
        lows, highs = (dict(zip(self.axes, ends, strict=True)) for ends in (boxes.lows, boxes.highs))
        return Scene(lows, highs, self._cells[rule.column].take(boxes.cells))

    def urgency(self, rule: RangeRule, scene: Scene, is_undecided: Array) -> Mapping[int, Array]:
        return {
            self.axes.index(name): is_undecided * (1 + _URGENCY * scene.urgent[name])
            if name in scene.urgent
            else is_undecided
            for name in rule.axes
        }

    def run(self, start: Boxes, goal: Goal, limit: int, are_solutions: bool = False) -> None:
        """Goes depth first from one batch of boxes to the next, so that it needs little memory."""
        waiting = [start]
        if are_solutions:
            urgency = goal.add(start := goal.select(start))
            waiting = [] if urgency is None else _split(start, urgency, urgency.any(axis=0))
        with np.errstate(all="ignore"):
            while waiting:
                boxes = waiting.pop()
                if boxes.size > _MOST_AT_A_TIME:
                    waiting += [boxes.take(half) for half in np.array_split(np.arange(boxes.size), 2)[::-1]]
                elif (boxes := goal.select(boxes)).size:
                    may_hold, urgency, calls = self._decide(boxes)
                    limit -= boxes.size + _BOXES_A_ROUND + calls * _BOXES_A_CALL
                    if limit < 0:
                        raise TooManyBoxes
                    is_undecided = may_hold & urgency.any(axis=0)
                    if (more := goal.add(boxes.where(holds := may_hold ^ is_undecided))) is not None:
                        urgency[:, holds], is_undecided[holds] = more, more.any(axis=0)
                    waiting += _split(boxes, urgency, is_undecided)

    def _decide(self, boxes: Boxes) -> tuple[Array, Array, int]:
        """Says which boxes may hold solutions, and for each axis how much an undecided rule depends on it."""
        may_hold, urgency, calls = np.ones(boxes.size, bool), np.zeros(boxes.lows.shape, np.float32), 0
        for test in self._tests:
            scene = self.scene(test.rule, boxes)
            own, may_fail = test.decide(scene)
            may_hold &= own
            for axis, more in self.urgency(test.rule, scene, may_fail).items():
                np.maximum(urgency[axis], more, out=urgency[axis])
            calls += scene.calls
        return may_hold, urgency, calls


def _split(boxes: Boxes, urgency: Array, is_undecided: Any) -> list[Boxes]:
    """Splits each undecided box along the longest of its most urgent axes."""
    which = is_undecided.nonzero()[0]
    if not len(which):
        return []
    cells, lows, highs = boxes.take(which)
    widths = highs - lows
    scores = widths * urgency.take(which, 1)
    is_split = scores == scores.max(axis=0)
    for axis in range(1, len(widths)):
        is_split[axis] &= ~is_split[:axis].any(axis=0)
    lengths = (widths + 1) * is_split
    most = 2 * _BOXES_A_ROUND if len(widths) == 1 else _MOST_PIECES
    count = max(2, int(min(2 * _BOXES_A_ROUND // len(which), most, lengths.max())))
    # Along the other axes the length is taken as 0, so that no piece moves either end.
    cuts = np.floor(lengths[:, None, :] * (np.arange(count + 1) / count)[:, None])
    lows, highs = lows[:, None, :] + cuts[:, :-1], (highs - lengths)[:, None, :] + cuts[:, 1:]
    pieces = Boxes(np.tile(cells, count), lows.reshape(len(widths), -1), highs.reshape(len(widths), -1))
    return [pieces if count == 2 else pieces.where((pieces.lows <= pieces.highs).all(axis=0))]
