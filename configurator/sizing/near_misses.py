"""Says why nothing fits: which variants come closest, and why a family has no variant, or no larger one, to try."""

from typing import Any, NamedTuple

from configurator.library import FamilyRuntime
from configurator.model.evaluate import evaluate
from configurator.model.option_sentences import out_of_range
from configurator.model.options import Option
from configurator.model.sizing import Check
from configurator.model.values import Values
from configurator.ranges.why_not import Explainer
from configurator.sizing.checks import CheckOutcome, limits_in, margin_of, outcome_of
from configurator.sizing.jobs import Job
from configurator.sizing.rated_range import RatedRange, RatedVariant
from configurator.wording import in_sentence, series

_OPTIONS_NARROWED = 20
_VALUES_SAMPLED = 16
_SHORTFALL_WITHOUT_MARGIN = 100


class _Shortfall(NamedTuple):
    failed_checks: int
    per_cent: float


def shortfall(rated: RatedVariant) -> _Shortfall:
    margins = [margin_of(check, outcome, rated.values) for check, outcome in _failures(rated)]
    return _Shortfall(rated.failed, sum(_SHORTFALL_WITHOUT_MARGIN if each is None else -each for each in margins))


def _failures(rated: RatedVariant) -> list[tuple[Check, CheckOutcome]]:
    outcomes = [(check, outcome_of(check, rated.job, rated.values)) for check in rated.runtime.family.sizing.checks]
    return [(check, outcome) for check, outcome in outcomes if outcome.status == "failed"]


def closest_miss(ranges: list[RatedRange]) -> RatedVariant | None:
    return min(filter(None, map(_closest_in_range, ranges)), key=shortfall, default=None)


def _closest_in_range(rated_range: RatedRange) -> RatedVariant | None:
    """The engine minimises the number of failed checks. A greedy search, option by option, reduces the shortfall."""
    best = rated_range.best({}, {})
    if best is None:
        return None
    read = {name for check in rated_range.runtime.family.sizing.checks for name in check.test.reads}
    names = [name for name in best.variant if name in read and name not in rated_range.choices]
    chosen: Values = {}
    for name in names[:_OPTIONS_NARROWED]:
        values = rated_range.open_values(name, chosen, {})
        some = [*values[:: len(values) // _VALUES_SAMPLED + 1], values[-1]]
        found = [best, *filter(None, (rated_range.best(chosen | {name: value}, {}) for value in some))]
        best = min((rated for rated in found if rated.failed == best.failed), key=shortfall)
        chosen[name] = best.variant[name]
    return best


def explain_size_limit(closest: RatedVariant, given: Values) -> str:
    """Says why no larger size helps, if the size is what fails. The size is the option of `select one for each`."""
    runtime, family = closest.runtime, closest.runtime.family
    if len(family.sizing.one_for_each) != 1:
        return ""
    size = family.options[family.sizing.one_for_each[0]]
    sizes = runtime.engine.valid().open_values({}, [size.name])[size.name]
    if len(sizes) < 2 or size.name in family.sizing.matches:
        return ""
    unmatched = Job(
        family, {name: value for name, value in given.items() if name not in family.sizing.matches.values()}
    )
    smallest, largest = (
        _closest_in_range(RatedRange(runtime, unmatched, within={size.name: each})) for each in (sizes[0], sizes[-1])
    )
    if smallest is None or largest is None:
        return ""
    word = in_sentence(size.label)
    for check, _ in _failures(largest):
        if _grows_with_size(check, smallest, largest):
            sentence = evaluate(check.sentence, largest.values)
            return f"The job is beyond the largest {word}, {size.kind.show(sizes[-1])}, which fails: “{sentence}”"
    fixed = closest.job.fixed_options
    if not largest.failed and not runtime.engine.valid().is_possible(fixed | {size.name: sizes[-1]}):
        return f"A larger {word} would do, but is not made with {_describe_choices(runtime, fixed)}."
    return ""


def _grows_with_size(check: Check, smallest: RatedVariant, largest: RatedVariant) -> bool:
    """A limit that falls with the size, as a speed may, is no reason to wish for a larger one."""
    if check.balance is None or check.balance.offer.kind.sort != "number":
        return False
    offers, demands = (
        [limits_in(outcome_of(check, each.job, each.values), side, each.values) for each in (smallest, largest)]
        for side in check.balance
    )
    return offers[1].high > offers[0].high or demands[1].low < demands[0].low


def _describe_choices(runtime: FamilyRuntime, choices: Values) -> str:
    options = runtime.family.options
    return series(f"{name} = {options[name].kind.show(value)}" for name, value in choices.items())


def explain_no_variant(runtime: FamilyRuntime, given: Values) -> str:
    options = runtime.family.options
    choices = Job(runtime.family, given).fixed_options
    for name, value in choices.items():
        if not options[name].lists(value):
            return _explain_unlisted_value(options[name], value)
    if runtime.engine.valid().is_possible(choices):
        return "No variant is offered for these inputs."
    wanted = _describe_choices(runtime, choices)
    return f"No standard variant has {wanted}. {Explainer(runtime, choices, on_request=False).conflict().message}"


def _explain_unlisted_value(option: Option, value: Any) -> str:
    shown = option.kind.show(value)
    if option.kind.sort != "number" or not option.values:
        return f"{option.label} has no standard value {shown}."
    if not option.encloses(value):
        return out_of_range(option, value)
    if option.in_between:
        return f"{option.label} of {shown} is at best on request."
    return f"{option.label} of {shown} is not offered."
