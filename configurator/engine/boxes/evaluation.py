"""Evaluates the formula of a range rule on many boxes at once, by abstract interpretation.

A condition gives a set of outcomes for each box, a number an interval, and anything else a label. A node that has no
interval form is run by the ordinary evaluator, on those boxes in which each of its operands has a single value.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, partial
from itertools import chain
from math import inf
from typing import Any

import numpy as np

from configurator.engine.boxes import labels, lookups, outcomes, spans
from configurator.engine.boxes.axes import Axis
from configurator.engine.boxes.labels import UNDECIDED, Labelling, Palette
from configurator.engine.boxes.lookups import Segments
from configurator.engine.boxes.outcomes import ABSENT, FALSE, MISSING, PRESENT, TRUE
from configurator.engine.boxes.range_rules import RangeRule
from configurator.engine.boxes.rewriting import LineAt
from configurator.engine.boxes.spans import Spans
from configurator.engine.relations import Array
from configurator.model import expressions as ex
from configurator.model.evaluate import closure_of, evaluate
from configurator.model.expressions import Expr, Function, Operation
from configurator.model.intervals import Interval
from configurator.model.transcendental import LARGEST_EXPONENT
from configurator.model.values import Missing
from configurator.syntax.operators import InBetween

_COINS_WITH_ALL_DIGITS = 10
_BOUNDS_KEPT = 50_000
_IS_ABSENT = outcomes.lifted(lambda value: type(value) is Missing and value.is_absent)


class Scene:
    """Some boxes as one rule sees them, and what has been found out about them."""

    def __init__(self, lows: Mapping[str, Array], highs: Mapping[str, Array], contexts: Array) -> None:
        self.lows, self.highs, self.contexts = lows, highs, contexts
        self.known: dict[Any, Any] = {}
        self.urgent: dict[str, Any] = {}
        """Says for some axes in which boxes a part of the formula is undecided that reads no other axis."""
        self.calls = 0
        """Counts the runs of the ordinary evaluator, which take far longer than a box does."""

    def __getitem__(self, boxes: Array) -> "Scene":
        lows, highs = ({name: ends[boxes] for name, ends in each.items()} for each in (self.lows, self.highs))
        return Scene(lows, highs, self.contexts[boxes])


Closure = Callable[[Scene], Any]


def _rounded_as_money(amount: Spans, coin: Spans) -> Spans:
    """A small amount keeps more digits, so it is only known to lie within a coin of the rounded one."""
    whole, (amount, _) = spans.rounded(amount, coin), spans.aligned(amount, coin)
    low, high = (
        (np.abs(rounded) <= _COINS_WITH_ALL_DIGITS) & (end != 0)
        for rounded, end in zip(whole[:2], amount[:2], strict=True)
    )
    return whole._replace(low=whole.low - low, high=whole.high + high)


_OPERATIONS: dict[Operation, Callable[[Spans, Spans], Spans]] = {
    Operation.ADD: spans.add,
    Operation.MULTIPLY: spans.multiply,
    Operation.DIVIDE: spans.divide,
    Operation.MIN: partial(spans.extreme, np.minimum),
    Operation.MAX: partial(spans.extreme, np.maximum),
    Operation.ROUND: spans.rounded,
    Operation.FLOOR: spans.floor,
    Operation.CEIL: spans.ceil,
    Operation.ROUND_MONEY: _rounded_as_money,
    Operation.REMAINDER: spans.remainder,
}
_FUNCTIONS: dict[Function, Callable[[Spans], Spans]] = {
    Function.NEGATIVE: spans.negative,
    Function.ABSOLUTE: spans.absolute,
    Function.SQUARE_ROOT: partial(spans.rising, np.sqrt, 0, inf),
    Function.LN: partial(spans.rising, np.log, 0, inf),
    Function.LOG10: partial(spans.rising, np.log10, 0, inf),
    Function.EXP: partial(spans.rising, np.exp, -LARGEST_EXPONENT, LARGEST_EXPONENT),
    Function.ATAN: partial(spans.rising, lambda slope: np.degrees(np.arctan(slope)), -inf, inf),
}


def _call(function: Callable[..., Any], *operands: Closure) -> Closure:
    """The result is kept in the scene, since formulas share their parts."""

    def closure(scene: Scene) -> Any:
        if closure not in scene.known:
            scene.known[closure] = function(*[operand(scene) for operand in operands])
        return scene.known[closure]

    return closure


def _fixed(value: Any) -> Closure:
    return lambda _: value


def _the_scene(scene: Scene) -> Scene:
    return scene


class BoxEvaluator:
    """Compiles a rule's formulas to closures. `truths`, `numbers` and `labels` each give one form of result."""

    def __init__(self, rule: RangeRule) -> None:
        self._rule = rule
        self._axes = {name: Axis(domain) for name, domain in rule.axes.items()}
        self._unknown = rule.condition.hints.unknown if rule.condition.hints else {}
        self.truths, self.numbers, self.labels = map(cache, (self._truths, self._numbers, self._labels))

    def _truths(self, expr: Expr) -> Closure:
        return self._own_truths(expr) or _call(Labelling.as_truths, self.labels(expr))

    def _numbers(self, expr: Expr) -> Closure:
        if isinstance(expr, ex.Constant):
            return _fixed(Labelling(0, Palette([expr.value])).as_numbers())
        return self._own_numbers(expr) or _call(Labelling.as_numbers, self.labels(expr))

    def _labels(self, expr: Expr) -> Closure:
        match expr:
            case ex.Constant(value=value):
                return _fixed(Labelling(0, Palette([value])))
            case ex.Variable(name=name) if name in self._rule.palettes:
                palette = self._rule.palettes[name]
                return lambda scene: Labelling(scene.contexts, palette)
        if self._own_truths(expr):
            return _call(Labelling.of_truths, self.truths(expr))
        if self._own_numbers(expr):
            return _call(Labelling.of_numbers, self.numbers(expr))
        match expr:
            case ex.Variable():
                return _fixed(Labelling(UNDECIDED, Palette([])))
            case ex.If(condition=condition, then=then, otherwise=otherwise):
                return _call(labels.chosen, self.truths(condition), self.labels(then), self.labels(otherwise))
            case ex.ByNumber(rows=rows, key=key) if expr.in_between is not InBetween.INTERPOLATED:
                return self._run(expr, self.labels(rows), self._segments(rows, key))
            case LineAt(arguments=(rows, key)):
                return self._run(expr, self.labels(rows), self._segments(rows, key))
            case ex.OptionIs(value=ex.Variable(name=name)) if name in self._axes:
                return self._run(expr, lambda scene: self._axes[name].samples(scene.lows[name]))
        return self._run(expr, *map(self._operand, expr.parts))

    def _own_truths(self, expr: Expr) -> Closure | None:
        match expr:
            case ex.Compare(comparison=comparison, left=left, right=right) if "number" in (
                left.kind.sort,
                right.kind.sort,
            ):
                compared = _call(partial(spans.compare, comparison), self.numbers(left), self.numbers(right))
                return self._marking_axis_to_split(expr, compared, lambda found: found & (TRUE | FALSE) == TRUE | FALSE)
            case ex.And():
                return _call(outcomes.both, *map(self.truths, expr.parts))
            case ex.Or(left=left, right=right):
                return self.truths(ex.Not(expr.kind, ex.And(expr.kind, ex.negation(left), ex.negation(right))))
            case ex.Not(condition=condition):
                return _call(outcomes.negated, self.truths(condition))
            case ex.HasValue(subject=subject):
                return _call(_outcome_table(expr).take, self._presence(subject))
            case ex.If(condition=condition, then=then, otherwise=otherwise) if _is_of_sort(expr, "truth"):
                return _call(_either_truth, self.truths(condition), self.truths(then), self.truths(otherwise))
            case ex.Applies() | ex.IfAbsent() | ex.IsStandard() | ex.Call() if _reads_one_condition(expr):
                return _call(_outcome_table(expr).take, self.truths(expr.parts[0]))
        return None

    def _own_numbers(self, expr: Expr) -> Closure | None:
        match expr:
            case ex.Variable(name=name) if name in self._axes:
                return _call(lambda scene: self._axes[name].numbers(scene.lows[name], scene.highs[name]), _the_scene)
            case ex.Variable(name=name) if isinstance(limits := self._unknown.get(name), Interval):
                return _fixed(spans.widened(np.float64(limits.low), np.float64(limits.high), 1, inf, PRESENT))
            case ex.Calculation(operation=operation) if operation in _OPERATIONS:
                return _call(_OPERATIONS[operation], *map(self.numbers, expr.parts))
            case ex.Apply(function=function, argument=argument) if function in _FUNCTIONS:
                return _call(_FUNCTIONS[function], self.numbers(argument))
            case ex.Apply(function=Function.ONE_IF_TRUE, argument=condition):
                one, zero = (self.numbers(ex.Constant(expr.kind, each)) for each in (1, 0))
                return _call(_either_number, self.truths(condition), one, zero)
            case ex.If(condition=condition, then=then, otherwise=otherwise) if _is_of_sort(expr, "number"):
                return _call(_either_number, self.truths(condition), self.numbers(then), self.numbers(otherwise))
            case ex.RowCell(row=ex.ByText() | ex.ByNumber() as row, column=column) if expr.kind.sort == "number":
                return self._cell(column, *_steps_to(row))
            case ex.IfAbsent(formula=formula, instead=instead) if expr.kind.sort == "number":
                return _call(_unless_absent, self.numbers(formula), self.numbers(ex.Constant(expr.kind, instead)))
        return None

    def _presence(self, expr: Expr) -> Closure:
        if self._own_numbers(expr):
            return _call(lambda found: found.presence, self.numbers(expr))
        if expr.kind.sort == "truth":
            return _call(lambda found: found & ~np.uint8(FALSE) | (found & FALSE > 0), self.truths(expr))
        return _call(lambda found: found.presence, self.labels(expr))

    def _operand(self, expr: Expr) -> Closure:
        return self._marking_axis_to_split(expr, self.labels(expr), _is_undecided)

    def _run(self, expr: Expr, *operands: Closure) -> Closure:
        names = [str(at) for at in range(len(operands))]
        node = closure_of(expr.with_parts(list(map(ex.Variable, (part.kind for part in expr.parts), names))))

        def run(scene: Scene, *found: Labelling) -> Labelling:
            result, calls = labels.applied(lambda *values: node(dict(zip(names, values, strict=True))), found)
            scene.calls += calls
            return result

        return _call(run, _the_scene, *operands)

    def _segments_of(self, rows: Expr) -> Segments:
        start, steps = _steps_to(rows)
        starts = [start.value] if isinstance(start, ex.Constant) else self._rule.palettes[min(start.reads)].values
        return Segments(starts, len(steps))

    def _segments(self, rows: Expr, key: Expr) -> Closure:
        return self._marking_axis_to_split(key, _call(self._segments_of(rows).sole, self.numbers(key)), _is_undecided)

    def _cell(self, column: str, start: Expr, steps: list[ex.ByText | ex.ByNumber]) -> Closure:
        segments = [self._segments_of(step.rows) if isinstance(step, ex.ByNumber) else None for step in steps]
        bounds = lru_cache(_BOUNDS_KEPT)(partial(lookups.cell_bounds, column, list(zip(steps, segments, strict=True))))
        keys = [
            self._marking_axis_to_split(
                step.key, _call(own.ends, self.numbers(step.key)), lambda ends: ends[0].codes != ends[1].codes
            )
            if own
            else _call(lambda key: [key], self._operand(step.key))
            for step, own in zip(steps, segments, strict=True)
        ]

        def cell(scene: Scene, first: Labelling, *found: Sequence[Labelling]) -> Spans:
            result, calls = labels.applied(bounds, [first, *chain(*found)])
            scene.calls += calls
            return lookups.as_spans(result)

        return _call(cell, _the_scene, self.labels(start), *keys)

    def _marking_axis_to_split(self, expr: Expr, closure: Closure, is_undecided: Callable[[Any], Any]) -> Closure:
        """Splitting along any other axis cannot decide a part that reads only one."""
        read = expr.reads & self._axes.keys()
        if len(read) != 1 or len(self._axes) == 1:
            return closure
        (name,) = read

        def mark(scene: Scene, found: Any) -> Any:
            scene.urgent[name] = scene.urgent.get(name, False) | is_undecided(found)
            return found

        return _call(mark, _the_scene, closure)


