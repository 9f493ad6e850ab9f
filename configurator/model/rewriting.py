"""Walks over formulas, and rewrites them. A formula is never changed, so a rewrite gives a new one."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache

from configurator.model.expressions import Constant, Expr, Guessed, HasValue, Variable, without_names
from configurator.model.values import ABSENT, NO_FIGURE


def nodes_of(*formulas: Expr | None) -> Iterator[Expr]:
    """Yields each node of the formulas once."""
    seen = set()
    pending = [each for each in reversed(formulas) if each]
    while pending:
        if (node := pending.pop()) not in seen:
            seen.add(node)
            pending += reversed(node.parts)
            yield node


def guesses_in(*formulas: Expr | None) -> list[str]:
    return list(dict.fromkeys(node.note for node in nodes_of(*formulas) if isinstance(node, Guessed)))


def nothing_as_absent(expr: Expr) -> Expr:
    """Reads the word `nothing` as "left out", for a place where it differs from a figure that a table lacks."""
    if isinstance(expr, Constant):
        return Constant(expr.kind, ABSENT) if expr.value is NO_FIGURE else expr
    return expr if isinstance(expr, HasValue) else with_each_part(expr, nothing_as_absent)


def with_each_part(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """Returns the node with its parts changed, or the node itself if none changes."""
    parts = tuple(map(change, expr.parts))
    return expr if parts == expr.parts else expr.with_parts(parts)


def inline_names(expr: Expr, variables: Mapping[str, Expr]) -> Expr:
    """Replaces all variables of another family's formula, and drops its names, which mean nothing in this family."""

    @cache
    def rewrite(node: Expr) -> Expr:
        node = without_names(node)
        if isinstance(node, Variable):
            return variables[node.name]
        return node.with_parts(list(map(rewrite, node.parts))) if node.parts else node

    return rewrite(expr)


def substitute(expr: Expr, variables: Mapping[str, Expr]) -> Expr:
    """Returns the formula with some of its variables replaced by other formulas."""
    if expr.reads.isdisjoint(variables):
        return expr
    if isinstance(expr, Variable):
        return variables[expr.name]
    return expr.with_parts([substitute(part, variables) for part in expr.parts])
