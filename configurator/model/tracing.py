"""Finds the names, assumptions and tables that a formula's value rests on, for showing the working."""

from collections.abc import Iterator

from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.running import can_be_stood_in_for, run
from configurator.model.values import Values, is_missing

Step = ex.Named | ex.Assumed | ex.Lookup


def steps_of(expr: Expr, values: Values) -> list[Step]:
    """Each once, and after those it builds on. A case that is not taken adds nothing."""
    visited: set[Expr] = set()

    def visit(node: Expr) -> Iterator[Step]:
        if node in visited:
            return
        visited.add(node)
        for part in _parts_needed(node, values):
            yield from visit(part)
        if isinstance(node, Step):
            yield node

    return list(visit(expr))


def _parts_needed(expr: Expr, values: Values) -> tuple[Expr, ...]:
    match expr:
        case ex.And(left=left) if run(left, values) is False:
            return (left,)
        case ex.Or(left=left) if run(left, values) is True:
            return (left,)
        case ex.Otherwise(first=first) if not can_be_stood_in_for(run(first, values)):
            return (first,)
        case ex.If(condition=condition) if is_missing(run(condition, values)):
            return (condition,)
        case ex.If(condition=condition, then=then, otherwise=otherwise):
            return (condition, then if run(condition, values) else otherwise)
    return expr.parts
