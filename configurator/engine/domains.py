"""The values that each option can take in a question about the range."""

from collections.abc import Mapping, Sequence
from typing import Any

from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.values import ABSENT, OPEN, Values

Domains = Mapping[str, Sequence[Any]]
Unlisted = tuple[tuple[str, Any], ...]
"""The choices that no listing holds, by name: a size in between, a special, a made-to-measure value."""


def domain_of(option: Option) -> list[Any]:
    if option.form == "special":
        return [ABSENT]
    values = option.values if option.form == "listed" else (OPEN,)
    return [ABSENT, *values] if option.may_be_absent else list(values)


def positions_in(domains: Domains) -> dict[str, dict[Any, int]]:
    """Gives the position of each value in its option's domain."""
    return {name: {value: at for at, value in enumerate(domain)} for name, domain in domains.items()}


def unlisted_among(choices: Values, family: Family) -> Unlisted:
    found = [(name, value) for name, value in choices.items() if value not in domain_of(family.options[name])]
    return tuple(sorted(found))


def standards_among(choices: Values, family: Family) -> Unlisted:
    """Picks out the chosen specials that are the standard of some variant."""
    specials = [(option.name, standard) for option, _, standard in family.dependents if option.form == "special"]
    return tuple(
        (name, choices[name]) for name, standard in specials if standard and choices.get(name) in standard.kind.values
    )


def domains_of(family: Family, unlisted: Unlisted = ()) -> dict[str, list[Any]]:
    domains = {name: domain_of(option) for name, option in family.options.items()}
    for name, value in unlisted:
        domains[name].append(value)
    return domains
