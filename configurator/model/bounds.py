"""Bounds a formula by abstract interpretation, over intervals for numbers and over sets for other values.

Given a variant and the possible values of its unknown inputs, it finds what the formula can evaluate to. Each
subexpression is bounded by itself, so the bounds may be too wide, but what they rule out cannot happen.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import IntEnum
from fractions import Fraction
from itertools import pairwise, product
from math import copysign, inf
from typing import Any, NamedTuple

from configurator.model import expressions as ex
from configurator.model import intervals
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr, Function, Operation
from configurator.model.intervals import ANY_NUMBER, Interval
from configurator.model.operations import COMPARISONS
from configurator.model.sizing import Input
from configurator.model.tables import Branch, TableRow
from configurator.model.typed_values import LARGEST, SMALLEST
from configurator.model.values import Values, is_missing
from configurator.syntax.operators import Comparison, InBetween, Question

_FEW_READS = 3
_EITHER = frozenset([True, False])


class Missingness(IntEnum):
    """How often a formula has no value, even once the unknown inputs are given."""

    NEVER = 0
    SOMETIMES = 1
    ALWAYS = 2


class Bounds(NamedTuple):
    """The values that a formula can take. If it has no value, they are those that it could take if it had one."""

    values: Any
    """An `Interval`, a set of texts, booleans or table rows, or `None` for any value."""
    lacks: Missingness = Missingness.NEVER

    @property
    def is_surely_true(self) -> bool:
        return self.values == {True} and not self.lacks

    @property
    def is_surely_false(self) -> bool:
        """This also holds where a figure is missing, if no figure could make the formula true."""
        return bool(self.values == {False})


class BoundsEvaluator:
    def __init__(
        self, values: Values, inputs: Mapping[str, Input], unknown: Mapping[str, Any], shared: dict[Any, Bounds]
    ) -> None:
        """`unknown` gives the possible values of each unknown input. Everything else is read from `values`.

        `shared` keeps bounds for the next variant with the same inputs: those of formulas that read only inputs, and
        those of named formulas by the few other values that they read.
        """
        self._values = values
        self._inputs = inputs
        self._unknown = unknown
        self._shared = shared
        self._found: dict[Expr, Bounds] = {}

    def of(self, expr: Expr) -> Bounds:
        found: dict[Any, Bounds] = self._found
        key: Any = expr
        if self._inputs.keys() >= expr.reads:
            found = self._shared
        elif type(expr) is ex.Named and len(others := expr.reads.difference(self._inputs)) <= _FEW_READS:
            found, key = self._shared, (expr, *[(name, self._values[name]) for name in others])
        bounds = found.get(key)
        if bounds is None:
            bounds = found[key] = self._exact_bounds(expr) or self._bounds_from_parts(expr)
        return bounds

    def _exact_bounds(self, expr: Expr) -> Bounds | None:
        if not expr.reads.isdisjoint(self._unknown):
            return None
        value = evaluate(expr, self._values)
        if not is_missing(value):
            return Bounds(Interval(value, value) if expr.kind.sort == "number" else frozenset([value]))
        # A figure that the product lacks could be anything.
        return _unbounded(expr, Missingness.ALWAYS) if expr.reads.isdisjoint(self._inputs) else None

    def _bounds_from_parts(self, expr: Expr) -> Bounds:
        match expr:
            case ex.Variable(name=name) if name in self._unknown:
                return Bounds(self._unknown[name])
            case ex.Variable(name=name):
                return Bounds(limits_of(self._inputs[name]), Missingness.ALWAYS)
            case ex.Named() | ex.Assumed() | ex.InUnit() | ex.Lookup():
                return self.of(expr.parts[0])
            case ex.If():
                return self._if(expr)
            case ex.Otherwise():
                return self._otherwise(expr)
            case ex.IfAbsent(formula=formula):
                inner = self.of(formula)
                return _unbounded(expr, Missingness.SOMETIMES) if inner.lacks else inner
            case ex.HasValue(subject=subject, question=question):
                return _has_value(self.of(subject).lacks, question)
            case ex.And() | ex.Or():
                return _short_circuit(isinstance(expr, ex.Or), *map(self.of, expr.parts))
        parts = [self.of(part) for part in expr.parts]
        own = _strict_bounds(expr, list(map(_possible_values, expr.parts, parts)))
        return Bounds(own.values, max(own.lacks, *(part.lacks for part in parts)))

    def _if(self, expr: ex.If) -> Bounds:
        condition = self.of(expr.condition)
        outcomes = _possible_values(expr.condition, condition)
        cases = [self.of(case) for case, when in ((expr.then, True), (expr.otherwise, False)) if when in outcomes]
        lacks = {case.lacks for case in cases}
        either = lacks.pop() if len(lacks) == 1 else Missingness.SOMETIMES
        return Bounds(_union(case.values for case in cases), max(either, condition.lacks))

    def _otherwise(self, expr: ex.Otherwise) -> Bounds:
        first = self.of(expr.first)
        if not first.lacks:
            return first
        second = self.of(expr.second)
        if first.lacks is Missingness.ALWAYS and not second.lacks:
            return second
        # Where an assumption fails, the input's own limits still hold.
        is_within_first = second.lacks and isinstance(expr.second, ex.Assumed)
        values = first.values if is_within_first else _union([first.values, second.values])
        return Bounds(values, min(first.lacks, second.lacks))


def limits_of(wanted: Input) -> Any:
    """Returns every value that a user can give for the input, as an `Interval` or a set."""
    if wanted.kind.sort != "number":
        return frozenset(wanted.kind.values)
    unit = wanted.kind.unit
    lows, highs = [unit.to_base(-LARGEST)], [unit.to_base(LARGEST)]
    for comparison, amount in wanted.limits:
        is_above_zero = comparison is Comparison.GREATER and amount == unit.to_base(0)
        (highs if comparison is Comparison.AT_MOST else lows).append(
            unit.to_base(SMALLEST) if is_above_zero else amount
        )
    return Interval(max(lows), min(highs))


def _unbounded(expr: Expr, lacks: Missingness) -> Bounds:
    return Bounds(_possible_values(expr, Bounds(None)), lacks)


def _possible_values(expr: Expr, bounds: Bounds) -> Any:
    """Returns the bounds' values, with `None` replaced by the whole domain of the formula's kind, if it has one."""
    if bounds.values is not None:
        return bounds.values
    kind = expr.kind
    if kind.sort == "text" and kind.values:
        return frozenset(kind.values)
    return {"number": ANY_NUMBER, "truth": _EITHER}.get(kind.sort)


def _union(alternatives: Iterable[Any]) -> Any:
    found = list(alternatives)
    if not found or any(each is None for each in found):
        return None
    if isinstance(found[0], Interval):
        return Interval.around(end for each in found for end in each)
    return frozenset().union(*found)


def _has_value(lacks: Missingness, question: Question) -> Bounds:
    if not lacks:
        return Bounds(frozenset([True]))
    if question is Question.LISTED:
        return Bounds(_EITHER, Missingness.SOMETIMES)
    return Bounds(frozenset([False]) if lacks is Missingness.ALWAYS else _EITHER)


def _short_circuit(decisive: bool, left: Bounds, right: Bounds) -> Bounds:
    if any(side == Bounds({decisive}) for side in (left, right)):
        return Bounds(frozenset([decisive]))
    pairs = product(left.values or _EITHER, right.values or _EITHER)
    outcomes = frozenset(decisive if decisive in pair else not decisive for pair in pairs)
    return Bounds(outcomes, min(Missingness.SOMETIMES, max(left.lacks, right.lacks)))


def _strict_bounds(expr: Expr, parts: list[Any]) -> Bounds:
    """Bounds a node that has no value if any of its operands has none. `parts` holds the operands' values."""
    if any(part is None for part in parts):
        return _unbounded(expr, Missingness.SOMETIMES)
    match expr:
        case ex.Calculation(operation=operation):
            return _from_interval(intervals.calculate(operation, *parts))
        case ex.CappedSum(cap=cap):
            total = intervals.calculate(Operation.ADD, *parts).numbers
            return _from_interval(intervals.calculate(Operation.MIN, total, Interval(cap, cap)))
        case ex.Apply(function=Function.ONE_IF_TRUE):
            return Bounds(Interval.around(map(int, parts[0])))
        case ex.Apply(function=function):
            return _from_interval(intervals.apply(function, *parts))
        case ex.Power(exponent=exponent):
            return _from_interval(intervals.raise_to(parts[0], exponent))
        case ex.Compare(comparison=comparison) if isinstance(parts[0], Interval):
            return Bounds(intervals.compare(comparison, *parts))
        case ex.Compare(comparison=comparison):
            return _apply_to_all(expr, COMPARISONS[comparison], parts)
        case ex.Approximately(slack=slack):
            minus_right = intervals.apply(Function.NEGATIVE, parts[1]).numbers
            gap = intervals.calculate(Operation.ADD, parts[0], minus_right).numbers
            size = intervals.apply(Function.ABSOLUTE, gap).numbers
            return Bounds(intervals.compare(Comparison.AT_MOST, size, Interval(slack, slack)))
        case ex.OneOf(wanted=wanted):
            return _apply_to_all(expr, wanted.__contains__, parts)
        case ex.Not():
            return _apply_to_all(expr, lambda truth: not truth, parts)
        case ex.Translated(translations=translations):
            return _apply_to_all(expr, translations.__getitem__, parts)
        case ex.ByText(spellings=spellings):
            return _apply_to_all(expr, lambda rows, key: rows.by_text(spellings.get(key, key)), parts)
        case ex.RowCell(column=column):
            return _apply_to_all(expr, lambda row: row.cell(column), parts)
        case ex.ByNumber():
            return _by_number(expr, *parts)
    return _unbounded(expr, Missingness.SOMETIMES)


