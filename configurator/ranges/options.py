"""Works out what can still be chosen, and why the rest cannot."""

from collections.abc import Collection, Sequence
from functools import cache
from itertools import chain
from typing import Any, Literal, NamedTuple

from configurator.codes.printer import parts_of, print_code
from configurator.engine import RangeValues, Variants, discrete_values, without
from configurator.library import FamilyRuntime
from configurator.model.evaluate import evaluate
from configurator.model.options import Option
from configurator.model.templates import Template
from configurator.model.values import ABSENT, OPEN, Missing, Values
from configurator.ranges.fields import default_first
from configurator.ranges.listing import RangeQuery
from configurator.ranges.repair import repair
from configurator.ranges.sorting import extremes
from configurator.ranges.value_runs import open_runs, spelt_runs
from configurator.ranges.why_not import Explainer
from configurator.results import Options, Part, RuledOutRuns, WhyNot

_STILL_OPEN = Missing(unset=True, typed="…")


class OptionsRequest(NamedTuple):
    explain: bool
    alternatives: bool
    """If this is set, a chosen option shows what could be chosen in its place."""
    reasons_for: Collection[str]
    """The ruled-out values of these options are explained."""
    facts: Sequence[str] = ()


class _Remaining(NamedTuple):
    """Holds the count and the open values that the choices leave of a set of variants."""

    total: int | None
    values: dict[str, Sequence[Any]]
    offered: dict[str, Sequence[Any]]
    """These are the open values, plus any alternatives for the chosen options."""

    @property
    def is_empty(self) -> bool:
        return not all(self.values.values())


def options(runtime: FamilyRuntime, choices: Values, request: OptionsRequest) -> Options:
    all_valid, all_orderable = runtime.engine.valid(choices), runtime.engine.orderable(choices)
    valid = _find_remaining(all_valid, choices, request)
    orderable = valid if all_orderable is all_valid else _find_remaining(all_orderable, choices, request)
    listed = [option for option in runtime.family.options.values() if option.form == "listed"]
    found = Options(
        family=runtime.family.id,
        count=valid.total,
        options={option.name: _spell_choices(option, valid.offered[option.name]) for option in listed},
        on_request={} if orderable is valid else _only_on_request(runtime, valid, orderable),
        ruled_out={},
        conflict=None,
        repair=None,
        count_with_on_request=orderable.total,
        parts=(),
        code=None,
        defaults=_defaults(listed, all_valid, choices),
        status=_status(valid, orderable),
        settled=_settled(runtime, choices, orderable if valid.is_empty else valid),
    )
    found.ranges, found.valid_ranges, found.on_request_ranges = open_runs(
        runtime, choices, valid.offered, orderable.offered
    )
    found.figures = dict(extremes(RangeQuery(runtime, choices), name) for name in request.facts)
    if not request.explain:
        return found
    if request.alternatives or not orderable.is_empty:
        asked = [option for option in listed if option.name in request.reasons_for]
        asked = [option for option in asked if request.alternatives or option.name not in choices]
        found.ruled_out, found.ruled_out_ranges = _ruled_out(runtime, choices, asked, orderable)
    if valid.is_empty:
        found.conflict = Explainer(runtime, choices, on_request=orderable.is_empty).conflict()
        found.repair = repair(runtime, choices)
        found.parts, found.code, found.article = _code_so_far(runtime, all_orderable, choices, orderable.values)
    else:
        found.parts, found.code, found.article = _code_so_far(runtime, all_valid, choices, valid.values)
    return found


def _find_remaining(variants: Variants, choices: Values, request: OptionsRequest) -> _Remaining:
    values = variants.open_values(choices)
    offered = values | variants.alternatives(choices) if request.alternatives else values
    return _Remaining(variants.count_if_quick(choices), values, offered)


def _status(valid: _Remaining, orderable: _Remaining) -> Literal["valid", "on_request", "invalid"]:
    if orderable.is_empty:
        return "invalid"
    return "on_request" if valid.is_empty else "valid"


def _settled(runtime: FamilyRuntime, choices: Values, left: _Remaining) -> dict[str, str]:
    forced = {name: values[0] for name, values in left.values.items() if len(values) == 1 and values[0] is not OPEN}
    options = runtime.family.options
    return {name: text for name, value in (forced | choices).items() if (text := options[name].as_choice(value))}


