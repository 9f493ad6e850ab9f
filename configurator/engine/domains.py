"""The values and rules that a question about a family's range works with."""

from typing import Any

from configurator.model.family import Family, Option, Rule
from configurator.model.values import ABSENT, OPEN, Values


def domain_of(option: Option) -> list[Any]:
    if option.form == "special":
        return [ABSENT]
    return [*([ABSENT] if option.applies else []), *(option.values if option.form == "listed" else [OPEN])]


def unlisted(family: Family, choices: Values) -> Values:
    """The choices that no listing holds: a size in between, a special, a made-to-measure value."""
    return {name: value for name, value in choices.items() if value not in domain_of(family.options[name])}


def domains_of(family: Family, extra: Values) -> dict[str, list[Any]]:
    domains = {name: domain_of(option) for name, option in family.options.items()}
    for name, value in extra.items():
        domains[name].append(value)
    return domains


def binding_rules(family: Family, on_request: bool) -> list[Rule]:
    """The rules that a variant must keep to be valid, or with `on_request` to be orderable at all."""
    effects = ("invalid",) if on_request else ("invalid", "on_request")
    return [rule for rule in family.rules if rule.effect in effects]
