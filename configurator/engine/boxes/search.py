"""Interval branch and prune (Van Hentenryck et al., 1997) over whole-number boxes, many of them at a time.

A box gives each range an interval of positions. It is dropped if some rule fails throughout, handed to the goal if all
hold throughout, and split otherwise. On a single point the ordinary evaluator has the last word, so answers are exact.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from configurator.engine.boxes import labels, outcomes
from configurator.engine.boxes.boxes import Boxes
from configurator.engine.boxes.evaluation import BoxEvaluator, Scene
from configurator.engine.boxes.labels import Labelling, Palette
from configurator.engine.boxes.range_rules import RangeRule
from configurator.engine.boxes.rewriting import linear_balance
from configurator.engine.relations import Array, Relation
from configurator.model.evaluate import closure_of

MAX_BOXES = 60_000_000
_BOXES_A_CALL = 40
"""A run of the ordinary evaluator counts as this many boxes against a limit."""
_BOXES_A_ROUND = 1500
"""A round takes as long as this many further boxes would, so few boxes are split into many pieces."""
_MOST_AT_A_TIME = 16_000
_MOST_PIECES = 40
_URGENCY = 2.0**50


class TooManyBoxes(Exception):
    """The search has passed its limit."""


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
        self.balance = linear_balance(rule.condition.formula, rule.axes)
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


def box_test_for(rule: RangeRule) -> BoxTest:
    found: BoxTest = rule.solved.get("test") or rule.solved.setdefault("test", BoxTest(rule))
    return found


def blocks_of(rules: Sequence[RangeRule]) -> list[list[RangeRule]]:
    """Groups the rules by the axes that they read. The group with most rules comes first."""
    blocks: dict[frozenset[str], list[RangeRule]] = {}
    for rule in sorted((rule for rule in rules if not rule.is_a_cost), key=lambda rule: -len(rule.axes)):
        blocks.setdefault(next((axes for axes in blocks if axes >= rule.axes.keys()), frozenset(rule.axes)), []).append(
            rule
        )
    return sorted(blocks.values(), key=lambda block: -len(block))


class BoxSearch:
    """A search over some axes. Each box belongs to a cell, which has a context for each rule."""

    def __init__(self, axes: Sequence[str], rules: Sequence[RangeRule], cells: Relation) -> None:
        self.axes = list(axes)
        self._cells = cells
        self._blocks = [list(map(box_test_for, block)) for block in blocks_of(rules)]
        self._tests = [test for block in self._blocks for test in block]
        self._is_one_sum = len(rules) == len(self._tests) == 1 and self._tests[0].balance is not None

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
            waiting = [] if urgency is None else self._split(start, urgency, urgency.any(axis=0))
        with np.errstate(all="ignore"):
            while waiting:
                boxes = goal.select(waiting.pop())
                if boxes.size > _MOST_AT_A_TIME:
                    parts = np.array_split(np.arange(boxes.size), boxes.size // _MOST_AT_A_TIME + 1)
                    waiting += map(boxes.take, reversed(parts))
                elif boxes.size:
                    may_hold, urgency, calls = self._decide(boxes)
                    limit -= boxes.size + _BOXES_A_ROUND + calls * _BOXES_A_CALL
                    if limit < 0:
                        raise TooManyBoxes
                    is_undecided = may_hold & urgency.any(axis=0)
                    if (more := goal.add(boxes.where(holds := may_hold ^ is_undecided))) is not None:
                        urgency[:, holds], is_undecided[holds] = more, more.any(axis=0)
                    waiting += self._split(boxes, urgency, is_undecided)

    def _decide(self, boxes: Boxes) -> tuple[Array, Array, int]:
        """Says which boxes may hold solutions, and how much the first undecided block depends on each axis."""
        may_hold, urgency, calls = np.ones(boxes.size, bool), np.zeros(boxes.lows.shape, np.float32), 0
        for at, block in enumerate(self._blocks):
            is_next = ~urgency.any(axis=0) if at else True
            for test in block:
                scene = self.scene(test.rule, boxes)
                own, may_fail = test.decide(scene)
                may_hold &= own
                for axis, more in self.urgency(test.rule, scene, may_fail & is_next).items():
                    np.maximum(urgency[axis], more, out=urgency[axis])
                calls += scene.calls
        return may_hold, urgency, calls

    def _split(self, boxes: Boxes, urgency: Array, is_undecided: Any) -> list[Boxes]:
        """Splits each undecided box along the longest of its most urgent axes."""
        which = is_undecided.nonzero()[0]
        if not len(which):
            return []
        boxes = boxes.take(which)
        widths = boxes.highs - boxes.lows
        scores = widths * urgency.take(which, 1)
        is_split = scores == scores.max(axis=0)
        for axis in range(1, len(widths)):
            is_split[axis] &= ~is_split[:axis].any(axis=0)
        free_axes = (widths > 0).sum(axis=0).max()
        if self._is_one_sum and free_axes == 1 and (offsets := self._crossings(boxes, is_split)) is not None:
            return [boxes.split_at(is_split, offsets)]
        most = 2 * _BOXES_A_ROUND if free_axes <= 1 + self._is_one_sum else _MOST_PIECES
        count = min(2 * _BOXES_A_ROUND // boxes.size, most, (widths * is_split).max() + 1)
        return [boxes.split_evenly(is_split, max(2, int(count)))]

    def _crossings(self, lines: Boxes, is_split: Array) -> Array | None:
        """Estimates by the secant method where along each line the rule's sum meets its limit."""
        (test,) = self._tests
        assert test.balance
        low, high, *_ = test.evaluator.numbers(test.balance.excess)(self.scene(test.rule, lines))
        is_rising = is_split[[name in test.balance.rises_with for name in self.axes]].any(axis=0)
        widths = (lines.highs - lines.lows).max(axis=0)
        zeros = np.where(is_rising, -low, high) * widths / (high - low)
        offsets = np.where(is_rising == test.balance.is_zero_as_below, np.floor(zeros) + 1, np.ceil(zeros))
        return np.minimum(np.maximum(offsets, 1), widths) if ((zeros >= 0) & (zeros <= widths)).all() else None