def _defaults(listed: list[Option], valid: Variants, choices: Values) -> dict[str, str]:
    """Takes, in the order of the code, each default that goes with the choices and with the defaults before it."""
    taken = dict(choices)
    found = {}
    for option in listed:
        is_open = option.default is not None and option.name not in choices
        if is_open and valid.is_possible(taken | {option.name: option.default}):
            taken[option.name] = option.default
            found[option.name] = option.as_choice(option.default)
    return found


def _only_on_request(runtime: FamilyRuntime, valid: _Remaining, orderable: _Remaining) -> dict[str, list[str]]:
    found = {}
    for name, option in runtime.family.options.items():
        if values := _spell_choices(option, without(orderable.offered[name], valid.offered[name])):
            found[name] = values
    return found


def _ruled_out(
    runtime: FamilyRuntime, choices: Values, asked: list[Option], orderable: _Remaining
) -> tuple[dict[str, dict[str, WhyNot]], dict[str, list[RuledOutRuns]]]:
    by_value: dict[str, dict[str, WhyNot]] = {}
    by_runs: dict[str, list[RuledOutRuns]] = {}
    explainer = cache(lambda: Explainer(runtime, choices, on_request=True))
    for option in asked:
        offered = orderable.offered[option.name]
        every = without(offered.domain, offered.domain.after) if isinstance(offered, RangeValues) else option.choices
        excluded = without(without(every, offered), [] if option.offers_absence else [ABSENT])
        reasons: dict[Any, WhyNot] = {}
        for values, explain in explainer().exclusions(option.name, excluded) if excluded else ():
            reasons |= {value: explain(value) for value in (discrete_values(values) if option.is_vast else values)}
            if isinstance(values, RangeValues) and (runs := spelt_runs(option, values)):
                by_runs.setdefault(option.name, []).append(RuledOutRuns(runs, explain(values[0])))
        if reasons:
            in_order = reasons if option.is_vast else excluded
            by_value[option.name] = {option.as_choice(value): reasons[value] for value in in_order}
    return by_value, by_runs


def _code_so_far(
    runtime: FamilyRuntime, variants: Variants, choices: Values, open_values: dict[str, Sequence[Any]]
) -> tuple[tuple[Part, ...], str | None, str | None]:
    """Returns the code's parts, and the code itself with its article number once the choices settle it."""
    family = runtime.family
    values = {
        name: _shown_value(family.template, family.options[name], left or variants.domains[name])
        for name, left in open_values.items()
    }
    values |= choices
    for option, _, standard in family.dependents:
        if standard and values[option.name] is _STILL_OPEN and evaluate(standard, values) in open_values[option.name]:
            values[option.name] = evaluate(standard, values)
    known = {name: value for name, value in values.items() if value is not _STILL_OPEN}
    is_whole = _STILL_OPEN not in family.shown(values).values() and variants.is_possible(known)
    if not is_whole:
        return parts_of(family, values), None, None
    return parts_of(family, values), print_code(family, values), family.article_of(values)


def _shown_value(template: Template, option: Option, left: Sequence[Any]) -> Any:
    """Picks the value to show for an option that is not chosen. What can be left out of the code is left out."""
    if len(left) == 1 and left[0] is not OPEN:
        return left[0]
    if option.name in template.flags or option.nothing or OPEN in left:
        return next((value for value in discrete_values(left) if template.is_silent(option, value)), _STILL_OPEN)
    return _STILL_OPEN


def _spell_choices(option: Option, values: Sequence[Any]) -> list[str]:
    """The steps of a vast range are left out."""
    if option.is_vast:
        return [text for text in map(option.as_choice, discrete_values(values)) if text]
    if isinstance(values, RangeValues) and option.default is None:
        texts = option.listed_choice_texts
        ends = [
            [option.as_choice(value) for value in singles if value in values]
            for singles in (values.domain.before, values.domain.after)
        ]
        return [
            *filter(None, ends[0]),
            *chain.from_iterable(texts[low : high + 1] for low, high in values.step_runs),
            *ends[1],
        ]
    try:
        return [*map(option.choice_texts.__getitem__, default_first(option, values))]
    except KeyError:
        return [text for text in map(option.as_choice, default_first(option, values)) if text]
