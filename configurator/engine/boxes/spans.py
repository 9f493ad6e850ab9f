"""Interval arithmetic on numpy arrays, with an interval for each box. A result may be too wide, but never too narrow.

A number is a float times a rational unit. While the floats are whole and below 2^53 the arithmetic is exact, so a sum
that just meets its limit is decided here. Otherwise each result is widened by more than its rounding error.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import inf
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.boxes import outcomes
from configurator.engine.boxes.outcomes import NO_FIGURE, PRESENT, both
from configurator.engine.sums import common_unit
from configurator.model.values import Number, exact
from configurator.syntax.operators import Comparison

EXACT_BELOW = 2.0**53
_SLACK = 1e-13
"""This also covers the functions that the language rounds to 14 digits."""


class Spans(NamedTuple):
    """The ends and `presence` are arrays, or single numbers that stand for all boxes."""

    low: Any
    high: Any
    unit: Number
    largest: float
    """No finite end is larger than this. It is infinite unless all of them are whole numbers."""
    presence: Any = PRESENT
    """The set of outcomes that says whether the number is missing. The ends hold where it is not."""

    @property
    def is_exact(self) -> bool:
        return self.largest < EXACT_BELOW


@lru_cache(1000)
def _shared_unit(first: Number, second: Number) -> tuple[Number, float, float]:
    unit = common_unit([first, second])
    return unit, as_float(first // unit), as_float(second // unit)


def as_float(number: Number) -> float:
    try:
        return float(number)
    except OverflowError:
        return inf if number > 0 else -inf


def widened(low: Any, high: Any, unit: Number, largest: float, presence: Any) -> Spans:
    if largest < EXACT_BELOW:
        return Spans(low, high, unit, largest, presence)
    low, high = low - np.abs(low) * _SLACK, high + np.abs(high) * _SLACK
    # An infinity minus itself is no number, and says nothing.
    return Spans(np.fmax(low, -inf), np.fmin(high, inf), unit, inf, presence)


def _scaled(spans: Spans, unit: Number, factor: float) -> Spans:
    if factor == 1:
        return spans
    return widened(spans.low * factor, spans.high * factor, unit, spans.largest * factor, spans.presence)


def aligned(left: Spans, right: Spans) -> tuple[Spans, Spans]:
    if left.unit == right.unit:
        return left, right
    unit, left_factor, right_factor = _shared_unit(left.unit, right.unit)
    return _scaled(left, unit, left_factor), _scaled(right, unit, right_factor)


def in_ones(spans: Spans) -> Spans:
    factor = as_float(spans.unit)
    return widened(spans.low * factor, spans.high * factor, 1, inf, spans.presence)


def add(left: Spans, right: Spans) -> Spans:
    left, right = aligned(left, right)
    presence = both(left.presence, right.presence)
    return widened(left.low + right.low, left.high + right.high, left.unit, left.largest + right.largest, presence)


def negative(spans: Spans) -> Spans:
    return spans._replace(low=-spans.high, high=-spans.low)


def absolute(spans: Spans) -> Spans:
    return spans._replace(
        low=np.maximum(np.maximum(spans.low, -spans.high), 0), high=np.maximum(-spans.low, spans.high)
    )


def _least(ends: Any) -> Any:
    """This takes a third of the time that `min` does."""
    return ends.item(ends.argmin())


def multiply(left: Spans, right: Spans) -> Spans:
    if _least(left.low) > 0 and _least(right.low) > 0:
        low, high = left.low * right.low, left.high * right.high
    else:
        # Zero times an infinite end is zero, since no value is infinite.
        a, b, c, d = (
            np.where(each == each, each, 0) for each in [one * other for one in left[:2] for other in right[:2]]
        )
        low, high = np.minimum(np.minimum(a, b), np.minimum(c, d)), np.maximum(np.maximum(a, b), np.maximum(c, d))
    largest = max(left.largest, 1) * max(right.largest, 1)
    return widened(low, high, exact(left.unit * right.unit), largest, both(left.presence, right.presence))


def divide(left: Spans, right: Spans) -> Spans:
    has_zero, is_zero = (right.low <= 0) & (right.high >= 0), (right.low == 0) & (right.high == 0)
    low, high = np.where(has_zero, -inf, np.divide(1, right.high)), np.where(has_zero, inf, np.divide(1, right.low))
    result = multiply(left, widened(low, high, exact(1 / Fraction(right.unit)), inf, right.presence))
    return _undefined(result, has_zero, is_zero)


def _undefined(spans: Spans, sometimes: Any, always: Any) -> Spans:
    """Where all operands are present, the operation itself may have no result."""
    is_present = spans.presence & PRESENT > 0
    return spans._replace(presence=(spans.presence | NO_FIGURE * (sometimes & is_present)) & ~(PRESENT * always))


def extreme(pick: Callable[[Any, Any], Any], left: Spans, right: Spans) -> Spans:
    left, right = aligned(left, right)
    largest, presence = max(left.largest, right.largest), both(left.presence, right.presence)
    return Spans(pick(left.low, right.low), pick(left.high, right.high), left.unit, largest, presence)


def either(left: Spans, right: Spans, may_be_left: Any, may_be_right: Any) -> Spans:
    """Gives the hull of the cases that each box may take. A box that takes neither gets no outcome at all."""
    left, right = aligned(left, right)
    presence = left.presence * may_be_left | right.presence * may_be_right
    has_left, has_right = may_be_left & (left.presence & PRESENT > 0), may_be_right & (right.presence & PRESENT > 0)
    low = np.minimum(np.where(has_left, left.low, right.low), np.where(has_right, right.low, left.low))
    high = np.maximum(np.where(has_left, left.high, right.high), np.where(has_right, right.high, left.high))
    return Spans(low, high, left.unit, max(left.largest, right.largest), presence)


def _multiples(number: Spans, step: Spans, shift: float) -> tuple[Any, Any, Any]:
    """Rounds `number / step + shift` down at both ends. The last array says where the step is one positive number."""
    is_plain = (step.low == step.high) & (step.low > 0) & step.is_exact
    amount, size = aligned(number, step)
    if max(amount.largest, size.largest) * 4 < EXACT_BELOW:
        divisor = np.where(is_plain, size.low, 1)
        ends = [np.where(np.isinf(end), end, (end + shift * divisor) // divisor) for end in amount[:2]]
    else:
        share = in_ones(divide(number, step))
        ends = [np.floor(end) for end in widened(share.low + shift, share.high + shift, 1, inf, PRESENT)[:2]]
    return np.where(is_plain, ends[0], -inf), np.where(is_plain, ends[1], inf), is_plain


def _rounded_down(number: Spans, step: Spans, shift: float) -> Spans:
    low, high, is_plain = _multiples(number, step, shift)
    largest = max(np.max(np.abs(end), initial=1, where=np.isfinite(end)) for end in (low, high))
    return _undefined(multiply(Spans(low, high, 1, largest, number.presence), step), ~is_plain, False)


def floor(number: Spans, step: Spans) -> Spans:
    return _rounded_down(number, step, 0)


def ceil(number: Spans, step: Spans) -> Spans:
    return negative(floor(negative(number), step))


def rounded(number: Spans, step: Spans) -> Spans:
    """Rounds halves away from zero."""
    upwards, downwards = _rounded_down(number, step, 0.5), negative(_rounded_down(negative(number), step, 0.5))
    low = np.where(number.low >= 0, upwards.low, downwards.low)
    high = np.where(number.high >= 0, upwards.high, downwards.high)
    return Spans(low, high, upwards.unit, max(upwards.largest, downwards.largest), upwards.presence)


def remainder(number: Spans, step: Spans) -> Spans:
    rest, size = aligned(add(number, negative(floor(number, step))), step)
    is_plain = (step.low == step.high) & (step.low > 0)
    # In whole units, the greatest remainder is one below the step.
    greatest = size.high - (rest.is_exact and size.is_exact)
    low, high = (
        np.where(is_plain, np.maximum(rest.low, 0), -inf),
        np.where(is_plain, np.minimum(rest.high, greatest), inf),
    )
    return rest._replace(low=low, high=high)


def rising(function: Callable[[Any], Any], lowest: float, highest: float, spans: Spans) -> Spans:
    """Applies a rising function that surely has a result strictly between `lowest` and `highest`."""
    plain = in_ones(spans)
    is_low, is_high = plain.low <= lowest, plain.high >= highest
    # The absolute slack is for the digits that the language keeps of a result near zero.
    low = np.where(is_low, -inf, function(np.minimum(plain.low, highest)) - _SLACK)
    high = np.where(is_high, inf, function(np.maximum(plain.high, lowest)) + _SLACK)
    is_doubtful = (is_low & (lowest > -inf)) | (is_high & (highest < inf))
    return _undefined(widened(low, high, 1, inf, plain.presence), is_doubtful, plain.high < lowest)


def compare(comparison: Comparison, left: Spans, right: Spans) -> Any:
    """Gives the set of outcomes for each box."""
    if comparison in (Comparison.GREATER, Comparison.AT_LEAST):
        right, left = left, right
    left, right = aligned(left, right)
    if comparison in (Comparison.LESS, Comparison.GREATER):
        tested = outcomes.of_test(left.low < right.high, left.high >= right.low)
    elif comparison is Comparison.EQUAL:
        can_hold = (left.low <= right.high) & (right.low <= left.high)
        tested = outcomes.of_test(can_hold, (left.low != right.high) | (right.low != left.high))
    else:
        tested = outcomes.of_test(left.low <= right.high, left.high > right.low)
    presence = both(left.presence, right.presence)
    if type(presence) is int and presence == PRESENT:
        return tested
    return tested * (presence & PRESENT) | presence & outcomes.MISSING
