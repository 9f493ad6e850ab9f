"""Says how an edit changes the checks, and the formulas by which `select` picks and ranks."""

from collections.abc import Iterator
from functools import partial

from configurator.authoring.diff.counterexamples import Observer, Seen, example_job
from configurator.authoring.diff.observables import Shown, changes_of, is_told_as_a_fact, whether
from configurator.authoring.diff.pairing import paired_checks
from configurator.authoring.diff.versions import ALWAYS, NEVER, Doubt, Versions
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.kinds import NUMBER
from configurator.model.sizing import Check, Sizing
from configurator.model.values import ABSENT, Values, is_missing
from configurator.results import Difference
from configurator.sizing.checks import outcome_of
from configurator.sizing.jobs import Job


def sizing_changes(versions: Versions) -> Iterator[Difference]:
    for was, now in paired_checks(versions):
        yield from _check_changes(versions, was, now)
    before, after = _selecting(versions.ours.sizing), _selecting(versions.theirs.sizing)
    for subject in before:
        if not is_told_as_a_fact(versions, before[subject].value, after[subject].value):
            yield from changes_of(versions, "sizing", subject, before[subject], after[subject])


def _selecting(sizing: Sizing) -> dict[str, Shown]:
    return {
        "select only when": whether(ex.all_of(ALWAYS, *sizing.select_when), ("passed over", "a candidate")),
        "select last when": whether(ex.any_of(NEVER, *sizing.select_last), ("in its place", "last")),
        "the figure that select ranks by": Shown(sizing.rank or ex.Constant(NUMBER, ABSENT)),
    }


def _check_changes(versions: Versions, was: Check | None, now: Check | None) -> Iterator[Difference]:
    ours, theirs = _formulas_of(was), _formulas_of(now)
    doubts = map(versions.doubt, ours, theirs) if len(ours) == len(theirs) else iter([Doubt()])
    if doubt := next(filter(None, doubts), None):
        subject = f"the check {next(each.name for each in (was, now) if each)}"
        before = Observer(ours, partial(_outcome, was))
        after = Observer(theirs, partial(_outcome, now))
        if found := example_job(versions, subject, before, after, doubt):
            yield from found
        elif was and now:
            yield from versions.unproved(subject, ours, theirs)
        else:
            yield Difference("sizing", f"{subject} is {'new' if now else 'gone'}")


def _formulas_of(check: Check | None) -> list[Expr]:
    return [check.guard or ALWAYS, check.test, *(check.balance or ())] if check else []


def _outcome(check: Check | None, values: Values, job: Job) -> Seen:
    status = outcome_of(check, job, values).status if check else None
    if check is None or status is None:
        return Seen("left out")
    words = status.replace("_", " ")
    if check.balance is None or any(is_missing(evaluate(side, values)) for side in check.balance):
        return Seen(words)
    offer, demand = (Shown(side).at(values) for side in check.balance)
    return Seen(words, f"({offer} against {demand})")
