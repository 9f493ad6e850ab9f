"""Finds the names, assumptions and tables that a formula's value rests on, for showing the working."""

from collections.abc import Iterator

from configurator.model import expressions as ex
from configurator.model.evaluate import allows_fallback, evaluate
from configurator.model.expressions import Expr
from configurator.model.values import Values, is_missing

Step = ex.Named | ex.Assumed | ex.Lookup


def steps_of(expr: Expr, values: Values, *, only_deciding: bool = False) -> list[Step]:
    """Returns each step once, after those that it builds on. A case that is not taken adds no steps.

    With `only_deciding`, the losing operand of a `min` or `max` adds none either.
    """
    visited: set[Expr] = set()

    def visit(node: Expr) -> Iterator[Step]:
        if node in visited:
            return
        visited.add(node)
        for part in (only_deciding and _deciding_operand(node, values)) or _parts_needed(node, values):
            yield from visit(part)
        if isinstance(node, Step):
            yield node

    return list(visit(expr))


def _deciding_operand(expr: Expr, values: Values) -> tuple[Expr, ...]:
    picks_one = isinstance(expr, ex.Calculation) and expr.operation in (ex.Operation.MIN, ex.Operation.MAX)
    if not picks_one or is_missing(result := evaluate(expr, values)):
        return ()
    return tuple(part for part in expr.parts if evaluate(part, values) == result)[:1]


def _parts_needed(expr: Expr, values: Values) -> tuple[Expr, ...]:
    match expr:
        case ex.And(left=left) if evaluate(left, values) is False:
            return (left,)
        case ex.Or(left=left) if evaluate(left, values) is True:
            return (left,)
        case ex.Otherwise(first=first) if not allows_fallback(evaluate(first, values)):
            return (first,)
        case ex.If(condition=condition) if is_missing(evaluate(condition, values)):
            return (condition,)
        case ex.If(condition=condition, then=then, otherwise=otherwise):
            return (condition, then if evaluate(condition, values) else otherwise)
    return expr.parts