def _from_interval(result: intervals.IntervalResult) -> Bounds:
    return Bounds(result.numbers, Missingness.SOMETIMES if result.may_be_undefined else Missingness.NEVER)


def _apply_to_all(expr: Expr, function: Callable[..., Any], parts: list[Any]) -> Bounds:
    """Tries every combination of operands. If only some have a result, those results are the bounds."""
    results = [function(*arguments) for arguments in product(*parts)]
    found = [result for result in results if not is_missing(result)]
    if not found:
        return _unbounded(expr, Missingness.ALWAYS)
    values = Interval.around(found) if expr.kind.sort == "number" else frozenset(found)
    return Bounds(values, Missingness.SOMETIMES if len(found) < len(results) else Missingness.NEVER)


def _by_number(expr: ex.ByNumber, branches: frozenset[Branch], keys: Interval) -> Bounds:
    found: set[Any] = set()
    lacks: set[bool] = set()
    for branch in branches:
        results = [branch.by_number(key, expr.in_between) for key in _sample_keys(branch, keys)]
        found.update(result for result in results if not is_missing(result))
        lacks.update(map(is_missing, results))
        found.update(_rows_past_the_ends(branch, _within_the_open_end(branch, keys, expr.in_between)))
    if not found:
        return _unbounded(expr, Missingness.ALWAYS)
    if len(lacks) > 1:
        return Bounds(frozenset(found), Missingness.SOMETIMES)
    return Bounds(frozenset(found), Missingness.ALWAYS if True in lacks else Missingness.NEVER)


