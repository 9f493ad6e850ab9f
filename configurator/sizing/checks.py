"""Decides whether a variant passes a sizing check, and by what margin.

If an input is not given, interval arithmetic over its declared limits may still decide the check. A check is "not made"
only if what is unknown could decide it.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from configurator.model.bounds import Bounds, BoundsEvaluator
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.intervals import ANY_NUMBER, Interval
from configurator.model.sizing import Cap, Check
from configurator.model.values import ABSENT, Missing, Values, is_missing
from configurator.sizing.jobs import Job

CheckStatus = Literal["passed", "failed", "not_made"]
_NO_SUCH_FIGURE = Missing(cells=["this variant has no such figure"])


class CheckOutcome(NamedTuple):
    status: CheckStatus | None
    """The status is `None` for a check that does not concern this variant."""
    lacking: Missing = ABSENT
    """These inputs and figures are not known. A check may be passed or failed in spite of them."""
    bounding: BoundsEvaluator | None = None
    """The evaluator bounds formulas over the limits of the unknown inputs."""


class CheckFormulas(NamedTuple):
    test: Expr
    guard: Expr | None
    caps: tuple[Cap, ...]
    """Beyond a cap an input fails another check, so this check need not be tried there."""


def formulas_of_check(check: Check, job: Job) -> CheckFormulas:
    caps = [cap for cap in job.caps if cap.input in check.test.reads and is_missing(job.values[cap.input])]
    return CheckFormulas(check.test, check.guard, tuple(cap for cap in caps if cap.check != check.name))


def outcome_of(check: Check, job: Job, values: Values) -> CheckOutcome:
    """`values` holds the variant's options and the job's inputs."""
    return decide_check(formulas_of_check(check, job), job, values)


def decide_check(formulas: CheckFormulas, job: Job, values: Values) -> CheckOutcome:
    test, guard, _ = formulas
    applies = evaluate(guard, values) if guard else True
    if applies is False or (is_missing(applies) and applies.is_absent):
        return CheckOutcome(None)
    result = evaluate(test, values)
    if result is True:
        return CheckOutcome("passed")
    if result is False and applies is True:
        return CheckOutcome("failed")
    lacking = ABSENT
    for cause in filter(is_missing, (applies, result)):
        lacking = lacking.join(cause)
    unknown = {name: job.limits[name] for name in map(job.user_name_of, lacking.inputs)}
    lacking = lacking if lacking.inputs or lacking.cells else _NO_SUCH_FIGURE
    bounding = job.bounding(values, unknown)
    when = bounding.of(guard) if guard and applies is not True else Bounds(frozenset([True]))
    if when.is_surely_false and not when.lacks:
        return CheckOutcome(None)
    if result is not False and bounding.of(test).is_surely_true:
        return CheckOutcome("passed", lacking, bounding)
    if any(cap.input in unknown for cap in formulas.caps):
        bounding = job.bounding(values, _apply_caps(unknown, formulas.caps, values))
    surely_fails = result is False or bounding.of(test).is_surely_false
    return CheckOutcome("failed" if when.values == {True} and surely_fails else "not_made", lacking, bounding)


def fails_with(family: Family, job: Job, values: Values, more: Values) -> bool:
    """Tells whether some check that reads these further inputs would fail if they were given."""
    job, values = job.with_inputs(more), values | more
    reading = (
        each for each in family.sizing.checks if more.keys() & (each.test.reads | (each.guard or each.test).reads)
    )
    return any(outcome_of(check, job, values).status == "failed" for check in reading)


def holds_throughout(check: Check, job: Job, values: Values, unknown: Mapping[str, Any]) -> bool:
    """Tells whether the check passes or is left out, whichever of these values the inputs are given."""
    bounding = job.bounding(values, unknown)
    when = bounding.of(check.guard) if check.guard else None
    return bool(when and when.is_surely_false and not when.lacks) or bounding.of(check.test).is_surely_true


def assumptions_needed(
    check: Check, job: Job, values: Values, unknown: Mapping[str, Any], assumed: Sequence[str]
) -> list[str]:
    """Picks out assumed inputs that are enough for the check to pass or be left out, whatever the others are."""

    def holds_for_any(names: Sequence[str]) -> bool:
        return holds_throughout(check, job, values, {**unknown, **{name: job.limits[name] for name in names}})

    if not assumed or holds_for_any(assumed):
        return []
    free: list[str] = []
    for name in assumed:
        if len(free) + 1 < len(assumed) and holds_for_any([*free, name]):
            free.append(name)
    return [name for name in assumed if name not in free]


def _apply_caps(unknown: dict[str, Any], caps: tuple[Cap, ...], values: Values) -> dict[str, Any]:
    capped = dict(unknown)
    for cap in caps:
        figure = evaluate(cap.figure, values)
        if cap.input in capped and not is_missing(figure) and capped[cap.input].holds(figure):
            low, high = capped[cap.input]
            capped[cap.input] = Interval(low, figure) if cap.is_upper else Interval(figure, high)
    return capped


def limits_in(outcome: CheckOutcome, number: Expr, values: Values) -> Interval:
    """Returns the interval in which a formula's value lies. That is a single point if the value is known."""
    value = evaluate(number, values)
    if not is_missing(value):
        return Interval(value, value)
    return (outcome.bounding and outcome.bounding.of(number).values) or ANY_NUMBER


def margin_of(check: Check, outcome: CheckOutcome, values: Values) -> float | None:
    """Returns by how many per cent the offer exceeds the demand: a lower bound if passed, else an upper bound."""
    if check.balance is None or check.balance.offer.kind.unit.is_temperature or outcome.status is None:
        return None
    # The catalogue gives no bound for a figure that it lacks.
    if check.balance.offer.kind.sort != "number" or (outcome.status == "not_made" and outcome.lacking.cells):
        return None
    offers, demands = (limits_in(outcome, side, values) for side in check.balance)
    offer, demand = (offers.low, demands.high) if outcome.status == "passed" else (offers.high, demands.low)
    if isinstance(offer, float) or isinstance(demand, float) or demand <= 0:
        return None
    return round(float((offer - demand) * 100 / demand), 1)
