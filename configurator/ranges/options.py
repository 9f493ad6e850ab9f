"""What can still be chosen, and why the rest cannot."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from configurator.codes.printer import parts_of, print_code
from configurator.engine import Variants
from configurator.library import Tools
from configurator.model.options import Option
from configurator.model.running import run
from configurator.model.templates import Template
from configurator.model.values import OPEN, Missing, Values
from configurator.ranges.fields import default_first
from configurator.ranges.repair import repair
from configurator.ranges.why_not import Explainer
from configurator.results import Options, Part, WhyNot

_STILL_OPEN = Missing(unset=True, typed="…")


class _Left(NamedTuple):
    """What the choices leave of some variants."""

    total: int
    values: dict[str, list[Any]]


def options(tools: Tools, choices: Values, explain: bool, alternatives: bool) -> Options:
    """With `alternatives`, a chosen option shows what could be chosen in its place."""
    all_valid, all_orderable = tools.engine.valid(), tools.engine.orderable(choices)
    valid = _left(all_valid, choices, alternatives)
    orderable = valid if all_orderable is all_valid else _left(all_orderable, choices, alternatives)
    listed = [option for option in tools.family.options.values() if option.form == "listed"]
    found = Options(
        family=tools.family.id,
        count=valid.total,
        options={option.name: _spelt(option, valid.values[option.name]) for option in listed},
        on_request={} if orderable is valid else _only_on_request(tools, valid, orderable),
        ruled_out={},
        conflict=None,
        repair=None,
        count_with_on_request=orderable.total,
        parts=(),
        code=None,
        defaults=_defaults(listed, all_valid, choices),
    )
    if not explain:
        return found
    explainer = Explainer(tools, choices, on_request=True)
    if alternatives:
        found.ruled_out = _ruled_out(explainer, listed, orderable)
    elif orderable.total:
        found.ruled_out = _ruled_out(explainer, [each for each in listed if each.name not in choices], orderable)
    if not valid.total:
        why_not_valid = Explainer(tools, choices, on_request=False) if orderable.total else explainer
        found.conflict = why_not_valid.conflict()
        found.repair = repair(tools, choices)
    found.parts, found.code = _code_so_far(tools, all_valid if valid.total else all_orderable, choices)
    return found


def _left(variants: Variants, choices: Values, alternatives: bool) -> _Left:
    values = variants.open_values(choices)
    if alternatives:
        for name in choices:
            others = {other: value for other, value in choices.items() if other != name}
            values |= variants.open_values(others, [name])
    return _Left(variants.count(choices), values)


def _defaults(listed: list[Option], valid: Variants, choices: Values) -> dict[str, str]:
    """In the order of the code, each default that goes with the choices and with the defaults before it."""
    taken = dict(choices)
    found = {}
    for option in listed:
        is_open = option.default is not None and option.name not in choices
        if is_open and valid.is_possible(taken | {option.name: option.default}):
            taken[option.name] = option.default
            found[option.name] = option.as_choice(option.default)
    return found


def _only_on_request(tools: Tools, valid: _Left, orderable: _Left) -> dict[str, list[str]]:
    found = {}
    for name, option in tools.family.options.items():
        if values := _spelt(option, _without(orderable.values[name], valid.values[name])):
            found[name] = values
    return found


def _ruled_out(explainer: Explainer, asked: list[Option], orderable: _Left) -> dict[str, dict[str, WhyNot]]:
    found = {}
    for option in asked:
        if excluded := _without(option.choices, orderable.values[option.name]):
            found[option.name] = {
                option.as_choice(value): explainer.exclusion(option.name, value) for value in excluded
            }
    return found


def _code_so_far(tools: Tools, variants: Variants, choices: Values) -> tuple[tuple[Part, ...], str | None]:
    """Its parts, and the code itself once the choices settle it."""
    family = tools.family
    open_values = variants.open_values(choices)
    values = {
        name: _shown_value(family.template, family.options[name], left or variants.domains[name])
        for name, left in open_values.items()
    }
    values |= choices
    for option, _, standard in family.dependents:
        if standard and values[option.name] is _STILL_OPEN and run(standard, values) in open_values[option.name]:
            values[option.name] = run(standard, values)
    is_whole = _STILL_OPEN not in values.values() and variants.is_possible(values)
    return parts_of(family, values), print_code(family, values) if is_whole else None


def _shown_value(template: Template, option: Option, left: Sequence[Any]) -> Any:
    """For an option that is not chosen. What may be left out of the code is, if it can be."""
    if len(left) == 1 and left[0] is not OPEN:
        return left[0]
    if option.name in template.flags or option.nothing or OPEN in left:
        return next((value for value in left if template.is_silent(option, value)), _STILL_OPEN)
    return _STILL_OPEN


def _without(values: Iterable[Any], others: Iterable[Any]) -> list[Any]:
    excluded = set(others)
    return [value for value in values if value not in excluded]


def _spelt(option: Option, values: Sequence[Any]) -> list[str]:
    texts = [value if type(value) is str else option.as_choice(value) for value in default_first(option, values)]
    return list(filter(None, texts))
