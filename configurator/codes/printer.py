"""Prints a variant's order code."""

from collections.abc import Iterator

from configurator.model.family import Family
from configurator.model.templates import Group
from configurator.model.values import ABSENT, Values
from configurator.results import Part


def print_code(family: Family, values: Values) -> str:
    return "".join([print_group(group, values) for group in family.template.groups])


def print_group(group: Group, values: Values) -> str:
    if group.optional and not _is_there(group, values):
        return ""
    return "".join([part if isinstance(part, str) else part.spell(values[part.name]) for part in group.parts])


def _is_there(group: Group, values: Values) -> bool:
    """An optional part needs all its options, except for the specials that go with another."""
    if group.flag and values[group.flag] != "yes":
        return False
    needed = [option for option in group.options if option.form != "special"] or group.options
    return all(values[option.name] is not ABSENT for option in needed)


def pieces(family: Family) -> Iterator[Group]:
    """The code in its smallest stretches that can be printed alone."""
    for group in family.template.groups:
        if group.optional:
            yield group
        else:
            yield from (Group((part,)) for part in group.parts)


def spelt_values(family: Family, values: Values) -> dict[str, str]:
    """The options that have a value, as the code spells them."""
    return {name: text for name, option in family.options.items() if (text := option.spell(values[name]))}


def parts_of(family: Family, values: Values) -> tuple[Part, ...]:
    """The stretches of a code, each in words."""
    parts = []
    for piece in pieces(family):
        text = print_group(piece, values)
        if text and piece.option_names:
            option = family.options[piece.option_names[0]]
            parts.append(Part(text, option.name, option.label, option.kind.show(values[option.name])))
        elif text:
            parts.append(Part(text, None, "", ""))
    return tuple(parts)
