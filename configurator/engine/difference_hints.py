"""Helps the boxes to tell where two formulas over long ranges differ, which they could only do point by point."""

import operator
from collections.abc import Callable, Collection
from functools import cache
from typing import Any

from configurator.engine.conditions import Hints
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.kinds import TEXT, TRUTH
from configurator.model.value_numbering import ValueNumbering
from configurator.syntax.operators import Comparison


def difference_hints(first: Expr, second: Expr, comparable: Callable[[Any], Any], ranges: Collection[str]) -> Hints:
    contents = ValueNumbering()

    @cache
    def are_equal(one: Expr, other: Expr) -> Expr:
        """The same operation on equal operands gives equal results."""
        one, other = contents.normal_form(one), contents.normal_form(other)
        if contents.of(one) == contents.of(other):
            return ex.ALWAYS
        is_alike = contents.head_of(one, None) == contents.head_of(other, None) and len(one.parts) == len(other.parts)
        if (
            is_alike
            and not one.reads.isdisjoint(ranges)
            and one.parts
            and all(part.kind.sort != "row" for part in one.parts)
        ):
            return ex.all_of(*map(are_equal, one.parts, other.parts))
        return ex.Call(TRUTH, operator.eq, tuple(ex.Call(TEXT, comparable, (each,)) for each in (one, other)))

    return Hints(_numbers_differ(first, second), are_equal(first, second), {})


def _numbers_differ(first: Expr, second: Expr) -> Expr:
    for one, other in ((first, second), (second, first)):
        if isinstance(one, ex.If) and isinstance(one.otherwise, ex.Constant):
            return ex.all_of(one.condition, _numbers_differ(one.then, other))
    if first.kind.sort == second.kind.sort == "number":
        return ex.negation(ex.Compare(TRUTH, Comparison.EQUAL, first, second))
    return ex.NEVER