def _steps_to(rows: Expr) -> tuple[Expr, list[ex.ByText | ex.ByNumber]]:
    """Gives the figure or constant at which a look-up starts, and its steps from there."""
    steps: list[ex.ByText | ex.ByNumber] = []
    while isinstance(rows, ex.ByText | ex.ByNumber):
        steps, rows = [rows, *steps], rows.rows
    return rows, steps


def _is_undecided(found: Labelling) -> Any:
    return found.codes == UNDECIDED


def _is_of_sort(cases: ex.If, sort: str) -> bool:
    """A comparison of two versions puts a text in the place of what is not shown."""
    return cases.kind.sort == sort and not (
        isinstance(cases.otherwise, ex.Constant) and type(cases.otherwise.value) is str
    )


def _reads_one_condition(expr: Expr) -> bool:
    first, *others = expr.parts
    return expr.kind.sort == first.kind.sort == "truth" and not any(each.reads for each in others)


def _outcome_table(expr: Expr) -> Array:
    """Tabulates a node over the outcomes of its first operand."""
    first, *others = expr.parts
    return outcomes.lifted(lambda outcome: evaluate(expr.with_parts([ex.Constant(first.kind, outcome), *others]), {}))


def _either_truth(condition: Any, then: Any, otherwise: Any) -> Any:
    return then * (condition & TRUE > 0) | otherwise * (condition & FALSE > 0) | condition & MISSING


def _either_number(condition: Any, then: Spans, otherwise: Spans) -> Spans:
    found = spans.either(then, otherwise, condition & TRUE > 0, condition & FALSE > 0)
    return found._replace(presence=found.presence | condition & MISSING)


def _unless_absent(number: Spans, instead: Spans) -> Spans:
    if type(number.presence) is int and number.presence == PRESENT:
        return number
    present = number._replace(presence=number.presence & ~np.uint8(ABSENT))
    return _either_number(_IS_ABSENT.take(number.presence), instead, present)
