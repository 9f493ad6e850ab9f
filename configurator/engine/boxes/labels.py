"""Values that have no arithmetic, such as texts and table rows: for each box one out of a palette, or none known."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.boxes import outcomes, spans
from configurator.engine.boxes.outcomes import MISSING, OUTCOMES, PRESENT, SOLE_MEMBER
from configurator.engine.boxes.spans import EXACT_BELOW, Spans
from configurator.engine.relations import Array, keys
from configurator.engine.sums import common_unit
from configurator.model.values import OPEN, Missing, exact

UNDECIDED = -1
"""The code for a box in which the value may vary. Each of a palette's arrays has a last entry for it."""


def without_details(value: Any) -> Any:
    """Makes missing values of one kind equal, unless a rule can tell them apart."""
    return value.plain() if type(value) is Missing and not value.typed and value is not OPEN else value


class Palette:
    def __init__(self, values: Sequence[Any]) -> None:
        self.values = values

    @cached_property
    def presence(self) -> Array:
        return np.array([*map(outcomes.presence_of, self.values), PRESENT | MISSING], np.uint8)

    @cached_property
    def truths(self) -> Array:
        return np.array([*map(outcomes.bit_of, self.values), PRESENT | MISSING | outcomes.FALSE], np.uint8)

    @cached_property
    def numbers(self) -> Spans:
        # A missing value borrows a number, which keeps the ends of a product positive.
        known = [value for value in self.values if type(value) is not Missing] or [1]
        numbers = [known[0] if type(value) is Missing else value for value in self.values]
        unit = common_unit(known)
        largest = spans.as_float(max(map(abs, known)) // unit)
        if largest < EXACT_BELOW:
            ends = [float(number // unit) for number in numbers]
        else:
            unit, ends = 1, list(map(spans.as_float, numbers))
        return spans.widened(np.array([*ends, -inf]), np.array([*ends, inf]), unit, largest, self.presence)


class Labelling(NamedTuple):
    codes: Any
    """An array, or one code for all boxes."""
    palette: Palette

    @classmethod
    def of_truths(cls, truths: Any) -> "Labelling":
        return cls(SOLE_MEMBER.take(truths), _TRUTHS)

    @classmethod
    def of_numbers(cls, numbers: Spans) -> "Labelling":
        is_single = (numbers.low == numbers.high) & (numbers.presence == PRESENT) & numbers.is_exact
        is_single, low = np.broadcast_arrays(np.atleast_1d(is_single), numbers.low)
        distinct, places = np.unique(low[is_single], return_inverse=True)
        codes = np.array(np.broadcast_to(_MISSING_CODES.take(numbers.presence), low.shape))
        codes[is_single] = len(OUTCOMES) + places
        return cls(
            codes, Palette([*OUTCOMES, *(exact(Fraction(int(each)) * numbers.unit) for each in distinct.tolist())])
        )

    def as_numbers(self) -> Spans:
        low, high, unit, largest, presence = self.palette.numbers
        presence = presence.take(self.codes)
        is_present = (presence == PRESENT).all()
        return Spans(low.take(self.codes), high.take(self.codes), unit, largest, PRESENT if is_present else presence)

    def as_truths(self) -> Any:
        return self.palette.truths.take(self.codes)

    @property
    def presence(self) -> Any:
        return self.palette.presence.take(self.codes)


_TRUTHS = Palette(OUTCOMES)
_MISSING_CODES = np.where(SOLE_MEMBER > 0, SOLE_MEMBER, UNDECIDED)


def applied(function: Callable[..., Any], operands: Sequence[Labelling]) -> tuple[Labelling, int]:
    """Calls the function once for each distinct combination of known operands. Also gives the number of calls."""
    columns = np.array(np.broadcast_arrays(*(np.atleast_1d(each.codes) for each in operands)))
    is_known = columns.min(axis=0) != UNDECIDED
    known = {str(at): column[is_known] for at, column in enumerate(columns)}
    (key,), bound = keys([known], known)
    row_with = np.full(bound, -1)
    row_with[key] = np.arange(len(key))
    used = np.flatnonzero(row_with >= 0)
    arguments = [
        [operand.palette.values[code] for code in column[row_with[used]].tolist()]
        for operand, column in zip(operands, known.values(), strict=True)
    ]
    results: dict[Any, int] = {}
    row_with[used] = [results.setdefault(without_details(each), len(results)) for each in map(function, *arguments)]
    codes = np.full(len(is_known), UNDECIDED)
    codes[is_known] = row_with[key]
    return Labelling(codes, Palette(list(results))), len(used)


def chosen(condition: Any, then: Labelling, otherwise: Labelling) -> Labelling:
    """Gives the labels of an `if` whose condition has these outcomes."""
    codes = np.where(condition == outcomes.FALSE, UNDECIDED, _MISSING_CODES.take(condition))
    values = list(OUTCOMES)
    for outcome, case in ((outcomes.TRUE, then), (outcomes.FALSE, otherwise)):
        codes = np.where((condition == outcome) & (case.codes != UNDECIDED), case.codes + len(values), codes)
        values += case.palette.values
    return Labelling(codes, Palette(values))
