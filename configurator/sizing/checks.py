"""Decides whether a variant passes a sizing check, and by what margin."""

from typing import Any, Literal, NamedTuple

from configurator.model.bounds import Bounding, Bounds
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.intervals import ANY_NUMBER, Interval
from configurator.model.sizing import Cap, Check
from configurator.model.values import ABSENT, Missing, Values, is_missing
from configurator.sizing.jobs import Job

CheckStatus = Literal["passed", "failed", "not_made"]
_NO_SUCH_FIGURE = Missing(cells=["this variant has no such figure"])


class Outcome(NamedTuple):
    status: CheckStatus | None
    """`None` for a check that does not concern this variant."""
    lacking: Missing = ABSENT
    """What is not known. If the check is passed or failed all the same, it makes no difference."""
    bounding: Bounding | None = None
    """Over the limits of what is not known."""


class Question(NamedTuple):
    """The formulas that decide a check."""

    test: Expr
    guard: Expr | None
    caps: tuple[Cap, ...]
    """Past these an input fails another check, so this one need not be tried there."""


def question_of(check: Check, job: Job) -> Question:
    caps = [cap for cap in job.caps if cap.input in check.test.reads and is_missing(job.values[cap.input])]
    return Question(check.test, check.guard, tuple(cap for cap in caps if cap.check != check.name))


def outcome_of(check: Check, job: Job, values: Values) -> Outcome:
    """`values` holds the variant's options and the job's inputs."""
    return answer_to(question_of(check, job), job, values)


def answer_to(question: Question, job: Job, values: Values) -> Outcome:
    """A check is not made only if what is unknown could decide it."""
    test, guard, _ = question
    applies = evaluate(guard, values) if guard else True
    if applies is False or (is_missing(applies) and applies.is_absent):
        return Outcome(None)
    result = evaluate(test, values)
    if result is True:
        return Outcome("passed")
    if result is False and applies is True:
        return Outcome("failed")
    lacking = ABSENT
    for cause in filter(is_missing, (applies, result)):
        lacking = lacking.join(cause)
    unknown = {name: job.limits[name] for name in map(job.called, lacking.inputs)}
    lacking = lacking if lacking.inputs or lacking.cells else _NO_SUCH_FIGURE
    bounding = job.bounding(values, unknown)
    when = bounding.of(guard) if guard and applies is not True else Bounds(frozenset([True]))
    if when.is_surely_false and not when.lacks:
        return Outcome(None)
    if result is not False and bounding.of(test).is_surely_true:
        return Outcome("passed", lacking, bounding)
    if any(cap.input in unknown for cap in question.caps):
        bounding = job.bounding(values, _capped(unknown, question.caps, values))
    surely_fails = result is False or bounding.of(test).is_surely_false
    return Outcome("failed" if when.values == {True} and surely_fails else "not_made", lacking, bounding)


def _capped(unknown: dict[str, Any], caps: tuple[Cap, ...], values: Values) -> dict[str, Any]:
    capped = dict(unknown)
    for cap in caps:
        figure = evaluate(cap.figure, values)
        if cap.input in capped and not is_missing(figure) and capped[cap.input].holds(figure):
            low, high = capped[cap.input]
            capped[cap.input] = Interval(low, figure) if cap.is_upper else Interval(figure, high)
    return capped


def limits_in(outcome: Outcome, number: Expr, values: Values) -> Interval:
    """A known number is both its limits."""
    value = evaluate(number, values)
    if not is_missing(value):
        return Interval(value, value)
    return (outcome.bounding and outcome.bounding.of(number).values) or ANY_NUMBER


def margin_of(check: Check, outcome: Outcome, values: Values) -> float | None:
    """By how many per cent the offer exceeds the demand: at least so much if it passes, and else at most."""
    if check.balance is None or check.balance.offer.kind.unit.is_temperature or outcome.status is None:
        return None
    if check.balance.offer.kind.sort != "number":
        return None
    offers, demands = (limits_in(outcome, side, values) for side in check.balance)
    offer, demand = (offers.low, demands.high) if outcome.status == "passed" else (offers.high, demands.low)
    if isinstance(offer, float) or isinstance(demand, float) or demand <= 0:
        return None
    return round(float((offer - demand) * 100 / demand), 1)
