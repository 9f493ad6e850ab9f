"""Sets of outcomes: what a condition can come to within a box, or in which ways a value can be missing there.

A set is a small number with a bit for each outcome, so that numpy combines many sets by looking them up in a table.
"""

from collections.abc import Callable
from functools import cache, reduce
from operator import or_
from typing import Any

import numpy as np

from configurator.engine.relations import Array
from configurator.model import values
from configurator.model.values import Missing

OUTCOMES = (True, values.ABSENT, values.NO_FIGURE, values.UNSET, False)
"""Of two operands, the later one in this order is the outcome of their `and`."""
TRUE, ABSENT, NO_FIGURE, UNSET, FALSE = _BITS = (1, 2, 4, 8, 16)
PRESENT = TRUE
"""For a value that is no condition, this bit says that it is not missing."""
MISSING = ABSENT | NO_FIGURE | UNSET
_SETS = range(2 * FALSE)


def presence_of(value: Any) -> int:
    return _BITS[OUTCOMES.index(value.plain())] if type(value) is Missing else PRESENT


def bit_of(outcome: Any) -> int:
    return FALSE if outcome is False else presence_of(outcome)


def _members(bits: int) -> list[int]:
    return [bit for bit in _BITS if bit & bits]


def lifted(function: Callable[[Any], Any]) -> Array:
    """Gives for each set the outcomes that the function has for its members."""
    results = {bit: bit_of(function(outcome)) for bit, outcome in zip(_BITS, OUTCOMES, strict=True)}
    return np.array([reduce(or_, map(results.__getitem__, _members(bits)), 0) for bits in _SETS], np.uint8)


@cache
def _later_of_two() -> Array:
    """For each pair of sets, the later outcome of each pair of their members. Most families never need it."""
    members = list(map(_members, _SETS))
    return np.array(
        [sum({max(one, other) for one in left for other in right}) for left in members for right in members], np.uint16
    )


_NEGATED = lifted(lambda outcome: outcome if type(outcome) is Missing else not outcome)
SOLE_MEMBER = np.array([_BITS.index(bits) if bits in _BITS else -1 for bits in _SETS])
"""For each set, the position in `OUTCOMES` of its only member, or -1."""


def both(left: Any, right: Any) -> Any:
    """Gives the outcomes of `and`, or the ways in which an operation lacks one of its operands."""
    if type(left) is int and left == TRUE:
        return right
    if type(right) is int and right == TRUE:
        return left
    return _later_of_two().take(np.multiply(left, len(_SETS), dtype=np.intp) + right)


def negated(outcomes: Any) -> Any:
    return _NEGATED.take(outcomes)


def of_test(can_hold: Any, can_fail: Any) -> Any:
    return np.multiply(can_fail, FALSE, dtype=np.uint8) | can_hold
