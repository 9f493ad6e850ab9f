"""What to say when no variant fits a job: the one that comes closest, or why there is none to try."""

from typing import Any, NamedTuple

from configurator.library import FamilyRuntime
from configurator.model.option_sentences import out_of_range
from configurator.model.options import Option
from configurator.model.values import Values
from configurator.ranges.why_not import Explainer
from configurator.sizing.checks import margin_of, outcome_of
from configurator.sizing.jobs import Job
from configurator.sizing.trials import Trial, Trials
from configurator.wording import series

_OPTIONS_NARROWED = 20
_VALUES_WEIGHED = 16
_SHORTFALL_WITHOUT_MARGIN = 100


class Shortfall(NamedTuple):
    failed_checks: int
    per_cent: float


def shortfall(trial: Trial) -> Shortfall:
    checks = trial.runtime.family.sizing.checks
    outcomes = [(check, outcome_of(check, trial.job, trial.values)) for check in checks]
    margins = [margin_of(check, outcome, trial.values) for check, outcome in outcomes if outcome.status == "failed"]
    return Shortfall(trial.failed, sum(_SHORTFALL_WITHOUT_MARGIN if each is None else -each for each in margins))


def closest(ways: list[Trials]) -> Trial | None:
    return min(filter(None, map(_closest, ways)), key=shortfall, default=None)


def _closest(trials: Trials) -> Trial | None:
    """The engine finds the fewest failed checks. By how much they fail is narrowed down an option at a time."""
    best = trials.best({}, {})
    if best is None:
        return None
    read = {name for check in trials.runtime.family.sizing.checks for name in check.test.reads}
    names = [name for name in best.variant if name in read and name not in trials.choices]
    chosen: Values = {}
    for name in names[:_OPTIONS_NARROWED]:
        values = trials.open_values(name, chosen, {})
        some = [*values[:: len(values) // _VALUES_WEIGHED + 1], values[-1]]
        found = [best, *filter(None, (trials.best(chosen | {name: value}, {}) for value in some))]
        best = min((trial for trial in found if trial.failed == best.failed), key=shortfall)
        chosen[name] = best.variant[name]
    return best


def obstacle(runtime: FamilyRuntime, given: Values) -> str:
    options = runtime.family.options
    choices = Job(runtime.family, given).matched
    for name, value in choices.items():
        if not options[name].lists(value):
            return _not_listed(options[name], value)
    if runtime.engine.valid().is_possible(choices):
        return "No variant is offered for these inputs."
    wanted = series(f"{name} = {options[name].kind.show(value)}" for name, value in choices.items())
    return f"No standard variant has {wanted}. {Explainer(runtime, choices, on_request=False).conflict().message}"


def _not_listed(option: Option, value: Any) -> str:
    shown = option.kind.show(value)
    if option.kind.sort != "number" or not option.values:
        return f"{option.label} has no standard value {shown}."
    if not option.encloses(value):
        return out_of_range(option, value)
    if option.in_between:
        return f"{option.label} of {shown} is at best on request."
    return f"{option.label} of {shown} is not offered."
