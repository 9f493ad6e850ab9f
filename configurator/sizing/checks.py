"""Decides whether a variant passes a sizing check, and by what margin."""

from typing import Literal, NamedTuple

from configurator.model.running import run
from configurator.model.sizing import Check
from configurator.model.values import ABSENT, Missing, Values, is_missing

CheckStatus = Literal["passed", "failed", "not_made"]
_NO_SUCH_FIGURE = Missing(cells=["this variant has no such figure"])


class Outcome(NamedTuple):
    status: CheckStatus | None
    """`None` for a check that does not concern this variant."""
    lacking: Missing = ABSENT
    """Why it was not made."""


def outcome_of(check: Check, values: Values) -> Outcome:
    """A check whose `when` cannot be worked out passes if its condition holds anyway."""
    applies = run(check.guard, values) if check.guard else True
    if applies is False or (is_missing(applies) and applies.is_absent):
        return Outcome(None)
    result = run(check.test, values)
    if result is True:
        return Outcome("passed")
    if result is False and applies is True:
        return Outcome("failed")
    lacking = ABSENT
    for cause in filter(is_missing, (applies, result)):
        lacking = lacking.join(cause)
    return Outcome("not_made", lacking if lacking.inputs or lacking.cells else _NO_SUCH_FIGURE)


def margin_of(check: Check, values: Values) -> float | None:
    """By how many per cent the offer exceeds the demand."""
    if check.balance is None or check.balance.offer.kind.unit.is_temperature:
        return None
    offer, demand = run(check.balance.offer, values), run(check.balance.demand, values)
    if is_missing(offer) or is_missing(demand) or demand <= 0:
        return None
    return round(float((offer - demand) * 100 / demand), 1)
