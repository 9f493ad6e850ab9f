"""What to say when no variant fits a job: the one that comes closest, or why there is none to try."""

from typing import Any, NamedTuple

from configurator.library import Tools
from configurator.model.option_sentences import out_of_range
from configurator.model.options import Option
from configurator.model.values import Values
from configurator.ranges.why_not import Explainer
from configurator.sizing.checks import margin_of, outcome_of
from configurator.sizing.jobs import Job
from configurator.sizing.trials import Trial
from configurator.wording import series

_MOST_WEIGHED = 300
_SHORTFALL_WITHOUT_MARGIN = 100


class Shortfall(NamedTuple):
    failed_checks: int
    per_cent: float


def shortfall(trial: Trial) -> Shortfall:
    values = trial.values
    failed = [check for check in trial.tools.family.sizing.checks if outcome_of(check, values).status == "failed"]
    margins = [margin_of(check, values) for check in failed]
    return Shortfall(trial.failed, sum(_SHORTFALL_WITHOUT_MARGIN if each is None else -each for each in margins))


def closest(tried: list[Trial]) -> Trial:
    fewest = min(trial.failed for trial in tried)
    close = [trial for trial in tried if trial.failed == fewest]
    return min(close[:: len(close) // _MOST_WEIGHED + 1], key=shortfall)


def obstacle(tools: Tools, given: Values) -> str:
    options = tools.family.options
    choices = Job(tools.family, given).matched
    for name, value in choices.items():
        if not options[name].lists(value):
            return _not_listed(options[name], value)
    if tools.engine.valid().is_possible(choices):
        return "No variant is offered for these inputs."
    wanted = series(f"{name} = {options[name].kind.show(value)}" for name, value in choices.items())
    return f"No standard variant has {wanted}. {Explainer(tools, choices, on_request=False).conflict().message}"


def _not_listed(option: Option, value: Any) -> str:
    shown = option.kind.show(value)
    if option.kind.sort != "number" or not option.values:
        return f"{option.label} has no standard value {shown}."
    if not option.encloses(value):
        return out_of_range(option, value)
    if option.in_between:
        return f"{option.label} of {shown} is at best on request."
    return f"{option.label} of {shown} is not offered."
