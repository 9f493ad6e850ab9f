"""Reports how an edit changes the sizing checks, and the formulas by which `select` picks and ranks."""

from collections.abc import Iterator
from functools import partial

from configurator.authoring.diff.counterexamples import Observation, Observer, find_counterexample
from configurator.authoring.diff.observables import (
    Observable,
    compare_observables,
    condition_observable,
    is_reported_as_fact,
)
from configurator.authoring.diff.pairing import paired_checks
from configurator.authoring.diff.versions import Doubt, Versions
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import ALWAYS, NEVER, Expr
from configurator.model.kinds import NUMBER
from configurator.model.sizing import Check, Sizing
from configurator.model.values import ABSENT, Values, is_missing
from configurator.results import Difference
from configurator.sizing.checks import outcome_of
from configurator.sizing.jobs import Job

_NO_VALUE = ex.Constant(NUMBER, ABSENT)


def sizing_changes(versions: Versions) -> Iterator[Difference]:
    for was, now in paired_checks(versions):
        yield from _check_changes(versions, was, now)
    before, after = _selection_observables(versions.ours.sizing), _selection_observables(versions.theirs.sizing)
    for name in {**versions.ours.sizing.usual, **versions.theirs.sizing.usual}:
        for observables, family in ((before, versions.ours), (after, versions.theirs)):
            observables[f"what {name} usually is"] = Observable(family.sizing.usual.get(name, _NO_VALUE))
    for subject in before:
        if not is_reported_as_fact(versions, before[subject].value, after[subject].value):
            yield from compare_observables(versions, "sizing", subject, before[subject], after[subject])


def _selection_observables(sizing: Sizing) -> dict[str, Observable]:
    return {
        "select only when": condition_observable(
            ex.all_of(ALWAYS, *sizing.select_when), ("passed over", "a candidate")
        ),
        "select last when": condition_observable(ex.any_of(NEVER, *sizing.select_last), ("in its place", "last")),
        "the figure that select ranks by": Observable(sizing.rank or _NO_VALUE),
    }


def _check_changes(versions: Versions, was: Check | None, now: Check | None) -> Iterator[Difference]:
    ours, theirs = _formulas_of(was), _formulas_of(now)
    doubts = map(versions.doubt, ours, theirs) if len(ours) == len(theirs) else iter([Doubt()])
    if doubt := next(filter(None, doubts), None):
        subject = f"the check {next(each.name for each in (was, now) if each)}"
        before = Observer(ours, partial(_observe_check, was))
        after = Observer(theirs, partial(_observe_check, now))
        if found := find_counterexample(versions, subject, before, after, doubt):
            yield from found
        elif was and now:
            yield from versions.report_unproved(subject, ours, theirs)
        else:
            yield Difference("sizing", f"{subject} is {'new' if now else 'gone'}")


def _formulas_of(check: Check | None) -> list[Expr]:
    return [check.guard or ALWAYS, check.test, *(check.balance or ())] if check else []


def _observe_check(check: Check | None, values: Values, job: Job) -> Observation:
    status = outcome_of(check, job, values).status if check else None
    if check is None or status is None:
        return Observation("left out")
    words = status.replace("_", " ")
    if check.balance is None or any(is_missing(evaluate(side, values)) for side in check.balance):
        return Observation(words)
    offer, demand = (Observable(side).at(values) for side in check.balance)
    return Observation(words, f"({offer} against {demand})")
