"""Rewrites a formula over long ranges into an equal one that intervals bound more tightly, with fewer kinds of node."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, partial, reduce
from operator import attrgetter
from typing import Any, NamedTuple

from configurator.engine.domains import RangeDomain
from configurator.engine.sums import constant, plus, terms_of, times
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Function, Operation, OptionState
from configurator.model.kinds import NUMBER, TEXT, TRUTH
from configurator.model.rewriting import with_each_part
from configurator.model.steps import Progression, Steps
from configurator.model.values import Missing, Number, exact, is_missing
from configurator.records import record
from configurator.syntax.operators import Comparison, InBetween, Question


def for_boxes(axes: Mapping[str, RangeDomain]) -> Callable[[Expr], Expr]:
    def varies(expr: Expr) -> bool:
        return not expr.reads.isdisjoint(axes)

    @cache
    def rewrite(expr: Expr) -> Expr:
        if not varies(expr):
            return expr
        match expr := with_each_part(expr, rewrite):
            case ex.Named() | ex.Assumed() | ex.InUnit() | ex.Lookup():
                return expr.parts[0]
            case ex.Calculation(operation=Operation.ADD):
                # Terms that read no range become one figure, whose values are far fewer than their combinations.
                terms = list(_terms(expr))
                fixed = [each for each in terms if not varies(each)]
                return reduce(plus, [*filter(varies, terms), *([ex.reduce_balanced(plus, fixed)] if fixed else [])])
            case ex.Calculation(operation=Operation.DIVIDE, left=left, right=right) if not varies(right):
                return times(left, ex.Calculation(NUMBER, Operation.DIVIDE, constant(1), right))
            case ex.Power(base=base, exponent=exponent) if exponent:
                power = reduce(times, [base if exponent % 2 else _absolute(base)] * abs(exponent))
                return power if exponent > 0 else ex.Calculation(NUMBER, Operation.DIVIDE, constant(1), power)
            case ex.CappedSum(left=left, right=right, cap=cap):
                return ex.Calculation(NUMBER, Operation.MIN, plus(left, right), constant(cap))
            case ex.Approximately(left=left, right=right, slack=slack):
                gap = _absolute(plus(left, ex.Apply(NUMBER, Function.NEGATIVE, right)))
                return ex.Compare(TRUTH, Comparison.AT_MOST, gap, constant(slack))
            case ex.Otherwise(first=first, second=second):
                return ex.If(expr.kind, ex.HasValue(TRUTH, first, Question.KNOWN), first, second)
            case ex.IsStandard(value=value, standard=standard) if value.kind.sort == "number":
                is_equal = ex.Compare(TRUTH, Comparison.EQUAL, value, standard)
                return ex.IsStandard(TRUTH, is_equal, ex.ALWAYS)
            case ex.RowCell(row=ex.ByNumber(in_between=InBetween.INTERPOLATED) as row) if expr.kind.sort == "number":
                line = LineAt(TEXT, _line_at, (row.rows, row.key))
                start, slope = (ex.Call(NUMBER, partial(_item_of, at), (line,)) for at in (0, 1))
                return plus(start, times(slope, row.key))
            case ex.HasValue(subject=ex.ByNumber(in_between=InBetween.INTERPOLATED) as row):
                return expr.with_parts([LineAt(TEXT, _line_at, (row.rows, row.key))])
            case ex.OptionIs(value=ex.Variable(name=name)) if _has_other_steps(expr, axes[name]):
                return _among_other_steps(expr)
        return expr

    return rewrite


@record
class LineAt(ex.Call):
    """The straight line on which a table is interpolated at a key. It is the same from one listed key to the next."""


def _line_at(rows: Any, key: Any) -> Any:
    """Gives the line's value at zero, and its slope."""
    if lacking := [each for each in (rows, key) if is_missing(each)]:
        return reduce(Missing.join, lacking)
    if is_missing(row := rows.by_number(key, InBetween.INTERPOLATED)):
        return row
    value = row.cell(min(row.cells))
    below = max((each for each in rows.key_ranges if each.low <= key), key=attrgetter("low"))
    slope = 0 if key <= below.high else Fraction(value - below.child.cell(min(row.cells)), key - below.high)
    return (exact(value - slope * key) if slope else value), slope


