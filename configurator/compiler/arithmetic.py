"""Calculation on checked formulas. Each step checks the units."""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import isqrt
from typing import Any

from configurator.errors import Mistake
from configurator.model import closures as ex
from configurator.model.closures import Expr
from configurator.model.kinds import NUMBER, Kind, is_numeral
from configurator.model.units import UNITS, Unit, combine, find_unit, usual_unit
from configurator.model.values import Missing, Number, exact, number
from configurator.syntax.nodes import Node
from configurator.wording import did_you_mean

MAX_POWER = 12
ORDER = {"<": operator.lt, "<=": operator.le, "≤": operator.le, ">": operator.gt, ">=": operator.ge, "≥": operator.ge}
_NO_RESULT = Missing(cells=["the formula divides by zero or takes the root of a negative number"])


def unit_of(node: Node, own_units: frozenset[str]) -> Unit | None:
    """The unit written in a statement or after a number, if any."""
    word = node.first("UNIT")
    if word is None:
        return None
    if unit := find_unit(word.text, own_units):
        return unit
    hint = did_you_mean(word.text, [*own_units, *UNITS], "units")
    hint += " To divide, put spaces around the /." if "/" in word.text else f" Or declare it: unit {word.text}"
    raise Mistake("unknown-unit", f"There is no unit {word.text}.", word.place, hint)


def amount_of(node: Node) -> Number:
    (digits,) = node.all("NUMBER")
    return -number(digits.text) if node.first("MINUS") else number(digits.text)


def as_number(expr: Expr, node: Node) -> Expr:
    if expr.kind.sort in ("number", "nothing"):
        return expr
    if expr.kind.is_numerals:
        return ex.unary(NUMBER, {value: number(value) for value in expr.kind.choices or ()}.__getitem__, expr)
    hint = "Compare text with is or is not."
    if expr.kind.columns is not None:
        hint = f"Name a column, as in {node.formula}.{next(iter(expr.kind.columns), 'column')}."
    elif expr.kind.choices and any(map(is_numeral, expr.kind.choices)):
        hint = f'It can be "{next(value for value in expr.kind.choices if not is_numeral(value))}", which is no number.'
    elif expr.kind.sort == "truth":
        hint = "To count conditions, write count(a, b)."
    raise Mistake("type", f"{node.formula} is {expr.kind.describe()}, but a number is needed.", node.place, hint)


def require_same_unit(left: Kind, right: Kind, first: Node, second: Node) -> None:
    if "nothing" not in (left.sort, right.sort) and left.unit.dimension != right.unit.dimension:
        hint = "Only like things can be compared or added."
        for node, other in ((second, left), (first, right)):
            if node.kind in ("number", "quantity") and not node.first("UNIT"):
                hint = f"Write {other.unit.after(node.text)}."
        if hint.startswith("Only") and not (left.unit.name and right.unit.name):
            hint += " A table column gets its unit in the heading: min in mm."
        message = f"{first.formula} is {left.describe()}, but {second.formula} is {right.describe()}."
        raise Mistake("unit", message, second.place, hint)


def alike(parts: Sequence[Expr], nodes: Sequence[Node]) -> list[Expr]:
    """The parts as numbers that measure the same thing."""
    numbers = [as_number(part, node) for part, node in zip(parts, nodes, strict=True)]
    model = next((at for at, each in enumerate(numbers) if each.kind.sort == "number"), 0)
    for each, node in zip(numbers, nodes, strict=True):
        require_same_unit(numbers[model].kind, each.kind, nodes[model], node)
    return numbers


def fold(function: Callable[[Any, Any], Any], parts: Sequence[Expr]) -> Expr:
    kind = next((part.kind for part in parts if part.kind.sort == "number"), NUMBER)
    return ex.balanced(lambda a, b: ex.binary(kind, function, a, b), parts)


def add(a: Number, b: Number) -> Number:
    return exact(a + b)


def multiply(left: Expr, right: Expr, divide: bool) -> Expr:
    a, b = left.kind.unit, right.kind.unit
    unit = usual_unit(combine((a.dimension, 1), (b.dimension, -1 if divide else 1)))
    if not b.dimension and (a.dimension or not b.name):
        unit = a
    elif not a.dimension and not divide:
        unit = b

    def function(x: Number, y: Number) -> Number | Missing:
        return exact(x * y) if not divide else exact(Fraction(x, y)) if y else _NO_RESULT

    result = ex.binary(Kind("number", unit), function, left, right)
    result.role = "division" if divide else ""
    return result


def power(base: Expr, node: Node) -> Expr:
    exponent = amount_of(node)
    if node.first("UNIT") or not isinstance(exponent, int) or abs(exponent) > MAX_POWER:
        message = f"A power is a whole number from -{MAX_POWER} to {MAX_POWER}."
        raise Mistake("limit", message, node.place, "For a square root, write sqrt(x).")
    kind = Kind("number", usual_unit(combine((base.kind.unit.dimension, exponent))))
    result = ex.unary(kind, lambda x: exact(Fraction(x) ** exponent) if x or exponent >= 0 else _NO_RESULT, base)
    # Powers of powers grow like a written-out product, so they count as one against the size limit.
    result.size = base.size * max(1, abs(exponent)) + 1
    return result


def square_root(part: Expr, node: Node) -> Expr:
    if any(exponent % 2 for _, exponent in part.kind.unit.dimension):
        message = f"{part.kind.unit.name} has no square root."
        raise Mistake("unit", message, node.place, "Divide by the unit first, as in sqrt(x / 1 mm).")

    def root(x: Number) -> Number | Missing:
        if x < 0:
            return _NO_RESULT
        return exact(Fraction(isqrt(x.numerator * x.denominator * 10**40), x.denominator * 10**20))

    dimension = tuple((base, exponent // 2) for base, exponent in part.kind.unit.dimension)
    return ex.unary(Kind("number", usual_unit(dimension)), root, part)
