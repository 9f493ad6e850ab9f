"""Checks arithmetic in °F, an affine unit: its zero is offset, so 20 °F is either a temperature or a difference."""

from collections.abc import Sequence

from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.kinds import Kind
from configurator.model.unit_table import UNITS
from configurator.model.units import Unit
from configurator.syntax.operators import Sign
from configurator.syntax.source import Node

_HINT = "Write it in °C. A temperature in °F can be compared, and a difference added to it or taken from it."


def require_true_zero(expr: Expr, node: Node) -> None:
    if expr.kind.unit.zero:
        raise Mistake("unit", f"{node.on_one_line} is in °F, which cannot be calculated with so.", node.place, _HINT)


def unify_operands(numbers: list[Expr], nodes: Sequence[Node]) -> list[Expr]:
    """Prepares numbers for a comparison. Beside a difference, a constant is read as a difference too."""
    if not any(each.kind.unit.is_difference for each in numbers) or _fahrenheit(numbers) is None:
        return numbers
    numbers = list(map(_constant_as_difference, numbers))
    for each, node in zip(numbers, nodes, strict=True):
        if each.kind.sort == "number" and not each.kind.unit.is_difference:
            message = f"{node.on_one_line} is a temperature, but it stands beside a difference of two."
            raise Mistake("unit", message, node.place, _HINT)
    return numbers


def unify_terms(terms: list[Expr], signs: Sequence[Sign], kind: Kind, node: Node) -> tuple[list[Expr], Kind]:
    """Returns the terms of a sum of temperatures, and its kind. A constant after the first term is a difference."""
    first, *others = terms
    others = list(map(_constant_as_difference, others))
    temperatures = 0
    for term, sign in zip([first, *others], [Sign.PLUS, *signs], strict=True):
        if not term.kind.unit.is_difference:
            temperatures += 1 if sign is Sign.PLUS else -1
    fahrenheit = _fahrenheit(terms)
    if fahrenheit and temperatures not in (0, 1):
        raise Mistake("unit", "This is neither a temperature nor a difference of two.", node.place, _HINT)
    unit = fahrenheit or kind.unit._replace(is_difference=False)
    return [first, *others], Kind("number", unit if temperatures else unit.as_difference())


def _fahrenheit(numbers: Sequence[Expr]) -> Unit | None:
    return UNITS["°F"] if any(each.kind.unit.name == "°F" for each in numbers) else None


def _constant_as_difference(expr: Expr) -> Expr:
    """Leaves anything but a constant number as it is."""
    constant, unit = ex.without_names(expr), expr.kind.unit
    if not isinstance(constant, ex.Constant) or expr.kind.sort != "number":
        return expr
    return ex.Constant(Kind("number", unit.as_difference()), constant.value - unit.zero)
