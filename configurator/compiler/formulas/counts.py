"""Tells a count with a surcharge, such as `clips * 102 %`, from a percentage.

Both have the unit %, and `steps * 5 %` may well be meant as one. As the quantity of a part, the product is a plain
number. Elsewhere it stays a percentage, and `check` asks what is meant where it is rounded without a step.
"""

from collections.abc import Iterator
from dataclasses import replace

from configurator.errors import Finding
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Operation
from configurator.model.kinds import NUMBER
from configurator.model.rewriting import nodes_of, with_each_part
from configurator.model.unit_table import UNITS
from configurator.records import record
from configurator.syntax.source import Node

_PER_CENT = UNITS["%"]


@record
class UnstatedStep(ex.Constant):
    """The step of 1 % to which a plain number times a percentage is rounded, unless it proves to be a count."""


def is_scaled_number(expr: Expr) -> bool:
    """Tells whether a number is in % only because a plain number was multiplied by a percentage."""
    return expr.kind.unit == _PER_CENT and _is_number(expr)


def _is_number(expr: Expr) -> bool:
    if expr.kind.unit != _PER_CENT:
        return True
    match expr:
        case ex.Calculation(operation=Operation.MULTIPLY):
            return any(map(_is_number, expr.parts))
        case ex.Calculation(operation=Operation.ADD | Operation.MIN | Operation.MAX) | ex.If() | ex.Otherwise():
            return all(map(_is_number, expr.parts))
        case ex.Calculation() | ex.Named() | ex.Apply() | ex.IfAbsent():
            return _is_number(expr.parts[0])
    return False


def as_count(expr: Expr) -> Expr:
    """Returns the quantity of a part as a plain number, unless it has a unit other than %."""
    counted = _rounded_to_whole_numbers(expr)
    return ex.InUnit(NUMBER, counted) if counted.kind.unit == _PER_CENT else counted


def _rounded_to_whole_numbers(expr: Expr) -> Expr:
    if not _is_number(expr):
        return expr
    if isinstance(expr, ex.Calculation) and isinstance(expr.right, UnstatedStep):
        return replace(expr, kind=NUMBER, left=_rounded_to_whole_numbers(expr.left), right=ex.Constant(NUMBER, 1))
    return with_each_part(expr, _rounded_to_whole_numbers)


def rounding_findings(formula: Expr, node: Node) -> Iterator[Finding]:
    roundings = (each for each in nodes_of(formula) if isinstance(each, ex.Calculation))
    if any(isinstance(each.right, UnstatedStep) and not _is_ratio_in_per_cent(each.left) for each in roundings):
        message = "This rounds a number times a percentage to whole per cent, so 10.2 would be 1020 %."
        hint = "Give the step: ceil(x, 1) for a whole number, or ceil(x, 1 %) for whole per cent."
        yield Finding("warning", "rounded-per-cent", message, node.place, hint)


def _is_ratio_in_per_cent(expr: Expr) -> bool:
    """Recognises `a / b * 100 %`, whose factor has no use but to show a percentage."""
    product = ex.without_names(expr)
    return any(
        isinstance(each, ex.Constant) and each.kind.unit == _PER_CENT and each.value == 1 for each in product.parts
    )