def _sample_keys(branch: Branch, keys: Interval) -> list[Any]:
    """Returns the ends, each listed key between them, and one key in each gap. Figures are monotonic in between."""
    listed = [end for each in branch.key_ranges for end in (each.low, each.high)]
    outside = [min(listed, default=0) - 1, max(listed, default=0) + 1]
    finite = {*keys, *listed, *outside} - {inf, -inf}
    points: list[Any] = sorted(filter(keys.holds, finite))
    return points + [Fraction(low + high, 2) for low, high in pairwise(points)]


def _within_the_open_end(branch: Branch, keys: Interval, in_between: InBetween | None) -> Interval:
    """Moves the keys that an open end holds to that row's own key, since they are not outside the table."""
    end = branch.open_end(in_between)
    if end is None:
        return keys
    nearest = max if in_between is InBetween.UP_TO else min
    return Interval(nearest(keys.low, end.low), nearest(keys.high, end.low))


def _rows_past_the_ends(branch: Branch, keys: Interval) -> Iterator[Any]:
    """Yields the rows that bound keys outside the table: the end row if the table is monotonic, or else all rows.

    No check passes with such a key. These rows decide only whether it fails, or is not made.
    """
    key_ranges = branch.key_ranges
    if not key_ranges:
        return
    rows = [each.child for each in key_ranges]
    is_monotonic = all(isinstance(row, TableRow) for row in rows) and all(
        _is_monotonic([row.cells[column] for row in rows]) for column in branch.table.columns
    )
    first, last = key_ranges[0], key_ranges[-1]
    if keys.low < first.low:
        yield from rows[:1] if is_monotonic else rows
    if keys.high > last.high:
        yield from rows[-1:] if is_monotonic else rows
    if is_monotonic and len(rows) > 1 and (keys.high < first.low or keys.low > last.high):
        end, inner = key_ranges[:2] if keys.high < first.low else key_ranges[:-3:-1]
        # A band says that its figure is level there.
        if end.low == end.high:
            yield _far_beyond(end.child, inner.child)


def _far_beyond(end: TableRow, inner: TableRow) -> TableRow:
    """Returns a row in which each figure has gone on without limit as it was going at the table's end."""
    steps = {column: cell - inner.cells[column] for column, cell in end.cells.items()}
    return TableRow(
        end.table, end.keys, [copysign(inf, step) if step else end.cells[column] for column, step in steps.items()]
    )


def _is_monotonic(cells: list[Any]) -> bool:
    if not all(isinstance(cell, int | Fraction) for cell in cells):
        return False
    return sorted(cells) in (cells, cells[::-1])
