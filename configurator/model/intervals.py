"""Interval arithmetic on exact numbers, for `bounds`. A result may be too wide, but is never too narrow."""

from collections.abc import Iterable
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from configurator.model.expressions import Function, Operation
from configurator.model.operations import FUNCTIONS, OPERATIONS, integer_power
from configurator.model.values import NO_FIGURE, Number, is_missing
from configurator.syntax.operators import Comparison

Endpoint = Number | float
"""A float is always an infinity."""


class Interval(NamedTuple):
    low: Endpoint
    high: Endpoint

    @classmethod
    def around(cls, limits: Iterable[Endpoint]) -> "Interval":
        ordered = sorted(limits)
        return cls(ordered[0], ordered[-1])

    def holds(self, number: Endpoint) -> bool:
        return self.low <= number <= self.high

    @property
    def is_finite(self) -> bool:
        return self.low != -inf and self.high != inf


ANY_NUMBER = Interval(-inf, inf)


class IntervalResult(NamedTuple):
    numbers: Interval
    may_be_undefined: bool = False
    """Whether some operands give no result, as in a division by zero."""


_UNKNOWN = IntervalResult(ANY_NUMBER, may_be_undefined=True)


def calculate(operation: Operation, left: Interval, right: Interval) -> IntervalResult:
    match operation:
        case Operation.ADD:
            return IntervalResult(Interval(_plus(left.low, right.low), _plus(left.high, right.high)))
        case Operation.MULTIPLY:
            return IntervalResult(_product(left, right))
        case Operation.DIVIDE:
            return IntervalResult(_product(left, _reciprocal(right)), right.holds(0))
        case Operation.MIN:
            return IntervalResult(Interval(min(left.low, right.low), min(left.high, right.high)))
        case Operation.MAX:
            return IntervalResult(Interval(max(left.low, right.low), max(left.high, right.high)))
        case Operation.ROUND | Operation.FLOOR | Operation.CEIL | Operation.ROUND_MONEY if right.low == right.high != 0:
            return IntervalResult(Interval(*(_at_endpoint(operation, end, right.low) for end in left)))
        case Operation.REMAINDER if right.low > 0:
            return IntervalResult(Interval(0, right.high))
        case Operation.POWER if left.low > 0 and left.is_finite and right.is_finite:
            corners = [_at_endpoint(operation, base, exponent) for base in left for exponent in right]
            return _UNKNOWN if any(map(is_missing, corners)) else IntervalResult(Interval.around(corners))
    return _UNKNOWN


def _at_endpoint(operation: Operation, left: Any, right: Any) -> Any:
    return left if isinstance(left, float) else OPERATIONS[operation](left, right)


def _plus(left: Endpoint, right: Endpoint) -> Endpoint:
    """Adds without mixing an infinity with an exact number, which may be too large to become a float."""
    return next((each for each in (left, right) if isinstance(each, float)), None) or left + right


def _times(left: Endpoint, right: Endpoint) -> Endpoint:
    if left == 0 or right == 0:
        return 0
    if isinstance(left, float) or isinstance(right, float):
        return inf if (left > 0) == (right > 0) else -inf
    return left * right


def _product(left: Interval, right: Interval) -> Interval:
    if left.low >= 0 and right.low >= 0:
        return Interval(_times(left.low, right.low), _times(left.high, right.high))
    return Interval.around(_times(one, other) for one in left for other in right)


def _reciprocal(numbers: Interval) -> Interval:
    if numbers.low < 0 < numbers.high or numbers.low == numbers.high == 0:
        return ANY_NUMBER
    return Interval(_one_over(numbers.high, -inf), _one_over(numbers.low, inf))


def _one_over(limit: Endpoint, for_zero: float) -> Endpoint:
    if isinstance(limit, float):
        return 0
    return Fraction(1) / limit if limit else for_zero


def _absolute(numbers: Interval) -> Interval:
    sizes = Interval.around(max(end, -end) for end in numbers)
    return Interval(0, sizes.high) if numbers.holds(0) else sizes


def apply(function: Function, numbers: Interval) -> IntervalResult:
    match function:
        case Function.NEGATIVE:
            return IntervalResult(Interval(-numbers.high, -numbers.low))
        case Function.ABSOLUTE:
            return IntervalResult(_absolute(numbers))
        case Function.SQUARE_ROOT if numbers.high >= 0:
            ends = (max(numbers.low, 0), numbers.high)
            roots = (end if isinstance(end, float) else FUNCTIONS[function](end) for end in ends)
            return IntervalResult(Interval(*roots), numbers.low < 0)
        case Function.MANTISSA:
            return IntervalResult(Interval(-10, 10))
        case Function.LN | Function.LOG10 if numbers.high > 0:
            return _rising(function, numbers, ANY_NUMBER)
        case Function.EXP:
            return _rising(function, numbers, Interval(0, inf))
        case Function.ATAN:
            return _rising(function, numbers, Interval(-90, 90))
        case Function.TAN if not _holds_angle(numbers, 90, every=180):
            return _rising(function, numbers, ANY_NUMBER)
        case Function.SIN | Function.COS:
            crest = 90 if function is Function.SIN else 0
            peaks = [peak for peak, angle in ((1, crest), (-1, crest + 180)) if _holds_angle(numbers, angle, every=360)]
            return IntervalResult(
                Interval.around([*peaks, *(_at(function, end) for end in numbers if numbers.is_finite)])
            )
    return _UNKNOWN


def _at(function: Function, end: Endpoint) -> Any:
    return NO_FIGURE if isinstance(end, float) else FUNCTIONS[function](end)


def _rising(function: Function, numbers: Interval, limits: Interval) -> IntervalResult:
    """Bounds a rising function. Where an end has no result, the function's own limit takes its place."""
    ends = [_at(function, end) for end in numbers]
    low, high = (limit if is_missing(end) else end for end, limit in zip(ends, limits, strict=True))
    return IntervalResult(Interval(low, high), function is not Function.ATAN and any(map(is_missing, ends)))


def _holds_angle(angles: Interval, angle: int, every: int) -> bool:
    return not angles.is_finite or angles.low + (angle - angles.low) % every <= angles.high


def raise_to(base: Interval, exponent: int) -> IntervalResult:
    if exponent == 0:
        return IntervalResult(Interval(1, 1))
    rising = _absolute(base) if exponent % 2 == 0 else base
    ends: list[Any] = [end if isinstance(end, float) else integer_power(end, abs(exponent)) for end in rising]
    power = Interval(*ends)
    return IntervalResult(power) if exponent > 0 else IntervalResult(_reciprocal(power), power.holds(0))


def compare(comparison: Comparison, left: Interval, right: Interval) -> frozenset[bool]:
    """Returns the outcomes that the comparison can have."""
    match comparison:
        case Comparison.LESS:
            can_hold, can_fail = left.low < right.high, left.high >= right.low
        case Comparison.AT_MOST:
            can_hold, can_fail = left.low <= right.high, left.high > right.low
        case Comparison.GREATER:
            return compare(Comparison.LESS, right, left)
        case Comparison.AT_LEAST:
            return compare(Comparison.AT_MOST, right, left)
        case Comparison.EQUAL:
            can_hold, can_fail = left.low <= right.high and right.low <= left.high, len({*left, *right}) > 1
    return frozenset(outcome for outcome, can_be in ((True, can_hold), (False, can_fail)) if can_be)
