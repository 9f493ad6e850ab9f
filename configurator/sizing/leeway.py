"""Finds how far the one unknown input of a check may go, as in "up to 43.3 Nm".

Binary search over the numbers with three digits finds where the check turns. Interval arithmetic then proves that it
holds all the way there, halving the range where that is too coarse. Without that proof, nothing is claimed.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from configurator.model.intervals import Interval
from configurator.model.kinds import Kind
from configurator.model.sizing import Check
from configurator.model.values import Number, Values, exact
from configurator.sizing.checks import CheckOutcome, holds_throughout, outcome_of
from configurator.sizing.jobs import Job
from configurator.wording import series

_PER_DECADE = 900
_LOWEST_DECADE, _HIGHEST_DECADE = -9, 12
_STEPS = _PER_DECADE * (_HIGHEST_DECADE - _LOWEST_DECADE)
_MOST_HALVINGS = 40
_VALUES_NAMED = 6


class Leeway(NamedTuple):
    """Holds the values of an input with which a check passes. An end is `None` where the check sets no limit."""

    kind: Kind
    least: Number | None = None
    most: Number | None = None
    texts: tuple[str, ...] = ()

    def within(self, other: "Leeway") -> "Leeway":
        least = max((each for each in (self.least, other.least) if each is not None), default=None)
        most = min((each for each in (self.most, other.most) if each is not None), default=None)
        return Leeway(self.kind, least, most, tuple(text for text in self.texts if text in other.texts))

    @property
    def ends(self) -> list[Any]:
        return [each for each in (self.least, self.most, *self.texts) if each is not None]

    def among(self, limits: Any) -> Any:
        """Narrows an input's limits, which are an interval or a set of texts."""
        if not isinstance(limits, Interval):
            return frozenset(self.texts)
        return Interval(
            limits.low if self.least is None else self.least, limits.high if self.most is None else self.most
        )

    def __str__(self) -> str:
        """It is empty if no value is left."""
        show = self.kind.show
        if self.least is None:
            return series(self.texts, "or", most=_VALUES_NAMED) if self.most is None else f"up to {show(self.most)}"
        if self.most is None:
            return f"at least {show(self.least)}"
        return f"from {show(self.least)} to {show(self.most)}" if self.least <= self.most else ""


def leeway_of_only_unknown(check: Check, job: Job, values: Values, outcome: CheckOutcome) -> Leeway | None:
    lacking = outcome.lacking
    if outcome.status != "not_made" or len(lacking.inputs) != 1 or lacking.cells:
        return None
    name = job.user_name_of(lacking.inputs[0])
    kind = job.inputs[name].kind

    def holds_at(value: Any) -> bool:
        return outcome_of(check, job.with_inputs({name: value}), values | {name: value}).status in ("passed", None)

    if kind.sort != "number":
        texts = tuple(filter(holds_at, kind.values))
        return Leeway(kind, texts=texts) if texts else None
    limits: Interval = job.limits[name]

    def number_at(step: int) -> Number:
        return kind.unit.to_base(_round_number(step))

    every = range(-_STEPS, _STEPS + 1)
    steps = every[bisect_left(every, limits.low, key=number_at) : bisect_right(every, limits.high, key=number_at)]
    if not steps or holds_at(number_at(steps[0])) == holds_at(number_at(steps[-1])):
        return None
    is_upper = holds_at(number_at(steps[0]))
    steps = steps if is_upper else steps[::-1]
    passing = steps[: bisect_left(steps, True, key=lambda step: not holds_at(number_at(step)))]

    def is_proved(first: int, last: int) -> bool:
        return holds_throughout(check, job, values, {name: Interval.around(map(number_at, (first, last)))})

    pending = [passing]
    for _ in range(_MOST_HALVINGS):
        if not is_proved((part := pending.pop())[0], part[-1]):
            pending += _halves(part)
        if not pending:
            limit = number_at(passing[-1])
            return Leeway(kind, most=limit) if is_upper else Leeway(kind, least=limit)
    return None


def _halves(steps: Sequence[int]) -> list[Any]:
    """The halves share a step, so that no number between two steps is left out."""
    middle = len(steps) // 2
    return [steps[: middle + 1], steps[middle:]]


def _round_number(step: int) -> Number:
    """Numbers the numbers with three digits in rising order. Step 0 is zero."""
    if step <= 0:
        return -_round_number(-step) if step else 0
    decade, digits = divmod(step - 1, _PER_DECADE)
    return exact((100 + digits) * Fraction(10) ** (_LOWEST_DECADE + decade - 2))
