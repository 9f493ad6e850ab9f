"""Implements the operations, functions and comparisons of formulas on exact numbers."""

import operator
from collections.abc import Callable
from decimal import Context
from fractions import Fraction
from functools import partial
from math import ceil, floor, isqrt
from typing import Any

from configurator.model import transcendental
from configurator.model.expressions import Apply, Calculation, Expr, Function, HasValue, Operation
from configurator.model.values import Missing, Number, decade_of, exact, finer_decimals, magnitude
from configurator.syntax.operators import Comparison

MAX_POWER_BITS = 1000
_NO_RESULT = Missing(cells=["the formula divides by zero or takes the root of a negative number"])
_ROOT_SCALE = 10**20
_POWER_DIGITS = 25


def _divide(dividend: Number, divisor: Number) -> Number | Missing:
    return exact(Fraction(dividend, divisor)) if divisor else _NO_RESULT


def _remainder(dividend: Number, divisor: Number) -> Number | Missing:
    return exact(dividend % divisor) if divisor else _NO_RESULT


def _round_half_away(amount: Fraction) -> int:
    whole = floor(abs(amount) + Fraction(1, 2))
    return whole if amount >= 0 else -whole


def _round_to_multiple(whole: Callable[[Fraction], int], amount: Number, step: Number) -> Number | Missing:
    return exact(whole(Fraction(amount, magnitude(step))) * magnitude(step)) if step else _NO_RESULT


def _round_money(amount: Number, coin: Number) -> Number | Missing:
    return _round_to_multiple(_round_half_away, amount, Fraction(coin, 10 ** finer_decimals(Fraction(amount, coin))))


def integer_power(base: Number, exponent: int) -> Number | Missing:
    return _NO_RESULT if base == 0 and exponent < 0 else exact(Fraction(base) ** exponent)


def _power(base: Number, exponent: Number) -> Number | Missing:
    bits = max(base.numerator.bit_length(), base.denominator.bit_length())
    if exponent.denominator == 1 and bits * magnitude(exponent) <= MAX_POWER_BITS:
        return integer_power(base, int(exponent))
    if base == 0:
        return 0 if exponent > 0 else _NO_RESULT
    if base < 0 and exponent.denominator != 1:
        return _NO_RESULT
    context = Context(prec=2 * _POWER_DIGITS, traps=[])
    result = context.power(*(context.divide(each.numerator, each.denominator) for each in (base, exponent)))
    if not result.is_finite() or not result or abs(result.adjusted()) > MAX_POWER_BITS // 3:
        return transcendental.TOO_LARGE
    # With the last digits dropped, 8 ^ (1 / 3) is exactly 2.
    return exact(Fraction(Context(prec=_POWER_DIGITS).plus(result)))


def _square_root(square: Number) -> Number | Missing:
    if square < 0:
        return _NO_RESULT
    scaled_root = isqrt(square.numerator * square.denominator * _ROOT_SCALE**2)
    return exact(Fraction(scaled_root, square.denominator * _ROOT_SCALE))


def _mantissa(amount: Number) -> Number:
    return exact(amount / Fraction(10) ** decade_of(magnitude(amount))) if amount else 0


OPERATIONS: dict[Operation, Callable[[Number, Number], Number | Missing]] = {
    Operation.ADD: lambda left, right: exact(left + right),
    Operation.MULTIPLY: lambda left, right: exact(left * right),
    Operation.DIVIDE: _divide,
    Operation.MIN: min,
    Operation.MAX: max,
    Operation.ROUND: partial(_round_to_multiple, _round_half_away),
    Operation.FLOOR: partial(_round_to_multiple, floor),
    Operation.CEIL: partial(_round_to_multiple, ceil),
    Operation.ROUND_MONEY: _round_money,
    Operation.REMAINDER: _remainder,
    Operation.POWER: _power,
}
_MAY_HAVE_NO_RESULT = frozenset([Operation.DIVIDE, Operation.REMAINDER, Operation.POWER])
FUNCTIONS: dict[Function, Callable[[Any], Any]] = {
    Function.NEGATIVE: operator.neg,
    Function.ABSOLUTE: abs,
    Function.SQUARE_ROOT: _square_root,
    Function.ONE_IF_TRUE: int,
    Function.MANTISSA: _mantissa,
    Function.LENGTH: len,
    Function.LN: transcendental.ln,
    Function.LOG10: transcendental.log10,
    Function.EXP: transcendental.exp,
    Function.SIN: transcendental.sin,
    Function.COS: transcendental.cos,
    Function.TAN: transcendental.tan,
    Function.ATAN: transcendental.atan,
}
COMPARISONS: dict[Comparison, Callable[[Any, Any], bool]] = {
    Comparison.LESS: operator.lt,
    Comparison.AT_MOST: operator.le,
    Comparison.EQUAL: operator.eq,
    Comparison.AT_LEAST: operator.ge,
    Comparison.GREATER: operator.gt,
}


def may_lack_a_figure(expr: Expr) -> bool:
    match expr:
        case HasValue():
            return False
        case Calculation(operation=operation) if operation in _MAY_HAVE_NO_RESULT:
            return True
        case Apply(function=Function.LN | Function.LOG10 | Function.EXP | Function.TAN):
            return True
    return expr.kind.sort in ("row", "nothing") or any(map(may_lack_a_figure, expr.parts))