def _item_of(at: int, line: Any) -> Any:
    return line if is_missing(line) else line[at]


class LinearBalance(NamedTuple):
    excess: Expr
    """By how much one side of a comparison exceeds the other."""
    rises_with: frozenset[str]
    is_zero_as_below: bool
    """Whether the comparison has the same outcome for no excess as for a negative one."""


def linear_balance(formula: Expr, axes: Mapping[str, RangeDomain]) -> LinearBalance | None:
    """Gives `None` unless the formula reads evenly spaced ranges only in one comparison of their multiples."""
    varying = [part for part in formula.parts if not part.reads.isdisjoint(axes)]
    if isinstance(formula, ex.And | ex.Or | ex.Not) and len(varying) == 1:
        return linear_balance(varying[0], axes)
    if not isinstance(formula, ex.Compare) or any(len(each.steps.progressions) > 1 for each in axes.values()):
        return None
    excess = plus(formula.left, ex.Apply(NUMBER, Function.NEGATIVE, formula.right))
    slopes = {}
    for term in (each for each in terms_of(excess) if not each.reads.isdisjoint(axes)):
        match term:
            case ex.Variable(name=name):
                slopes[name] = 1
            case ex.Calculation(
                operation=Operation.MULTIPLY, left=ex.Constant(value=slope), right=ex.Variable(name=name)
            ) if not is_missing(slope):
                slopes[name] = slope
            case _:
                return None
    rising = frozenset(name for name, slope in slopes.items() if slope > 0)
    return LinearBalance(excess, rising, formula.comparison in (Comparison.AT_MOST, Comparison.GREATER))


def _terms(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, ex.Calculation) and expr.operation is Operation.ADD:
        yield from (*_terms(expr.left), *_terms(expr.right))
    else:
        yield expr


def _has_other_steps(test: ex.OptionIs, domain: RangeDomain) -> bool:
    """This holds for the declaration of another version of the family."""
    option = test.option
    reads_the_list = test.state in (OptionState.IN_BETWEEN, OptionState.NOT_OFFERED)
    return reads_the_list and option.form == "listed" and option.values != domain.steps


def _among_other_steps(test: ex.OptionIs) -> Expr:
    value, listed = test.value, test.option.values
    progressions = listed.progressions if isinstance(listed, Steps) else [Progression(each, 1, 1) for each in listed]
    is_listed = ex.any_of(*(_is_in(value, each) for each in progressions))
    is_enclosed = _is_between(value, listed[0], listed[-1])
    if test.state is OptionState.IN_BETWEEN:
        return ex.IfAbsent(TRUTH, ex.all_of(is_enclosed, ex.negation(is_listed)), False)
    return ex.IfAbsent(TRUTH, ex.negation(is_enclosed if test.option.in_between else is_listed), False)


def _is_in(value: Expr, progression: Progression) -> Expr:
    first, step, length = progression
    is_between = _is_between(value, first, progression.last)
    rest = ex.Calculation(NUMBER, Operation.REMAINDER, plus(value, constant(-first)), constant(step))
    return ex.all_of(is_between, ex.Compare(TRUTH, Comparison.EQUAL, rest, constant(0))) if length > 1 else is_between


def _is_between(value: Expr, low: Number, high: Number) -> Expr:
    limits = ((Comparison.AT_LEAST, low), (Comparison.AT_MOST, high))
    return ex.all_of(*(ex.Compare(TRUTH, comparison, value, constant(limit)) for comparison, limit in limits))


def _absolute(number: Expr) -> Expr:
    return ex.Apply(NUMBER, Function.ABSOLUTE, number)
